"""Values in other spellings, and those that could be read in two ways."""

import warnings

import pytest
from pytest import approx

from quakegrid import InputError, Study, StudyWarning
from quakegrid.inputs.unit_system import Dimension, UnitSystem
from quakegrid.parameters import PARAMETERS
from quakegrid.parameters.kinds import AsTyped, Setting
from quakegrid.study.reading.formula import Formula
from quakegrid.study.reading.profile import load_profile
from quakegrid.study.reading.values import read_axis, read_value
from quakegrid.study.reading.yaml_text import parse_value
from quakegrid.study.stored import StoredStudy
from writers import save

INCH = 0.0254
POUND = 4.4482216152605


def study(tmp_path, *lines):
    return Study.load(save(tmp_path / "study.yaml", [*lines, "analyses: [modal]"]))


def axis(name, text):
    return list(read_axis(PARAMETERS[name], parse_value(text)))


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("storey_height", "13'", 156 * INCH),
        ("storey_height", "13'-0\"", 156 * INCH),
        ("storey_height", "13' 6\"", 162 * INCH),
        ("storey_height", "13′-6 1/2″", 162.5 * INCH),
        ("storey_height", "13 ft 6 in", 162 * INCH),
        ("storey_height", "13 FT", 156 * INCH),
        ("storey_height", "156 in.", 156 * INCH),
        ("slab_thickness", '6"', 6 * INCH),
        ("plate_thickness", "1/4 in", INCH / 4),
        ("plate_thickness", '1-1/4"', 1.25 * INCH),
        ("plate_thickness", "1 1/4 in", 1.25 * INCH),
        ("floor_load", "100 psf", 100 * POUND / (12 * INCH) ** 2),
        ("floor_load", "0.1 KSF", 100 * POUND / (12 * INCH) ** 2),
        ("floor_load", "100 lb/ft2", 100 * POUND / (12 * INCH) ** 2),
        ("yield_stress", "50 KSI", 50e3 * POUND / INCH**2),
        ("concrete_strength", "4000 PSI", 4000 * POUND / INCH**2),
        ("floor_mass", "0.5 kip-s2/in", 500 * POUND / INCH),
        ("floor_mass", "6 k-sec^2/ft", 500 * POUND / INCH),
        ("storey_stiffness", "30 k/in", 30e3 * POUND / INCH),
        ("storey_strength", "200 Kips", 200e3 * POUND),
        ("partition_density", "100 pcf", 45.359237 / (12 * INCH) ** 3),
    ],
)
def test_american_units(name, text, value):
    assert read_value(PARAMETERS[name], parse_value(text)) == approx(value, rel=1e-10)


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("storeys", "[3,6,9]", [3, 6, 9]),
        ("bay_width", "[4, 5, 6 m]", [4, 5, 6]),
        ("bay_width", "[4 m,5 m]", [4, 5]),
        ("bay_width", "[5,5 m, 6 m]", [5.5, 6]),
        ("bay_width", "[20 ft, 7 m]", [6.096, 7]),
        ("damping", "[0,02, 0,05]", [0.02, 0.05]),
        ("bay_width", "[3, 350 cm]", [3, 3.5]),
        ("damping", "[0.02, 5%]", [0.02, 0.05]),
        ("storeys", "{from: 3, to: 12, step: 3}", [3, 6, 9, 12]),
        ("storeys", "{from: 9, to: 3, step: -3}", [9, 6, 3]),
        ("bay_width", "{from: 4 m, to: 4,3 m, step: 10 cm}", [4, 4.1, 4.2, 4.3]),
        ("damping", "{from: 0, to: 6%, step: 2%}", [0, 0.02, 0.04, 0.06]),
    ],
)
def test_axes_with_one_reading(name, text, values):
    assert axis(name, text) == values


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("floor_mass", "[20,40 t]", r"\[20, 40 t\] or mark decimals, as in \[20.40 t\]"),
        ("bay_width", "[4,5, 6]", r"\[4, 5, 6\] or .* \[4.5, 6\]"),
        ("bay_width", "[4,5 m,6 m]", r"\[4, 5 m, 6 m\] or .* \[4.5 m, 6 m\]"),
        ("bay_width", "[20,30']", "its commas"),
        ("bay_width", "{from: 20, to: 30 ft, count: 3}", "`20 ft` or `20 m`"),
        ("bay_width", "{from: 20 ft, to: 30 ft, step: 5}", "`5 ft` or `5 m`"),
        ("floor_mass", "[2000, 4000 t]", "`2000 t` or `2000 kg`"),
        ("damping", "[0.5, 2%]", "`0.5 %` or `0.5`"),
        ("storeys", "{from: 3, to: 12, step: 0}", "must lead"),
        ("storeys", "{from: 3, to: 12, step: 1.5}", "whole number"),
        ("storeys", "{from: 3, to: 12, step: 3, count: 4}", "either `count` or `step`"),
        ("damping", "{from: 0, to: 0.1, step: 1e-9}", "limit of 1,000,000"),
    ],
)
def test_axes_in_doubt_show_their_readings(name, text, message):
    with pytest.raises(ValueError, match=message):
        axis(name, text)


def test_a_step_that_misses_its_end_says_so():
    with pytest.warns(StudyWarning, match="do not land on 12"):
        assert axis("storeys", "{from: 3, to: 12, step: 4}") == [3, 7, 11]


