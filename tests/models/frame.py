"""A steel frame of fibres with gravity and P-Δ, in kips and inches. frame.tcl is the same."""

import openseespy.opensees as ops


def build(storeys=3, yield_stress=50.0, height=144.0, weight=120.0):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for floor in range(storeys + 1):
        ops.node(10 * floor + 1, 0.0, floor * height)
        ops.node(10 * floor + 2, 288.0, floor * height)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 1, 1, 1)
    ops.uniaxialMaterial("Steel01", 1, yield_stress, 29000.0, 0.02)
    for tag, depth, flange in ((1, 13.3, 10.3), (2, 20.2, 3.4)):
        ops.section("Fiber", tag)
        for level, area in ((0.5, flange), (0.25, 3.0), (-0.25, 3.0), (-0.5, flange)):
            ops.fiber(level * depth, 0.0, area, 1)
        ops.beamIntegration("Lobatto", tag, tag, 4)
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for floor in range(1, storeys + 1):
        left = 10 * floor + 1
        for node in (left, left + 1):
            ops.mass(node, weight / 2 / 386.09, 0.0, 0.0)
            ops.element("forceBeamColumn", node, node - 10, node, 1, 1)
            ops.load(node, 0.0, -weight / 2, 0.0)
        ops.element("forceBeamColumn", left + 2, left, left + 1, 2, 2)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    ops.analyze(10)
    ops.loadConst("-time", 0.0)
    ops.rayleigh(0.3, 0.0, 0.0, 0.0015)
    return [10 * floor + 1 for floor in range(storeys + 1)]
