"""The `printed` section: a publication's values, to stand beside ours."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from quakegrid.inputs.csv_rows import read_columns
from quakegrid.inputs.text import plain
from quakegrid.outcomes import Output
from quakegrid.parameters.kinds import AsTyped, Quantity
from quakegrid.study.expansion.grid import Grid
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.outline import PrintedOutline
from quakegrid.study.reading.quantities import read_number, unit_size
from quakegrid.study.reading.values import label, read_scalar
from quakegrid.study.reading.yaml_text import parse_value
from quakegrid.study.requests.fits import check_name


@dataclass(frozen=True)
class PrintedColumn:
    output: Output
    values: Mapping[tuple[Any, ...], float]
    """In SI, by the labels of the table's keys."""
    beside: tuple[str, ...]


@dataclass(frozen=True)
class PrintedTable:
    source: str
    note: str
    keys: tuple[str, ...]
    columns: tuple[PrintedColumn, ...]


def read_printed(
    document: Document,
    outline: PrintedOutline,
    grid: Grid,
    outputs: Mapping[str, Output],
    known: Mapping[str, bool],
) -> PrintedTable:
    """Raises `ValueError`, with the cure."""
    for key in outline.match:
        check_name(key, known, numeric=False)
    wanted = [*outline.match.values(), *(value.column for value in outline.values.values())]
    rows = [row for _, row in read_columns(document.folder / outline.table, wanted).rows]
    labels = [
        tuple(
            _label(key, row[column.lower()], grid, known) for key, column in outline.match.items()
        )
        for row in rows
    ]
    columns = []
    for name, value in outline.values.items():
        beside = tuple(value.beside or [name])
        for ours in beside:
            check_name(ours, {n: not o.text for n, o in outputs.items()}, numeric=True)
        units = outputs[beside[0]].units
        size = unit_size(value.units or units, Quantity(units, f"1 {units}"))
        cells = [plain(row[value.column.lower()]) for row in rows]
        numbers = [size * read_number(cell) if cell else math.nan for cell in cells]
        output = Output(f"printed_{name}", units, f"{name} as printed by {outline.source}")
        columns.append(PrintedColumn(output, dict(zip(labels, numbers, strict=True)), beside))
    return PrintedTable(outline.source, outline.note, tuple(outline.match), tuple(columns))


def _label(key: str, cell: str, grid: Grid, known: Mapping[str, bool]) -> Any:
    if key in grid.named:
        setting = grid.settings[grid.named[key]]
        raw = parse_value(cell) if isinstance(setting.kind, AsTyped) else cell
        return label(read_scalar(setting, raw))
    return read_number(plain(cell)) if known[key] else cell
