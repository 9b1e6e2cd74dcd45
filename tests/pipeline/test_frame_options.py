"""The options of detailed frames, as a study file gives them."""

import warnings

import numpy as np
import pytest
from pytest import approx

import quakegrid
from quakegrid import InputError, Study, StudyWarning
from quakegrid.study.plan import Plan

FRAME = {"system": "mrf", "storeys": 2, "bays": 2, "floor_mass": "40 t"}
BY_PROPERTIES = {"area": "100 cm2", "inertia": "30000 cm4", "plastic_modulus": "1500 cm3"}
RECORDS = {"synthetic": {"count": 1}}


def study(analyses=("pushover",), grid=None, **fixed):
    content = {"fixed": FRAME | fixed, "analyses": list(analyses)}
    if {"ida", "history"} & set(analyses):
        content["records"] = RECORDS
    return content | ({"grid": grid} if grid else {})


def warned(content):
    return Plan(Study.load(content)).warnings


@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ({"system": "shear", "hinge_law": "imk", "hinge_energy": 1}, "give `hinge_cap_ratio`, "),
        ({"system": "shear", "modelling": "detailed"}, "modelling: no regression knows"),
        ({"hinge_law": "imk", "beams": BY_PROPERTIES}, "`hinge_plastic_rotation`, `hinge_post"),
        ({"joints": "rigid", "beams": BY_PROPERTIES}, "need a section's `depth`"),
        ({"joints": "panel", "columns": "RECT300x300"}, "a panel zone needs the plates"),
        ({"beam_connection": "rbs", "beams": "BOX300x20"}, "needs an I-section"),
        ({"member_model": "fibre", "hinge_law": "imk"}, "`imk` cannot be made of fibres"),
        ({"member_model": "fibre", "beam_connection": "rbs"}, "`rbs` cannot be made of fibres"),
        ({"splice_height": "1 m"}, "needs the `columns` to be given"),
        ({"splice_height": "4 m", "columns": "HEB300"}, "4 m is above storey 1"),
        ({"beams": [["IPE300"] * 3]}, "lists 3 sections, and needs one for each bay of 1, 2;"),
        ({"columns": [["HEB300"] * 2]}, "one for each line of 1, 2, 3;"),
        ({"beams": [[["IPE300"]]]}, "a storey takes one section, or a list"),
        ({"connections": ["rigid"] * 3}, "has 3 values for 2 bays"),
        ({"connections": ["pinned"] * 2}, "has no lateral system"),
        ({"gravity_weight": ["1 MN"] * 3}, "has 3 values for 2 storeys"),
        ({"frame_share": 1.2}, "out of range"),
        ({"hinge_law": "imk", "hinge_residual": 1}, "out of range"),
        ({"columns": BY_PROPERTIES | {"hogging_moment": "1 MN*m"}}, "add a `yield_moment`"),
        (
            {"columns": BY_PROPERTIES | {"yield_moment": "1 MN*m", "hogging_moment": "2 MN*m"}},
            "a column is alike both ways",
        ),
        ({"system": "rc_frame", "column_bars": "4x20+2x20"}, "is not a layout of bars"),
        ({"system": "rc_frame", "beam_bars": "4x20+2x20", "hinge_law": "flag"}, "equal faces"),
        ({"system": "rc_frame", "cross_bays": 1, "base": "pinned"}, "base: is only for planar"),
        ({"system": "rc_frame", "cross_bays": 1, "modelling": "detailed"}, "only for planar"),
    ],
)
def test_what_cannot_be_built_is_refused_by_name(fixed, message):
    with pytest.raises(InputError, match=message):
        warned(study(**fixed))


@pytest.mark.parametrize(
    "fixed",
    [
        {"hinge_plastic_rotation": 0.02},
        {"hinge_law": "imk", "hardening": 0.03},
        {"hinge_law": "imk", "hinge_pinch_force": 0.3},
        {"doubler_thickness": "10 mm"},
        {"rbs_cut": 0.2},
        {"column_series": "W14"},
        {"system": "spsw", "joints": "panel"},
    ],
)
def test_a_value_that_the_chosen_model_has_no_use_for_is_told(fixed):
    unused = list(fixed)[-1]
    assert [told for told in warned(study(**fixed)) if unused in told]


def test_ida_tells_what_a_simple_model_leaves_out():
    (told,) = warned(study(["ida"]))
    for key in ("hinge_law", "expected_yield_stress", "joints", "frame_share", "modelling"):
        assert f"`{key}" in told
    assert "hinge_law" not in warned(study(["ida"], hinge_law="imk"))[0]
    assert "hinge_law" in warned(study(["ida"], modelling="detailed", hinge_law="bilinear"))[0]
    assert warned(study(["ida"], modelling="detailed")) == []
    assert warned(study(["history"])) == []


def test_detailed_only_changes_defaults(run):
    spelt_out = {"joints": "panel", "hinge_law": "imk", "expected_yield_stress": "282 MPa"}
    undone = {"joints": "centreline", "hinge_law": "bilinear", "expected_yield_stress": "235 MPa"}
    buildings = {
        "detailed": {"modelling": "detailed"},
        "spelt out": spelt_out,
        "undone": {"modelling": "detailed", **undone},
        "simple": {"modelling": "simple"},
    }
    peaks = run(study() | {"buildings": buildings}).results.V_peak.values.ravel()
    assert peaks[0] == approx(peaks[1], rel=1e-9)
    assert peaks[2] == peaks[3] < 0.9 * peaks[0]


def test_a_section_outside_its_regression_is_a_warning(tmp_path):
    content = study(hinge_law="imk", columns="BOX300x30", beams="IPE400")
    with pytest.warns(StudyWarning) as told:
        results = quakegrid.run(content, tmp_path, workers=1, report=False)
    assert any("the column BOX300x30 has a D/t of 10" in str(own.message) for own in told)
    assert "IPE400" not in results.regression_warning.item()


def test_sections_by_bay_come_back_as_they_were_given(tmp_path):
    beams = [["IPE400", "ipe300"], "IPE300"]
    content = study(
        ["modal", "pushover"], beams=beams, columns=[["HEB300", "HEB400", BY_PROPERTIES]]
    )
    again = Study.load(content).to_dict()
    assert Study.load(again).to_dict() == again
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", StudyWarning)
        results = quakegrid.run(again, tmp_path, workers=1)
    assert results.design_beams.values.tolist() == ["IPE400 | IPE300", "IPE300"]
    areas = 2 * 3 * (149.1 + 197.8 + 100) + 6 * (84.46 + 3 * 53.81)
    assert results.steel_mass.item() == approx(7850 * areas / 1e4, rel=1e-3)


def test_the_expected_stress_changes_the_strength_and_not_the_design(run):
    stresses = {"expected_yield_stress": ["250 MPa", "300 MPa"]}
    results = run(study(grid=stresses, p_delta=False, gravity=False)).results
    assert len(np.unique(results.steel_mass)) == 1
    weak, strong = results.V_peak.values.ravel()
    assert strong > 1.1 * weak
