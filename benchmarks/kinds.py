"""`make bench`: each kind of building beside its plain OpenSeesPy script.

Name kinds to run only those.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import plain_opensees
import plain_wall
import quakegrid
from commands import in_python, one_core
from tables import row, table
from workloads import DT, designed, fitted, motion

FRAME = {"storeys": 10, "bays": 3, "floor_mass": 60e3}
KINDS = {
    "moment frame": {"system": "mrf"},
    "restrained braces": {"system": "brbf"},
    "dual, braced": {"system": "cbf", "dual": True},
    "dual, eccentric": {"system": "ebf", "dual": True},
    "dual, plates": {"system": "spsw", "dual": True},
    "concrete wall": {"system": "rc_wall", "wall_model": "planar"},
    "dual, wall": {"system": "rc_wall", "dual": True},
    "infills": {"system": "mrf", "infilled_bays": (1, 3), "open_storeys": 1},
    "linear dampers": {"system": "mrf", "added_damping": 0.15},
    "nonlinear dampers": {"system": "mrf", "added_damping": 0.15, "damper_exponent": 0.4},
    "lead-rubber": {"system": "mrf", "isolator": "bilinear"},
    "pendulum": {"system": "mrf", "isolator": "pendulum"},
    "soft storey": {"system": "mrf", "stiffness_factor": 0.6},
    "setback": {"system": "mrf", "setback_storey": 6, "setback_bays": 1},
}
HISTORIES = 300


def kinds(scratch, names):
    """Through `quakegrid.run` on one core: parsing, design, scheduling and storage count."""
    table("kind", "script, s", "quakegrid, ms", "ratio", "sway over the script's", "worker, MB")
    motions = fitted(scratch)
    for name in names:
        fixed = FRAME | KINDS[name]
        in_python(scratch, motions.study(fixed | {"storeys": 6}, 1))  # compiles its kernels
        plates = fixed["system"] == "spsw"
        timed, results = in_python(scratch, motions.study(fixed, 24 if plates else HISTORIES))
        assert (results.status_history == "ok").all()
        script = plain_wall if fixed["system"] == "rc_wall" else plain_opensees
        first = results.isel(scale=0, record=0)
        ground = float(first.record_scale) * motion(1)
        solver = "SparseSYM" if plates else "BandGeneral"  # its band is wide
        seconds, roof = script.timed_history(designed(fixed).nonlinear_model(), ground, DT, solver)
        ours = float(first.get("peak_isolator_displacement", first.peak_displacement[-1]))
        each = timed.seconds / timed.cases
        row(name, seconds, 1e3 * each, seconds / each, ours / roof, timed.worker)


if __name__ == "__main__":
    warnings.simplefilter("ignore", quakegrid.StudyWarning)
    with tempfile.TemporaryDirectory() as folder, one_core():
        kinds(Path(folder), sys.argv[1:] or KINDS)
