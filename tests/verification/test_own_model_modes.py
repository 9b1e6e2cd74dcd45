"""The modes of a user's models, against closed forms, where OpenSees's solvers are weak."""

import math

import numpy as np
import pytest

from own_models import (
    UNITS,
    needs_tcl,
    springs,
    write,
)

OMEGA = 2 * math.pi


CANTILEVER = """
import openseespy.opensees as ops

def build(pieces=4, up="z", consistent=False):
    "A square tube in mm and N, whose mass is in its elements."
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node in range(2 * pieces + 1):
        height = 3000.0 * node / pieces
        ops.node(node, *((0.0, 0.0, height) if up == "z" else (0.0, height, 0.0)))
    ops.fix(0, 1, 1, 1, 1, 1, 1)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 1.0 * (up == "y"))
    for node in range(2 * pieces):
        section = (1e4, 2e5, 8e4, 4e8, 2e8, 2e8)
        mass = ("-mass", 1e-3, *["-cMass"] * consistent)
        ops.element("elasticBeamColumn", node, node, node + 1, *section, 1, *mass)
    ops.rayleigh(1.0, 0.0, 0.0, 0.0)
    return [0, pieces, 2 * pieces]
"""


@pytest.mark.parametrize(("pieces", "consistent"), [(8, True), (40, False)])
def test_a_column_in_3d_with_equal_periods_both_ways(run, tmp_path, pieces, consistent):
    """A cantilever has ω = 1.8751² and 4.6941² √(EI/mL⁴), with 61.31 and 18.83% of its mass."""
    study = {
        "model": {"file": write(tmp_path, "column.py", CANTILEVER), "units": {"length": "mm"}},
        "fixed": {"pieces": pieces, "consistent": consistent},
        "grid": {"up": ["y", "z"]},
        "analyses": ["modal"],
    }
    results = run(study).results
    periods = OMEGA / np.array([1.8751, 4.6941]) ** 2 / math.sqrt(2e5 * 2e8 / 1e-3 / 6000**4)
    masses = (results.mass_ratio * results.model_mass.sum("storey")).values
    np.testing.assert_allclose(results.modal_period, [periods] * 2, rtol=1e-3)
    np.testing.assert_allclose(masses / 6000, [[0.6131, 0.1883]] * 2, rtol=0.01)
    np.testing.assert_allclose(results.model_height, 3)


ECCENTRIC = """
import openseespy.opensees as ops

def build(offset=0.0):
    "One rigid floor on four columns that neither bend at their ends nor twist."
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    for n, (x, y) in enumerate([(-3.0, -3.0), (3.0, -3.0), (3.0, 3.0), (-3.0, 3.0)], 1):
        ops.node(n, x, y, 0.0)
        ops.node(10 + n, x, y, 3.0)
        ops.fix(n, 1, 1, 1, 1, 1, 1)
        ops.fix(10 + n, 0, 0, 1, 1, 1, 0)
        ops.element("elasticBeamColumn", n, n, 10 + n, 1.0, 27e6, 1e-3, 1.0, 1 / 12, 1 / 12, 1)
    ops.node(20, 0.0, offset, 3.0, "-mass", 1e5, 1e5, 0.0, 0.0, 0.0, 1.5e6)
    ops.fix(20, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 20, 11, 12, 13, 14)
    ops.rayleigh(0.5, 0.0, 0.0, 0.0)
    return [1, 11]
"""


def test_a_floor_that_twists_keeps_both_its_modes_in_the_spectral_shear(run, tmp_path):
    study = {"model": write(tmp_path, "floor.py", ECCENTRIC), "grid": {"offset": [0.0, 1.0]}}
    flat = {"periods": [0, 9], "sa": [1, 1], "units": "m/s2"}
    study |= {"fixed": {"site_spectrum": flat}, "analyses": ["modal", "spectral", "pushover"]}
    done = run(study)
    assert done.counts["failed"] == 0
    scale = np.sqrt([1e5, 1.5e6])
    stiffness = 4e6 * np.array([[1, 1], [1, 19]]) / np.outer(scale, scale)
    squares, shapes = np.linalg.eigh(stiffness)
    twisting = done.results.sel(offset=1)
    assert pytest.approx(OMEGA / math.sqrt(squares[0])) == twisting.T_1.item()
    assert twisting.V_spectral.item() == pytest.approx(1e5 * np.linalg.norm(shapes[0] ** 2))
    centred = done.results.sel(offset=0).squeeze().dropna("step", subset=["base_shear"])
    np.testing.assert_allclose(centred.base_shear, 4e6 * centred.roof_displacement, rtol=1e-6)


def test_a_stiff_model_in_millimetres_gets_no_warning(run, tmp_path):
    model = {"file": springs(tmp_path), "units": {"length": "mm"}, "storey_height": "3 m"}
    fixed = {"storeys": 1, "mass": 5.0, "stiffness": 5e6, "alpha": 100.0}
    done = run({"model": model, "fixed": fixed, "analyses": ["modal"]})
    assert done.results.model_damping.item() == pytest.approx(0.05)
    assert not done.progress.warnings


