"""The parameters that give a building its plan and its masses."""

from dataclasses import dataclass, replace

from quakegrid.parameters import Parameters
from quakegrid.parameters.kinds import LENGTH, MASS, Count, Numbers, Quantity, setting

_WIDTH = replace(LENGTH, example="6 m", usual=(0.5, 15))


@dataclass(frozen=True)
class Bays:
    """Of one frame line."""

    bays: int = setting(Count(50), "bays along the shaking", 1)
    bay_width: Numbers = setting(_WIDTH, "bay width", 6.0, "bay")


@dataclass(frozen=True)
class CrossBays:
    """The width of the floor."""

    cross_bay_width: Numbers = setting(
        _WIDTH,
        "width of those bays, or of a planar frame's strip of floor",
        6.0,
        "cross bay",
    )


@dataclass(frozen=True)
class FloorMass:
    """Where the masses are given."""

    floor_mass: Numbers | None = setting(
        MASS, "all of a floor's seismic mass; by default from `floor_load`", per="storey"
    )

    @staticmethod
    def applies(parameters: Parameters) -> bool:
        return parameters.floor_mass is not None


@dataclass(frozen=True)
class FloorLoad(CrossBays, Bays):
    """Where the masses follow from the plan."""

    floor_load: Numbers = setting(
        Quantity("Pa", "7 kPa", (1e3, 1e5)), "seismic weight per floor area", 7e3, "storey"
    )

    @staticmethod
    def applies(parameters: Parameters) -> bool:
        return parameters.floor_mass is None
