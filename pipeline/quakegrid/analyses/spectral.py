"""Response spectrum analysis, from every mode."""

from dataclasses import dataclass

import numpy as np

from quakegrid.analyses.analysis import DAMPING, Analysis, LoadAny, Needs, UnderMotion
from quakegrid.buildings import Structure
from quakegrid.model import storey_drifts, storey_shears
from quakegrid.motions import Motion
from quakegrid.outcomes import Outcome, Output
from quakegrid.parameters import setting
from quakegrid.parameters.kinds import Choice


@dataclass(frozen=True)
class Options:
    spectrum: str = setting(
        Choice(("code", "records")),
        "the site's 5% spectrum, or each record's own at the modes' damping",
        "code",
    )


def _needs(options: Options) -> Needs:
    records = options.spectrum == "records"
    return Needs(DAMPING, records=records, design=False, site=not records)


def _run(structure: Structure, load: LoadAny, options: Options) -> Outcome | UnderMotion:
    solver = load(structure.model)
    modes = solver.modes
    ratios = solver.damping_ratios
    correlation = modal_correlation(modes.frequencies, ratios)
    shapes = modes.shapes * modes.participation
    unit_shears = storey_shears(modes.inertia * modes.participation)
    unit_drifts = storey_drifts(shapes) / modes.frequencies**2 / structure.heights[:, None]

    def combined(spectrum: np.ndarray) -> Outcome:
        modal_shears = unit_shears[0] * spectrum
        base_shear = np.linalg.norm(modal_shears)
        return Outcome(
            {
                "V_spectral": base_shear,
                "V_spectral_cqc": np.sqrt(modal_shears @ correlation @ modal_shears),
                # Salimi Moghaddam and Mohebkhah (2021), Eq. 4.
                "M_v": base_shear / (spectrum[0] * modes.masses.sum()),
                "M_v_first_mode": base_shear / modal_shears[0],
                "spectral_drift": np.linalg.norm(unit_drifts * spectrum, axis=1),
                "spectral_shear": np.linalg.norm(unit_shears * spectrum, axis=1),
            }
        )

    def under(motion: Motion) -> Outcome:
        from quakegrid.motions.spectra import pseudo_acceleration

        return combined(motion.scale * pseudo_acceleration(motion.record, modes.periods, ratios))

    if options.spectrum == "records":
        return under
    return combined(structure.site.spectrum(modes.periods))


def modal_correlation(frequencies: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    """The CQC coefficients of Der Kiureghian (1981), for unequal damping."""
    beta, first, second = frequencies[:, None] / frequencies, ratios[:, None], ratios
    overlap = 8 * np.sqrt(first * second) * (beta * first + second) * beta**1.5
    spread = (1 - beta**2) ** 2 + 4 * first * second * beta * (1 + beta**2)
    spread += 4 * (first**2 + second**2) * beta**2
    return np.divide(overlap, spread, out=np.ones_like(beta), where=spread > 0)


SPECTRAL = Analysis(
    name="spectral",
    revision=1,
    summary="Elastic response to a spectrum, from every mode.",
    outputs=(
        Output("V_spectral", "N", "base shear, SRSS"),
        Output("V_spectral_cqc", "N", "base shear, CQC"),
        Output("M_v", "1", "V_spectral over Sa(T₁) times the mass", headline=True),
        Output("M_v_first_mode", "1", "V_spectral over the first mode's shear", headline=True),
        Output("spectral_drift", "1", "drift ratio, SRSS", ("storey",)),
        Output("spectral_shear", "N", "storey shear, SRSS", ("storey",)),
    ),
    run=_run,
    needs=_needs,
    options=Options,
)
