"""The laws of fuses, as data. Each engine has a module of its own for each law that it knows."""

from quakegrid.model.laws.buckling import Buckling
from quakegrid.model.laws.kinematic import Kinematic
from quakegrid.model.laws.law import Law, MakeMaterial
from quakegrid.model.laws.tension_only import TensionOnly

__all__ = ["Buckling", "Kinematic", "Law", "MakeMaterial", "TensionOnly"]
