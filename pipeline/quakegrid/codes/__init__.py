"""Design codes: spectra, lateral forces, member strengths and acceptance limits."""

from quakegrid.codes.code import Code, Site, SystemFactors
from quakegrid.codes.std2800 import Standard2800
from quakegrid.codes.std2800_3 import Standard2800Third
from quakegrid.registry import Registry

CODES: Registry[Code] = Registry(Standard2800(), Standard2800Third())

__all__ = ["CODES", "Code", "Site", "SystemFactors"]
