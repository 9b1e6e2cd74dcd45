"""Natural periods and mode shapes."""

import numpy as np

from quakegrid.analyses.analysis import Analysis, LoadAny, Needs, NoOptions
from quakegrid.buildings import Structure
from quakegrid.outcomes import Outcome, Output


def _run(structure: Structure, load: LoadAny, options: NoOptions) -> Outcome:
    modes = load(structure.model).modes
    # A user's model may have more, such as modes that mostly twist it.
    kept = slice(len(modes.masses))
    shapes = modes.shapes[:, kept]
    return Outcome(
        {
            "T_1": modes.periods[0],
            "modal_period": modes.periods[kept],
            "mass_ratio": modes.participation[kept] ** 2 / modes.masses.sum(),
            "mode_shape": shapes / np.abs(shapes).max(axis=0),
        }
    )


MODAL = Analysis(
    name="modal",
    revision=1,
    summary="Every first-order elastic mode.",
    outputs=(
        Output("T_1", "s", "first period", headline=True),
        Output("modal_period", "s", "natural period", ("mode",)),
        Output("mass_ratio", "1", "effective modal mass over the total", ("mode",)),
        Output("mode_shape", "1", "floor sway over the largest, roof positive", ("storey", "mode")),
    ),
    run=_run,
    needs=lambda options: Needs(design=False, site=False),
)
