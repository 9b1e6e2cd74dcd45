"""A rough price for a case, in seconds of one core. It sizes batches, and tells the time left."""

from quakegrid.analyses import DESIGN
from quakegrid.motions import Record
from quakegrid.study.jobs import Job
from quakegrid.study.records import Source

_SYNTHETIC_SECONDS = 25
_STEPS_PER_SECOND = 100


def shaking_time(source: Source) -> float:
    return (
        source.dt * len(source.acceleration) if isinstance(source, Record) else _SYNTHETIC_SECONDS
    )


def case_cost(job: Job, duration: float) -> float:
    """`duration` is that of the motion, in seconds."""
    parameters = job.values
    frame = parameters["system"] != "shear"
    joints = parameters["storeys"] * (parameters.get("bays", 1) + 1 if frame else 0.3)
    if job.analysis is DESIGN:
        return 0.01 + 0.005 * joints if frame else 5e-4
    steps = job.needs.histories * duration * _STEPS_PER_SECOND
    if job.engine == "opensees":
        per_step = 4e-4 if parameters.get("member_model") == "fibre" else 1e-4
        return 0.02 + steps * per_step * (2 + joints)
    return 5e-4 + 4e-5 * joints + steps * 4e-8 * (6 + joints)
