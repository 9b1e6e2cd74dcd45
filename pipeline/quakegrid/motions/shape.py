"""A site's spectrum as a level times a shape, so that sites of one shape can share work."""

import numpy as np

from quakegrid.codes import Site

_BITS = 38
"""A shape keeps so many of each value's 53, to lose the rounding error that its level brings."""


def level_and_shape(site: Site, periods: np.ndarray) -> tuple[float, bytes]:
    """The spectrum's largest value at these periods, and the floats of the spectrum over that.

    It asks nothing of the code: sites share a shape only where their spectra are in proportion.
    """
    spectrum = site.spectrum(periods)
    level = float(spectrum.max())
    fractions, exponents = np.frexp(spectrum / level)
    return level, np.ldexp(np.rint(fractions * 2.0**_BITS), exponents - _BITS).tobytes()
