"""A rectangular concrete wall, bent in its own plane."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quakegrid.sections.reinforced import BLOCK_STRESS, Reinforced, block_share

CRUSHING_STRAIN = 0.003
"""Of the concrete, at the nominal strength (ACI 318-14, 22.2.2.1)."""

_WEB_LAYERS = 20
_NEUTRAL_AXES = np.geomspace(1e-3, 30, 400)  # over the length


class Interaction(NamedTuple):
    """Nominal strengths, from pure tension to pure compression."""

    compression: np.ndarray
    moment: np.ndarray
    bar_strain: np.ndarray
    """The tension in the outermost bars."""


@dataclass(frozen=True)
class WallSection(Reinforced):
    """Its `depth` is the wall's length, and its `layout` the bars at each end, in two curtains."""

    boundary: float
    """The length at each end over which those bars are spread."""
    web_ratio: float
    """The vertical steel between the two ends, over the concrete there."""
    confined: bool
    """Hoops hold the concrete of the ends."""

    @cached_property
    def bars(self) -> np.ndarray:
        """A pair of bars is one, on the middle plane. The web's steel is in equal layers."""
        edge = self.depth / 2
        end = np.linspace(edge - self.boundary + self.cover, edge - self.cover, self._pairs)
        web = self.web_length * ((np.arange(_WEB_LAYERS) + 0.5) / _WEB_LAYERS - 0.5)
        levels = np.concatenate([-end[::-1], web, end])
        return np.column_stack([levels, np.zeros_like(levels)])

    @property
    def bar_areas(self) -> np.ndarray:
        end = np.full(self._pairs, self.boundary_steel / self._pairs)
        layer = self.web_ratio * self.width * self.web_length / _WEB_LAYERS
        return np.concatenate([end, np.full(_WEB_LAYERS, layer), end])

    @property
    def web_length(self) -> float:
        return self.depth - 2 * self.boundary

    @property
    def boundary_steel(self) -> float:
        """The area at one end."""
        ((count, area),) = self.groups
        return count * area

    @property
    def steel_area(self) -> float:
        return float(self.bar_areas.sum())

    @cached_property
    def interaction(self) -> Interaction:
        """From plane sections and the stress block (ACI 318-14, 22.2)."""
        levels = self.bars[:, 0]
        axis = self.depth * _NEUTRAL_AXES
        block = np.minimum(block_share(self.concrete_strength) * axis, self.depth)
        stress = BLOCK_STRESS * self.concrete_strength
        from_edge = self.depth / 2 - levels[:, None]
        strains = CRUSHING_STRAIN * (1 - from_edge / axis)
        stresses = (self.bar_modulus * strains).clip(-self.bar_stress, self.bar_stress)
        stresses -= stress * (from_edge < block)
        areas = self.bar_areas
        in_block = stress * self.width * block
        return Interaction(
            np.maximum.accumulate(in_block + areas @ stresses),
            in_block * (self.depth - block) / 2 + (areas * levels) @ stresses,
            -strains[0],
        )

    @cached_property
    def _interaction(self) -> tuple[np.ndarray, np.ndarray]:
        return self.interaction.compression, self.interaction.moment

    @property
    def _pairs(self) -> int:
        return self.groups[0][0] // 2
