"""What a worker does with a batch. It writes nothing, and no case can stop another."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from quakegrid.analyses.analysis import Shaking
from quakegrid.buildings import Building, build
from quakegrid.engines import ENGINES
from quakegrid.errors import CaseError
from quakegrid.isolation import Child, as_crash
from quakegrid.motions import Motion, Record
from quakegrid.outcomes import Outcome
from quakegrid.registry import load_plugins
from quakegrid.runner.batches import Batch, Task
from quakegrid.study.jobs import Job
from quakegrid.study.records import RecordSet
from quakegrid.tables import Tables, tabulate

_CHILD = Child()
_LAST = threading.local()


@dataclass(frozen=True)
class Shared:
    """What all of a run's batches need. It goes to each worker once."""

    records: RecordSet
    timeout: float


def run_batch(batch: Batch, shared: Shared) -> Tables:
    if batch.isolated:
        try:
            return _CHILD.call(run_batch, Batch(batch.tasks), shared, timeout=shared.timeout)
        except CaseError as error:
            return failed_batch(batch, error)
    load_plugins()
    return _tables(batch, partial(_outcomes, shared=shared))


def failed_batch(batch: Batch, error: CaseError) -> Tables:
    return _tables(batch, lambda task: iter([_failure(error)] * len(task.keys)))


def _tables(batch: Batch, outcomes_of: Callable[[Task], Iterator[Outcome]]) -> Tables:
    keys, outcomes = defaultdict[str, list[bytes]](list), defaultdict[str, list[Outcome]](list)
    for task in batch.tasks:
        keys[task.job.analysis.name] += task.keys
        outcomes[task.job.analysis.name] += outcomes_of(task)
    return {name: tabulate(keys[name], outcomes[name]) for name in keys}


def _outcomes(task: Task, shared: Shared) -> Iterator[Outcome]:
    try:
        building, prepared = _prepared(task.job, shared)
        suite = {i: _record(shared.records, i, building) for i in task.suite}
    except (Exception, SystemExit) as error:
        prepared = _failure(error)
    for position in task.positions:
        if isinstance(prepared, Outcome):
            yield prepared
        else:
            yield _shaken(prepared, building, suite, shared.records, position)


def _prepared(job: Job, shared: Shared) -> tuple[Building, Outcome | Shaking]:
    """A job's cases often span batches, so each thread keeps its last job factorised."""
    mark = (job.description(), shared.timeout)
    if getattr(_LAST, "mark", None) != mark:
        building = build(job.system, job.parameters)
        load = partial(ENGINES[job.engine].load, timeout=shared.timeout)
        prepared = job.analysis.run(building, load, job.options)
        if isinstance(prepared, Outcome):
            return building, prepared
        _LAST.mark, _LAST.prepared = mark, (building, prepared)
    return _LAST.prepared


def _record(records: RecordSet, index: int, building: Building) -> Record:
    source = records.sources[index]
    return source if isinstance(source, Record) else source.at(building.loading.site)


def _shaken(
    shaking: Shaking,
    building: Building,
    suite: dict[int, Record],
    records: RecordSet,
    position: int,
) -> Outcome:
    scale, index = divmod(position, len(records.sources))
    record, site = suite[index], building.loading.site
    motion: dict[str, float] = {}
    try:
        factor = records.scalings[scale].factor(record, suite.values(), site, building.period)
        motion = {"record_scale": factor, "record_pga": record.peak_in_g}
        outcome = shaking(Motion(record, factor))
    except (Exception, SystemExit) as error:
        outcome = _failure(error)
    return replace(outcome, values={**outcome.values, **motion})


def _failure(error: BaseException) -> Outcome:
    failure = error if isinstance(error, CaseError) else as_crash(error)
    return Outcome(status=failure.status, reason=failure.reason)