@pytest.mark.parametrize(
    "lines",
    [
        ["fixed: {system: mrf, storeys: 2, storey_height: [15, 13 ft]}"],
        [
            "fixed: {system: mrf, storeys: 2}",
            "sample: {size: 2, parameters: {bay_width: {uniform: [20, 30 ft]}}}",
        ],
        [
            "fixed: {system: mrf, storeys: 2}",
            "sample: {size: 2, parameters: {bay_width: {normal: {mean: 20 ft, std: 1}}}}",
        ],
    ],
)
def test_a_bare_number_beside_a_unit_is_refused_wherever_it_stands(tmp_path, lines):
    with pytest.raises(InputError, match="write the unit after each number"):
        study(tmp_path, *lines)


def test_a_model_s_bare_numbers_are_in_its_own_units():
    span = Setting("span", AsTyped(UnitSystem(length=INCH), dimension=Dimension(length=1)), "")
    assert [own.argument for own in read_axis(span, [200, "300 in"])] == [200, 300]
    with pytest.raises(ValueError, match="`20 ft` or `20 in the model's units`"):
        read_axis(span, [20, "30 ft"])
    with pytest.warns(StudyWarning, match="gets its bare numbers as they are"):
        assert read_value(span, [20, "30 ft"])[0] == 20


@pytest.mark.parametrize(
    ("default", "text", "value"),
    [
        (str, "3.10", "3.10"),
        (str, "007", "007"),
        (str, "1e3", 1e3),
        (type(None), "007", "007"),
        (int, "007", 7),
    ],
)
def test_a_model_s_text_keeps_its_zeros(default, text, value):
    found = read_value(Setting("tag", AsTyped(default_type=default), ""), parse_value(text))
    assert (found, type(found)) == (value, type(value))


def test_a_name_keeps_its_zeros_and_a_number_does_not(tmp_path):
    read = study(tmp_path, "name: 2024.10", "fixed: {system: mrf, storeys: 03, damping: 0.050}")
    assert read.name == "2024.10"
    assert (read.grid.fixed["storeys"], str(read.grid.fixed["damping"])) == (3, "0.05")


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("8G", 8 * 2**30),
        ("8g", 8 * 2**30),
        ("4000M", 4000 * 2**20),
        ("4000", 4000 * 2**20),
        ("1T", 2**40),
        ("500000K", 500000 * 2**10),
        ("8 GiB", 8 * 2**30),
        ("8gb", 8e9),
        ("8 GB", 8e9),
        ("8e9", 8e9),
    ],
)
def test_memory_as_slurm_spells_it(tmp_path, text, size):
    lines = ["system: slurm", f"memory: {text}", f"driver: {{memory: {text}}}"]
    profile = load_profile(save(tmp_path / "profile.yaml", lines))
    assert [profile.memory, profile.driver.memory] == approx([size, size], rel=1e-11)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("damping: 0.5", "line 1: fixed.damping: 0.5 is a ratio, and so 50%"),
        ("floor_mass: 40 kg", "40 kg is far from the usual, such as 40 t"),
        ("storey_height: 13", "13 m is unusual"),
        ("storey_height: [4, 13]", "13 m is unusual"),
        ("bay_width: 30", "30 m is unusual"),
        ("elastic_modulus: 200 MPa", "far from the usual"),
    ],
)
def test_an_unusual_value_runs_with_a_warning(tmp_path, text, message):
    with pytest.warns(StudyWarning, match=message):
        study(tmp_path, f"fixed: {{system: mrf, storeys: 2, {text}}}")


def test_an_unusual_value_with_its_unit_is_taken_as_meant(tmp_path):
    fixed = "fixed: {system: mrf, storeys: 2, damping: 50%, storey_height: 13 m}"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert study(tmp_path, fixed).grid.fixed["damping"] == 0.5


def test_an_unknown_parameter_gets_a_few_names(tmp_path):
    with pytest.raises(InputError, match=r"the nearest of the \d+ names are .*floor_mass") as error:
        study(tmp_path, "fixed: {system: mrf, storeys: 2, mass: 40 t}")
    assert str(error.value).count(",") < 8


def test_an_analysis_that_is_listed_twice_loses_no_options():
    analyses = [{"history": {"linear": True}}, "history"]
    with pytest.raises(InputError, match="lists `history` twice"):
        Study.load({"fixed": {"system": "mrf", "storeys": 2}, "analyses": analyses})


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("x > 1 / 0", "division by zero"),
        ("x % 0", "division by zero"),
        ("10 ^ 400 > x", "too large"),
        ("2 ^ 99999", "too large"),
        ("'mrf' > x", "takes a text"),
    ],
)
def test_a_formula_that_fails_says_why(text, reason):
    with pytest.raises(ValueError, match=reason):
        Formula(text)({"x": 3})


def test_a_stored_study_keeps_a_sample_that_is_now_in_doubt():
    sample = {"size": 3, "parameters": {"bay_width": {"uniform": [5, "30 ft"]}}}
    content = {"fixed": {"system": "mrf", "storeys": 2}, "sample": sample, "analyses": ["modal"]}
    assert StoredStudy.read(content, {}, None).grid.shape == (3,)


def test_a_key_with_a_bracket_in_it_is_refused_like_any_other(tmp_path):
    with pytest.raises(InputError, match=r"line 1: fix\[ed: is not a known key"):
        study(tmp_path, "fix[ed: {system: mrf, storeys: 2}")
