"""Concrete walls in a concrete frame. The walls are given; the frame is sized around them."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from quakegrid.buildings.concrete.bars import BarSteel
from quakegrid.buildings.concrete.frame import RC_FRAME
from quakegrid.buildings.frames.framing import BracedBays, Concrete
from quakegrid.buildings.frames.layout import braced_bays
from quakegrid.buildings.frames.space import braced_lines, space_of
from quakegrid.buildings.frames.system import FrameSystem, design_of
from quakegrid.buildings.loading import Loading, governing
from quakegrid.buildings.system import Design
from quakegrid.codes.concrete import wall_shear_limit
from quakegrid.codes.provisions import Arrangement
from quakegrid.model import Model
from quakegrid.parameters import Parameters, each
from quakegrid.parameters.kinds import THICKNESS, Numbers, setting
from quakegrid.runtime.former_names import formerly

_FRAME_SHARE = 0.25  # of the seismic forces, as in a dual system
_CHECKING_MESH = 1.5  # m; the checks need only the walls' overall stiffness


@dataclass(frozen=True)
class Walls:
    """They are not designed."""

    wall_thickness: Numbers = setting(THICKNESS, "of concrete walls", 0.25, "storey")


@formerly(ladders="candidates")
@dataclass(frozen=True)
class WallSystem(FrameSystem):
    def arrangement(self, parameters: Parameters) -> Arrangement:
        """A wall counts as a bay for each storey height of its length (ASCE 7-16, 12.3.4.2)."""
        lengths = _wall_lengths(parameters)
        return replace(
            super().arrangement(parameters),
            bays=sum(lengths) / max(each(parameters.storey_height, 1)),
            walls=lengths * len(set(braced_lines(parameters))),
        )

    def design(self, parameters: Parameters, loading: Loading) -> Design:
        unchecked = parameters.changed(drift_check=False)
        frame = design_of(self.sized(unchecked, loading, _FRAME_SHARE))
        coarse = parameters.changed(mesh_size=_CHECKING_MESH, joists="none")
        material = self.design_material(parameters, loading)
        space = space_of(coarse, loading, frame.chosen, material, pinned=False, walls=True)
        model = Model(*loading.storeys, space=space)
        shears, ratios = loading.checked_drifts(model, parameters.drift_check)
        length = sum(self.arrangement(parameters).walls)
        area = length * np.array(each(parameters.wall_thickness, parameters.storeys))
        factored = loading.strength_factor * shears
        ratios["wall shear"] = factored / area / wall_shear_limit(parameters.concrete_strength)
        return Design(frame.chosen, *max((frame.ratio, frame.check), governing(ratios)))


def _wall_lengths(parameters: Parameters) -> tuple[float, ...]:
    """Of one frame line. Walls in neighbouring bays are one."""
    widths = each(parameters.bay_width, parameters.bays)
    runs = groupby(range(parameters.bays), key=lambda bay: bay + 1 in braced_bays(parameters))
    return tuple(sum(widths[bay] for bay in run) for walled, run in runs if walled)


RC_WALL = WallSystem(
    name="rc_wall",
    revision=2,
    declares=(Concrete, BarSteel, BracedBays, Walls),
    candidates=RC_FRAME.candidates,
    rules=RC_FRAME.rules,
    material=RC_FRAME.material,
    planar=False,
    walls=True,
)
