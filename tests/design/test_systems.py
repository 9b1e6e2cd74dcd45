"""What each system declares is what it does, since a case's key follows the declaration."""

import pytest

from design.frames import BRACE, built, parameters_of
from quakegrid.buildings import SYSTEMS
from quakegrid.buildings.system import effort_of
from quakegrid.parameters import inapplicable
from quakegrid.sections import named_section

CONCRETE = {"columns": named_section("RECT400x500"), "beams": named_section("RECT300x600")}
GIVEN = {
    "shear": {},
    "mrf": {},
    "cbf": {"braces": named_section("BOX100x10")},
    "ebf": {"braces": BRACE},
    "spsw": {"plate_thickness": 0.002},
    "rc_frame": CONCRETE,
}
CHANGES = {
    "hardening": 0.02,
    "brace_law": "pinching",
    "brace_residual": 0.5,
    "brace_residual_shortening": 4.0,
    "link_overstrength": 1.5,
    "link_ultimate_rotation": 0.05,
    "member_model": "fibre",
    "column_interaction": False,
    "gravity": False,
    "expected_yield_stress": 450e6,
    "expected_concrete_strength": 40e6,
    "hinge_law": "flag",
    "hinge_flag_height": 0.8,
    "hinge_cap_ratio": 1.25,
    "hinge_plastic_rotation": 0.04,
    "hinge_post_cap_rotation": 0.3,
    "hinge_residual": 0.1,
    "hinge_ultimate_rotation": 0.1,
    "hinge_energy": 0.7,
    "hinge_decay": ("post_cap",),
    "hinge_pinch_force": 0.3,
    "hinge_pinch_rotation": 0.3,
    "beam_unbraced_length": 1.0,
    "hoop_ratio": 0.01,
    "hoop_spacing": 0.2,
}
SPRING = {
    "hinge_cap_ratio": 1.1,
    "hinge_plastic_rotation": 0.03,
    "hinge_post_cap_rotation": 0.2,
    "hinge_residual": 0.3,
    "hinge_ultimate_rotation": 0.2,
    "hinge_energy": 1.0,
}
PINCHED = {
    "hinge_law": "pinching",
    "connections": "rigid",
    "columns": named_section("HEB300"),
    "beams": named_section("IPE600"),
}


@pytest.mark.parametrize("system", GIVEN)
def test_a_system_declares_just_the_behaviour_that_changes_its_model(system):
    def described(values):
        model = built(system, **values).nonlinear.model
        return model.fuses, model.gravity, model.fibre

    assert set(CHANGES) == set().union(*(SYSTEMS[name].behaviour for name in GIVEN))
    pinched = PINCHED | (SPRING if system == "shear" else {})
    ever_used = set()
    for law in ({}, {"hinge_law": "flag"}, pinched):
        values = law | GIVEN[system]
        usual = described(values)
        used = {
            name for name, value in CHANGES.items() if described(values | {name: value}) != usual
        }
        assert not used & inapplicable(SYSTEMS[system], parameters_of(system, **values))
        ever_used |= used
    assert ever_used == SYSTEMS[system].behaviour


@pytest.mark.parametrize("system", GIVEN)
def test_all_that_is_designed_is_an_output_by_storey(system):
    outputs = {output.name: output for output in SYSTEMS[system].outputs}
    units = {"storey_stiffness": "N/m", "storey_strength": "N"}
    units |= {"plate_thickness": "m", "strip_angle": "rad"}
    for name in built(system, **GIVEN[system]).design.chosen:
        output = outputs[f"design_{name}"]
        expected = (units.get(name, ""), ("storey",), name not in units)
        assert (output.units, output.dims, output.text) == expected


def test_only_walls_of_concrete_are_always_in_3d_and_links_and_plates_never():
    assert [name for name in [*GIVEN, "rc_wall"] if not SYSTEMS[name].planar] == ["rc_wall"]
    for system in ("ebf", "spsw"):
        assert "cross_bays" not in SYSTEMS[system].reads(parameters_of(system, cross_bays=2))


def test_the_least_plate_counts_only_where_plates_are_designed():
    wall = SYSTEMS["spsw"]
    assert "least_plate_thickness" in wall.reads(parameters_of("spsw"))
    assert "least_plate_thickness" not in wall.reads(parameters_of("spsw", plate_thickness=0.002))


@pytest.mark.parametrize(
    ("given", "bounding"),
    [
        ({"columns": None, "beams": None}, ("wall_columns", "wall_beams")),
        ({}, ("interior_columns", "beams")),
        ({"wall_columns": BRACE}, ("wall_columns", "beams")),
    ],
)
def test_a_wall_s_boundary_members_are_groups_of_their_own_unless_the_others_are_given(
    given, bounding
):
    bars = SYSTEMS["spsw"].bars(parameters_of("spsw", bays=4, braced_bays=2, **given))
    column, beam = bounding
    assert [bar.group for bar in bars] == [
        *("columns", column, column, "interior_columns", "columns"),
        *("beams", beam, "plate_thickness", "plate_thickness", "beams", "beams"),
    ]


@pytest.mark.parametrize(
    ("system", "given"),
    [
        ("mrf", {}),
        ("mrf", {"modelling": "detailed", "columns": None, "beams": None}),
        ("rc_frame", {}),
        ("cbf", {"braced_bays": (1, 3)}),
        ("ebf", {"braced_bays": (1, 3)}),
        ("spsw", {"braced_bays": (1, 3)}),
    ],
)
def test_the_fuses_that_memory_is_priced_by_are_about_those_that_are_built(system, given):
    given = {**GIVEN[system], "storeys": 2, "bays": 4, **given}
    count = len(built(system, **given).nonlinear_model().fuses)
    priced = effort_of(SYSTEMS[system], parameters_of(system, **given)).fuses
    assert count <= priced <= 1.15 * count
