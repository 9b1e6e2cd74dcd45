"""The native engine's sums of rows, beside NumPy's."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from quakegrid.engines.native.products import Matrix, add_rows, add_rows_twice, row_of
from quakegrid.runtime.compiled import tight_kernel

RANDOM = np.random.default_rng(1)


@tight_kernel
def add_up(results, weights, matrix, listed, count):
    """The first row of `results` alone, and then the other two together."""
    add_rows(results.values, weights.values, matrix, listed.values, count, matrix.width)
    sums = (row_of(results, 1), row_of(weights, 1), row_of(results, 2), row_of(weights, 2))
    add_rows_twice(*sums, matrix, listed.values, count)


@pytest.mark.parametrize(
    ("made", "error"), [(Matrix.of, 1e-12), (Matrix.in_single_precision, 1e-4)]
)
def test_any_count_of_rows_and_columns_adds_up(made, error):
    for count, width in product((0, 1, 2, 5, 101), (*range(3, 210, 8), 1000)):
        values = RANDOM.normal(size=(30, width))
        rows = RANDOM.integers(30, size=(1, 101))
        weights = Matrix.of(RANDOM.normal(size=(3, 101)))
        results = Matrix.of(np.ones((3, width + 16)))
        add_up(results, weights, made(values), Matrix.over(rows), count)
        expected = 1 + weights.values[:, :count] @ values[rows[0, :count]]
        assert results.values[:, :width] == approx(expected, abs=error)
        assert (results.values[:, width : width + 16] == 1).all()