def test_a_tall_model_with_few_masses_has_every_mode(run, tmp_path):
    """Too large to solve whole, and ARPACK alone would find half of them."""
    beam = """
    for node in range(1000, 1150):
        ops.node(node, 5.0, 0.0)
        ops.fix(node, 0, 1)
        ops.element("zeroLength", node, 0, node, "-mat", 1, "-dir", 1)
    """
    results = run(
        {"model": springs(tmp_path, beam), "fixed": {"storeys": 12}, "analyses": ["modal"]}
    ).results
    omega = 2 * math.sqrt(5e7 / 40e3) * np.sin((2 * np.arange(1, 13) - 1) * math.pi / 50)
    np.testing.assert_allclose(results.modal_period, OMEGA / omega, rtol=1e-6)
    assert results.mass_ratio.sum() == pytest.approx(1)


PORTAL = """
import openseespy.opensees as ops

def build(penalty=1e15, spring=1e-9):
    "A portal with a rigid beam, and a leaning column that springs of no stiffness pin to it."
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, x in ((1, 0.0), (2, 240.0), (3, 400.0)):
        ops.node(node, x, 0.0)
        ops.node(10 + node, x, 144.0)
        ops.fix(node, 1, 1, int(node < 3))
    ops.node(23, 400.0, 144.0)
    ops.mass(11, 0.5, 1e-9, 1e-9)
    ops.geomTransf("Linear", 1)
    members = {(1, 11): 1e3, (2, 12): 1e3, (11, 12): 1e9, (3, 23): 1e5}
    for tag, (ends, inertia) in enumerate(members.items(), 1):
        ops.element("elasticBeamColumn", tag, *ends, 1e6, 29000.0, inertia, 1)
    ops.uniaxialMaterial("Elastic", 1, spring)
    ops.element("zeroLength", 5, 13, 23, "-mat", 1, "-dir", 6)
    ops.equalDOF(13, 23, 1, 2)
    ops.equalDOF(11, 13, 1)
    ops.constraints("Penalty", penalty, penalty)
    ops.rayleigh(0.5, 0.0, 0.0, 0.0)
    return [1, 11]
"""


def test_very_stiff_and_very_soft_springs_do_not_spoil_the_modes(run, tmp_path):
    """The stiffness is 24EI/h³. OpenSees's dense solver alone gives 2π s, or a negative ω²."""
    study = {"model": {"file": write(tmp_path, "portal.py", PORTAL), "units": UNITS}}
    grid = {"penalty": [1e11, 1e13, 1e15], "spring": [1e-9, 1e-3]}
    results = run(study | {"grid": grid, "analyses": ["modal"]}).results
    np.testing.assert_allclose(results.T_1, OMEGA * math.sqrt(0.5 * 144**3 / 24 / 29e6), rtol=2e-3)


@pytest.mark.parametrize("penalty", [1e6, 1e17, 1e18, 1e19])
def test_a_penalty_that_spoils_the_modes_gives_no_period(run, tmp_path, penalty):
    study = {"model": {"file": write(tmp_path, "portal.py", PORTAL), "units": UNITS}}
    results = run(study | {"fixed": {"penalty": penalty}, "analyses": ["modal"]}).results
    assert "changes with the penalty" in results.reason_modal.item()
    assert results.T_1.isnull()


TIED = """
model basic -ndm 1 -ndf 1
uniaxialMaterial Elastic 1 4e6
node 0 0
fix 0 1
foreach n {1 2 3} {node $n 0 -mass 1e4}
element zeroLength 1 0 1 -mat 1 -dir 1
equalDOF 1 2 1
equalDOF [expr {$chained ? 2 : 1}] 3 1
constraints {*}$handler
rayleigh 0.5 0 0 0
set floors {0 1}
"""


@needs_tcl
def test_tied_masses_have_one_period_under_any_handler(run, tmp_path):
    """OpenSees's own `eigen` takes multipliers and penalties for masses."""
    model = {"file": write(tmp_path, "tied.tcl", TIED), "storey_height": "3 m"}
    model["parameters"] = {"chained": False, "handler": "Transformation"}
    grid = {"handler": ["Transformation", "Lagrange", "Penalty 1e12 1e12"]}
    results = run({"model": model, "grid": grid, "analyses": ["modal"]}).results
    np.testing.assert_allclose(results.T_1, OMEGA * math.sqrt(3e4 / 4e6), rtol=1e-5)
    fixed = {"chained": True, "handler": "Lagrange"}
    results = run({"model": model, "fixed": fixed, "analyses": ["modal"]}).results
    assert results.reason_modal.item().startswith("tied.tcl, line 9: node 3 is tied twice, or to")
