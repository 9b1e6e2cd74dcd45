"""A system of beams and columns. Each one supplies its material, bracing, rules and fuses."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from quakegrid.buildings.floor_plan import Bays
from quakegrid.buildings.frames import space
from quakegrid.buildings.frames.checked import CheckedTrial, Rules
from quakegrid.buildings.frames.framing import InteriorColumns, Members, Steel, YieldingFrame
from quakegrid.buildings.frames.hinges import ColumnHinges, Hardening
from quakegrid.buildings.frames.layout import (
    Bar,
    Bracing,
    Material,
    braced_bays,
    lay_out,
    members_of,
)
from quakegrid.buildings.frames.sizing import size
from quakegrid.buildings.frames.trial import Group, Skeleton
from quakegrid.buildings.loading import Loading, governing, plain_arrangement
from quakegrid.buildings.system import Design, Problem, System
from quakegrid.codes.provisions import Arrangement
from quakegrid.model import Fuse, Member, Model
from quakegrid.outcomes import Output
from quakegrid.parameters import (
    PARAMETERS,
    Parameters,
    declarations_of,
    declared_reads,
    each,
    names_of,
)
from quakegrid.runtime.former_names import formerly
from quakegrid.sections import Section

_PLANAR = (Bays, Members, InteriorColumns)
_IN_3D = (*_PLANAR, space.Floors, space.Joists)
_BRACED_IN_3D = (*_IN_3D, space.BracedLines)
PARAMETERS.gather("frames", _BRACED_IN_3D)

STEEL_FRAME = (Steel, YieldingFrame, Hardening, ColumnHinges)
"""What a steel frame with plastic hinges declares."""


@formerly(ladders="candidates")
@dataclass(frozen=True, kw_only=True)
class FrameSystem(System):
    """It reads the parameters of every frame, besides those that it `declares`."""

    candidates: Mapping[str, Callable[[], Sequence[Section]]] = field(hash=False)
    """The candidates for each group of members. Interior columns share those of the columns."""
    rules: Rules
    """Every check but drift and stability."""
    fuses: Callable[[int, Member, Parameters], Iterable[Fuse]] | None = None
    """None for a system that has only linear analyses."""
    material: Callable[[Parameters], Material] = Material.steel
    bracing: Bracing | None = None
    own_parameters: frozenset[str] = frozenset()
    """The names of design parameters that it reads in every variant. The declared are added."""
    own_problems: Callable[[Parameters], Iterable[Problem]] | None = None
    connections: str = "rigid"
    spatial: bool = True
    """Whether it has a form in 3D."""
    walls: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        always = [own for own in self.declares if not hasattr(own, "applies")]
        object.__setattr__(self, "own_parameters", self.own_parameters | names_of(*always))

    @property
    def outputs(self) -> tuple[Output, ...]:
        return tuple(
            Output(
                f"design_{g}", "", f"section of the {g.replace('_', ' ')}", ("storey",), text=True
            )
            for g in dict.fromkeys(["columns", "interior_columns", *self.candidates])
        )

    def reads(self, parameters: Parameters) -> frozenset[str]:
        shared: tuple[type, ...] = _PLANAR
        if self.spatial:
            shared = _BRACED_IN_3D if self._braced else _IN_3D
        declared = declared_reads(shared + declarations_of(self), parameters)
        return declared.union(self.own_parameters, self.candidates)

    def problems(self, parameters: Parameters, yields: bool) -> Iterator[Problem]:
        if self._braced and (last := max(braced_bays(parameters))) > parameters.bays:
            yield Problem("braced_bays", f"there is no bay {last}; use 1 to {parameters.bays}")
            return
        if not self._braced and self._pinned(parameters):
            yield Problem(
                "connections", "a pinned moment frame has no lateral system; make them rigid"
            )
        if parameters.cross_bays:
            yield from space.space_problems(parameters, self._braced, self.walls)
        if yields and (parameters.cross_bays or self.fuses is None):
            subject = self.name if self.fuses is None else "a building in 3D"
            cure = "" if self.fuses is None else ", or run a planar frame in a study of its own"
            yield Problem(
                "analyses",
                f"{subject} takes only linear analyses; use `history: {{linear: true}}`{cure}",
            )
        if self.own_problems:
            yield from self.own_problems(parameters)
        given = {group: self._given(parameters, group) for group in self._groups(parameters)}
        strengths_needed = yields or not all(given.values())
        for group, sections in given.items():
            if problem := _lacking(group, sections, parameters, strengths_needed):
                yield Problem(group, problem)

    def arrangement(self, parameters: Parameters) -> Arrangement:
        bays = len(set(braced_bays(parameters))) if self._braced else parameters.bays
        return plain_arrangement(parameters, self.structure, bays)

    def design(self, parameters: Parameters, loading: Loading) -> Design:
        return design_of(self.sized(parameters, loading))

    def sized(self, parameters: Parameters, loading: Loading, part: float = 1.0) -> CheckedTrial:
        """Size one frame line. In 3D the lines that resist share this `part` of the forces."""
        braced = self.bracing is not None
        lines = len(space.braced_lines(parameters)) if braced else (parameters.cross_bays or 0) + 1
        if parameters.cross_bays:
            loading = space.on_one_line(loading, parameters, part / lines)
        bars = self.bars(parameters)
        material = self.design_material(parameters, loading)
        groups = {}
        for name in self._groups(parameters):
            given = self._given(parameters, name)
            sections = given or self._choices(parameters, name)
            groups[name] = Group(name, bars, parameters.storeys, sections, material, free=not given)
        return size(Skeleton(bars, groups, parameters, material, loading), self.rules)

    def design_material(self, parameters: Parameters, loading: Loading) -> Material:
        """Concrete is designed on the code's cracked stiffness."""
        return self.material(parameters).cracked(loading.provisions.cracking)

    def model(self, parameters: Parameters, loading: Loading, design: Design) -> Model:
        material, pinned = self.material(parameters), self._pinned(parameters)
        if parameters.cross_bays:
            built = space.space_of(parameters, loading, design.chosen, material, pinned, self.walls)
            return Model(*loading.storeys, space=built)
        members = members_of(self.bars(parameters), design.chosen, parameters, material, loading)
        fuses = [self.fuses(i, m, parameters) for i, m in enumerate(members) if self.fuses]
        return planar_model(parameters, loading, members, tuple(chain.from_iterable(fuses)))

    @property
    def _braced(self) -> bool:
        return self.walls or self.bracing is not None

    def _groups(self, parameters: Parameters) -> list[str]:
        inner = ["interior_columns"] * (parameters.bays > 1)
        return list(dict.fromkeys(["columns", *inner, *self.candidates]))

    def _choices(self, parameters: Parameters, group: str) -> Sequence[Section]:
        return self.candidates[group.removeprefix("interior_")]()

    def _pinned(self, parameters: Parameters) -> bool:
        return (parameters.connections or self.connections) == "pinned"

    def bars(self, parameters: Parameters) -> list[Bar]:
        return lay_out(parameters, self.bracing, self._pinned(parameters))

    def _given(self, parameters: Parameters, group: str) -> tuple[Section, ...]:
        sections = getattr(parameters, group)
        if sections is None and group == "interior_columns":
            sections = parameters.columns
        return () if sections is None else each(sections, parameters.storeys)


