"""Every parameter of a variant, declared once."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from quakegrid.codes.table import SpectrumTable
from quakegrid.parameters.kinds import (
    FORCE,
    FRACTION,
    LENGTH,
    MASS,
    PERIOD,
    Assumed,
    BarLayout,
    Choice,
    Count,
    CrossSection,
    Flag,
    Quantity,
    Spectrum,
    is_given,
    setting,
    settings_of,
)
from quakegrid.sections import Section, named_section

T = TypeVar("T")
Numbers = float | tuple[float, ...]
Layouts = str | tuple[str, ...]
Sections = Section | tuple[Section, ...]

THICKNESS = Quantity("m", "20 cm", (0.01, 2))
SOIL = Choice(("I", "II", "III", "IV", "A", "B", "C", "D", "E"), numbered=4)
SPECTRAL = Quantity("g", "1.2 g", high=10)


@dataclass(frozen=True)
class Parameters:
    """One variant, in SI. `None` stands for a value that is designed or derived."""

    system: str = setting(Choice(), "lateral system (required)")
    storeys: int = setting(Count(200), "number of storeys (required)")
    storey_height: Numbers = setting(
        replace(LENGTH, plausible=(0.5, 30)), "storey height", 3.0, "storey"
    )
    bays: int = setting(Count(50), "bays along the shaking", 1)
    bay_width: Numbers = setting(replace(LENGTH, example="6 m"), "bay width", 6.0, "bay")
    floor_mass: Numbers | None = setting(
        MASS, "all of a floor's seismic mass; by default from `floor_load`", per="storey"
    )
    floor_load: Numbers = setting(
        Quantity("Pa", "7 kPa", (1e3, 1e5)), "seismic weight per floor area", 7e3, "storey"
    )
    cross_bays: int | None = setting(
        Count(50), "bays across the shaking; giving it makes the building 3D"
    )
    cross_bay_width: Numbers = setting(
        replace(LENGTH, example="6 m"),
        "width of those bays, or of a planar frame's strip of floor",
        6.0,
        "cross bay",
    )

    code: str = setting(Choice(), "design code", "std2800_4")
    soil: str = setting(SOIL, "site class; letters are those of `asce7_16` or `ec8`", "II")
    sizing_soil: str | None = setting(
        SOIL, "site class that the members are sized for; by default `soil`"
    )
    pga: float = setting(
        Quantity("g", "0.35 g", high=3),
        "design acceleration; if it is not given, a `site_spectrum` has its own",
        Assumed(0.35),
    )
    importance: float = setting(Quantity(example="1.2", high=5), "importance factor", 1.0)
    site_spectrum: SpectrumTable | None = setting(Spectrum(), "in place of the code's spectrum")
    ss: float | None = setting(SPECTRAL, "`asce7_16`: the mapped S_S; by default 3.75 `pga`")
    s1: float | None = setting(SPECTRAL, "`asce7_16`: the mapped S_1; else from `sd1`, or 0.4 S_S")
    sds: float | None = setting(SPECTRAL, "`asce7_16`: S_DS; by default from S_S and the soil")
    sd1: float | None = setting(SPECTRAL, "`asce7_16`: S_D1; by default from S_1 and the soil")
    long_period: float = setting(PERIOD, "`asce7_16`: T_L", 8.0)
    spectrum_type: int = setting(Count(2), "`ec8`: the type of spectrum", 1)
    ductility_class: str = setting(
        Choice(("special", "intermediate", "ordinary")), "picks the code's factors", "special"
    )
    redundancy: float | None = setting(
        Quantity(example="1.3", low=1, high=2, closed=True),
        "ρ, on the earthquake's forces in members; by default the code's",
    )
    drift_check: bool = setting(Flag(), "the design must meet the code's drift limit", True)
    period: float | None = setting(
        PERIOD, "after design, scale every stiffness to this first period; strengths stay"
    )

    columns: Sections | None = setting(CrossSection(), "by default designed", per="storey")
    interior_columns: Sections | None = setting(
        CrossSection(), "by default `columns` where those are given, else designed", per="storey"
    )
    beams: Sections | None = setting(
        CrossSection(), "beams, and the links in them; by default designed", per="storey"
    )
    braces: Sections | None = setting(CrossSection(), "by default designed", per="storey")
    wall_columns: Sections | None = setting(
        CrossSection(),
        "beside a plate; by default as other given columns, or designed",
        per="storey",
    )
    wall_beams: Sections | None = setting(
        CrossSection(), "above a plate; by default as other given beams, or designed", per="storey"
    )
    plate_thickness: Numbers | None = setting(
        Quantity("m", "2 mm", (1e-4, 0.1), high=0.2), "by default designed", per="storey"
    )
    least_plate_thickness: float = setting(
        Quantity("m", "1 mm", (1e-4, 0.1), high=0.2), "the thinnest plate that is designed", 0.001
    )
    strips: int = setting(Count(40, low=10), "strips that stand for a plate, each way", 10)
    elastic_modulus: float = setting(Quantity("Pa", "200 GPa", (1e9, 1e13)), "of steel", 200e9)
    yield_stress: float = setting(Quantity("Pa", "235 MPa", (5e7, 1e13)), "of steel", 235e6)
    shear_deformation: bool = setting(Flag(), "in beams and columns; links always have it", False)
    connections: str | None = setting(
        Choice(("rigid", "pinned")), "beam to column; by default `pinned` for `cbf`, else `rigid`"
    )
    braced_bays: int | tuple[int, ...] | None = setting(
        Count(50),
        "bays with braces, plates or walls, from 1; by default the middle (the left of two)",
        per="list",
    )
    braced_lines: int | tuple[int, ...] | None = setting(
        Count(51),
        "frame lines with braces or walls, from 1; by default the first and last",
        per="list",
    )
    link_length: float = setting(
        Quantity("m", "1 m", (0.05, 10)), "length of the link at the middle of a braced bay", 1.0
    )
    brace_length_factor: float = setting(
        Quantity(example="0.5", high=2), "buckling length of an X-brace over its full length", 0.5
    )

    concrete_modulus: float = setting(Quantity("Pa", "25 GPa", (1e9, 1e13)), "of concrete", 25e9)
    concrete_strength: float = setting(Quantity("Pa", "25 MPa", (5e6, 1e9)), "f′c", 25e6)
    cracking: float = setting(
        Quantity(example="0.5", high=1),
        "factor on the inertia of concrete members, and on walls; if it is not given, design and "
        "nonlinear analyses take cracked sections",
        Assumed(1.0),
    )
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
    bar_yield_stress: float = setting(Quantity("Pa", "400 MPa", (5e7, 1e13)), "of bars", 400e6)
    bar_modulus: float = setting(Quantity("Pa", "210 GPa", (1e9, 1e13)), "of bars", 210e9)
    bar_hardening: float = setting(FRACTION, "the tangent ratio of bars, in fibre members", 0.03)
    wall_thickness: Numbers = setting(THICKNESS, "of concrete walls", 0.25, "storey")
    slab_thickness: Numbers = setting(THICKNESS, "of the concrete floor", 0.1, "storey")
    joists: str = setting(Choice(("none", "along", "across")), "their way to the shaking", "none")
    joist_section: Section = setting(CrossSection(), "of concrete", named_section("RECT100x250"))
    joist_spacing: float = setting(Quantity("m", "0.5 m", (0.1, 5)), "between joists", 0.5)
    mesh_size: float = setting(Quantity("m", "0.5 m", (1e-3, 20)), "of floors and walls", 0.5)

    storey_stiffness: Numbers | None = setting(
        Quantity("N/m", "50 kN/mm", (1e4, 1e14)),
        "of a storey spring; by default proportioned to the code",
        per="storey",
    )
    storey_strength: Numbers | None = setting(
        FORCE, "yield shear of a storey spring; by default Ω₀ times the design shear", per="storey"
    )
    storey_forces: Numbers | None = setting(
        Quantity("N", "100 kN", low=float("-inf")),
        "lateral floor forces for `static` and `diaphragm`; by default the code's",
        per="storey",
    )

    hardening: float = setting(
        FRACTION, "kinematic; a ratio to a spring's stiffness, or for a hinge to 6EI/L", 0.0
    )
    brace_residual: float = setting(
        Quantity(example="0.3", high=1), "share of its buckling load that a brace keeps", 0.3
    )
    brace_residual_shortening: float = setting(
        Quantity(example="8", low=1), "where it has fallen to that, in buckling shortenings", 8.0
    )
    link_overstrength: float = setting(
        Quantity(example="1.3", low=1, high=3, closed=True), "a link's final shear over V_p", 1.3
    )
    link_ultimate_rotation: float = setting(
        Quantity("rad", "0.08 rad", high=1), "plastic rotation at which a link reaches that", 0.08
    )
    member_model: str = setting(
        Choice(("hinge", "fibre")), "lumped plasticity, or fibres (OpenSees only)", "hinge"
    )
    column_interaction: bool = setting(Flag(), "axial force weakens a column's hinges", True)
    gravity: bool = setting(Flag(), "the beams carry the floor weight before shaking", True)
    p_delta: bool = setting(Flag(), "nonlinear analyses feel the whole floor weight", True)
    collapse_drift: float = setting(
        Quantity(example="0.10", high=1), "storey drift ratio that ends a history", 0.10
    )
    damping: float = setting(FRACTION, "ratio of critical damping", 0.05)
    damping_model: str = setting(
        Choice(("modal", "rayleigh")), "that ratio in every mode, or in modes 1 and 3", "modal"
    )
    target_ductility: float = setting(
        Quantity(example="2", low=1, high=50, closed=True), "ductility to design for", 2.0
    )

    partition_storey: int | None = setting(Count(200), "where it stands; by default the top one")
    partition_length: float = setting(LENGTH, "across the shaking", 3.61)
    partition_height: float = setting(LENGTH, "clear, between its supports", 2.88)
    partition_thickness: float = setting(replace(THICKNESS, example="91 mm"), "of the leaf", 0.091)
    partition_density: float = setting(
        Quantity("kg/m3", "1500 kg/m3", (100, 5000)), "of the masonry", 1529.0
    )
    partition_modulus: float = setting(Quantity("Pa", "6 GPa", (1e8, 1e12)), "its E", 6.36e9)
    partition_strength: float = setting(
        Quantity("Pa", "12 MPa", (1e5, 1e9)), "its expected compressive strength", 11.57e6
    )
    partition_shear_strength: float = setting(
        Quantity("Pa", "0.34 MPa", (1e4, 1e8)), "of its bed joints", 0.34e6
    )
    partition_hardening: float = setting(FRACTION, "of the fibres of its hinge", 0.02)

    engine: str = setting(
        Choice(("auto", "native", "opensees")), "`auto` is native wherever that can do it", "auto"
    )

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Parameters":
        """`Parameters(**values)`, without the cost of setting every default."""
        parameters = object.__new__(cls)
        vars(parameters).update(values)
        return parameters

    @property
    def insisted(self) -> frozenset[str]:
        """Those that were given, and that mean something else when left at the same value."""
        names = ("cracking", "pga") if self.site_spectrum else ("cracking",)
        return frozenset(name for name in names if is_given(getattr(self, name)))


PARAMETERS = settings_of(Parameters)


def each(value: T | tuple[T, ...], count: int) -> tuple[T, ...]:
    """One value for each of `count` storeys or bays."""
    return value if isinstance(value, tuple) else (value,) * count
