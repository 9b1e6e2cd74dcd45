"""What is wrong with a variant as a whole, though each of its values is right."""

from collections.abc import Iterator, Mapping, Sequence

from quakegrid.buildings import SYSTEMS, Problem, System
from quakegrid.codes import CODES
from quakegrid.codes.provisions import provisions_of
from quakegrid.engines import ENGINES
from quakegrid.parameters import PARAMETERS, Parameters
from quakegrid.study.expansion.jobs import Job, needs_fibres

REQUIRED = ("system", "storeys")
MISSING_PARAMETER = "is required; give it under `fixed`, `grid` or every building"
_LETTERS = frozenset("ABCDE")


def variant_problems(system: System, jobs: Sequence[Job], has_records: bool) -> Iterator[Problem]:
    read: dict[str, object] = {}
    for job in jobs:
        read |= job.values
    parameters = Parameters.of(read)
    lists = list(wrong_lengths(read, parameters))
    yield from lists
    if not lists:
        yield from system.problems(parameters, any(job.needs.yields for job in jobs))
    try:
        CODES[parameters.code].factors(system.structure, parameters.ductility_class)
    except ValueError as error:
        yield Problem("ductility_class", str(error))
    if missing := provisions_of(CODES[parameters.code]).missing_hazard(read):
        yield Problem(*missing)
    for name in ("soil", "sizing_soil"):
        if (soil := getattr(parameters, name)) in _LETTERS and soil not in CODES[
            parameters.code
        ].soils:
            yield Problem(name, f"{parameters.code} has no soil {soil}; use I, II, III or IV")
    for job in jobs:
        if refusal := ENGINES[job.engine].refusal(needs_fibres(job.needs, job.values)):
            yield Problem("engine", refusal)
        if not lists:
            yield from job.analysis.problems(parameters, job.options)
        if job.needs.space and not parameters.cross_bays:
            spatial = [name for name, own in SYSTEMS.items() if getattr(own, "spatial", False)]
            yield Problem(
                "system",
                f"`{job.analysis.name}` needs a 3D building, which {system.name} has not; "
                f"use {', '.join(spatial[:-1])} or {spatial[-1]}",
            )
        if job.needs.records and not has_records:
            yield Problem(
                "records",
                f"`{job.analysis.name}` needs records; add, say, "
                "`records: {synthetic: {count: 7, seed: 1}}`",
            )


def wrong_lengths(read: Mapping[str, object], parameters: Parameters) -> Iterator[Problem]:
    for name, value in read.items():
        if not isinstance(value, tuple):
            continue
        counts = {
            "storey": parameters.storeys,
            "bay": parameters.bays,
            "cross bay": parameters.cross_bays or 1,
        }
        per = PARAMETERS[name].per
        if per in counts and len(value) != counts[per]:
            yield Problem(
                name,
                f"has {len(value)} values for {counts[per]} {per}s; give one each, or one for all",
            )
