"""The shipped study of published frames, held to the aims that its page states."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import quakegrid
from quakegrid import Study

pytestmark = pytest.mark.filterwarnings("ignore::quakegrid.StudyWarning")

CONFIGS = Path(__file__).parents[2] / "configs"


def part(analyses, buildings=None, records=None):
    study = Study.load("archetypes", records=records).to_dict()
    options = [name for name in study["fixed"] if name.partition(".")[0] not in (name, *analyses)]
    for name in options:
        del study["fixed"][name]
    study["analyses"] = analyses
    study["buildings"] = {
        name: study["buildings"][name] for name in buildings or study["buildings"]
    }
    for printed in study["printed"]:
        printed["table"] = str(CONFIGS / printed["table"])
    del study["findings"]
    return study


def unshaken(analyses, buildings=None):
    """Without what only a history reads."""
    study = part(analyses, buildings)
    del study["records"]
    for settings in (study["fixed"], *study["buildings"].values()):
        settings.pop("damping", None)
        settings.pop("damping_model", None)
    return study


def ratios(results, name):
    return (results[name] / results[f"printed_{name}"]).squeeze().to_series().dropna()


@pytest.fixture(scope="module")
def pushed(tmp_path_factory):
    study = unshaken(["modal", "pushover"])
    study["printed"] = study["printed"][:2]
    return quakegrid.run(study, tmp_path_factory.mktemp("archetypes"), workers=1, report=False)


def test_the_periods(pushed):
    periods = ratios(pushed, "modal_period")
    assert len(periods) == 24
    assert periods.to_numpy() == approx(1, abs=0.05)


def test_the_pushes(pushed):
    """SCBF3's source has braces with 1/0.93 of the wall."""
    shears = ratios(pushed, "V_peak")
    assert len(shears) == 8
    assert shears.drop("SCBF3").to_numpy() == approx(1, abs=0.1)
    assert shears["SCBF3"] / 0.93 == approx(1, abs=0.1)
    drifts = ratios(pushed, "ultimate_roof_drift")
    assert len(drifts) == 8
    assert drifts.to_numpy() == approx(1, abs=0.25)


def test_the_first_brace_to_buckle_relieves_the_storey_above_on_both_engines(tmp_path):
    """SCBF3's two lower storeys are within one step of buckling together."""
    study = unshaken(["pushover"], ["SCBF3"])
    del study["printed"]
    study["grid"] = {"engine": ["native", "opensees"]}
    results = quakegrid.run(study, tmp_path, workers=1, report=False).squeeze()
    for name in ("V_peak", "ultimate_roof_drift"):
        native, opensees = results[name].values
        assert opensees == approx(native, rel=0.02)


def test_our_designs(pushed):
    masses = ratios(pushed, "steel_mass")
    assert len(masses) == 7
    assert masses.to_numpy() == approx(1, abs=0.2)
    assert ratios(pushed, "T_1")[masses.index].to_numpy() == approx(1, abs=0.2)
    assert (pushed.design_ratio.sel(building=masses.index) <= 1).all()


def test_the_collapse_intensities(records, tmp_path):
    """SMF4's columns are weaker than its source's, which ignore their axial force."""
    study = part(["ida"], ["SMF2", "SMF4", "SMF8", "RC4"], records / "p695" / "suite.csv")
    study["printed"] = study["printed"][2:3]
    results = quakegrid.run(study, tmp_path, workers=1, report=False)
    assert (results.status_ida == "ok").all()
    means = np.exp(np.log(ratios(results, "collapse_scale")).groupby("building").mean())
    assert means.drop("SMF4").to_numpy() == approx([1, 1, 1], abs=0.15)
    assert 0.8 < means["SMF4"] < 1
