"""Choose the records that best fit each site's spectrum."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from quakegrid.codes import CODES, Hazard, Site, code_reads, site_of
from quakegrid.codes.hazard import ROMAN_SOILS
from quakegrid.motions import Record
from quakegrid.motions.scaling import FIT_BAND, spectral_fits
from quakegrid.parameters import Parameters, names_of
from quakegrid.parameters.kinds import PERIOD
from quakegrid.study.expansion.grid import Grid, Unusable
from quakegrid.study.reading.doubts import refuse_bare_beside_unit
from quakegrid.study.reading.outline import SelectionOutline
from quakegrid.study.reading.quantities import read_quantity
from quakegrid.study.reading.values import label

_MOST_SITES = 1000


@dataclass(frozen=True)
class Selection:
    count: int
    band: tuple[float, float]
    largest_factor: float

    def best(self, records: Mapping[int, Record], site: Site) -> dict[int, tuple[float, float]]:
        """The factor and the misfit of each chosen record, from the best down."""
        factors, misfits = spectral_fits(list(records.values()), site, self.band)
        fits = dict(zip(records, zip(factors.tolist(), misfits.tolist(), strict=True), strict=True))
        allowed = [i for i, (f, _) in fits.items() if max(f, 1 / f) <= self.largest_factor]
        if len(allowed) < self.count:
            raise ValueError(
                f"asks for {self.count} records, but only {len(allowed)} suit soil {site.soil}; "
                "add records, or lower `count`"
            )
        return {i: fits[i] for i in sorted(allowed, key=lambda i: fits[i][1])[: self.count]}


def read_selection(outline: SelectionOutline) -> Selection:
    refuse_bare_beside_unit(PERIOD, outline.periods or ())
    low, high = (read_quantity(period, PERIOD) for period in outline.periods or FIT_BAND)
    if low >= high:
        raise ValueError("`periods` go from the shorter to the longer; swap them")
    return Selection(outline.count, (low, high), outline.largest_factor or math.inf)


def sites_of(grid: Grid, most: int = _MOST_SITES) -> dict[str, Site]:
    """The grid's distinct sites, by what tells them apart."""
    names = names_of(Hazard).union(*map(code_reads, CODES.values()))
    varied = [
        name for name in (*grid.varied, *grid.derived) if name in names and grid.axes_of([name])
    ]
    sites: dict[str, Site] = {}
    for variant in grid.across(grid.axes_of(names)):
        values = {name: variant[name] for name in names & variant.keys()}
        if any(isinstance(value, Unusable) for value in values.values()):
            continue
        site = site_of(Parameters.of(values))
        if site.roman_soil in ROMAN_SOILS:  # the rest are skipped or refused
            own = (f"{name} {label(values[name])}" for name in varied if name in values)
            sites[", ".join(own) or f"soil {site.soil}"] = site
        if len(sites) > most:
            raise ValueError(f"the grid's sites pass the limit of {most:,}; vary the hazard less")
    return sites
