"""Choose a frame's bars, or check the given ones (ACI 318)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from quakegrid.buildings.frames.demands import GRAVITY_ALONE, against_quake, peak_moment, with_quake
from quakegrid.buildings.frames.trial import Trial
from quakegrid.codes import concrete
from quakegrid.model import Role
from quakegrid.parameters import Parameters, each
from quakegrid.parameters.kinds import FRACTION, BarLayout, Quantity, setting
from quakegrid.sections import Section
from quakegrid.sections.reinforced import Reinforced

COLUMN_TYPES = ("corner_bars", "central_bars", "outer_bars", "column_bars")

_DIAMETERS = (14, 16, 18, 20, 22, 25, 28, 32, 36)


Layouts = str | tuple[str, ...]


@dataclass(frozen=True)
class BarSteel:
    """For the design of any concrete member."""

    bar_yield_stress: float = setting(Quantity("Pa", "400 MPa", (5e7, 1e13)), "of bars", 400e6)


@dataclass(frozen=True)
class Reinforcement(BarSteel):
    """Of a frame that yields."""

    column_bars: Layouts | None = setting(
        BarLayout(), "around a column; by default designed", per="storey"
    )
    corner_bars: Layouts | None = setting(
        BarLayout(), "in their place at the corners", per="storey"
    )
    outer_bars: Layouts | None = setting(
        BarLayout(), "in their place at the other crossings of the two outer lines", per="storey"
    )
    central_bars: Layouts | None = setting(
        BarLayout(), "in their place at the central crossings", per="storey"
    )
    beam_bars: Layouts | None = setting(
        BarLayout(), "half at the top and half at the bottom; by default designed", per="storey"
    )
    bar_cover: float = setting(Quantity("m", "50 mm", (0.01, 0.2)), "to the bars' centres", 0.05)
    bar_modulus: float = setting(Quantity("Pa", "210 GPa", (1e9, 1e13)), "of bars", 210e9)
    bar_hardening: float = setting(FRACTION, "the tangent ratio of bars, in fibre members", 0.03)


def column_type(parameters: Parameters, line: int, cross_line: int) -> str:
    """The parameter that gives a column's bars. Lines count from 0."""
    places = [(line, parameters.bays), (cross_line, parameters.cross_bays)]
    inwards = [(min(i, bays - i), bays // 2) for i, bays in places if bays]
    depth = max(own for own, _ in inwards)
    fits = (depth == 0, depth and all(own == most for own, most in inwards), depth == 1)
    kind = next((name for name, fit in zip(COLUMN_TYPES, fits, strict=False) if fit), "column_bars")
    return kind if getattr(parameters, kind) else "column_bars"


def reinforced(parameters: Parameters, section: Section, layout: str, ring: bool) -> Reinforced:
    ((low, high, width),) = section.strips
    mix = (parameters.concrete_strength, parameters.concrete_modulus)
    steel = (parameters.bar_yield_stress, parameters.bar_modulus, parameters.bar_hardening)
    return Reinforced(width, high - low, layout, ring, parameters.bar_cover, *mix, *steel)


def reinforce(trial: Trial) -> tuple[dict[str, tuple[str, ...]], dict[str, np.ndarray]]:
    """The layouts of the beams and of the columns, and their ratios of demand to strength."""
    parameters, skeleton = trial.parameters, trial.skeleton
    sections = np.empty(len(skeleton.roles), object)
    for name, group in skeleton.groups.items():
        sections[group.members] = np.array(group.sections, object)[trial.sizes[name], None]
    beams = skeleton.groups["beams"].members
    columns = np.flatnonzero(skeleton.roles == Role.COLUMN).reshape(parameters.storeys, -1)
    moments = peak_moment(trial)
    strengths, rows = np.zeros(len(sections)), []
    for storey, own in enumerate(beams):
        beam = partial(reinforced, parameters, sections[own[0]], ring=False)
        beam_ratio = partial(_beam_ratio, moments[own].max())
        layout = _given(parameters, "beam_bars", storey) or _lightest(beam, beam_ratio)
        strengths[own] = beam(layout).moment_strength()
        rows.append((layout, beam_ratio(beam(layout))))
    beam_bars, beam_ratios = zip(*rows, strict=True)
    from_beams = skeleton.at_joints(strengths, strengths)[skeleton.lifts[:, 1]]
    from_beams[columns[-1]] = 0
    ratio = partial(_column_ratio, trial, moments, from_beams)
    rows = [
        _column_bars(parameters, storey, own, sections, ratio) for storey, own in enumerate(columns)
    ]
    column_bars, column_ratios = zip(*rows, strict=True)
    ratios = {"beam bars": np.array(beam_ratios), "column bars": np.array(column_ratios)}
    return {"beam_bars": beam_bars, "column_bars": column_bars}, ratios


def _beam_ratio(moment: float, section: Reinforced) -> float:
    return float(moment / (concrete.BENDING * section.moment_strength()))


def _column_bars(
    parameters: Parameters,
    storey: int,
    columns: np.ndarray,
    sections: np.ndarray,
    ratio: Callable[[int, Reinforced], float],
) -> tuple[str, float]:
    """One layout for a storey's columns that have none, and the middle line's worst ratio."""

    def worst(layout: str, typed: bool) -> float:
        middle = (parameters.cross_bays or 0) // 2
        kinds = [column_type(parameters, line, middle) for line in range(len(columns))]
        layouts = [(typed and _given(parameters, kind, storey)) or layout for kind in kinds]
        return max(
            ratio(column, reinforced(parameters, sections[column], own, True))
            for column, own in zip(columns, layouts, strict=True)
        )

    largest = max(sections[columns], key=lambda section: section.area)
    layout = _given(parameters, "column_bars", storey) or _lightest(
        partial(reinforced, parameters, largest, ring=True),
        lambda trying: worst(trying.layout, False),
    )
    return layout, worst(layout, True)


def _column_ratio(
    trial: Trial, moments: np.ndarray, from_beams: np.ndarray, column: int, section: Reinforced
) -> float:
    """The worst of the axial force, the bending, and half of 6/5 of the beams at its head."""
    gravity = -trial.gravity[column, 0]
    seismic = abs(trial.seismic[column, 0])
    extremes = (against_quake(trial) * gravity - seismic, with_quake(trial) * gravity + seismic)
    most_axial = concrete.COMPRESSION * concrete.MOST_AXIAL * section.squash_load
    ratios = [max(GRAVITY_ALONE * gravity, *extremes) / most_axial]
    for axial in extremes:
        factored = (axial / concrete.COMPRESSION, moments[column] / concrete.COMPRESSION)
        ratios.append(bending_ratio(section, *factored))
        ratios.append(
            bending_ratio(section, axial, concrete.STRONG_COLUMN * from_beams[column] / 2)
        )
    return float(max(ratios))


def bending_ratio(section: Reinforced, compression: float, moment: float) -> float:
    """A moment over M_n at that axial force, or at the most that a column may take.

    In tension it is the straight line to the bars' own strength, which lies inside the curve.
    """
    held = min(max(compression, 0), concrete.MOST_AXIAL * section.squash_load)
    stretched = max(-compression, 0) / section.tensile_strength
    return stretched + moment / float(section.moment_strength(held))


def _given(parameters: Parameters, name: str, storey: int) -> str | None:
    layouts = getattr(parameters, name)
    return layouts and each(layouts, parameters.storeys)[storey]


def _lightest(make: Callable[[str], Reinforced], ratio: Callable[[Reinforced], float]) -> str:
    """The layout with the least steel that passes; failing that, the most that fits."""
    options = sorted(_candidates(make), key=lambda option: option.steel_ratio)
    return next((option for option in options if ratio(option) <= 1), options[-1]).layout


def _candidates(make: Callable[[str], Reinforced]) -> Iterator[Reinforced]:
    """Those within the code's limits on steel, with a clear diameter between the bars."""
    plain = make("4x14")
    least, most = concrete.COLUMN_STEEL
    if not plain.ring:  # it has two equal faces
        least = 2 * concrete.least_beam_steel(plain.concrete_strength, plain.bar_stress)
        most = 2 * concrete.MOST_BEAM_STEEL
    side = min(plain.width, plain.depth) if plain.ring else plain.width
    found = False
    for count, diameter in product(range(8, 49, 4) if plain.ring else range(4, 25, 2), _DIAMETERS):
        option = make(f"{count}x{diameter}")
        gaps = count // 4 if plain.ring else count // 2 - 1
        fits = (side - 2 * plain.cover) / gaps >= 2 * diameter / 1000
        if fits and least <= option.steel_ratio <= most:
            found = True
            yield option
    if not found:
        yield plain
