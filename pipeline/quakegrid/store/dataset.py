"""Gather a plan's stored cases into a labelled dataset."""

import json
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np
import xarray as xr

from quakegrid.analyses import DESIGN
from quakegrid.motions import Record
from quakegrid.outcomes import Output, Status
from quakegrid.store.cases import CaseStore
from quakegrid.store.folder import FORMAT_VERSION
from quakegrid.study import Plan, Study
from quakegrid.study.grid import units_of
from quakegrid.study.plan import Cases
from quakegrid.study.variables import RECORD_OUTPUTS, outputs_of
from quakegrid.tables import Table, failed

_PACKAGES = (
    "quakegrid",
    "numpy",
    "scipy",
    "numba",
    "openseespy",
    "distributed",
    "xarray",
    "zarr",
    "lmfit",
)


def assemble(plan: Plan, store: CaseStore) -> xr.Dataset:
    study = plan.study
    coordinates = _coordinates(plan)
    sizes = {name: variable.size for name, variable in coordinates.items()}
    variables: dict[str, xr.Variable] = {}
    for cases in plan.cases.values():
        for name, variable in _variables(cases, study, store, sizes).items():
            variables[name] = variables[name].fillna(variable) if name in variables else variable
    if any(cases.uses_records for cases in plan.counted):
        variables |= _record_properties(study, variables)
    used = {dim for variable in variables.values() for dim in variable.dims}
    coordinates = {name: c for name, c in coordinates.items() if c.dims[0] in used}
    return xr.Dataset(variables, coordinates, _attributes(study))


def labelled(dims: Sequence[str], values: Any, units: str, meaning: str) -> xr.Variable:
    array = np.asarray(values)
    # Text is stored at any length; a fixed width would cut what a user appends.
    array = array.astype(object) if array.dtype.kind == "U" else array
    return xr.Variable(dims, array, {"units": units or "1", "long_name": meaning})


def _coordinates(plan: Plan) -> dict[str, xr.Variable]:
    study, counted = plan.study, np.arange(1, plan.storeys + 1)
    records, grid = study.records, study.grid
    dims: dict[str, tuple[Any, str, str]] = {
        a.name: (a.labels, a.units, a.meaning) for a in grid.axes
    }
    dims["scale"] = (*records.scale_labels(), "scaling of the records")
    kind = "synthetic motion" if records.synthetic else "record"
    dims["record"] = ([source.name for source in records.sources], "1", kind)
    dims["storey"] = (counted, "1", "storey, from the bottom")
    dims["mode"] = (counted, "1", "mode, from the longest period")
    for job in plan.jobs(int(np.argmax(plan.cases[DESIGN.name].keys[:, 0] != b""))):
        own = job.analysis.coordinates(job.options)
        dims |= {name: (c.values, c.units, c.meaning) for name, c in own.items()}
    coordinates = {name: labelled([name], *parts) for name, parts in dims.items()}
    for name, axis in grid.varied.items():
        labels, flat = grid.along(name)[1], name.replace(".", "_")
        if flat not in dims and not any(v is None or isinstance(v, tuple) for v in labels):
            units = units_of(grid.settings[name])
            coordinates[flat] = labelled([axis.name], labels, units, flat.replace("_", " "))
    return coordinates


def _variables(
    cases: Cases, study: Study, store: CaseStore, sizes: Mapping[str, int]
) -> dict[str, xr.Variable]:
    analysis = cases.analysis.name
    outputs = [*outputs_of(cases.analysis, study.grid), *(RECORD_OUTPUTS * cases.uses_records)]
    states = {
        "status": Output(f"status_{analysis}", "", f"status of {analysis}", text=True),
        "reason": Output(f"reason_{analysis}", "", f"why {analysis} lacks an output", text=True),
    }
    by_column = {output.name: output for output in outputs} | states
    keys, rows = np.unique(cases.keys, return_inverse=True)
    columns = {
        column: np.full(
            (len(keys), *(sizes[d] for d in output.dims)),
            "" if output.text else np.nan,
            object if output.text else float,
        )
        for column, output in by_column.items()
    }
    _fill(columns, keys, store.tables(analysis))
    dims = [axis.name for axis in study.grid.axes]
    if cases.uses_records:
        dims += ["scale", "record"] if study.records.scale_axis else ["record"]
    rows = rows.reshape([sizes[dim] for dim in dims])
    return {
        output.name: labelled(
            [*dims, *output.dims], columns.pop(column)[rows, ...], output.units, output.meaning
        )
        for column, output in by_column.items()
        if cases.analysis is not DESIGN or column not in states
    }


def _fill(columns: dict[str, np.ndarray], keys: np.ndarray, tables: Iterable[Table]) -> None:
    """Copy each stored case to its key's row. A result stands over a failure, whenever it came."""
    found, settled = keys == b"", keys == b""
    columns["status"][found] = Status.SKIPPED.value
    for table in tables:
        rows = np.minimum(np.searchsorted(keys, table["key"]), len(keys) - 1)
        failures = failed(table)
        for kind in (failures, ~failures):
            picked = np.flatnonzero(kind & (keys[rows] == table["key"]) & ~settled[rows])
            for name, column in columns.items():
                column[rows[picked[found[rows[picked]]]]] = "" if column.dtype == object else np.nan
                if name in table and len(picked):
                    _copy(table[name][picked], column, rows[picked])
            found[rows[picked]] = True
        settled[rows[picked]] = True
    if not found.all():
        raise OSError("some stored cases were lost while the study ran; run it again")


def _copy(values: np.ndarray, column: np.ndarray, rows: np.ndarray) -> None:
    """A file may be padded for taller buildings than this study's, or only for lower ones."""
    common = [slice(min(pair)) for pair in zip(values.shape[1:], column.shape[1:], strict=True)]
    values = values[(slice(None), *common)]
    if column.dtype == object:  # equal texts share one object
        texts, which = np.unique(values, return_inverse=True)
        values = texts.astype(str).astype(object)[which].reshape(values.shape)
    column[(slice(None), *common)][rows] = values


def _record_properties(
    study: Study, variables: Mapping[str, xr.Variable]
) -> dict[str, xr.Variable]:
    records, pga = study.records, variables["record_pga"]
    properties = {
        f"record_{name}": labelled(["record"], values, "1", f"{name}, from the manifest")
        for name, values in records.properties.items()
        if f"record_{name}" not in variables
    }
    if records.synthetic:  # these follow the site, so they keep the dimensions that change it
        for dim in [str(dim) for dim in pga.dims if dim != "record"]:
            if pga.max(dim).equals(pga.min(dim)):
                pga = pga.max(dim, keep_attrs=True)
    else:
        peaks = [source.peak_in_g for source in records.sources if isinstance(source, Record)]
        pga = xr.Variable(["record"], peaks, pga.attrs)
    return {**properties, "record_pga": pga}


def _attributes(study: Study) -> dict[str, Any]:
    """Nested values are JSON text, which every format that xarray writes can hold."""
    checksums = {source.name: source.checksum for source in study.records.sources}
    return {
        "format_version": FORMAT_VERSION,
        "name": study.name,
        "study": json.dumps(study.to_dict(), ensure_ascii=False),
        "versions": json.dumps({name: _version(name) for name in _PACKAGES}),
        "record_checksums": json.dumps(checksums, ensure_ascii=False),
    }


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None
