"""Find the cases that are not stored yet, and pack them into batches of a few seconds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from quakegrid.analyses import DESIGN
from quakegrid.study import Plan
from quakegrid.study.jobs import Job

_LONGEST_BATCH = 2.0  # seconds
_SHORTEST_BATCH = 0.05
_BATCHES_PER_WORKER = 8


@dataclass(frozen=True)
class Task:
    """Some of one job's cases."""

    job: Job
    keys: list[bytes]
    positions: list[int]
    """Of each case among the scales and the records."""
    suite: tuple[int, ...]
    """All the records of the variant, which are scaled together."""
    case_cost: float


@dataclass
class Batch:
    tasks: list[Task] = field(default_factory=list)
    isolated: bool = False
    """It runs in a child process, because it has cost a worker its life."""

    @property
    def cost(self) -> float:
        return sum(task.case_cost * len(task.keys) for task in self.tasks)

    @property
    def cases(self) -> int:
        return sum(len(task.keys) for task in self.tasks if task.job.analysis.name != DESIGN.name)

    def one_by_one(self) -> Iterator["Batch"]:
        for task in self.tasks:
            for key, position in zip(task.keys, task.positions, strict=True):
                yield Batch([replace(task, keys=[key], positions=[position])], isolated=True)


class Backlog:
    """What a plan needs and the store lacks. A case that a plan has twice is computed once."""

    def __init__(self, plan: Plan, stored: Mapping[str, np.ndarray]) -> None:
        self.plan = plan
        self._wanted: dict[str, np.ndarray] = {}
        self.cost = 0.0
        for name, cases in plan.cases.items():
            keys, first = np.unique(cases.keys, return_index=True)
            missing = (keys != b"") & ~np.isin(keys, stored.get(name, keys[:0]))
            wanted = self._wanted[name] = np.zeros(cases.keys.shape, bool)
            wanted.flat[first[missing]] = True
            self.cost += float(wanted.sum(axis=1) @ cases.costs)
        self.cases = sum(int(self._wanted[cases.analysis.name].sum()) for cases in plan.counted)

    def __bool__(self) -> bool:
        return any(wanted.any() for wanted in self._wanted.values())

    def batches(self, workers: int) -> Iterator[Batch]:
        """Batches get shorter towards the end, so that the workers finish together."""
        batch, left, room = Batch(), self.cost, 0.0
        for task in self._tasks():
            start = 0
            while start < len(task.keys):
                if not batch.tasks:
                    share = left / (_BATCHES_PER_WORKER * workers)
                    room = min(max(share, _SHORTEST_BATCH), _LONGEST_BATCH)
                part = slice(start, start + max(1, int(room / task.case_cost)))
                batch.tasks.append(
                    replace(task, keys=task.keys[part], positions=task.positions[part])
                )
                taken = len(batch.tasks[-1].keys)
                start += taken
                room, left = room - taken * task.case_cost, left - taken * task.case_cost
                if room < task.case_cost:
                    yield batch
                    batch = Batch()
        if batch.tasks:
            yield batch

    def _tasks(self) -> Iterator[Task]:
        """Variant by variant, with those of one design next to each other."""
        plan = self.plan
        _, first, design = np.unique(plan.cases[DESIGN.name].keys[:, 0], True, True)
        order = np.argsort(first[design], kind="stable")
        needed = np.any([wanted.any(axis=1) for wanted in self._wanted.values()], axis=0)
        for index in order[needed[order]].tolist():
            for job in plan.jobs(index):
                cases = plan.cases[job.analysis.name]
                positions = np.flatnonzero(self._wanted[job.analysis.name][index])
                if len(positions):
                    suite = plan.suite(job).records if job.needs.records else ()
                    keys = cases.keys[index, positions].tolist()
                    yield Task(job, keys, positions.tolist(), suite, float(cases.costs[index]))
