"""What a record format provides."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_RUN_TOGETHER = re.compile(r"(?<=[\d.])(?=[-+][\d.])")


class FormatError(Exception):
    def __init__(self, problem: str, line: int = 0) -> None:
        super().__init__(problem, line)
        self.problem = problem
        self.line = line


@dataclass(frozen=True)
class Samples:
    """A file's numbers, with the time step and the units if it states them."""

    values: np.ndarray
    dt: float | None
    units: str | None


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[list[str]], bool]
    read: Callable[[list[str]], Samples]


def numbers_in(line: str) -> list[float] | None:
    """The finite numbers of a line that holds nothing else, as Fortran may have written them."""
    try:
        values = [float(field) for field in line.split()]
    except ValueError:
        fields = _RUN_TOGETHER.sub(" ", line).lower().replace("d", "e").split()
        if not all(re.fullmatch(NUMBER, field) for field in fields):
            return None
        values = [float(field) for field in fields]
    return values if sum(values) * 0 == 0 else None


def not_numbers(line: str, number: int) -> FormatError:
    return FormatError(f"'{line.strip()[:60]}' is not a row of numbers; mend or remove it", number)
