"""A model's pushover, under control of one floor's sway."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from quakegrid.engines.pushing import Curve, Step, push_curve
from quakegrid.inputs.constants import G
from quakegrid.user_models.inside.script import CommandError, Script
from quakegrid.user_models.inside.standing import TAG, Standing, X
from quakegrid.user_models.inside.survey import Levels, Survey

_BALANCE = 1e-3  # of the largest base shear
_NOISE = 1e-5  # of the weight
_STEADYING = 1e-7  # of the elastic stiffness


def push(script: Script, survey: Survey, pattern: np.ndarray, roof_drift: float) -> Curve:
    return push_curve(lambda: _Push(script, survey, pattern), survey.heights, roof_drift)


class _Push:
    """It takes and gives SI.

    The roof is controlled, unless the pattern moves another floor over twice as far.
    """

    def __init__(self, script: Script, survey: Survey, pattern: np.ndarray) -> None:
        self._model = model = Standing(script)
        self._units = units = script.request.units
        elastic = survey.shapes @ (pattern @ survey.shapes / survey.frequencies**2)
        sizes = np.abs(elastic)
        floor = len(sizes) - 1 if 2 * sizes[-1] >= sizes.max() else int(sizes.argmax())
        self._node = _leader(script, model.floors[floor + 1])
        self._sign = float(np.sign(elastic[floor]))
        self._stiffness = float(units.length / units.force / sizes[floor])
        self._steadied = False
        self._supports = survey.levels.nodes[survey.levels.floors == 0].tolist()
        self._at_rest = model.sways()
        self._support_at_rest = self._support()
        self._allowance = _NOISE * G * float(survey.masses.sum()) / units.force
        loads = []
        for node, share in _shares(model, survey.levels, pattern):
            others = len(script.numbers("nodeDisp", node)) - 1
            loads.append([node, share, *[0.0] * others])
        script.define_loads(TAG, loads)
        model.set_up("Static", "DisplacementControl", self._node, X, 1e-6 * float(model.heights[0]))

    def advance(self, distance: float) -> Step:
        increment = self._sign * float(distance) / self._units.length
        control = ("integrator", "DisplacementControl", self._node, X, increment)
        self._model.do(*control)
        taken = self._model.step()
        if not (taken or self._steadied):
            self._steady()
            self._model.do(*control)
            taken = self._model.step()
        return Step.TAKEN if taken and self._in_balance() else Step.UNSOLVED

    def reading(self) -> tuple[np.ndarray, float, np.ndarray]:
        sways = (self._model.sways() - self._at_rest) * self._units.length
        return sways, self._shear() * self._units.force, np.empty(0)

    def _shear(self) -> float:
        return float(self._model.do("getTime"))

    def _support(self) -> float:
        self._model.do("reactions")
        return sum(float(self._model.do("nodeReaction", node, X)) for node in self._supports)

    def _in_balance(self) -> bool:
        """Under this control, an iteration may come to rest where the forces do not balance."""
        self._allowance = max(self._allowance, _BALANCE * abs(self._shear()))
        return abs(self._support() - self._support_at_rest + self._shear()) <= self._allowance

    def _steady(self) -> None:
        """Add a spring too soft to matter, since a mechanism that does not harden is singular."""
        self._steadied = True
        script = self._model.script
        freedoms = len(script.numbers("nodeDisp", self._node))
        with suppress(CommandError):
            script.do("uniaxialMaterial", "Elastic", TAG, _STEADYING * self._stiffness)
            script.do("node", TAG, *script.numbers("nodeCoord", self._node), "-ndf", freedoms)
            script.do("fix", TAG, *[1] * freedoms)
            script.do("element", "zeroLength", TAG, TAG, self._node, "-mat", TAG, "-dir", X)


def _shares(model: Standing, levels: Levels, pattern: np.ndarray) -> Iterator[tuple[int, float]]:
    """A floor's force is at its node. In 3D it is spread as the mass is, or it would twist it."""
    if len(model.script.numbers("nodeCoord", model.floors[0])) < 3:
        yield from zip(model.floors[1:], pattern.tolist(), strict=True)
        return
    totals = np.bincount(levels.floors, levels.masses)
    for node, floor, mass in zip(levels.nodes, levels.floors, levels.masses, strict=True):
        if floor and mass:
            yield int(node), float(pattern[floor - 1] * mass / totals[floor])


def _leader(script: Script, node: int) -> int:
    """The node whose sway this one's is tied to, since only that can be controlled."""
    for retained in map(int, script.numbers("getRetainedNodes", node)):
        if X in script.numbers("getConstrainedDOFs", node, retained):
            return retained
    return node
