"""The concrete moment frame."""

from quakegrid.buildings.concrete.checks import rules
from quakegrid.buildings.frames.layout import Material
from quakegrid.buildings.frames.system import FrameSystem
from quakegrid.sections.ladders import concrete_beam_ladder, concrete_column_ladder

RC_FRAME = FrameSystem(
    name="rc_frame",
    revision=1,
    behaviour=frozenset(),
    ladders={"columns": concrete_column_ladder, "beams": concrete_beam_ladder},
    rules=rules,
    material=Material.concrete,
    own_parameters=frozenset({"concrete_modulus", "concrete_strength", "cracking"}),
)
