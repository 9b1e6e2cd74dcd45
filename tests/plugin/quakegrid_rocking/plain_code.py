"""A made-up code, with a parameter of its own."""

from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from quakegrid.extend import (
    Code,
    G,
    Quantity,
    RecordRule,
    SystemFactors,
    listed_factors,
    power_pattern,
    setting,
)

FACTORS = {"rocking": {"special": SystemFactors(5, 2, 5, 50, 0.05, 0.75)}}


@dataclass(frozen=True)
class Corner:
    corner_period: float = setting(Quantity("s", "0.6 s"), "where the spectrum starts to fall", 0.6)


class PlainCode(Code):
    name = "plain"
    revision = 1
    declares = (Corner,)
    soils = MappingProxyType({})
    scaling = RecordRule((0.2, 1.5), level=1.0, pair_level=1.3, pairs="srss")
    strength_factor = 1.0
    diaphragm_bounds = (0.5, 1.0)

    def factors(self, structure, ductility_class):
        return listed_factors(self.name, FACTORS, structure, ductility_class)

    def spectrum(self, site, periods):
        corner = site.value("corner_period")
        return 2.5 * site.pga * G * corner / np.maximum(periods, corner)

    def design_period(self, site, factors, height, period):
        return period

    def base_shear_coefficient(self, site, factors, period, storeys):
        return float(site.spectrum(period)) / G / factors.reduction

    def force_pattern(self, masses, levels, period):
        return power_pattern(masses, levels, period)

    def drift_limit(self, site, storeys, period):
        return 0.02

    def stability_limit(self, factors):
        return 0.25
