"""Search for the lightest sections that pass every check.

Sections grow until the member checks pass, then where a kilogram buys the most drift. Last, each
one is tried a size smaller, and stays so if a new analysis still passes.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from quakegrid.buildings.loading import governing
from quakegrid.buildings.steel.checks import Checks, member_checks
from quakegrid.buildings.steel.trial import Group, Sizes, Skeleton, Trial
from quakegrid.errors import CaseError
from quakegrid.model import Role
from quakegrid.outcomes import Status

Rules = Callable[[Trial, Group], Checks]

_FREE_ROUNDS = 4  # sections may also shrink, while the forces settle
_MOST_ROUNDS = 1000
_NEARLY_BEST = 0.6  # of the best drift for weight: such steps are taken in the same round
_WORTH_TRYING = 1.03  # a predicted ratio that a new analysis may still bring under 1


class CheckedTrial(Trial):
    """A trial, with every check of every candidate."""

    def __init__(self, skeleton: Skeleton, sizes: Sizes, rules: Rules) -> None:
        super().__init__(skeleton, sizes)
        self.rules = rules

    def resized(self, sizes: Sizes) -> "CheckedTrial":
        return CheckedTrial(self.skeleton, sizes, self.rules)

    @cached_property
    def checks(self) -> dict[str, dict[str, np.ndarray]]:
        """By group and check: the worst member's ratio, by storey and candidate."""
        return {name: dict(self._checks(group)) for name, group in self.skeleton.groups.items()}

    def _checks(self, group: Group) -> Checks:
        shape = (*group.members.shape, len(group.sections))
        for check, ratios in (*member_checks(self, group), *self.rules(self, group)):
            yield check, np.broadcast_to(ratios, shape).max(axis=1)

    @cached_property
    def worst(self) -> dict[str, np.ndarray]:
        """By free group: the largest ratio, by storey and candidate."""
        return {
            group.name: np.max(list(self.checks[group.name].values()), axis=0)
            for group in self.free
        }

    @property
    def free(self) -> list[Group]:
        return [group for group in self.skeleton.groups.values() if group.free]

    @cached_property
    def strong(self) -> bool:
        """Whether the free groups pass their member checks."""
        storeys = np.arange(len(self.drifts))
        return all(np.all(r[storeys, self.sizes[name]] <= 1) for name, r in self.worst.items())

    @property
    def passes(self) -> bool:
        return bool(np.all(self.drifts <= self.allowed)) and self.strong

    def drift_ratios(self) -> dict[str, np.ndarray]:
        return {check: self.drifts / allowed for check, allowed in self.allowances.items()}

    def ratios(self) -> dict[str, np.ndarray]:
        """Each check's ratio by storey, for the sections that the trial has."""
        ratios = self.drift_ratios()
        storeys = np.arange(len(self.drifts))
        for name, checks in self.checks.items():
            for check, table in checks.items():
                ratios[check] = np.maximum(ratios.get(check, 0), table[storeys, self.sizes[name]])
        return ratios


