"""Ground motions: reading, spectra, scaling and synthesis.

The modules that need numba (`spectra`, `scaling`, `synthetic`) are imported where they are used.
"""

from quakegrid.motions.record import Motion, Record

__all__ = ["Motion", "Record"]
