import pytest
from pytest import approx

from quakegrid.parameters import PARAMETERS
from quakegrid.parameters.kinds import Quantity
from quakegrid.study.reading import quantities
from quakegrid.study.reading.formula import Formula
from quakegrid.study.reading.values import read_axis, read_value
from quakegrid.study.reading.yaml_text import parse_value


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("storey_height", "300 cm", 3),
        ("storey_height", "3,5 m", 3.5),
        ("storey_height", "۳٫۵ m", 3.5),
        ("floor_mass", "40 ton", 40e3),
        ("floor_mass", "1,500.5 kg", 1500.5),
        ("floor_mass", "4e4", 40e3),
        ("floor_mass", "100 kip", 45359.237),
        ("floor_mass", "0.49 kip*s^2/in", 85812.149),
        ("storey_strength", "2 tonf", 19613.3),
        ("storey_stiffness", "31.54 kip/in", 5523500.4),
        ("yield_stress", "2400 kgf/cm2", 235.3596e6),
        ("yield_stress", "2400 kg/cm²", 235.3596e6),
        ("elastic_modulus", "29500 ksi", 203.39534e9),
        ("pga", "0.35 g", 0.35),
        ("pga", "4.903325 m/s2", 0.5),
        ("damping", "2%", 0.02),
        ("soil", "2", "II"),
        ("system", "MRF", "mrf"),
        ("gravity", "no", False),
    ],
)
def test_values_as_engineers_write_them(name, text, value):
    expected = value if isinstance(value, str) else approx(value, rel=1e-7)
    assert read_value(PARAMETERS[name], parse_value(text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "cure"),
    [
        ("floor_mass", "40", "`40 t`"),
        ("floor_mass", "1,500 kg", "thousands"),
        ("yield_stress", "235", "`235 MPa`"),
        ("storey_height", "3 kg", "wrong kind of unit"),
        ("storey_height", "3 m**9**9**9", "not a known unit"),
        ("storey_height", "-3 m", "above 0"),
        ("storey_height", "1e999 m", "out of range"),
        ("damping", "5", "at most"),
        ("storeys", "2.5", "whole number"),
        ("storeys", "true", "whole number"),
        ("soil", "[I, II]", "under `grid`"),
        ("system", "mfr", "mrf"),
        ("beams", "{area: 50 cm2}", "inertia"),
        ("beams", "{area: 50, inertia: 1e-4}", "cm2"),
    ],
)
def test_bad_values_name_their_cure(name, text, cure):
    with pytest.raises(ValueError, match=cure):
        read_value(PARAMETERS[name], parse_value(text))


def test_axes():
    width = PARAMETERS["bay_width"]
    assert read_axis(width, {"from": "4 m", "to": "800 cm", "count": 3}) == (4, 6, 8)
    with pytest.raises(ValueError, match="twice"):
        read_axis(width, ["3 m", "300 cm"])
    with pytest.raises(ValueError, match="whole number"):
        read_axis(PARAMETERS["storeys"], {"from": 1, "to": 4, "count": 3})


def test_formula():
    formula = Formula("a * x^2 + max(b, sqrt(x))")
    assert formula.names == ("a", "x", "b")
    assert formula({"a": 2, "b": 1, "x": 9.0}) == 165


@pytest.mark.parametrize("text", ["x.real", "open('f')", "[x for x in y]", "lambda: 1", "x = 1"])
def test_formulas_are_not_python(text):
    with pytest.raises(ValueError, match=r"not allowed|no function|not a formula"):
        Formula(text)


def test_the_common_units_have_exactly_pint_s_sizes(monkeypatch):
    common = quantities.COMMON_SIZES
    monkeypatch.setattr(quantities, "COMMON_SIZES", {})
    for (unit, own), size in common.items():
        assert quantities.unit_size.__wrapped__(unit, Quantity(own, "1")) == size
