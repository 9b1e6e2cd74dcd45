"""Write results as CSV, Parquet, Excel or NetCDF."""

from collections import defaultdict
from collections.abc import Sequence
from io import IOBase
from pathlib import Path
from typing import cast

import pandas as pd

from quakegrid.api.results import Results
from quakegrid.outcomes.errors import InputError, suggest
from quakegrid.store.files import atomically, write_text
from quakegrid.store.tables import csv_text, write_workbook

SUFFIXES = (".csv", ".parquet", ".xlsx", ".nc", ".py")

_MAIN = "cases"


def export(results: Results, file: Path, variables: Sequence[str] = ()) -> list[Path]:
    """Return the files. In CSV and Parquet, outputs with dimensions of their own get their own."""
    dataset, suffix = results.dataset, file.suffix.lower()
    for name in variables:
        if name not in dataset.variables:
            raise InputError(
                f"--variables: there is no `{name}`; {suggest(name, map(str, dataset))}"
            )
    if suffix == ".nc":
        chosen = (dataset[list(variables)] if variables else dataset).drop_encoding()
        chosen.attrs = {k: v for k, v in chosen.attrs.items() if k != "study_folder"}  # older ones
        texts = {
            name: v.astype(object) for name, v in chosen.variables.items() if v.dtype.kind == "T"
        }
        with atomically(file) as stream:
            chosen.assign(texts).to_netcdf(cast(IOBase, stream), engine="h5netcdf")
        return [file]
    tables = {_MAIN: _table(results, variables)} if variables else _tables(results)
    if suffix == ".xlsx":
        units = [
            (n, v.attrs.get("units"), v.attrs.get("long_name"))
            for n, v in dataset.variables.items()
        ]
        with atomically(file) as stream:
            write_workbook(
                tables | {"units": pd.DataFrame(units, columns=["name", "units", "meaning"])},
                stream,
            )
        return [file]
    files = [file if name == _MAIN else file.with_stem(f"{file.stem}-{name}") for name in tables]
    for own, table in zip(files, tables.values(), strict=True):
        if suffix == ".csv":
            write_text(own, csv_text(table))
            continue
        with atomically(own) as stream:
            table.to_parquet(stream, index=False)
    return files


def _tables(results: Results) -> dict[str, pd.DataFrame]:
    of_cases, groups = {*results.data.axes, "scale", "record"}, defaultdict[str, list[str]](list)
    groups[_MAIN] = []
    for name, variable in sorted(results.dataset.items(), key=lambda item: str(item[0]).lower()):
        if results.study.outline.model and name in [
            f"log_{a}" for a in results.study.outline.analyses
        ]:
            continue
        groups["-".join(str(dim) for dim in variable.dims if dim not in of_cases) or _MAIN].append(
            str(name)
        )
    return {name: _table(results, names) for name, names in groups.items()}


def _table(results: Results, names: Sequence[str]) -> pd.DataFrame:
    """With the labels first, and without the rows that only pad."""
    dataset = results.dataset
    order = [*results.data.axes, "scale", "record"]
    dims = {str(dim): None for name in names for dim in dataset[name].dims}
    labels = [dim for dim in dict.fromkeys([*order, *dims]) if dim in dims]
    labels += [
        str(n) for n, c in dataset.coords.items() if n not in labels and set(c.dims) <= set(dims)
    ]
    rows = results.data.rows([*labels, *names])
    values = rows[list(names)]
    return rows[(values.notna() & (values != "")).any(axis=1)]
