"""A user's models, against their own stand-alone runs, closed forms and the native engine."""

import math

import numpy as np
import pytest

import quakegrid
from own_models import (
    LANGUAGES,
    UNITS,
    assert_as_alone,
    frame_study,
    motion,
    needs_tcl,
    springs,
    write,
)
from specimens import INCH, KIP

G = 9.80665
OMEGA = 2 * math.pi


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_frame_in_kips_and_inches_matches_its_stand_alone_run(run, tmp_path, language):
    done = run(frame_study(tmp_path, language))
    assert done.counts["failed"] == 0
    assert not done.progress.warnings
    results = done.results
    assert_as_alone(results, tmp_path, language)
    tall = results.sel(storeys=3).squeeze()
    np.testing.assert_allclose(tall.model_height, 144 * INCH)
    np.testing.assert_allclose(tall.model_mass, 120 * KIP / G, rtol=1e-4)
    omega = OMEGA / tall.modal_period.values
    np.testing.assert_allclose(tall.model_damping, 0.15 / omega + 0.00075 * omega, rtol=1e-3)
    assert not {"ductility", "overstrength", "performance_level", "design_ratio"} & set(results)


def test_springs_with_modal_damping_match_the_built_in_shear_building(run, tmp_path):
    records = motion(tmp_path)[0] | {"scale": [{"sa": "1 g"}, {"pga": "0.4 g"}, "code", "fit"]}
    analyses = {
        "modal": {},
        "spectral": {},
        "pushover": {"patterns": ["code", "mode1"], "roof_drift": 0.01},
        "history": {"time_step": 0.001},
        "floor_spectra": {"periods": [0.1, 0.4, 1], "time_step": 0.001},
    }
    model = springs(tmp_path, 'ops.eigen("-fullGenLapack", storeys)\nops.modalDamping(0.05)')
    shared = {"records": records, "analyses": analyses}
    fixed = {"storeys": 3, "strength": "700 kN", "alpha": 0, "soil": "III"}
    own = run({"model": model, "fixed": fixed, **shared}).results
    fixed = {"system": "shear", "storeys": 3, "floor_mass": "40 t", "soil": "III", "p_delta": False}
    fixed |= {"storey_stiffness": 5e7, "storey_strength": "700 kN"}
    built_in = run({"fixed": fixed, **shared}).results
    assert (built_in.peak_ductility > 1.2).all()
    exact = "modal_period mass_ratio mode_shape record_scale Sa_T1 V_spectral V_spectral_cqc M_v"
    for name in (*exact.split(), "spectral_drift", "spectral_shear"):
        np.testing.assert_allclose(own[name], built_in[name], rtol=1e-6, err_msg=name)
    peaks = "peak_displacement peak_drift peak_shear peak_acceleration floor_Sa"
    for name in (*peaks.split(), "V_peak", "V_yield", "T_effective", "target_displacement"):
        np.testing.assert_allclose(own[name], built_in[name], rtol=0.01, err_msg=name)
    np.testing.assert_allclose(own.residual_drift, built_in.residual_drift, atol=5e-5)


def test_ida_and_its_fragility_match_the_built_in_oscillator(run, tmp_path):
    shared = {
        "records": {"synthetic": {"count": 3}},
        "analyses": {"ida": {"intensities": ["0.5 g", "1 g", "2 g"], "time_step": 0.005}},
    }
    fixed = {"storeys": 1, "stiffness": 40e3 * OMEGA**2, "strength": 60e3, "alpha": 0.1 * OMEGA}
    own = run({"model": springs(tmp_path), "fixed": fixed, **shared}).results
    fixed = {"system": "shear", "storeys": 1, "floor_mass": "40 t", "p_delta": False}
    fixed |= {"storey_stiffness": 40e3 * OMEGA**2, "storey_strength": 60e3}
    built_in = run({"fixed": fixed, **shared}).results
    np.testing.assert_allclose(own.ida_drift, built_in.ida_drift, rtol=0.01)
    np.testing.assert_allclose(own.collapse_sa, built_in.collapse_sa, rtol=0.02)
    with pytest.warns(quakegrid.StudyWarning, match="synthetic"):
        medians = [quakegrid.fragility(results)["median"].item() for results in (own, built_in)]
    assert medians[0] == pytest.approx(medians[1], rel=0.02)


