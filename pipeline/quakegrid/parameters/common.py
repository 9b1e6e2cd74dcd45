"""The parameters that belong to no one system, code or analysis."""

from dataclasses import dataclass, replace

from quakegrid.parameters.kinds import (
    FRACTION,
    LENGTH,
    PERIOD,
    Choice,
    Count,
    Flag,
    Numbers,
    Quantity,
    setting,
)


@dataclass(frozen=True)
class Elevation:
    """Of every designed building."""

    system: str = setting(Choice(), "lateral system (required)")
    storeys: int = setting(Count(200), "number of storeys (required)")
    storey_height: Numbers = setting(
        replace(LENGTH, plausible=(0.5, 30), usual=(0.5, 8)), "storey height", 3.0, "storey"
    )
    period: float | None = setting(
        PERIOD, "after design, scale every stiffness to this first period; strengths stay"
    )


@dataclass(frozen=True)
class Response:
    """An analysis names those that it reads."""

    damping: float = setting(replace(FRACTION, usual=(0, 0.3)), "ratio of critical damping", 0.05)
    damping_model: str = setting(
        Choice(("modal", "rayleigh")), "that ratio in every mode, or in modes 1 and 3", "modal"
    )
    p_delta: bool = setting(Flag(), "nonlinear analyses feel the whole floor weight", True)
    collapse_drift: float = setting(
        Quantity(example="0.10", high=1), "storey drift ratio that ends a history", 0.10
    )
    engine: str = setting(
        Choice(("auto", "native", "opensees")), "`auto` is native wherever that can do it", "auto"
    )