def size(skeleton: Skeleton, rules: Rules) -> CheckedTrial:
    storeys = skeleton.parameters.storeys
    start = {
        name: np.full(storeys, len(group.sections) // 4) if group.free else np.arange(storeys)
        for name, group in skeleton.groups.items()
    }
    trial = CheckedTrial(skeleton, start, rules)
    if not trial.free:
        return trial
    for _ in range(_FREE_ROUNDS):
        trial = trial.resized(_strengthened(trial, shrink=True))
    strong_enough = None
    for _ in range(_MOST_ROUNDS):
        if trial.passes:
            return _trimmed(trial)
        strong_enough = trial if trial.strong else strong_enough
        sizes = _strengthened(trial, shrink=False)
        if _same(sizes, trial.sizes) and (trial.strong or strong_enough is None):
            sizes = _stiffened(trial)
        if _same(sizes, trial.sizes):
            break
        trial = trial.resized(sizes)
    ratio, check = governing(
        strong_enough.drift_ratios() if strong_enough else _least_ratios(trial)
    )
    raise CaseError(Status.UNDESIGNABLE, f"no section passes: {check} (ratio {ratio:.2f})")


def _least_ratios(trial: CheckedTrial) -> dict[str, np.ndarray]:
    """The checks of the free groups, each at its best candidates."""
    storeys = np.arange(len(trial.drifts))
    return {
        f"{check} ({name})": table[storeys, ratios.argmin(axis=1)]
        for name, ratios in trial.worst.items()
        for check, table in trial.checks[name].items()
    }


def _same(sizes: Sizes, others: Sizes) -> bool:
    return all(np.array_equal(sizes[name], others[name]) for name in sizes)


def _stacked(group: Group, indices: np.ndarray) -> np.ndarray:
    """No column is larger than the one below it."""
    return np.maximum.accumulate(indices[::-1])[::-1] if group.role is Role.COLUMN else indices


def _strengthened(trial: CheckedTrial, shrink: bool) -> Sizes:
    """The lightest candidates that pass under the trial's forces; failing that, the best."""
    sizes = dict(trial.sizes)
    for group in trial.free:
        ratios = trial.worst[group.name]
        if not shrink:
            lighter = np.arange(ratios.shape[1]) < sizes[group.name][:, None]
            ratios = np.where(lighter, np.inf, ratios)
        sizes[group.name] = _stacked(group, np.maximum(ratios, 1).argmin(axis=1))
    return sizes


def _stiffened(trial: CheckedTrial) -> Sizes:
    """Grow the sections that take the most excess drift away for their weight."""
    excess = np.maximum(trial.drifts / trial.allowed - 1, 0)
    steps = sorted(_stiffening_steps(trial, excess), key=lambda step: -step[0])
    sizes = {name: indices.copy() for name, indices in trial.sizes.items()}
    for worth, group, storey, candidate, relief in steps:
        if worth < _NEARLY_BEST * steps[0][0]:
            break
        # Steps taken before this one may have left it little to do.
        if relief @ (excess > 0) >= _NEARLY_BEST * (relief @ (trial.drifts > trial.allowed)):
            sizes[group.name][storey] = candidate
            excess = excess - relief
    return {
        name: _stacked(g, sizes[name]) if g.free else sizes[name]
        for name, g in trial.skeleton.groups.items()
    }


def _stiffening_steps(
    trial: CheckedTrial, excess: np.ndarray
) -> Iterator[tuple[float, Group, int, int, np.ndarray]]:
    """For each section: its best step's relief for its weight, and the relief of each storey."""
    for group in trial.free:
        shares, inverses = trial.drift_by_candidate(group)
        current, area = trial.sizes[group.name], group.candidates.area
        gain = inverses[:, current, None] - inverses[:, None, :]
        relief = np.einsum("dsk,ksc->sdc", shares / trial.allowed[:, None, None], gain)
        useful = np.minimum(relief, excess[:, None])[:, excess > 0].sum(axis=1)
        volume = (area - area[current, None]) * trial.frame.lengths[group.members].sum(axis=1)[
            :, None
        ]
        possible = (volume > 0) & (trial.worst[group.name] <= 1)
        worth = np.where(possible, useful / np.where(possible, volume, 1), 0)
        for storey, candidate in enumerate(worth.argmax(axis=1)):
            if worth[storey, candidate] > 0:
                yield (
                    worth[storey, candidate],
                    group,
                    storey,
                    candidate,
                    relief[storey, :, candidate],
                )


def _trimmed(trial: CheckedTrial) -> CheckedTrial:
    """Take sections down, one at a time, until none can go."""
    failed = set[tuple[str, int, int]]()
    while True:
        before = trial
        for group in trial.free:
            for storey in reversed(range(len(trial.drifts))):
                candidate = _next_lighter(trial, group, storey)
                if candidate is None or (group.name, storey, candidate) in failed:
                    continue
                indices = trial.sizes[group.name].copy()
                indices[storey] = candidate
                lighter = trial.resized({**trial.sizes, group.name: indices})
                if lighter.passes:
                    trial = lighter
                else:
                    failed.add((group.name, storey, candidate))
        if trial is before:
            return trial


def _next_lighter(trial: CheckedTrial, group: Group, storey: int) -> int | None:
    """The heaviest lighter candidate that the trial's forces say might pass."""
    indices = trial.sizes[group.name]
    floor = indices[storey + 1 :].max(initial=0) if group.role is Role.COLUMN else 0
    ratios = trial.worst[group.name][storey]
    candidates = [c for c in range(floor, indices[storey]) if ratios[c] <= _WORTH_TRYING]
    if not candidates:
        return None
    shares, inverses = trial.drift_by_candidate(group)
    added = shares[:, storey] @ (inverses[:, candidates] - inverses[:, [indices[storey]]])
    # Held forces overstate the drift that a lighter section adds.
    stiff_enough = np.all(trial.drifts[:, None] + 0.7 * added <= trial.allowed[:, None], axis=0)
    passing = [c for c, stiff in zip(candidates, stiff_enough, strict=True) if stiff]
    surely = [c for c in passing if ratios[c] <= 1]
    return max(surely or passing, default=None)
