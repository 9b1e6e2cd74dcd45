import numpy as np
import pytest

from quakegrid.outcomes.by_column import stacked

NAN = np.nan


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ([np.array([1.0, 2.0]), np.array([3.0, 4.0])], [[1.0, 2.0], [3.0, 4.0]]),
        ([np.array([1.0]), np.array([3.0, 4.0])], [[1.0, NAN], [3.0, 4.0]]),
        ([np.array([1.0]), None], [[1.0], [NAN]]),
        ([np.array([1]), np.array([0.5])], [[1.0], [0.5]]),
        (["IO", "collapse"], ["IO", "collapse"]),
        ([None, "LS"], ["", "LS"]),
    ],
)
def test_cells_are_stacked_and_padded_where_they_differ(cells, column):
    rows = [{} if cell is None else {"x": cell} for cell in cells]
    np.testing.assert_array_equal(stacked(rows)["x"], np.array(column), strict=True)
