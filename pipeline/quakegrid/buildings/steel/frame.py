"""What the steel systems share: each one supplies its bracing, its rules and its fuses."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from quakegrid.buildings.loading import Loading, governing
from quakegrid.buildings.steel.checked import Rules
from quakegrid.buildings.steel.layout import Bar, Bracing, braced_bays, lay_out, members_of
from quakegrid.buildings.steel.sizing import size
from quakegrid.buildings.steel.trial import Group, Skeleton
from quakegrid.buildings.system import Design, Problem
from quakegrid.model import Fuse, Member, Model
from quakegrid.outcomes import Output
from quakegrid.parameters import Parameters, each
from quakegrid.sections import Section
from quakegrid.sections.ladders import column_ladder

_READS = frozenset(
    {"bays", "bay_width", "connections", "elastic_modulus", "yield_stress", "shear_deformation"}
)
Ladder = Callable[[], Sequence[Section]]
_COLUMN_LADDERS: dict[str, Ladder] = {"columns": column_ladder, "interior_columns": column_ladder}


@dataclass(frozen=True)
class SteelFrame:
    name: str
    revision: int
    behaviour: frozenset[str]
    ladders: Mapping[str, Ladder] = field(hash=False)
    """The candidates for each group of members but the columns."""
    rules: Rules
    """The capacity rules."""
    fuses: Callable[[int, Member, Parameters], Iterable[Fuse]]
    bracing: Bracing | None = None
    own_parameters: frozenset[str] = frozenset()
    own_problems: Callable[[Parameters], Iterable[Problem]] | None = None
    connections: str = "rigid"

    @property
    def structure(self) -> str:
        return self.name

    @property
    def outputs(self) -> tuple[Output, ...]:
        return tuple(
            Output(
                f"design_{group}",
                "",
                f"section of the {group.replace('_', ' ')}",
                ("storey",),
                text=True,
            )
            for group in (*_COLUMN_LADDERS, *self.ladders)
        )

    def reads(self, parameters: Parameters) -> frozenset[str]:
        return _READS.union(self.own_parameters, self._groups(parameters))

    def problems(self, parameters: Parameters, yields: bool) -> Iterator[Problem]:
        if self.bracing and max(braced_bays(parameters)) > parameters.bays:
            yield Problem(
                "braced_bays",
                f"there is no bay {max(braced_bays(parameters))}; use 1 to {parameters.bays}",
            )
            return
        if self.own_problems:
            yield from self.own_problems(parameters)
        given = {group: _given(parameters, group) for group in self._groups(parameters)}
        strengths_needed = yields or not all(given.values())
        for group, sections in given.items():
            if problem := _lacking(group, sections, parameters, strengths_needed):
                yield Problem(group, problem)

    def design(self, parameters: Parameters, loading: Loading) -> Design:
        bars, groups = self._bars(parameters), {}
        for name in self._groups(parameters):
            given = _given(parameters, name)
            candidates = given or {**_COLUMN_LADDERS, **self.ladders}[name]()
            groups[name] = Group(name, bars, parameters.storeys, candidates, free=not given)
        trial = size(Skeleton(bars, groups, parameters, loading), self.rules)
        chosen = {
            name: tuple(group.sections[index] for index in trial.sizes[name])
            for name, group in groups.items()
        }
        return Design(chosen, *governing(trial.ratios()))

    def model(self, parameters: Parameters, loading: Loading, design: Design) -> Model:
        members = members_of(self._bars(parameters), design.chosen, parameters, loading)
        return Model(
            tuple(loading.heights.tolist()),
            tuple(loading.masses.tolist()),
            members,
            fuses=tuple(f for i, m in enumerate(members) for f in self.fuses(i, m, parameters)),
            gravity=parameters.gravity,
            fibre=parameters.member_model == "fibre",
            fibre_hardening=parameters.hardening,
        )

    def _groups(self, parameters: Parameters) -> list[str]:
        return [*list(_COLUMN_LADDERS)[: min(parameters.bays, 2)], *self.ladders]

    def _bars(self, parameters: Parameters) -> list[Bar]:
        pinned = (parameters.connections or self.connections) == "pinned"
        return lay_out(parameters, self.bracing, pinned)


def _given(parameters: Parameters, group: str) -> tuple[Section, ...]:
    sections = getattr(parameters, group)
    if sections is None and group == "interior_columns":
        sections = parameters.columns
    return () if sections is None else each(sections, parameters.storeys)


def _lacking(
    group: str, sections: Sequence[Section], parameters: Parameters, strengths_needed: bool
) -> str | None:
    """What a section that is given by its properties lacks for this variant."""
    for section in sections:
        if parameters.member_model == "fibre" and not section.strips:
            return "fibre members need a section's shape; give its name, such as IPE300"
        if group == "braces":
            continue
        if strengths_needed and math.isnan(section.plastic_modulus):
            return "yielding, and the design of other members, need a `plastic_modulus`; add it"
        if parameters.shear_deformation and math.isnan(section.shear_area):
            return "shear deformation needs a `shear_area`; add it"
    return None
