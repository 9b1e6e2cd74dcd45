"""The parameters of a variant, and the kinds of value that parameters and options take."""

from quakegrid.parameters.kinds import Setting, setting, settings_of
from quakegrid.parameters.table import PARAMETERS, Parameters, each

__all__ = ["PARAMETERS", "Parameters", "Setting", "each", "setting", "settings_of"]
