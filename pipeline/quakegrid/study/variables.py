"""The names that a study's results will have."""

from collections.abc import Iterable

from quakegrid.analyses import DESIGN, Analysis
from quakegrid.buildings import SYSTEMS
from quakegrid.outcomes import Output
from quakegrid.study.grid import Grid
from quakegrid.study.records import RecordSet

RECORD_OUTPUTS = (
    Output("record_scale", "1", "factor on the record"),
    Output("record_pga", "g", "peak ground acceleration, before scaling"),
)
"""Stored with every case that has a record."""


def outputs_of(analysis: Analysis, grid: Grid) -> tuple[Output, ...]:
    if analysis is not DESIGN:
        return analysis.outputs
    systems = [SYSTEMS[name] for name in grid.along("system")[1] if name]
    return (*dict.fromkeys(o for system in systems for o in system.outputs), *analysis.outputs)


def result_names(analyses: Iterable[Analysis], grid: Grid, records: RecordSet) -> dict[str, bool]:
    """Each name that a fit may use, and whether it is a number."""
    outputs = [o for analysis in (DESIGN, *analyses) for o in outputs_of(analysis, grid)]
    names = {output.name: not output.text for output in outputs}
    names |= {dim: dim != "pattern" for output in outputs for dim in output.dims}
    for name in grid.settings:
        labels = grid.along(name)[1]
        if not any(value is None or isinstance(value, tuple) for value in labels):
            names[name.replace(".", "_")] = not isinstance(labels[0], str)
    names |= {axis.name: not isinstance(axis.labels[0], str) for axis in grid.axes}
    if records.sources:
        names |= {"record": False} | {output.name: True for output in RECORD_OUTPUTS}
        names |= {f"record_{k}": not isinstance(v[0], str) for k, v in records.properties.items()}
    if records.scale_axis:
        names["scale"] = not isinstance(records.scale_labels()[0][0], str)
    return names
