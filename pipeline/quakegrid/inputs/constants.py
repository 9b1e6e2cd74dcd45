"""Constants. Everything inside the package is SI."""

G = 9.80665
"""Standard gravity, m/s²."""
