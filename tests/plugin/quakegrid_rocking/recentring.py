"""A law that brings only its OpenSees material."""

from dataclasses import dataclass

from quakegrid.extend import Affects, Law, Quantity, setting

POST_UPLIFT = 0.05  # of the elastic stiffness


@dataclass(frozen=True)
class Dissipation:
    flag_height: float = setting(
        Quantity(example="0.5", high=1),
        "height of the loop over the uplift force",
        0.5,
        affects=Affects.LAW,
    )


@dataclass(frozen=True)
class Recentring(Law):
    height: float

    declares = (Dissipation,)

    def opensees_material(self, material, stiffness):
        return material(
            "SelfCentering", stiffness, POST_UPLIFT * stiffness, self.strength, self.height
        )
