"""The frames and the motions that the benchmarks share."""

from pathlib import Path

import numpy as np

from quakegrid.buildings import SYSTEMS, build
from quakegrid.codes import site_of
from quakegrid.motions.synthetic import Synthetic
from quakegrid.parameters import Parameters

DT, STEPS, MOTIONS = 0.01, 3000, 4
SCALES = (0.9, 1.1)  # of motions that fit the design spectrum


def frame(system, storeys, bays):
    """The `fixed` section of a frame with 20 t a floor for each bay.

    The lowest braced frames get 100 t, or their smallest possible members would hardly yield.
    """
    mass = 100e3 if storeys == 3 and system != "mrf" else 20e3 * bays
    fixed = {"system": system, "storeys": storeys, "bays": bays, "floor_mass": mass}
    return fixed | ({"braced_bays": (2, 4)} if bays == 5 and system != "mrf" else {})


def designed(fixed):
    return build(SYSTEMS[fixed["system"]], Parameters(**fixed))


def motion(number):
    """A synthetic motion for the default site, stretched to 3,000 steps."""
    samples = Synthetic(1, number).at(site_of(Parameters())).acceleration
    return np.interp(np.linspace(0, 1, STEPS + 1), np.linspace(0, 1, len(samples)), samples)


def write_motions(folder: Path):
    folder.mkdir()
    for number in range(1, MOTIONS + 1):
        np.savetxt(folder / f"motion-{number}.txt", motion(number))


def study(fixed, motions: Path, histories, accelerations):
    scales = {"from": SCALES[0], "to": SCALES[1], "count": max(2, round(histories / MOTIONS))}
    return {
        "fixed": fixed,
        "records": {"files": str(motions), "dt": DT, "units": "m/s2", "scale": scales},
        "analyses": {"history": {"accelerations": accelerations}},
    }
