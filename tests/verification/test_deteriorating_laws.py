"""The native laws beside OpenSees's own material, which are typed in here by hand."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from quakegrid.engines.native.condensed import condense_springs
from quakegrid.engines.native.products import Matrix
from quakegrid.engines.native.statics import Statics
from quakegrid.engines.opensees import CHILD
from quakegrid.model import Fuse, Model, Place
from quakegrid.model.laws import (
    FlagShaped,
    ImkBilinear,
    ImkPeakOriented,
    ImkPinching,
    Trilinear,
    Unequal,
)
from quakegrid.model.laws.deteriorating import Backbone, Decay
from specimens import material_forces

STRENGTH = 1e5
STEP = 2e-5
SEEDS = range(25)


def native_forces(law, stiffness, deformations):
    """Of the law in series with a spring."""
    fuses = (Fuse(Place.SPRING, 0, 1, law, stiffness),)
    model = Model((1.0,), (1.0,), springs=(stiffness,), fuses=fuses)
    statics = Statics(model, condense_springs(model))
    state = statics.at_rest.copy().state()
    held = Matrix.of(np.zeros((1, 1)))
    forces = []
    for change in np.diff(deformations, prepend=0):
        state.force[0] += stiffness * change
        statics.settle(state, held, float(bool(forces)))
        forces.append(state.force[0])
    return np.array(forces)


def random_cycles(random, largest, count=30):
    """Growing swings, with small ones among them."""
    reach = np.linspace(0.15, 1, count) * largest
    targets = [0.0]
    for limit in reach:
        small = random.random() < 0.4
        target = targets[-1] + random.normal(0, 0.1 * limit) if small else random.normal(0, limit)
        targets.append(float(np.clip(target, -limit, limit)))
    legs = [
        np.linspace(start, end, math.ceil(abs(end - start) / STEP) + 1)[1:]
        for start, end in pairwise(targets)
    ]
    return np.concatenate(legs)


def random_backbone(random, strength_ratio):
    cap_ratio = random.uniform(1, 1.3)
    plastic = random.uniform(0.015, 0.05)
    post_cap = random.uniform(0.05, 0.3)
    return Backbone(cap_ratio, plastic, post_cap, random.uniform(0, 0.5), 0.4, strength_ratio)


def random_law(kind, random):
    stiffness = STRENGTH / random.choice([5e-4, 5e-3, 0.01])
    forwards = random_backbone(random, 1.0)
    backwards = random_backbone(random, random.uniform(1, 2)) if random.random() < 0.5 else forwards
    energies = random.uniform(1, 3, 4)
    energies[2:] = np.where(random.random(2) < 0.5, energies[2:], math.inf)
    pinching = random.uniform(0.2, 0.9, 2) if kind is ImkPinching else ()
    return kind(STRENGTH, stiffness, forwards, backwards, Decay(*energies), *pinching)


def typed_in(law):
    """The material's name and arguments, as OpenSees's manual lists them."""
    arguments = [law.stiffness]
    for way in (law.forwards, law.backwards):
        strength = way.strength_ratio * STRENGTH
        arguments += [way.plastic, way.post_cap, way.ultimate, strength, way.cap_ratio]
        arguments += [way.residual]
    s, c, a, k = (min(energy, 1e20) for energy in vars(law.decay).values())
    if isinstance(law, ImkBilinear):
        return "IMKBilin", [*arguments, s, c, k, 1, 1, 1, 1, 1]
    arguments += [s, c, a, k, 1, 1, 1, 1, 1, 1]
    if isinstance(law, ImkPinching):
        return "IMKPinching", [*arguments, law.pinch_force, law.pinch_deformation]
    return "IMKPeakOriented", arguments


def mismatch(law, stiffness, material, deformations):
    theirs = CHILD.call(material_forces, *material, deformations, timeout=60)
    return np.abs(native_forces(law, stiffness, deformations) - theirs) / STRENGTH


@pytest.mark.parametrize("kind", [ImkBilinear, ImkPeakOriented, ImkPinching])
def test_an_imk_law_follows_its_material_through_random_cycles(kind):
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        law = random_law(kind, random)
        cycles = random_cycles(random, largest=random.uniform(0.03, 0.1))
        assert mismatch(law, law.stiffness, typed_in(law), cycles).max() < 0.01, seed


@pytest.mark.parametrize("kind", [ImkBilinear, ImkPeakOriented, ImkPinching])
def test_it_does_so_until_it_is_worn_out(kind):
    """One that breaks at a reversal lets go a step later than its material."""
    for seed in range(30):
        random = np.random.default_rng(seed)
        law = replace(random_law(kind, random), decay=Decay(*[random.uniform(0.25, 1)] * 4))
        cycles = random_cycles(random, largest=random.uniform(0.03, 0.12))
        assert np.sum(mismatch(law, law.stiffness, typed_in(law), cycles) > 0.01) <= 1, seed


@pytest.mark.parametrize("kind", [ImkBilinear, ImkPeakOriented, ImkPinching])
def test_it_loses_its_strength_at_the_ultimate_deformation_as_its_material_does(kind):
    backbone = Backbone(1.1, 0.02, 0.1, 0.4, ultimate=0.05001)
    law = kind(STRENGTH, 2e7, backbone, backbone, Decay(2.0, 2.0, 2.0, 2.0))
    turns = [0, 0.03, -0.03, 0.06, -0.04, 0.02, -0.06, 0.01]
    cycles = np.interp(np.arange(0, 7, 1 / 4000), range(8), turns)
    assert mismatch(law, 2e7, typed_in(law), cycles).max() < 0.01
    assert np.abs(native_forces(law, 2e7, cycles)[-4000:]).max() < 1e-4 * STRENGTH


@pytest.mark.parametrize("kind", [ImkBilinear, ImkPeakOriented, ImkPinching])
def test_it_fails_for_good_when_its_energy_runs_out(kind):
    backbone = Backbone(1.1, 0.03, 0.2, 0.2, 0.4)
    law = kind(STRENGTH, 2e7, backbone, backbone, Decay(strength=0.25, post_cap=0.25))
    cycles = 0.025 * np.sin(np.arange(0, 200, 1e-3))
    assert mismatch(law, 2e7, typed_in(law), cycles).max() < 0.01
    assert np.abs(native_forces(law, 2e7, cycles)[-10_000:]).max() <= 0.2001 * STRENGTH


def test_a_steady_push_traces_the_backbone():
    backbone = Backbone(cap_ratio=1.2, plastic=0.02, post_cap=0.1, residual=0.3, ultimate=0.15)
    law = ImkBilinear(STRENGTH, 2e7, backbone, replace(backbone, strength_ratio=2), Decay())
    at = [0.0025, 0.015, 0.025, 0.075, 0.14, 0.16]
    assert native_forces(law, 2e7, at) / STRENGTH == pytest.approx(
        [0.5, 1.1, 1.2, 0.6, 0.3, 0], abs=1e-6
    )


def series(hardening, stiffness):
    return hardening * stiffness / (hardening + stiffness)


@pytest.mark.parametrize(
    ("law", "material"),
    [
        (FlagShaped(STRENGTH, 1e6, 0.6), ("SelfCentering", [2e7, series(1e6, 2e7), 1e5, 0.6])),
        (FlagShaped(STRENGTH, 0.0, 1.0), ("SelfCentering", [2e7, 1e-3, 1e5, 1.0])),
        (Unequal(STRENGTH, (1.0, 2.5)), ("ElasticPP", [2e7, 0.005, -0.0125])),
        (
            Trilinear(STRENGTH, 1.3e5, 2e7 / 9, 2e7 / 49),
            ("MultiLinear", [0.005, 1e5, 0.02, 1.3e5, 1.02, 5.3e5]),
        ),
    ],
)
def test_the_other_laws_follow_their_materials(law, material):
    for seed in range(5):
        cycles = random_cycles(np.random.default_rng(seed), largest=0.05)
        assert mismatch(law, 2e7, material, cycles).max() < 0.01, seed
