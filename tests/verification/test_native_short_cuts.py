"""Each of the native engine's short cuts, beside the long way."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from quakegrid.engines.native import condensed, integrator, march, near, statics
from quakegrid.engines.native.marching import Marcher
from quakegrid.engines.response import Thrift
from quakegrid.engines.stepping import converged_response
from quakegrid.motions import Motion
from specimens import building, solver, synthetic

DT = 0.01
STEP = DT / 4
GROUND = Motion(synthetic(1, seconds=12), 1.3).ground(10)
FRAMES = {
    "moment": lambda: building("mrf", 8, bays=2),
    "braced": lambda: building("cbf", 8, bays=3),
    "eccentric": lambda: building("ebf", 12),
    "plates": lambda: building("spsw", 3, floor_mass=300e3),
    "isolated": lambda: building("mrf", 8, bays=2, isolator="bilinear"),
}


def measuring(model):
    loaded = solver(model)
    loaded.measuring = True
    return loaded


@pytest.fixture(autouse=True)
def as_if_large(monkeypatch):
    monkeypatch.setattr(integrator, "_FEW_ENTRIES", 0)
    monkeypatch.setattr(integrator, "_LOOKS_FOR_PEAKS", (0.017, 1.7))


@pytest.fixture
def marches(monkeypatch):
    """Each stretch that is marched, and how it ended."""
    seen = []
    usual = Marcher.go_on

    def go_on(marcher, stretch):
        seen.append((stretch, usual(marcher, stretch)))
        return seen[-1][1]

    monkeypatch.setattr(Marcher, "go_on", go_on)
    return seen


def assert_same(one, other, fuses=1e-3):
    assert one.peaks == approx(other.peaks, rel=2e-4)
    assert one.residual_drift == approx(other.residual_drift, abs=2e-4 * other.drift.max())
    assert one.members.work == approx(other.members.work, abs=2e-4 * other.members.work.max())
    assert one.members.column_axial == approx(other.members.column_axial, rel=fuses)
    furthest = other.fuse_deformation.max()
    assert one.fuse_deformation == approx(other.fuse_deformation, abs=fuses * furthest)


@pytest.mark.parametrize("kind", FRAMES)
def test_looks_some_steps_apart_see_what_a_look_at_each_step_sees(kind, monkeypatch, marches):
    model = FRAMES[kind]().nonlinear_model()
    sparing = measuring(model).respond(GROUND, DT, STEP)
    monkeypatch.setattr(integrator, "_MOST_BETWEEN_LOOKS", 1)
    thorough = measuring(model).respond(GROUND, DT, STEP)
    assert [stretch.between_looks > 1 for stretch, _ in marches] == [True, False]
    assert thorough.members.work.max() > 100
    assert_same(sparing, thorough, fuses=2e-3)


def test_a_fuse_that_yields_unforeseen_starts_the_history_again(monkeypatch, marches):
    model = FRAMES["braced"]().nonlinear_model()
    blow = np.zeros(200)
    blow[50:52] = (400.0, -400.0)
    monkeypatch.setattr(integrator, "_LOOKS_FOR_PEAKS", (1.0, 100.0))
    monkeypatch.setattr(integrator, "_MOST_BETWEEN_LOOKS", 64)
    surprised = measuring(model).respond(blow, DT, STEP)
    assert (marches[0][1].ending, marches[-1][1].ending) == (march.LATE, march.FINISHED)
    monkeypatch.setattr(integrator, "_MOST_BETWEEN_LOOKS", 1)
    assert surprised.peaks == approx(measuring(model).respond(blow, DT, STEP).peaks, rel=1e-3)


@pytest.mark.parametrize("kind", FRAMES)
def test_the_sparse_solve_gives_what_the_whole_matrix_does(kind, monkeypatch, marches):
    """With so little room at first that it has to grow, in a history and in a push."""
    model = FRAMES[kind]().nonlinear_model()
    pattern = np.ones(model.storeys) / model.storeys
    dense = measuring(model).respond(GROUND, DT, STEP)
    curve = solver(replace(model, isolator=None)).push(pattern, 0.02)
    monkeypatch.setattr(condensed, "MOST_DENSE", 0)
    monkeypatch.setattr(statics, "_FIRST_ROOM", 8)
    monkeypatch.setattr(statics, "_FIRST_SHARE", 0.0)
    large = measuring(model)
    assert not isinstance(large.condensed.by_plastic, np.ndarray)
    assert_same(large.respond(GROUND, DT, STEP), dense)
    assert kind == "isolated" or march.CROWDED in [marched.ending for _, marched in marches]
    sparse_curve = solver(replace(model, isolator=None)).push(pattern, 0.02)
    assert sparse_curve.shears == approx(curve.shears, rel=1e-4)


def test_so_does_a_wide_frame_that_yields_throughout(monkeypatch):
    """Its estimates take the sparse solve too."""
    model = building("mrf", 8, bays=8, floor_mass=160e3).nonlinear_model()
    dense = measuring(model).respond(GROUND, DT, STEP)
    monkeypatch.setattr(condensed, "MOST_DENSE", 0)
    large = measuring(model)
    assert_same(large.respond(GROUND, DT, STEP), dense)
    by_joints = large._statics.influence.by_joints
    yielded = np.count_nonzero(dense.members.plastic)
    assert yielded**2 > near._ENTRIES_PER_SPARSE * by_joints.entries


@pytest.mark.parametrize("kind", ["moment", "eccentric"])
def test_a_quiet_tail_takes_the_longer_step_and_changes_no_storey(kind, marches):
    """A member may still reach its peak there, which the longer step then samples."""
    loaded = measuring(FRAMES[kind]().nonlinear_model())
    coarser = loaded.respond(GROUND, DT, DT, Thrift(fuse_peaks=False))
    assert np.isnan(coarser.fuse_deformation).all()
    whole = loaded.respond(GROUND, DT, STEP)
    marches.clear()
    spared = loaded.respond(GROUND, DT, STEP, Thrift(coarser=coarser))
    assert sum(marched.steps for _, marched in marches) < 0.8 * len(GROUND) * DT / STEP
    assert (spared.peaks == whole.peaks).all()
    assert spared.energy_error < 1e-3
    assert_same(spared, whole)


def test_a_tail_that_is_not_quiet_after_all_is_marched_at_the_short_step():
    loaded = measuring(FRAMES["moment"]().nonlinear_model())
    mistaken = replace(loaded.respond(GROUND, DT, DT), quiet_from=3.0)
    spared = loaded.respond(GROUND, DT, STEP, Thrift(coarser=mistaken))
    whole = loaded.respond(GROUND, DT, STEP)
    assert (spared.peaks == whole.peaks).all()
    assert (spared.residual_drift == whole.residual_drift).all()


def test_a_history_does_not_depend_on_the_one_before():
    model = FRAMES["braced"]().nonlinear_model()
    used = measuring(model)
    used.respond(40 * GROUND, DT, STEP)
    after = used.respond(GROUND, DT, STEP)
    assert (after.peaks == measuring(model).respond(GROUND, DT, STEP).peaks).all()


def test_a_copy_of_a_used_solver_gives_the_same_answer():
    used = measuring(FRAMES["moment"]().nonlinear_model())
    peaks = used.respond(GROUND, DT, STEP).peaks
    copy = deepcopy(used)
    del used
    assert copy.respond(GROUND, DT, STEP).peaks == approx(peaks, rel=1e-6)


@pytest.mark.parametrize(("storeys", "dt", "parts"), [(3, 0.01, 2), (20, 0.01, 3), (20, 0.005, 4)])
def test_a_tall_frames_first_step_is_split_further_for_its_accelerations(storeys, dt, parts):
    loaded = solver(building("mrf", storeys, floor_mass=20e3).model)
    ground = np.interp(np.arange(0, 14, dt), DT * np.arange(len(GROUND)), GROUND)
    steps = []
    loaded.observer = lambda response: steps.append(response.step)
    chosen = converged_response(loaded, ground, dt, accelerations=True)
    assert steps[1] == approx(steps[0] / parts)
    assert chosen.peaks == approx(loaded.respond(ground, dt, DT / 64).peaks, rel=0.01)
