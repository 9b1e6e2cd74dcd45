"""The parameters of a site, whatever its code."""

from dataclasses import dataclass

from quakegrid.codes.table import SpectrumTable
from quakegrid.parameters import PARAMETERS
from quakegrid.parameters.kinds import Assumed, Choice, Quantity, Spectrum, setting

ROMAN_SOILS = ("I", "II", "III", "IV")
SOIL = Choice((*ROMAN_SOILS, "A", "B", "C", "D", "E"), numbered=len(ROMAN_SOILS))


@dataclass(frozen=True)
class Hazard:
    """Where a building stands, and under which code."""

    code: str = setting(Choice(), "design code", "std2800_4")
    soil: str = setting(SOIL, "site class; letters are those of `asce7_16` or `ec8`", "II")
    pga: float = setting(
        Quantity("g", "0.35 g", high=3),
        "design acceleration; if it is not given, a `site_spectrum` has its own",
        Assumed(0.35, gives_way_to="site_spectrum"),
    )
    importance: float = setting(Quantity(example="1.2", high=5), "importance factor", 1.0)
    site_spectrum: SpectrumTable | None = setting(Spectrum(), "in place of the code's spectrum")


PARAMETERS.gather("the site", (Hazard,))
