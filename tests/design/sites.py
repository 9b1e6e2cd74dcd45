"""Sites and loadings for the worked examples."""

from quakegrid.buildings.loading import Loading
from quakegrid.codes import site_of
from quakegrid.codes.provisions import Arrangement
from quakegrid.codes.table import SpectrumTable
from quakegrid.parameters import Parameters

G = 9.80665
FOOT = 0.3048

LOW_SITE = SpectrumTable(
    "low", (0, 0.1, 0.4, 1, 2), tuple(G * sa for sa in (0.04, 0.10, 0.10, 0.04, 0.02))
)


def site(code, **values):
    return site_of(Parameters(code=code, **values))


def loading(structure="mrf", **values):
    return Loading.of(Parameters(**values), structure)


def coefficient(place, structure, ductility_class, height, period, storeys=5):
    """The base shear over the weight, at the period that the code allows."""
    code = place.code
    factors = code.factors(structure, ductility_class)
    allowed = code.design_period(place, factors, height, period)
    return code.base_shear_coefficient(place, factors, allowed, storeys)


def cautions(place, structure="mrf", ductility_class="special", storeys=3, height=9.0):
    return list(
        place.code.cautions(place, Arrangement(structure, ductility_class, storeys, height))
    )
