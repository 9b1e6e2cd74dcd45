import numpy as np
import pytest
from pytest import approx
from scipy import stats

from quakegrid.fitting.least_squares import least_squares

X = np.linspace(1, 5, 30)


def test_a_line_matches_linear_regression():
    y = 2 - 0.7 * X + np.random.default_rng(1).normal(0, 0.1, len(X))
    fit = least_squares(lambda c: c["a"] + c["b"] * X, y, {"a": 1, "b": 1})
    line = stats.linregress(X, y)
    assert list(fit.values.values()) == approx([line.intercept, line.slope])
    assert list(fit.errors.values()) == approx([line.intercept_stderr, line.stderr])
    assert fit.r2 == approx(line.rvalue**2)
    assert fit.rmse == approx(np.std(y - line.slope * X))


@pytest.mark.parametrize(("a", "b", "size"), [(0.08, 0.75, 1), (3e6, -1.2, 1), (2e-3, 0.5, 1e5)])
def test_a_power_law_is_found_at_any_scale(a, b, size):
    x = size * X
    fit = least_squares(lambda c: c["a"] * x ** c["b"], a * x**b, {"a": 1, "b": 1})
    assert fit.values == approx({"a": a, "b": b}, rel=1e-6)


@pytest.mark.parametrize(("x", "problem"), [(np.ones(5), "apart"), (np.ones(1), "1 rows")])
def test_an_undetermined_fit_gives_no_numbers(x, problem):
    fit = least_squares(lambda c: c["a"] + c["b"] * x, x.cumsum(), {"a": 1, "b": 1})
    assert problem in fit.problem
    assert np.isnan(list(fit.values.values())).all()
