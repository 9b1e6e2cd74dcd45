"""FEMA 356 acceptance limits for primary steel members: (IO, LS, CP)."""

Limits = tuple[float, float, float]

LEVELS = ("IO", "LS", "CP", "beyond CP")

BEAM: Limits = (1, 6, 8)
"""Plastic rotation over θ_y (Table 5-6)."""
BRACE_TENSION: Limits = (0.25, 7, 9)
"""Plastic stretch over Δ_T (Table 5-7)."""
BRACE_COMPRESSION: Limits = (0.25, 5, 7)
"""Plastic shortening over Δ_c (Table 5-7)."""
LINK: Limits = (0.005, 0.11, 0.14)
"""Plastic rotation, in radians (Table 5-6)."""


def column(axial_ratio: float) -> Limits:
    """Plastic rotation over θ_y at a load P/P_CL (Table 5-6). Past 0.5 none is allowed."""
    if axial_ratio < 0.2:
        return BEAM
    if axial_ratio > 0.5:
        return (0, 0, 0)
    return (0.25, 8 * (1 - 1.7 * axial_ratio), 11 * (1 - 1.7 * axial_ratio))
