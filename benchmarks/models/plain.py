"""The yardstick: a loop over histories that keeps the floors' sways, accelerations and base shear.

`python plain.py MODEL STOREYS STEPS STEP DT SCALE...` writes its seconds and the last roof peak.
"""

import sys
import time
from importlib import import_module
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

build = import_module(sys.argv[1]).build
storeys, steps = map(int, sys.argv[2:4])
step, dt, *scales = map(float, sys.argv[4:])
ground = np.loadtxt("ground.txt").tolist()

start = time.perf_counter()
for scale in scales:
    ops.wipe()
    floors = build(storeys)
    ops.timeSeries("Path", 2, "-dt", dt, "-values", *ground, "-factor", scale)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 25)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    recorded = {"disp": floors[1:], "accel": floors[1:], "reaction": floors[:1]}
    for name, nodes in recorded.items():
        ops.recorder("Node", "-binary", f"{name}.bin", "-node", *nodes, "-dof", 1, name)
    assert ops.analyze(steps, step) == 0
    ops.remove("recorders")
    peaks = {}
    for name, nodes in recorded.items():
        rows = np.fromfile(f"{name}.bin", [("values", "f8", (len(nodes),)), ("end", "S1")])
        peaks[name] = np.abs(rows["values"]).max(axis=0)
Path("plain.txt").write_text(f"{time.perf_counter() - start} {peaks['disp'][-1]}")
