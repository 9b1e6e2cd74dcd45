"""Fit a study's formulas to its results."""

from quakegrid.fitting.groups import FittedGroup, fit_groups, fits_table
from quakegrid.fitting.holdout import holdout_table

__all__ = ["FittedGroup", "fit_groups", "fits_table", "holdout_table"]
