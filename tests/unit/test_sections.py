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
    with pytest.raises(ValueError, match=r"did you mean|write"):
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
