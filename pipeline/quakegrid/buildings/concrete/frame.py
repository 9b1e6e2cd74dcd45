"""The concrete moment frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from quakegrid.buildings.concrete.bars import Reinforcement, reinforce
from quakegrid.buildings.concrete.checks import rules
from quakegrid.buildings.concrete.yielding import fibre_frame_of, hinged_model
from quakegrid.buildings.frames.framing import Concrete, YieldingFrame
from quakegrid.buildings.frames.hinges import Hardening
from quakegrid.buildings.frames.layout import Material, members_of
from quakegrid.buildings.frames.system import FrameSystem, design_of
from quakegrid.buildings.loading import Loading, governing
from quakegrid.buildings.system import Design, Problem
from quakegrid.codes.provisions import ACI_CRACKING
from quakegrid.model import Model
from quakegrid.outcomes import Output
from quakegrid.parameters import Parameters
from quakegrid.runtime.former_names import formerly
from quakegrid.sections import Section
from quakegrid.sections.candidates import concrete_beam_candidates, concrete_column_candidates


@formerly(ladders="candidates")
@dataclass(frozen=True)
class ConcreteFrame(FrameSystem):
    has_fibre_frame: ClassVar[bool] = True

    @property
    def outputs(self) -> tuple[Output, ...]:
        return (
            *super().outputs,
            Output("design_column_bars", "", "bars of the usual column", ("storey",), text=True),
            Output("design_beam_bars", "", "bars of the beams", ("storey",), text=True),
            Output("T_cracked", "s", "first period of the cracked frame, after `period`"),
        )

    def problems(self, parameters: Parameters, yields: bool) -> Iterator[Problem]:
        yield from super().problems(parameters, yields=False)
        for group in self._groups(parameters) if yields else ():
            if not _take_bars(self._given(parameters, group), parameters):
                yield Problem(
                    group,
                    "yielding needs a solid section with room for its bars inside `bar_cover`; "
                    "name one such as RECT400x400",
                )
        if (
            yields
            and parameters.period
            and (parameters.member_model == "fibre" or parameters.cross_bays)
        ):
            yield Problem("period", "cannot scale concrete fibres; remove it, or use planar hinges")

    def design(self, parameters: Parameters, loading: Loading) -> Design:
        trial = self.sized(parameters, loading)
        design = design_of(trial)
        if not all(_take_bars(sections, parameters) for sections in design.chosen.values()):
            return design
        layouts, ratios = reinforce(trial)
        return Design({**design.chosen, **layouts}, *governing(trial.ratios() | ratios))

    def cracked_model(self, parameters: Parameters, loading: Loading, design: Design) -> Model:
        """It has the periods of the frame with hinges, and needs no bars."""
        material = self.material(parameters).cracked(ACI_CRACKING)
        lines = (parameters.cross_bays or 0) + 1
        line = members_of(self.bars(parameters), design.chosen, parameters, material, loading)
        return Model(*loading.storeys, line).stiffened(lines)

    def yielding_model(self, parameters: Parameters, loading: Loading, design: Design) -> Model:
        material = self.material(parameters)
        if parameters.member_model == "hinge":  # fibres crack by themselves
            material = material.cracked(ACI_CRACKING)
        line = members_of(self.bars(parameters), design.chosen, parameters, material, loading)
        return hinged_model(parameters, loading, fibre_frame_of(parameters, design), line)


def _take_bars(sections: Sequence[Section], parameters: Parameters) -> bool:
    return all(
        len(s.strips) == 1 and min(s.strips[0][2], 2 * s.strips[0][1]) > 2 * parameters.bar_cover
        for s in sections
    )


RC_FRAME = ConcreteFrame(
    name="rc_frame",
    revision=3,
    declares=(Concrete, Reinforcement, YieldingFrame, Hardening),
    candidates={"columns": concrete_column_candidates, "beams": concrete_beam_candidates},
    rules=rules,
    material=Material.concrete,
)
