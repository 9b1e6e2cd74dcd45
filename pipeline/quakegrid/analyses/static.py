"""The equivalent static method."""

import numpy as np

from quakegrid.analyses.analysis import Analysis, Load, Needs, NoOptions
from quakegrid.buildings import Building
from quakegrid.model import storey_drifts
from quakegrid.outcomes import Outcome, Output
from quakegrid.parameters import each


def _run(building: Building, load: Load, options: NoOptions) -> Outcome:
    solver, loading, given = (
        load(building.model),
        building.loading,
        building.parameters.storey_forces,
    )
    period = float(solver.modes.periods[0])
    code_forces = loading.design_forces(period)
    forces = code_forces if given is None else np.array(each(given, len(code_forces)))
    sways = np.linalg.solve(solver.stiffness, forces)
    return Outcome(
        {
            "V_static": loading.site.spectrum(period) * loading.masses.sum(),
            "V_code": code_forces.sum(),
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
    needs=lambda options: Needs(frozenset({"storey_forces"})),
)
