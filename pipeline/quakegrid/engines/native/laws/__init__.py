"""The fuses' laws in the native engine. To add one, write its `Rules` and list them here."""

from quakegrid.engines.native.laws import buckling_path, kinematic_path, tension_only_path
from quakegrid.engines.native.laws.rules import Rules
from quakegrid.model import Buckling, Kinematic, Law, TensionOnly

NATIVE_LAWS: dict[type[Law], Rules] = {
    Kinematic: kinematic_path.RULES,
    Buckling: buckling_path.RULES,
    TensionOnly: tension_only_path.RULES,
}
"""The kernels ask for them in this order, so the commonest comes first."""
