"""Ordinary least squares for any formula."""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

Predict = Callable[[Mapping[str, float]], np.ndarray]
"""From the coefficients to the formula's value in each row."""

_OTHER_STARTS = (0.1, -0.1, -1.0)  # times the first guesses
_UNDEFINED = 1e50  # the residual of a row for which the formula has no value


@dataclass(frozen=True)
class Estimate:
    values: Mapping[str, float]
    errors: Mapping[str, float]
    r2: float = math.nan
    rmse: float = math.nan
    problem: str = ""
    """Why the values are NaN."""


def least_squares(predict: Predict, y: np.ndarray, guesses: Mapping[str, float]) -> Estimate:
    """The best of a few starts, since a formula that is not linear may have several minima."""
    unknown = dict.fromkeys(guesses, math.nan)
    if len(y) < len(guesses):
        return Estimate(
            unknown, unknown, problem=f"{len(y)} rows cannot fix {len(guesses)} coefficients"
        )
    size = float(np.abs(y).mean()) or 1.0
    starts = [{name: factor * g for name, g in guesses.items()} for factor in (1, *_OTHER_STARTS)]
    starts += [{**guesses, name: size} for name in guesses]
    results = [_minimise(predict, y, start, size) for start in starts]
    best = min(results, key=lambda result: result.chisqr if result.success else math.inf)
    best = next(
        r for r in results if r is best or (r.success and r.chisqr <= best.chisqr * (1 + 1e-9))
    )
    values = best.params.valuesdict()
    residuals = predict(values) - y
    if not (best.success and np.isfinite(residuals).all()):
        return Estimate(unknown, unknown, problem="the fit did not converge; give first guesses")
    squares = float(residuals @ residuals)
    errors = _standard_errors(predict, values, squares, len(y))
    if errors is None:
        return Estimate(unknown, unknown, problem="the data cannot tell the coefficients apart")
    spread = float(((y - y.mean()) ** 2).sum())
    r2 = 1 - squares / spread if spread > 1e-24 * size**2 * len(y) else math.nan
    return Estimate(values, errors, r2, math.sqrt(squares / len(y)))


def _minimise(predict: Predict, y: np.ndarray, start: Mapping[str, float], size: float) -> Any:
    import lmfit

    def residuals(parameters: Any) -> np.ndarray:
        misses = (predict(parameters.valuesdict()) - y) / size
        return np.clip(np.nan_to_num(misses, nan=_UNDEFINED), -_UNDEFINED, _UNDEFINED)

    with warnings.catch_warnings(action="ignore"):
        return lmfit.minimize(
            residuals,
            lmfit.create_params(**start),
            xtol=1e-12,
            ftol=1e-12,
            max_nfev=400 * len(start),
        )


def _standard_errors(
    predict: Predict, values: Mapping[str, float], squares: float, rows: int
) -> dict[str, float] | None:
    """From the Jacobian; None if its columns are not independent."""
    columns = []
    for name, value in values.items():
        step = 1e-5 * max(abs(value), 1e-3)
        ahead, behind = (predict({**values, name: value + s}) for s in (step, -step))
        columns.append((ahead - behind) / (2 * step))
    jacobian = np.transpose(columns)
    norms = np.linalg.norm(jacobian, axis=0)
    if not np.all(np.isfinite(norms) & (norms > 0)):
        return None
    _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
    if singular[-1] < 1e-7 * singular[0]:
        return None
    variance = squares / (rows - len(values)) if rows > len(values) else math.nan
    errors = np.sqrt(variance * ((directions / singular[:, None]) ** 2).sum(axis=0)) / norms
    return dict(zip(values, errors.tolist(), strict=True))
