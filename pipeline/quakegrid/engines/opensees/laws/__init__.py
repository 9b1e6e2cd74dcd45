"""The fuses' laws as OpenSees materials. To add one, write its `Recipe` and list it here."""

from quakegrid.engines.opensees.laws import (
    buckling_material,
    kinematic_material,
    outside_material,
    tension_only_material,
)
from quakegrid.engines.opensees.laws.recipe import Recipe
from quakegrid.model import Buckling, Kinematic, Law, TensionOnly

OPENSEES_LAWS: dict[type[Law], Recipe] = {
    Kinematic: kinematic_material.RECIPE,
    Buckling: buckling_material.RECIPE,
    TensionOnly: tension_only_material.RECIPE,
}


def has_recipe(law: type) -> bool:
    """Whether a class is a listed law, or a law that brings its own material."""
    return law in OPENSEES_LAWS or (issubclass(law, Law) and law.brings_material())


def recipe_for(law: Law) -> Recipe:
    """That of a law whose class `has_recipe`."""
    return outside_material.RECIPE if law.brings_material() else OPENSEES_LAWS[type(law)]
