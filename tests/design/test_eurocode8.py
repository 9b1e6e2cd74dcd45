"""EN 1998-1, against published examples and against its equations worked by hand."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx

from design.sites import LOW_SITE, G, coefficient, loading, site
from quakegrid.codes import CODES, site_of
from quakegrid.codes.provisions import Arrangement
from quakegrid.parameters import Parameters

CODE = CODES["ec8"]


def ec8(**values):
    return site("ec8", **values)


def test_the_eight_storey_steel_frame_of_elghazouli():
    """Seismic Design of Buildings to Eurocode 8, 6.8: 1.06 s, 8,208 t and q = 4 give 8,372 kN.

    That is 0.85 times the mass times 1.2 m/s², so the book has rounded S_d to two digits.
    """
    site = {"code": "ec8", "soil": "C", "pga": 3.0 / G, "ductility_class": "intermediate"}
    frame = loading(storeys=8, storey_height=3.6, floor_mass=8208e3 / 8, **site)
    assert frame.empirical_period == approx(1.06, abs=0.005)
    forces = frame.design_forces(1.06)
    assert round(forces.sum() / (0.85 * 8208e3), 1) * 0.85 * 8208 == approx(8372, abs=0.5)
    assert forces / forces[0] == approx(np.arange(1, 9))


def test_the_eurocode_spectra_and_their_lower_bound():
    site = site_of(Parameters(code="ec8", soil="II", pga=0.3))
    assert site.spectrum([0, 0.15, 0.5, 1, 2, 4]) / G == approx(
        [0.36, 0.9, 0.9, 0.45, 0.225, 0.05625]
    )
    assert site_of(Parameters(code="ec8", soil="D", pga=0.1, spectrum_type=2)).spectrum(
        0.6
    ) == approx(0.225 * G)
    frame = loading(code="ec8", storeys=2, floor_mass=1e3, pga=0.3)
    assert frame.design_forces(4).sum() == approx(0.2 * 0.3 * G * 2e3)
    assert frame.design_forces(1e-9).sum() == approx(2 / 3 * 0.36 * G * 2e3)


@pytest.mark.parametrize(
    ("period", "forces"),
    [(0.92, [162, 276, 394, 512, 630, 703]), (0.68, [220, 373, 533, 692, 852, 951])],
)
def test_the_six_storey_building_of_the_jrc_s_worked_examples(period, forces):
    """EUR 25204: ground B, 0.25 g and q = 3 give 2,676 and 3,621 kN in its two directions."""
    masses = tuple(1e3 * np.array([408, 396, 396, 396, 396, 372]))
    own = {"storey_height": (4, 3, 3, 3, 3, 3), "ductility_class": "intermediate"}
    walls = loading("rc_wall", code="ec8", soil="B", pga=0.25, storeys=6, floor_mass=masses, **own)
    assert walls.design_forces(period) / 1e3 == approx(forces, abs=1)


@pytest.mark.parametrize(
    ("ground", "kind", "soil", "tb", "tc", "td"),
    [
        ("A", 1, 1.0, 0.15, 0.4, 2.0),
        ("B", 1, 1.2, 0.15, 0.5, 2.0),
        ("C", 1, 1.15, 0.2, 0.6, 2.0),
        ("D", 1, 1.35, 0.2, 0.8, 2.0),
        ("E", 1, 1.4, 0.15, 0.5, 2.0),
        ("A", 2, 1.0, 0.05, 0.25, 1.2),
        ("B", 2, 1.35, 0.05, 0.25, 1.2),
        ("C", 2, 1.5, 0.1, 0.25, 1.2),
        ("D", 2, 1.8, 0.1, 0.3, 1.2),
        ("E", 2, 1.6, 0.05, 0.25, 1.2),
    ],
)
def test_the_four_branches_on_each_ground(ground, kind, soil, tb, tc, td):
    """Eq. 3.2 to 3.5, with Tables 3.2 and 3.3."""
    place = ec8(soil=ground, spectrum_type=kind, pga=0.2, importance=1.2)
    shape = place.spectrum([tb / 3, (tb + tc) / 2, 1, 3]) / (0.24 * G * soil)
    assert shape == approx([1.5, 2.5, 2.5 * tc, 2.5 * tc * td / 9])


def test_the_roman_soils():
    assert CODE.soils == {"A": "I", "B": "II", "C": "III", "D": "IV", "E": "III"}


@pytest.mark.parametrize(
    ("period", "storeys", "expected"),
    [
        (0.05, 1, 1.2 * (2 / 3 + (2.5 / 4 - 2 / 3) / 3)),  # Eq. 3.13
        (0.3, 2, 1.2 * 2.5 / 4),  # Eq. 3.14
        (0.3, 3, 0.85 * 1.2 * 2.5 / 4),  # λ, 4.3.3.2.2
        (1.0, 3, 0.85 * 1.2 * 2.5 / 4 * 0.5),  # Eq. 3.15
        (1.25, 3, 1.2 * 2.5 / 4 * 0.4),
        (3.0, 3, 0.2),  # β
    ],
)
def test_the_design_spectrum(period, storeys, expected):
    place = ec8(soil="B", pga=0.25, importance=1.2)
    found = coefficient(place, "cbf", "special", 10, period, storeys)
    assert found == approx(0.3 * expected)


def test_a_table_has_its_own_corner_and_lower_bound():
    place = ec8(site_spectrum=LOW_SITE)
    assert coefficient(place, "cbf", "special", 10, 0.05) == approx(0.85 * 0.1 / 4)
    assert coefficient(place, "cbf", "special", 10, 0.9) == approx(0.05 / 4)
    assert coefficient(place, "cbf", "special", 10, 2.0) == approx(0.2 * 0.04)


@pytest.mark.parametrize(
    ("structure", "high", "medium", "overstrength", "period"),
    [
        ("mrf", 5 * 1.3, 4, 3, 0.085),
        ("cbf", 4, 4, 2, 0.05),
        ("ebf", 5 * 1.2, 4, 2, 0.075),
        ("rc_frame", 4.5 * 1.3, 3 * 1.3, 3, 0.075),
        ("rc_wall", 4 * 1.1, 3, 2.5, 0.05),
    ],
)
def test_the_behaviour_factors(structure, high, medium, overstrength, period):
    """Tables 5.1 and 6.2, and Eq. 4.6. The overstrength is ASCE 7's, for AISC's column check."""
    for name, q in (("special", high), ("intermediate", medium), ("ordinary", 1.5)):
        expected = (q, min(overstrength, q), q, math.inf, period, 0.75)
        assert astuple(CODE.factors(structure, name)) == approx(expected)


@pytest.mark.parametrize(
    ("structure", "ductility_class", "storeys", "more", "q"),
    [
        ("rc_frame", "special", 1, {"bays": 3}, 4.5 * 1.1),
        ("rc_frame", "special", 2, {"bays": 1}, 4.5 * 1.2),
        ("rc_frame", "special", 2, {"bays": 2}, 4.5 * 1.3),
        ("rc_frame", "intermediate", 4, {"bays": 1}, 3 * 1.2),
        ("mrf", "special", 1, {"bays": 1}, 5 * 1.1),
        ("mrf", "special", 4, {"bays": 1}, 5 * 1.2),
        ("mrf", "special", 4, {}, 5 * 1.3),
        ("mrf", "intermediate", 1, {"bays": 1}, 4),
        ("ebf", "special", 1, {"bays": 1}, 6),
        ("rc_wall", "special", 6, {"walls": (6, 6)}, 4),
        ("rc_wall", "special", 6, {"walls": (6, 6, 6)}, 4 * 1.1),
        ("rc_wall", "special", 2, {"walls": (4, 8)}, 4 * 2 / 3),  # α₀ = 1
        ("rc_wall", "special", 1, {"walls": (12, 12)}, 4 * 0.5),
        ("rc_wall", "intermediate", 6, {"walls": (6, 6, 6)}, 3),
        ("rc_wall", "ordinary", 1, {"walls": (12, 12)}, 1.5),
    ],
)
def test_q_follows_the_building(structure, ductility_class, storeys, more, q):
    """α_u/α₁ of 5.2.2.2(5) and Figure 6.1, and k_w of Eq. 5.2."""
    arrangement = Arrangement(structure, ductility_class, storeys, 3.0 * storeys, **more)
    factors = CODE.arranged_factors(ec8(), arrangement)
    assert (factors.reduction, factors.amplification) == approx((q, q))
    assert factors.overstrength == approx(min(q, CODE.factors(structure, "special").overstrength))


def test_damage_limitation():
    """4.4.3.2: ν is 0.5 for importance classes I and II, and 0.4 above."""
    assert CODE.drift_limit(ec8(importance=1), 5, 1.0) == approx(0.015)
    assert CODE.drift_limit(ec8(importance=1.2), 5, 1.0) == approx(0.01875)


def test_theta_has_q_and_stops_at_a_fifth():
    """Eq. 4.28: θ = P q d_e / V h, so 100 t on 3 m under 50 kN and q = 4 may drift 7.65 mm."""
    storey = loading("cbf", code="ec8", storeys=1, floor_mass=100e3)
    allowed = storey.drift_allowances(np.array([50e3]), drift_check=False)
    assert allowed == {"stability": approx([0.2 * 50e3 * 3 / (100e3 * G * 4)])}


def test_the_other_rules():
    """4.3.1(7) and 4.3.1(4), and the records of 3.2.3.1.2(4)."""
    assert astuple(CODE.cracking) == (0.5, 0.5, 0.5)
    assert [CODE.floor_class(ratio) for ratio in (0.1, 0.11)] == ["rigid", "flexible"]
    assert astuple(CODE.scaling) == ((0.2, 2), 0.9, 0.9, "mean", True)
    assert (CODE.strength_factor, CODE.diaphragm_bounds) == (1, (0, math.inf))