def test_a_collapse_is_timed_as_the_built_in_one(run, tmp_path):
    shared = {"records": motion(tmp_path)[0] | {"scale": 3}, "analyses": ["history"]}
    fixed = {"storeys": 1, "collapse_drift": 0.01}
    alpha = 0.1 * math.sqrt(5e7 / 40e3)
    own = run(
        {"model": springs(tmp_path), "fixed": fixed | {"strength": 1e5, "alpha": alpha}, **shared}
    ).results
    fixed |= {"system": "shear", "floor_mass": "40 t", "p_delta": False}
    built_in = run(
        {"fixed": fixed | {"storey_stiffness": 5e7, "storey_strength": 1e5}, **shared}
    ).results
    assert own.status_history.item() == "collapse"
    assert own.peak_drift.isnull().all()
    assert own.collapse_time.item() == pytest.approx(built_in.collapse_time.item(), abs=0.01)


def test_the_step_check_halves_a_step_that_is_too_long(run, tmp_path):
    def history(**options):
        fixed = {"stiffness": 2e8, "alpha": 4.0}
        study = {"model": springs(tmp_path), "fixed": fixed, "records": motion(tmp_path, 4)[0]}
        return run(study | {"analyses": {"history": {"accelerations": False, **options}}}).results

    exact = history(time_step=0.0002).peak_drift
    coarse = history(time_step=0.01)
    checked = history(time_step=0.01, step_check=True)
    assert coarse.history_step.item() == 0.01 > checked.history_step.item()
    assert abs(coarse.peak_drift / exact - 1).max() > 0.01
    assert abs(checked.peak_drift / exact - 1).max() < 0.01
    assert abs(history().peak_drift / exact - 1).max() < 0.01


def test_springs_between_tied_twins_and_a_dashpot(run, tmp_path):
    """Each storey's spring stands at the floor above, on a twin that is tied to the floor below."""
    model = """
    import openseespy.opensees as ops

    def build():
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        ops.uniaxialMaterial("Elastic", 1, 100.0, 0.5)
        ops.node(0, 0.0)
        ops.fix(0, 1)
        for floor in (1, 2):
            ops.node(floor, 144.0 * floor, "-mass", 0.25)
            ops.node(10 + floor, 144.0 * floor)
            ops.equalDOF(1, 12, 1) if floor == 2 else ops.fix(11, 1)
            ops.element("zeroLength", floor, 10 + floor, floor, "-mat", 1, "-dir", 1)
        return [0, 1, 2]
    """
    study = {"model": {"file": write(tmp_path, "twins.py", model), "units": UNITS}}
    done = run(study | {"records": motion(tmp_path)[0], "analyses": ["modal", "history"]})
    results = done.results.squeeze()
    assert not done.progress.warnings
    np.testing.assert_allclose(
        results.model_damping, 0.0025 * OMEGA / results.modal_period, atol=1e-6
    )
    np.testing.assert_allclose(results.peak_shear / KIP, 100 * 144 * results.peak_drift, rtol=0.015)


GRAVITY = """
import openseespy.opensees as ops

def build(weight=1e6, analysed=True, held=True):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3.0, "-mass", 1e4, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("PDelta", 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 1e3, 9e6, 1.0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -weight, 0.0)
    if analysed:
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.5)
        ops.analysis("Static")
        ops.analyze(2)
    if analysed and held:
        ops.loadConst("-time", 0.0)
    ops.rayleigh(0.5, 0.0, 0.0, 0.0)
    return [1, 2]
"""


def test_gravity_acts_whether_the_model_applies_and_holds_it_or_not(run, tmp_path):
    """The stiffness is 3EI/h³ − P/h."""
    grid = {"weight": ["1500 kN", "3100 kN"], "analysed": [True, False], "held": [True, False]}
    study = {"model": write(tmp_path, "column.py", GRAVITY), "grid": grid}
    results = run(study | {"analyses": ["modal", "pushover"]}).results
    light = results.isel(weight=0)
    np.testing.assert_allclose(light.T_1, OMEGA * math.sqrt(1e4 / 5e5), rtol=1e-5)
    np.testing.assert_allclose(light.V_peak, 5e5 * 0.025 * 3, rtol=1e-3)
    assert (results.status_modal.isel(weight=1) == "collapse").all()
    assert (results.reason_pushover.isel(weight=1) == "gravity alone topples it").all()


