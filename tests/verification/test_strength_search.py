"""Where ductility jumps past the target, the search takes the strength at the jump."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

from quakegrid.analyses import ANALYSES
from quakegrid.analyses.strength_search import oscillator, oscillator_search
from quakegrid.engines.response import Response
from quakegrid.model import Buckling
from quakegrid.motions import Motion, Record
from quakegrid.outcomes.errors import CaseError
from specimens import building, solver, synthetic

PEAK = 6.0
PULSE = Record("pulse", 0.01, np.array([0.0, PEAK, 0.0]))


class Jumping:
    """A solver of one spring, with a closed form in place of a history.

    With R the ground's peak over the strength per mass, the ductility is R below R = 2, and 1.5 R
    from there on. So it jumps from 2 to 3 at a strength of PEAK / 2.
    """

    halvings = 8

    def __init__(self, model, jump=lambda step: 2.0, energy_error=0.0):
        self.model = model
        self.jump = jump
        self.energy_error = energy_error

    def first_step(self, dt, accelerations):
        return dt

    def respond(self, ground, dt, step, thrift):
        (fuse,) = self.model.fuses
        ratio = np.abs(ground).max() * self.model.floor_masses[0] / fuse.law.strength
        ductility = 1.5 * ratio if ratio >= self.jump(step) else ratio
        drift = ductility * fuse.law.strength / fuse.stiffness
        peaks = np.array([[drift], [drift], [min(ratio, 1) * fuse.law.strength], [1.0]])
        deformation = np.full((2, 1), drift)
        return Response(peaks, np.zeros(1), deformation, step, energy_error=self.energy_error)


def largest(target, **behaviour):
    search = oscillator_search(Jumping(oscillator(1.0, 1.0, 0.05), **behaviour))
    return search.largest(target, PULSE.acceleration, PULSE.dt)


def analysed(name, target, **options):
    analysis = ANALYSES[name]
    subject = building("shear", 1, period=0.6, target_ductility=target)
    return analysis.run(subject, Jumping, analysis.options(**options))(Motion(PULSE))


@pytest.mark.parametrize("target", [2.01, 2.5, 2.99])
def test_a_target_within_the_jump_gives_its_weaker_side(target):
    found = largest(target)
    assert found.strength == approx(PEAK / 2, rel=2e-6)
    assert found.peak_ductility == approx(3, rel=2e-6)
    assert found.jumped_from == approx(2, rel=2e-6)


@pytest.mark.parametrize(("target", "ratio"), [(1, 1), (1.99, 1.99), (3.03, 2.02), (6, 4)])
def test_a_target_beside_the_jump_is_met(target, ratio):
    found = largest(target)
    assert found.strength == approx(PEAK / ratio, rel=1e-3)
    assert found.jumped_from is None


def test_a_jump_that_moves_with_the_time_step_is_followed_until_it_settles():
    found = largest(2.7, jump=lambda step: 2 + 40 * step)
    assert found.strength == approx(PEAK / 2, rel=5e-3)
    assert found.peak_ductility == approx(3, rel=5e-3)


def test_a_jump_that_never_settles_is_a_failure():
    with pytest.raises(CaseError, match="keeps changing with the time step") as failure:
        largest(2.7, jump=lambda step: 2 + 0.2 * (round(math.log2(step)) % 2))
    assert failure.value.status == "nonconverged"


def test_a_jump_does_not_excuse_the_energy_balance():
    with pytest.raises(CaseError, match="energy is out of balance") as failure:
        largest(2.5, energy_error=0.05)
    assert failure.value.status == "nonconverged"


def test_target_ductility_reports_the_jump():
    outcome = analysed("target_ductility", 2.5)
    assert outcome.status == "ok"
    assert outcome.values["V_design"] == approx(30e3 * PEAK / 2, rel=2e-6)
    assert outcome.values["ductility_reached"] == approx(3, rel=2e-6)
    for whose in ("oscillator's", "building's"):
        words = (
            f"the {whose} ductility jumped past the target as strength fell, from 2.000 to 3.000"
        )
        assert words in outcome.reason


def test_spectra_report_the_jump():
    outcome = analysed("spectra", 2.5, periods=(0.3, 2.0))
    assert outcome.status == "ok"
    assert outcome.values["Sa_inelastic"] == approx([PEAK / 2] * 2, rel=2e-6)
    assert outcome.values["Sa_ductility"] == approx([3, 3], rel=2e-6)
    assert "at 0.3 s the ductility jumped" in outcome.reason


@pytest.mark.parametrize(
    ("name", "output"), [("target_ductility", "ductility_reached"), ("spectra", "Sa_ductility")]
)
def test_with_no_jump_the_target_is_reached_and_there_is_no_reason(name, output):
    outcome = analysed(name, 4)
    assert outcome.values[output] == approx(4, rel=1e-3)
    assert outcome.reason == ""


def test_a_buckling_brace_jumps_where_plain_histories_say():
    plain = oscillator(0.3, 1.0, 0.05)
    braced = replace(plain, fuses=(replace(plain.fuses[0], law=Buckling(1.0, 2.0, 0.3, 8)),))
    search = oscillator_search(solver(braced))
    ground = Motion(synthetic(seconds=12)).ground(0.5)
    target = 6.9
    found = search.largest(target, ground, 0.01)

    history = partial(search.at, ground=ground, dt=0.01, step=found.response.step)
    stronger = found.strength * np.geomspace(1 + 1e-5, 4, 300)
    curve = [history(strength).peak_ductility for strength in stronger]
    assert max(curve) < 0.99 * target
    assert found.jumped_from == approx(curve[0], rel=1e-3)
    assert found.peak_ductility > 1.01 * target
    assert found.peak_ductility == approx(history(found.strength * (1 - 1e-5)).peak_ductility, 1e-3)
