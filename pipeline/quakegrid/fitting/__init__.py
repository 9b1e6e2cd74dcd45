"""Fit a study's formulas to its results."""

from quakegrid.fitting.groups import FittedGroup, fit_groups, fits_table

__all__ = ["FittedGroup", "fit_groups", "fits_table"]