@needs_tcl
@pytest.mark.parametrize("start", ["", "wipe", "model basic -ndm 1; wipe all"])
def test_gravity_that_a_tcl_script_only_defines_acts_too(run, tmp_path, start):
    script = f"""
    {start}
    model basic -ndm 2 -ndf 3
    node 1 0 0
    node 2 0 3 -mass 1e4 0 0
    fix 1 1 1 1
    geomTransf PDelta 1
    element elasticBeamColumn 1 1 2 1e3 9e6 1 1
    pattern Plain 1 Linear {{load 2 0 -1.5e6 0}}
    set floors {{1 2}}
    if {{![info exists quakegrid]}} {{error "its own analysis"}}
    """
    results = run({"model": write(tmp_path, "column.tcl", script), "analyses": ["modal"]}).results
    assert results.T_1.item() == pytest.approx(OMEGA * math.sqrt(1e4 / 5e5), rel=1e-5)


def test_supports_that_a_penalty_holds_give_the_same_shears(run, tmp_path):
    study = frame_study(tmp_path, "python") | {"grid": {"storeys": [2]}}
    exact = run(study).results
    frame = tmp_path / "frame.py"
    frame.write_text(frame.read_text().replace('"Plain")', '"Penalty", 1e11, 1e11)'))
    soft = run(study).results
    for name in ("T_1", "peak_shear", "V_peak"):
        np.testing.assert_allclose(soft[name], exact[name], rtol=1e-3)


@needs_tcl
def test_a_tcl_mechanism_that_does_not_harden_is_pushed_to_the_end(run, tmp_path):
    script = """
    model basic -ndm 2 -ndf 2
    uniaxialMaterial ElasticPP 1 5e7 0.002
    node 0 0 0
    fix 0 1 1
    foreach n {1 2} {
        node $n 0 [expr 3*$n] -mass 4e4 0
        node 1$n 0 [expr 3*$n]
        fix $n 0 1
        fix 1$n [expr $n == 1] 1
        element zeroLength $n 1$n $n -mat 1 -dir 1
    }
    equalDOF 1 12 1
    node 3 5 6
    fix 3 0 1
    equalDOF 2 3 1
    set floors {0 1 3}
    """
    study = {"model": write(tmp_path, "springs.tcl", script), "analyses": ["pushover"]}
    results = run(study).results
    assert results.V_peak.item() == pytest.approx(1e5, rel=1e-4)
    assert results.push_end == "a floor reached the roof drift"


def test_measure_gives_peaks(run, tmp_path):
    model = springs(tmp_path)
    with open(model, "a") as file:  # noqa: PTH123
        file.write(
            "def measure():\n"
            "    force = ops.basicForce(1)[0]\n"
            "    return {'spring': force / 1e3, 'roof': ops.nodeDisp(2, 1), 'drift': -3}\n"
        )
    study = {"model": {"file": model, "outputs": {"spring": "kN"}}, "analyses": ["history"]}
    study["records"] = motion(tmp_path)[0] | {"scale": [1, 2, 3]}
    done = run(study | {"fits": {"line": {"y": "peak_spring", "model": "a * peak_roof"}}})
    results = done.results
    np.testing.assert_allclose(results.peak_spring, results.peak_base_shear, rtol=1e-6)
    np.testing.assert_allclose(results.peak_roof, results.peak_displacement.sel(storey=2))
    assert results.peak_spring.attrs["units"] == "N"
    assert (results.peak_drift_returned == 3).all()
    assert results.peak_drift.dims == ("scale", "record", "storey")
    assert ["peak_drift_returned" in warning for warning in done.progress.warnings] == [True]
    assert "line" in (tmp_path / "out" / "fits.csv").read_text()
