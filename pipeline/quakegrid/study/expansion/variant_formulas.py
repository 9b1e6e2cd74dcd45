"""Formulas of one variant's settings, as `skip` and `derived` have them."""

from collections.abc import Callable
from typing import Any

from quakegrid.outcomes.errors import suggest
from quakegrid.parameters import Setting
from quakegrid.parameters.kinds import AsTyped, Choice, Quantity
from quakegrid.study.expansion.grid import Grid
from quakegrid.study.reading.formula import Formula
from quakegrid.study.reading.values import label, read_scalar


def read_constants(
    formula: Formula, grid: Grid, worked: Callable[[Setting, Any], Any] = lambda _, v: label(v)
) -> None:
    """Where `'EBF'` or `'6 m'` is compared with a parameter, read it as that parameter's value.

    `worked` gives a value as the formula sees it. Raises `ValueError`, with the cure.
    """
    buildings = [own for axis in grid.axes if axis.name == "building" for own in axis.labels]

    def read(name: str, constant: Any) -> Any:
        if name == "building" and constant not in buildings:
            cure = suggest(str(constant), buildings)
            raise ValueError(f"there is no building '{constant}'; {cure}")
        if name not in grid.named:
            return constant
        setting = grid.settings[grid.named[name]]
        kind = setting.kind
        if isinstance(kind, Choice) and isinstance(constant, float):
            constant = f"{constant:g}"
        if isinstance(constant, str) or isinstance(kind, AsTyped):
            return worked(setting, read_scalar(setting, constant))
        if isinstance(kind, Quantity) and constant:
            least, most = kind.plausible
            if not least <= constant <= most:
                raise ValueError(
                    f"{name} is compared with {constant:g}, which is SI; quote it with its unit"
                )
        return constant

    formula.read_texts(read)
