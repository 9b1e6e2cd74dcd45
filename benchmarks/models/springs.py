"""A shear building in kips and inches: about the cheapest model that there is."""

import openseespy.opensees as ops


def build(storeys=3):
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1)
    for floor in range(1, storeys + 1):
        above = storeys + 1 - floor
        ops.uniaxialMaterial("Steel01", floor, 30.0 * above, 80.0 * above, 0.03)
        ops.node(floor, 0.0, 144.0 * floor, "-mass", 0.26, 0.0)
        ops.fix(floor, 0, 1)
        ops.element("twoNodeLink", floor, floor - 1, floor, "-mat", floor, "-dir", 2)
    ops.rayleigh(0.6, 0.0, 0.0, 0.0)
    return list(range(storeys + 1))
