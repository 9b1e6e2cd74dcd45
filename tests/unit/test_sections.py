import re
from itertools import pairwise

import pytest
from pytest import approx

from quakegrid.sections import named_section
from quakegrid.sections.candidates import (
    beam_candidates,
    brace_candidates,
    column_candidates,
    link_candidates,
)
from specimens import INCH


def test_rolled_section_in_si():
    section = named_section("IPE300")
    assert (section.area, section.inertia) == approx((53.8e-4, 8356e-8), rel=1e-3)
    assert section.plastic_modulus == approx(628.4e-6, rel=1e-3)


def test_box_by_hand():
    section = named_section("BOX300x20")
    assert section.area == approx(4 * 0.28 * 0.02)
    assert section.plastic_modulus == approx(0.3 * 0.02 * 0.28 + 2 * 0.02 * 0.26**2 / 4)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [("IPB200", "HEB200"), ("2unp 120", "2UPN120"), ("2L100x100x10", "2L100x10")],
)
def test_other_spellings(spelling, name):
    assert named_section(spelling).name == name


@pytest.mark.parametrize("name", ["IPE310", "BOX100x60", "I400x200x10x250", "beam"])
def test_impossible_sections_are_refused(name):
    with pytest.raises(ValueError, match=r"is followed by|write"):
        named_section(name)


def test_columns_grow_in_every_way():
    candidates = column_candidates()
    assert (candidates[0].name, candidates[-1].name) == ("BOX200x10", "BOX1000x100")
    for light, heavy in pairwise(candidates):
        assert light.area < heavy.area
        assert light.inertia < heavy.inertia


def test_every_designed_section_can_be_given_by_its_name():
    for section in (
        *column_candidates(),
        *beam_candidates(),
        *link_candidates(),
        *brace_candidates(),
    ):
        assert named_section(section.name).area == section.area


def test_a_w_shape_agrees_with_its_own_plates():
    section = named_section("w14 X 90")
    assert (section.area / INCH**2, section.inertia / INCH**4) == approx((26.5, 999))
    plates = sum(width * (high**3 - low**3) / 3 for low, high, width in section.strips)
    assert plates == approx(section.inertia, rel=0.03)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("HE300B", "HEB300"),
        ("HE 300 B", "HEB300"),
        ("he-240-a", "HEA240"),
        ("IPE-300", "IPE300"),
        ("W610x140", "W24x94"),
        ("W360X57.8", "W14x38"),
        ("W610x153", "W24x103"),
        ("W610x155", "W24x104"),
        ("HSS8x8x1/2", "HSS8x8x1/2"),
        ("SHS 200x200x10", "SHS200x10"),
        ("305x305x97 UC", "UC305x305x97"),
        ("457x191 UB 67", "UB457x191x67"),
        ("H-400*200*8*13", "H400x200x8x13"),
    ],
)
def test_names_from_other_countries(spelling, name):
    assert named_section(spelling).name == name


@pytest.mark.parametrize(
    ("name", "area", "inertia", "plastic_modulus"),
    [
        ("UC305x305x97", 123, 22200, 1590),
        ("UB457x191x67", 85.5, 29400, 1470),
        ("SHS200x10", 74.9, 4470, 531),
        ("RHS300x200x10", 94.9, 11800, 956),
        ("CHS219.1x10", 65.7, 3600, 438),
    ],
)
def test_british_and_hollow_sections_have_their_published_properties(
    name, area, inertia, plastic_modulus
):
    """In cm, to three digits."""
    own = named_section(name)
    found = [1e4 * own.area, 1e8 * own.inertia, 1e6 * own.plastic_modulus]
    assert found == approx([area, inertia, plastic_modulus], rel=0.005)


def test_an_h_section_is_its_three_plates():
    assert named_section("H400x200x8x13").area == approx((2 * 200 * 13 + 374 * 8) * 1e-6)


@pytest.mark.parametrize("name", ["IPE310", "HE305B", "W14x91", "W610x145", "UC305x305x99"])
def test_no_other_section_is_suggested(name):
    with pytest.raises(ValueError, match="there is no section") as refusal:
        named_section(name)
    cure = str(refusal.value).partition(";")[2]
    assert not re.search(r"(IPE|HE[ABM])\d|W\d+x\d|UC\d+x\d+x\d", cure)
