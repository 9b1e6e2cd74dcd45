"""A fit as Python users get it."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from quakegrid.fitting.groups import FittedGroup, fits_table
from quakegrid.fitting.holdout import holdout_table
from quakegrid.fitting.latex import as_text, equation
from quakegrid.fitting.points import predicted
from quakegrid.outcomes.errors import InputError, StudyWarning


class Fitted:
    """A formula with its coefficients, for each group. `quakegrid.fit` makes one."""

    def __init__(self, groups: Sequence[FittedGroup]) -> None:
        self._groups = groups

    @property
    def table(self) -> pd.DataFrame:
        """As in fits.csv."""
        return fits_table(self._groups)

    @property
    def errors(self) -> pd.DataFrame:
        """On buildings that the fit did not see, as in holdout.csv."""
        return holdout_table(self._groups)

    def predict(self, **values: Any) -> Any:
        """The formula at numbers or arrays in SI, for the group that the `by` keys name.

        A variable that had one value in the data may be left out. One outside the data's range
        gets a `StudyWarning`.
        """
        group = self._group(values)
        fit, columns = group.fit, {}
        if group.estimate.problem:
            raise InputError(
                f"the fit of {group.title} has no coefficients: {group.estimate.problem}"
            )
        for name in values.keys() - {*fit.variables, *fit.by}:
            raise InputError(f"the formula has no `{name}`; give {', '.join(fit.variables)}")
        for name in fit.variables:
            low, high = group.rows[name].min(), group.rows[name].max()
            if name not in values and low != high:
                raise InputError(f"the formula needs `{name}`; give it")
            columns[name] = np.asarray(values.get(name, low), float)
            if np.any((columns[name] < low) | (columns[name] > high)):
                message = f"{name} is outside the data of {group.title}, {low:.4g} to {high:.4g}"
                warnings.warn(message, StudyWarning, stacklevel=2)
        shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
        return np.array(predicted(fit, {fit.y: np.zeros(shape), **columns}, group.estimate.values))[
            ()
        ]

    def latex(self) -> str:
        """An `aligned` block, with a line for each group."""
        lines = [
            equation(g.fit.y, g.fit.model.tree, g.estimate.values).replace("=", "&=", 1)
            + (f" && {as_text(g.title)}" if g.labels else "")
            for g in self._groups
            if not g.estimate.problem
        ]
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return str(self.table.drop(columns="fit").to_string(index=False))

    def _group(self, values: dict[str, Any]) -> FittedGroup:
        for group in self._groups:
            if all(
                np.isscalar(values.get(k)) and values.get(k) == own
                for k, own in group.labels.items()
            ):
                return group
        titles = "; ".join(group.title for group in self._groups[:8])
        raise InputError(
            f"these values name no group of the fit; give those of one, such as {titles}"
        )
