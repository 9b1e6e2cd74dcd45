"""Turn a dataset into rows, and fit a formula to each group of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakegrid.fitting.least_squares import Estimate, least_squares
from quakegrid.study.fits import Fit


@dataclass(frozen=True)
class FittedGroup:
    fit: Fit
    labels: Mapping[str, Any]
    """By each of the fit's `by` keys."""
    estimate: Estimate
    rows: pd.DataFrame
    """Those that have every value."""

    @property
    def title(self) -> str:
        return ", ".join(f"{key} {label}" for key, label in self.labels.items()) or "all"

    def predicted(self) -> np.ndarray:
        return _predict(
            self.fit, _columns(self.fit, self.rows), self.estimate.values, len(self.rows)
        )


def fit_groups(
    results: xr.Dataset, fit: Fit, constants: Mapping[str, Any]
) -> Iterator[FittedGroup]:
    """`constants` are the parameters that the dataset does not vary."""
    names = list(dict.fromkeys([fit.y, *fit.variables, *fit.by]))
    arrays = xr.broadcast(
        *(results[n] if n in results.variables else xr.DataArray(constants[n]) for n in names)
    )
    frame = pd.DataFrame({n: array.values.ravel() for n, array in zip(names, arrays, strict=True)})
    groups = frame.groupby(list(fit.by), sort=False) if fit.by else [((), frame)]
    for labels, group in groups:
        rows = group.dropna()
        yield FittedGroup(fit, dict(zip(fit.by, labels, strict=True)), _estimate(fit, rows), rows)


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
