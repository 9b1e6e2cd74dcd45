"""Run frame.py as its author would, with no quakegrid: `python alone.py GROUND DT STEP STOREYS`.

GROUND is a file of accelerations in in/s². It prints its results as JSON, in kips and inches.
"""

import json
import math
import sys
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from frame import build


def start(storeys):
    ops.wipe()
    floors = build(storeys)
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    return floors


def base_shear():
    ops.reactions()
    return -ops.nodeReaction(1, 1) - ops.nodeReaction(2, 1)


def periods(storeys):
    start(storeys)
    return [2 * math.pi / math.sqrt(value) for value in ops.eigen("-fullGenLapack", storeys)]


def history(storeys, ground, dt, step):
    floors = start(storeys)
    ops.timeSeries("Path", 2, "-dt", dt, "-filePath", ground)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    sways = []
    shears = []
    for _ in range(round(len(Path(ground).read_text().split()) * dt / step)):
        assert ops.analyze(1, step) == 0
        sways.append([ops.nodeDisp(node, 1) for node in floors])
        columns = [ops.eleForce(n, 4) + ops.eleForce(n + 1, 4) for n in floors[2:]]
        shears.append([base_shear(), *columns])
    return {
        "sway": np.abs(sways).max(axis=0)[1:].tolist(),
        "drift": np.abs(np.diff(sways)).max(axis=0).tolist(),
        "shear": np.abs(shears).max(axis=0).tolist(),
    }


def push(storeys):
    """Equal forces, to a roof drift of 2%."""
    floors = start(storeys)
    ops.pattern("Plain", 2, 1)
    for node in floors[1:]:
        ops.load(node, 1.0, 0.0, 0.0)
    ops.integrator("DisplacementControl", floors[-1], 1, 0.02 * 144 * storeys / 200)
    ops.analysis("Static")
    shears = []
    for _ in range(200):
        assert ops.analyze(1) == 0
        shears.append(base_shear())
    return shears


if __name__ == "__main__":
    storeys = int(sys.argv[4])
    shaken = history(storeys, sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
    print(json.dumps({"periods": periods(storeys), "push": push(storeys), **shaken}))
