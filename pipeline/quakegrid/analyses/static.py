"""The equivalent static method."""

from dataclasses import dataclass

import numpy as np

from quakegrid.analyses.analysis import Analysis, Load, NoOptions
from quakegrid.buildings import Building
from quakegrid.model import storey_drifts
from quakegrid.outcomes import Outcome, Output
from quakegrid.parameters import each
from quakegrid.parameters.kinds import Numbers, Quantity, setting


@dataclass(frozen=True)
class GivenForces:
    """In place of the code's."""

    storey_forces: Numbers | None = setting(
        Quantity("N", "100 kN", low=float("-inf")),
        "lateral floor forces for `static` and `diaphragm`; by default the code's",
        per="storey",
    )


def static_forces(building: Building, period: float) -> np.ndarray:
    """The floor forces that were given, or else the code's."""
    given = building.parameters.storey_forces
    if given is None:
        return building.loading.design_forces(period)
    return np.array(each(given, building.model.storeys))


def _run(building: Building, load: Load, options: NoOptions) -> Outcome:
    solver, loading = load(building.model), building.loading
    period = float(solver.modes.periods[0])
    sways = np.linalg.solve(solver.stiffness, static_forces(building, period))
    return Outcome(
        {
            "V_static": loading.site.spectrum(period) * loading.masses.sum(),
            "V_code": loading.design_forces(period).sum(),
            "static_displacement": sways,
            "static_drift": storey_drifts(sways) / loading.heights,
        }
    )


STATIC = Analysis(
    name="static",
    revision=1,
    summary="First-order sway under the code's forces or `storey_forces`, without gravity.",
    outputs=(
        Output("V_static", "N", "elastic base shear, Sa(T₁) times the mass"),
        Output("V_code", "N", "design base shear", headline=True),
        Output("static_displacement", "m", "floor sway under the static forces", ("storey",)),
        Output("static_drift", "1", "drift ratio under the static forces", ("storey",)),
    ),
    run=_run,
    declares=(GivenForces,),
)
