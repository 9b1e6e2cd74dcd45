"""A system with two parameters of its own."""

from dataclasses import dataclass

from quakegrid.extend import (
    Design,
    Fuse,
    Model,
    Output,
    Place,
    Quantity,
    System,
    governing,
    setting,
    storey_shears,
)
from quakegrid_rocking.recentring import Recentring


@dataclass(frozen=True)
class Uplift:
    uplift_factor: float = setting(Quantity(example="1.2"), "uplift shear over the design one", 1.0)
    uplift_sway: float = setting(Quantity("m", "10 mm", (1e-4, 1)), "a storey's, at uplift", 0.01)


@dataclass(frozen=True)
class Rocking(System):
    outputs: tuple[Output, ...] = (Output("design_uplift", "N", "shear at uplift", ("storey",)),)

    def design(self, parameters, loading):
        shears = storey_shears(loading.design_forces(loading.empirical_period))
        uplift = parameters.uplift_factor * shears
        return Design({"uplift": tuple(uplift)}, *governing({"uplift": shears / uplift}))

    def model(self, parameters, loading, design):
        springs = []
        fuses = []
        for index, uplift in enumerate(design.chosen["uplift"]):
            springs.append(uplift / parameters.uplift_sway)
            law = Recentring(uplift, parameters.flag_height)
            fuses.append(Fuse(Place.SPRING, index, index + 1, law, springs[-1]))
        return Model(*loading.storeys, springs=tuple(springs), fuses=tuple(fuses))


ROCKING = Rocking(name="rocking", revision=1, declares=(Uplift,), laws=(Recentring,))
