"""Rules that scale records to a building."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from quakegrid.codes import Site
from quakegrid.motions.record import Record
from quakegrid.units import G

_DAMPING = 0.05
_BAND_POINTS = 120


@dataclass(frozen=True)
class Scaling:
    rule: Literal["factor", "pga", "sa", "code"] = "factor"
    value: float = 1.0
    """The factor, the peak as a ratio to g, or Sa(T₁) in m/s²."""

    def factor(self, record: Record, suite: Iterable[Record], site: Site, period: float) -> float:
        """The factor on one `record` of the `suite` that a building of this first period gets."""
        match self.rule:
            case "factor":
                return self.value
            case "pga":
                return self.value * G / record.peak
            case "sa":
                return self.value / first_mode_intensity(record, period)
            case "code":
                return _common_peak(tuple(suite), site, period) / record.peak


def first_mode_intensity(record: Record, period: float) -> float:
    """Sa(T₁) at 5% damping."""
    from quakegrid.motions.spectra import pseudo_acceleration

    return float(pseudo_acceleration(record, period, _DAMPING)[0])


@lru_cache(maxsize=16)
def _common_peak(suite: tuple[Record, ...], site: Site, period: float) -> float:
    """The least peak that lifts the suite's mean spectrum to the site's over the code's band."""
    from quakegrid.motions.spectra import pseudo_acceleration

    low, high = site.code.scaling_band
    periods = np.geomspace(low * period, high * period, _BAND_POINTS)
    shapes = [pseudo_acceleration(record, periods, _DAMPING) / record.peak for record in suite]
    return float(np.max(site.spectrum(periods) / np.mean(shapes, axis=0)))
