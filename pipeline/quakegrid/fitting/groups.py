"""Turn a dataset into rows, and fit a formula to each group of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakegrid.fitting.least_squares import Estimate, least_squares
from quakegrid.study.fits import Fit

_UNSEEN = "held out"
_SEED = 0


@dataclass(frozen=True)
class FittedGroup:
    fit: Fit
    labels: Mapping[str, Any]
    """By each of the fit's `by` keys."""
    estimate: Estimate
    rows: pd.DataFrame
    """Those that have every value, less the next."""
    held_out: pd.DataFrame

    @property
    def title(self) -> str:
        return ", ".join(f"{key} {label}" for key, label in self.labels.items()) or "all"

    def predicted(self, rows: pd.DataFrame) -> np.ndarray:
        return _predict(self.fit, _columns(self.fit, rows), self.estimate.values, len(rows))


def fit_groups(
    results: xr.Dataset, fit: Fit, constants: Mapping[str, Any], axes: Sequence[str]
) -> Iterator[FittedGroup]:
    """`constants` are the parameters that the dataset does not vary, and `axes` the grid's."""
    names = dict.fromkeys([fit.y, *fit.variables, *fit.by, *fit.compare])
    arrays = {
        n: results[n] if n in results.variables else xr.DataArray(constants[n]) for n in names
    }
    if fit.holdout:
        if "system" in results.variables:  # errors are told for each, since they differ widely
            arrays["system"] = results["system"]
        lots = np.random.default_rng(_SEED).random([results.sizes[axis] for axis in axes])
        arrays[_UNSEEN] = xr.DataArray(lots < fit.holdout, dims=axes)
    spread = zip(arrays, xr.broadcast(*arrays.values()), strict=True)
    frame = pd.DataFrame({_UNSEEN: False, **{name: a.values.ravel() for name, a in spread}})
    groups = frame.groupby(list(fit.by), sort=False) if fit.by else [((), frame)]
    for labels, group in groups:
        rows = group.dropna()
        seen, unseen = rows[~rows[_UNSEEN]], rows[rows[_UNSEEN]]
        named = dict(zip(fit.by, labels, strict=True))
        yield FittedGroup(fit, named, _estimate(fit, seen), seen, unseen)


def _estimate(fit: Fit, rows: pd.DataFrame) -> Estimate:
    columns, y = _columns(fit, rows), rows[fit.y].to_numpy(float)
    return least_squares(lambda values: _predict(fit, columns, values, len(y)), y, fit.coefficients)


def _columns(fit: Fit, rows: pd.DataFrame) -> dict[str, np.ndarray]:
    return {name: rows[name].to_numpy(float) for name in fit.variables}


def _predict(
    fit: Fit, columns: Mapping[str, np.ndarray], coefficients: Mapping[str, float], count: int
) -> np.ndarray:
    # numpy's numbers overflow and divide by zero quietly, where Python's raise.
    numbers = {name: np.float64(value) for name, value in coefficients.items()}
    return np.broadcast_to(fit.model({**columns, **numbers}), count)


def fits_table(groups: Sequence[FittedGroup]) -> pd.DataFrame:
    """A row for each coefficient of each group."""
    keys = dict.fromkeys(key for group in groups for key in group.labels)
    rows = [
        [
            *(group.fit.name, *(group.labels.get(key) for key in keys), name, value),
            *(group.estimate.errors[name], group.estimate.r2, group.estimate.rmse, len(group.rows)),
        ]
        for group in groups
        for name, value in group.estimate.values.items()
    ]
    columns = ["fit", *keys, "coefficient", "value", "stderr", "r2", "rmse", "n"]
    return pd.DataFrame(rows, columns=columns, dtype=object)
