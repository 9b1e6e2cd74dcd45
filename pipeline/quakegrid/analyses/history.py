"""Response histories, linear or nonlinear."""

from dataclasses import dataclass, replace

import numpy as np

from quakegrid.analyses import floor_history
from quakegrid.analyses.analysis import DAMPING, Analysis, Load, Needs, UnderMotion, nonlinear_needs
from quakegrid.analyses.yielding import FuseRating, standing, yield_drifts
from quakegrid.buildings import Building
from quakegrid.engines import Response
from quakegrid.engines.stepping import converged_response, response_at
from quakegrid.model import Model
from quakegrid.motions import Motion
from quakegrid.outcomes import Outcome, Output, Status
from quakegrid.parameters import setting
from quakegrid.parameters.kinds import Flag, Quantity


@dataclass(frozen=True)
class Options:
    linear: bool = setting(Flag(), "elastic and first order, without gravity or collapse", False)
    accelerations: bool = setting(
        Flag(), "give `peak_acceleration`, which needs a shorter time step than the rest", True
    )
    time_step: float | None = setting(
        Quantity("s", "0.002 s", low=1e-5, high=0.1, closed=True),
        "the longest time step, in place of one that is halved until the peaks converge",
    )


def _needs(options: Options) -> Needs:
    histories = 5 if options.accelerations else 2
    if options.linear:
        return Needs(DAMPING | {"column_interaction"}, records=True, histories=histories)
    return replace(nonlinear_needs(histories), pairs=True, fibre_frame=True)


def _run(building: Building, load: Load, options: Options) -> UnderMotion:
    if options.linear and building.model.space is not None:
        return floor_history.floor_history(building, load)
    if options.linear:
        subject, model = building, elastic_model(building)
    else:
        subject = standing(building)
        model = fibre_frame_model(building) if building.model.space else subject.model
    solver, rating, first_yield = load(model), FuseRating(subject), yield_drifts(subject)
    heights = building.loading.heights
    period = shaken_period(building, options.linear)

    def under(motion: Motion) -> Outcome:
        shaking = motion.both_ways if model.fibre_frame else motion.ground
        ground, dt = shaking(period), motion.record.dt
        if options.time_step is None:
            response = converged_response(solver, ground, dt, options.accelerations)
        else:
            response = response_at(solver, ground, dt, options.time_step)
        if response.collapsed:
            return collapse(response, model.collapse_drift)
        displacement, drift, shear, acceleration = response.peaks
        ductility = drift / first_yield
        values = {
            "peak_displacement": displacement,
            "peak_drift": drift / heights,
            "residual_drift": np.abs(response.residual_drift) / heights,
            "peak_shear": shear,
            "ductility": ductility,
            "fuse_ductility": rating.ductility(response.fuse_deformation),
            "peak_base_shear": shear[0],
            "peak_ductility": ductility.max(),
            "history_step": response.step,
            "energy_error": response.energy_error,
        }
        if options.accelerations:
            values["peak_acceleration"] = acceleration
        if response.drift_across is not None:
            values["peak_drift_across"] = response.drift_across / heights
        elif not options.linear:
            values["performance_level"] = rating.performance_level(response.fuse_deformation)
        return Outcome(values)

    return under


def shaken_period(building: Building, linear: bool) -> float:
    return building.period if linear else building.cracked_period


def elastic_model(building: Building) -> Model:
    return replace(building.model.first_order().linearised(), yields=False)


def fibre_frame_model(building: Building) -> Model:
    """A concrete frame in 3D, as fibres."""
    model = building.yielding_model()
    assert model is not None
    return replace(model, fibre=True)


def collapse(response: Response, limit: float) -> Outcome:
    time = response.collapse_time
    reason = (
        f"a storey's drift passed {limit:g} at {time:.2f} s" if time else "gravity alone topples it"
    )
    return Outcome(
        {"collapse_time": time, "performance_level": "collapse"}, Status.COLLAPSE, reason
    )


HISTORY = Analysis(
    name="history",
    revision=2,
    summary="The response to each record, and to one first period of free vibration after it.",
    outputs=(
        Output("peak_displacement", "m", "peak floor sway relative to the ground", ("storey",)),
        Output("peak_drift", "1", "peak drift ratio", ("storey",), headline=True),
        Output("residual_drift", "1", "size of the drift ratio at rest", ("storey",)),
        Output("peak_shear", "N", "peak storey shear, without damping forces", ("storey",)),
        Output("peak_acceleration", "m/s2", "peak total floor acceleration", ("storey",)),
        Output("ductility", "1", "peak drift over yield drift", ("storey",)),
        Output("fuse_ductility", "1", "worst fuse's deformation over its yield one", ("storey",)),
        Output("peak_base_shear", "N", "peak shear of the first storey"),
        Output("peak_ductility", "1", "largest storey ductility", headline=True),
        Output("performance_level", "", "FEMA 356: IO, LS, CP, beyond CP or collapse", text=True),
        Output("collapse_time", "s", "time at which a storey passed the collapse drift"),
        Output("history_step", "s", "time step used"),
        Output("energy_error", "1", "energy unaccounted for, over the input (native engine)"),
        Output("peak_drift_across", "1", "in 3D: along the second component", ("storey",)),
        *floor_history.OUTPUTS,
    ),
    run=_run,
    needs=_needs,
    options=Options,
)
