"""Dampers and isolators, as a study has them."""

import json
import subprocess
import sys

import pandas as pd
import pytest
from pytest import approx

import quakegrid
from quakegrid import Study
from quakegrid.outcomes.errors import InputError
from quakegrid.study import Plan
from specimens import invoke, write_study

RECORDS = {"synthetic": {"count": 1}}
PROTECTED = {"system": "mrf", "storeys": 2, "isolator": "bilinear", "added_damping": 0.1}


def planned(analyses=("modal",), **fixed):
    fixed = {"system": "mrf", "storeys": 3, **fixed}
    return Plan(Study.load({"fixed": fixed, "records": RECORDS, "analyses": list(analyses)}))


@pytest.mark.parametrize(
    ("fixed", "analysis", "message"),
    [
        ({"isolator": "pendulum", "cross_bays": 2}, "modal", "isolator.*only for planar"),
        ({"added_damping": 0.1}, "diaphragm", "added_damping.*only for planar"),
        ({"isolator": "bilinear"}, "modal_pushover", "isolator.*`modal_pushover`"),
        ({"added_damping": 0.1, "damper_coefficient": 1e5}, "modal", "keep one"),
        ({"damper_coefficient": [1e5, 1e5]}, "modal", "2 values for 3 storeys"),
        ({"damper_coefficient": "3 kN"}, "modal", "damper_coefficient"),
        ({"damper_credit": True}, "modal", "is for `added_damping`"),
        ({"damper_credit": True, "added_damping": 0.1, "code": "ec8"}, "modal", "ec8 gives none"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(fixed, analysis, message):
    with pytest.raises(InputError, match=message):
        planned([analysis], **fixed)


@pytest.mark.parametrize("idle", [{"damper_exponent": 0.5}, {"isolator_period": "3 s"}])
def test_a_parameter_of_a_device_that_is_not_there_is_not_ignored(idle):
    assert any(next(iter(idle)) in warning for warning in planned(**idle).warnings)


def test_a_collapse_search_is_warned_of_endless_isolators():
    assert any("isolator_capacity" in own for own in planned(["ida"], isolator="bilinear").warnings)


def test_a_device_that_is_turned_off_leaves_the_keys_alone():
    plans = (planned(["history"]), planned(["history"], isolator="none"))
    assert len({plan.cases["history"].keys.item() for plan in plans}) == 1


def test_every_planar_analysis_takes_devices_on_a_grid(run):
    analyses = {
        **{name: {} for name in ("modal", "static", "spectral", "history", "pushover")},
        **{name: {} for name in ("target_ductility", "partition", "floor_spectra")},
        "cyclic": {"drifts": [0.01, -0.01]},
        "ida": {"intensities": ["0.2 g"], "highest_intensity": "0.3 g"},
    }
    study = {
        "fixed": {"system": "mrf", "storeys": 2, "damper_exponent": 0.5},
        "grid": {"isolator": ["none", "pendulum"], "added_damping": [0, 0.2]},
        "records": RECORDS,
        "analyses": analyses,
    }
    results = run(study).results.isel(record=0)
    assert all((results[f"status_{name}"] == "ok").all() for name in analyses)
    assert results.modal_period.count("mode").values.tolist() == [[2, 2], [3, 3]]
    assert results.mass_ratio.sum("mode").values == approx(1)
    assert results.peak_isolator_displacement.notnull().values.tolist() == [[0, 0], [1, 1]]
    assert results.damper_energy.notnull().all("storey").values.tolist() == [[0, 1], [0, 1]]
    (plain, damped), (isolated, _) = results.largest_acceleration.values
    assert isolated < damped < plain
    assert (results.energy_error < 1e-3).all()


def test_a_replay_and_an_exported_script_have_the_devices(tmp_path):
    fixed = PROTECTED | {"damper_exponent": 0.5, "column_interaction": False}
    analyses = {"modal": {}, "history": {"time_step": "0.005 s"}}
    study = write_study(tmp_path, {"fixed": fixed, "records": RECORDS, "analyses": analyses})
    out = tmp_path / "out"
    results = quakegrid.run(study, out, workers=1, report=False).isel(record=0)
    sway = float(results.peak_isolator_displacement)

    assert invoke("replay", out, "--analysis", "history", "-o", tmp_path / "replay").exit_code == 0
    peaks = pd.read_csv(tmp_path / "replay" / "histories.csv").abs().max()
    assert peaks["isolator_displacement"] == approx(sway)
    assert peaks["damper_force_2"] == approx(float(results.peak_damper_force[1]))
    assert peaks["displacement_2"] == approx(float(results.peak_displacement[1]))

    script = tmp_path / "frame.py"
    assert invoke("export", out, script).exit_code == 0
    printed = subprocess.check_output([sys.executable, script], text=True)
    found = json.loads(printed)
    assert found["modal_period"] == approx(results.modal_period.values, rel=1e-4)
    assert found["peak_isolator_displacement"] == approx(sway, rel=0.01)
    assert found["peak_drift"] == approx(results.peak_drift.values, rel=0.02)