def planar_model(
    parameters: Parameters, loading: Loading, members: tuple[Member, ...], fuses: tuple[Fuse, ...]
) -> Model:
    return Model(
        *loading.storeys,
        members,
        fuses=fuses,
        gravity=parameters.gravity,
        fibre=parameters.member_model == "fibre",
        fibre_hardening=parameters.hardening,
    )


def design_of(trial: CheckedTrial) -> Design:
    chosen = {
        name: tuple(group.sections[index] for index in trial.sizes[name])
        for name, group in trial.skeleton.groups.items()
    }
    return Design(chosen, *governing(trial.ratios()))


def _lacking(
    group: str, sections: Sequence[Section], parameters: Parameters, strengths_needed: bool
) -> str | None:
    """What a section that is given by its properties lacks for this variant."""
    for section in sections:
        if parameters.member_model == "fibre" and not (
            section.strips or group == "plate_thickness"
        ):
            return "fibre members need a section's shape; give its name, such as IPE300"
        if group in ("braces", "plate_thickness"):
            continue
        if strengths_needed and math.isnan(section.plastic_modulus):
            return "yielding, and the design of other members, need a `plastic_modulus`; add it"
        if parameters.shear_deformation and math.isnan(section.shear_area):
            return "shear deformation needs a `shear_area`; add it"
    return None
