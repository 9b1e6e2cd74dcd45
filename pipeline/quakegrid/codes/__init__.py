"""Design codes: spectra, lateral forces, member strengths and acceptance limits."""

from quakegrid.codes.asce7 import Asce7
from quakegrid.codes.code import Code, Site, SystemFactors
from quakegrid.codes.eurocode8 import Eurocode8
from quakegrid.codes.std2800 import Standard2800
from quakegrid.codes.std2800_3 import Standard2800Third
from quakegrid.runtime.registry import Registry

CODES: Registry[Code] = Registry(Standard2800(), Standard2800Third(), Asce7(), Eurocode8())

__all__ = ["CODES", "Code", "Site", "SystemFactors"]
