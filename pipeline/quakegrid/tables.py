"""The outcomes of many cases, by column: what workers return and the store keeps."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakegrid.outcomes import FAILURES, Outcome

KEY = "S32"
"""A case's key is 128 bits of a hash, in hexadecimal."""

Table = dict[str, np.ndarray]
"""`key`, `status`, `reason` and the outputs, with a row for each case of one analysis."""

Tables = dict[str, Table]
"""By analysis."""


def tabulate(keys: Sequence[bytes], outcomes: Sequence[Outcome]) -> Table:
    table = {
        "key": np.array(keys, dtype=KEY),
        "status": np.array([outcome.status.value for outcome in outcomes], dtype="S"),
        "reason": np.array([outcome.reason for outcome in outcomes]),
    }
    for name in dict.fromkeys(name for outcome in outcomes for name in outcome.values):
        cells = [outcome.values.get(name) for outcome in outcomes]
        rows = [None if cell is None else np.asarray(cell)[None] for cell in cells]
        table[name] = _stack(rows, [1] * len(rows))
    return table


def concatenate(tables: Sequence[Mapping[str, np.ndarray]]) -> Table:
    lengths = [len(table["key"]) for table in tables]
    names = dict.fromkeys(name for table in tables for name in table)
    return {name: _stack([table.get(name) for table in tables], lengths) for name in names}


def failed(table: Mapping[str, np.ndarray]) -> np.ndarray:
    return np.isin(table["status"], np.array([status.value for status in FAILURES], dtype="S"))


def _stack(parts: Sequence[np.ndarray | None], lengths: Sequence[int]) -> np.ndarray:
    """Join blocks of rows, padding the short and the missing ones with NaN or empty text."""
    present = [part for part in parts if part is not None]
    shapes = {part.shape[1:] for part in present}
    if len(shapes) == 1 and len(present) == len(parts):
        return np.concatenate(present)
    shape = (sum(lengths), *map(max, zip(*shapes, strict=True)))
    kind = np.result_type(*{part.dtype for part in present})
    stacked = np.zeros(shape, kind) if kind.kind in "SU" else np.full(shape, np.nan)
    start = 0
    for part, length in zip(parts, lengths, strict=True):
        if part is not None:
            stacked[(slice(start, start + length), *map(slice, part.shape[1:]))] = part
        start += length
    return stacked
