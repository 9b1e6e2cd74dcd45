"""Concrete walls in a concrete frame. The walls are given; the frame is sized around them."""

from dataclasses import dataclass, replace

import numpy as np

from quakegrid.buildings.concrete.checks import shear_stress_limit
from quakegrid.buildings.concrete.frame import RC_FRAME
from quakegrid.buildings.frames.layout import braced_bays
from quakegrid.buildings.frames.space import braced_lines
from quakegrid.buildings.frames.system import FrameSystem
from quakegrid.buildings.loading import Loading, governing
from quakegrid.buildings.system import Design
from quakegrid.engines.native import NativeSolver
from quakegrid.model import storey_drifts, storey_shears
from quakegrid.parameters import Parameters, each

_FRAME_SHARE = 0.25  # of the seismic forces, as in a dual system
_CHECKING_MESH = 1.5  # m; the checks need only the walls' overall stiffness


@dataclass(frozen=True)
class WallSystem(FrameSystem):
    def design(self, parameters: Parameters, loading: Loading) -> Design:
        share = _FRAME_SHARE / ((parameters.cross_bays or 1) + 1)
        frame = self.size_line(replace(parameters, drift_check=False), loading, share)
        coarse = replace(parameters, mesh_size=_CHECKING_MESH, joists="none")
        solver = NativeSolver(self.model(coarse, loading, frame))
        forces = loading.design_forces(float(solver.modes.periods[0]))
        shears, drifts = (
            storey_shears(forces),
            storey_drifts(np.linalg.solve(solver.stiffness, forces)),
        )
        allowances = loading.drift_allowances(shears, parameters.drift_check)
        ratios = {check: drifts / allowed for check, allowed in allowances.items()}
        widths = each(parameters.bay_width, parameters.bays)
        length = len(braced_lines(parameters)) * sum(widths[b - 1] for b in braced_bays(parameters))
        area = length * np.array(each(parameters.wall_thickness, parameters.storeys))
        factored = loading.site.code.strength_factor * shears
        ratios["wall shear"] = factored / area / shear_stress_limit(parameters.concrete_strength)
        return Design(frame.chosen, *max((frame.ratio, frame.check), governing(ratios)))


RC_WALL = WallSystem(
    name="rc_wall",
    revision=1,
    behaviour=frozenset(),
    ladders=RC_FRAME.ladders,
    rules=RC_FRAME.rules,
    material=RC_FRAME.material,
    own_parameters=RC_FRAME.own_parameters | {"braced_bays", "wall_thickness"},
    planar=False,
    walls=True,
)
