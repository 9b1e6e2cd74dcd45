"""The `derived` section: parameters that are formulas of the others."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from quakegrid.inputs.unit_system import ACCELERATION
from quakegrid.outcomes.errors import suggest
from quakegrid.parameters import Setting
from quakegrid.parameters.kinds import AsTyped, Count
from quakegrid.runtime.waiting import with_progress
from quakegrid.study.expansion.grid import Derived, Grid, Unusable, flat_name, units_of
from quakegrid.study.expansion.variant_formulas import read_constants
from quakegrid.study.reading.as_typed import argument_of
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.formula import Formula
from quakegrid.study.reading.quantities import rounded
from quakegrid.study.reading.values import label, read_scalar


def read_formulas(document: Document, texts: Mapping[str, str]) -> dict[str, Formula]:
    formulas = {}
    for key, text in texts.items():
        with document.reading("derived", key):
            formulas[key] = Formula(text)
    return formulas


def derive(document: Document, grid: Grid, formulas: Mapping[str, Formula]) -> Grid:
    """The grid with these settings too. Each is worked out after those that it uses."""
    uses = {
        name: [own for flat in formula.names if (own := grid.named.get(flat)) in formulas]
        for name, formula in formulas.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = " → ".join(map(flat_name, error.args[1]))
        document.refuse(
            ("derived",), f"goes round in a circle ({circle}); give one of them a value"
        )
        return grid
    for name in filter(None, order):
        with document.reading(*grid.places[name]):
            derived = _tabulated(grid, grid.settings[name], formulas[name])
            grid = replace(grid, derived={**grid.derived, name: derived})
    return grid


def _tabulated(grid: Grid, target: Setting, formula: Formula) -> Derived:
    _check(grid, target, formula)
    read_constants(formula, grid, _worked)
    inputs = tuple(grid.named[flat] for flat in formula.names)
    settings = [grid.settings[name] for name in inputs]

    @lru_cache(maxsize=4096, typed=True)
    def value_of(*values: Any) -> Any:
        known = {}
        for flat, setting, value in zip(formula.names, settings, values, strict=True):
            if isinstance(value, Unusable):
                return value
            if value is None or isinstance(value, tuple):
                return Unusable(f"`{flat}` is not one value in every variant; give it one")
            known[flat] = _worked(setting, value)
        answer = math.nan
        try:
            answer = formula(known)
            return _as_value(target, formula, answer)
        except ValueError as error:
            where = ", ".join(f"{flat} is {value}" for flat, value in known.items())
            return Unusable(f"where {where}: {error}" if where else str(error), answer)

    axes = grid.axes_of(inputs)
    count = math.prod(grid.shape[number] for number in axes)
    values = [
        value_of(*(variant.get(name, grid.settings[name].default) for name in inputs))
        for variant in with_progress(grid.across(axes), f"deriving {target.name} in", count)
    ]
    return Derived(formula.text, inputs, axes, values)


def _check(grid: Grid, target: Setting, formula: Formula) -> None:
    if target.per == "axis":
        raise ValueError("is a dimension of the results; give it under `analyses`")
    for flat in formula.names:
        if flat not in grid.named:
            hint = suggest(flat, grid.named)
            cure = hint if hint.endswith("?") else "give it under `fixed` or `grid`"
            raise ValueError(f"`{flat}` has no value; {cure}")
        kind = grid.settings[grid.named[flat]].kind
        if units_of(target) == "g" and isinstance(kind, AsTyped) and kind.dimension == ACCELERATION:
            raise ValueError(f"is a ratio to g, and `{flat}` is not; give `{flat}` without a unit")


def _worked(setting: Setting, value: Any) -> Any:
    """A value as a formula sees it: a model's in the model's units, and any other in SI."""
    return argument_of(setting.kind, value) if isinstance(setting.kind, AsTyped) else label(value)


def _as_value(target: Setting, formula: Formula, answer: Any) -> Any:
    kind = target.kind
    if isinstance(answer, np.generic):
        answer = answer.item()
    if isinstance(answer, complex) or (isinstance(answer, float) and not math.isfinite(answer)):
        raise ValueError(f"it comes to {answer}; mend the formula, or skip such variants")
    if isinstance(answer, float):
        answer = rounded(answer)
        if isinstance(kind, Count) and not answer.is_integer():
            raise ValueError(
                f"it comes to {answer:g}, which is not whole; use round, floor or ceil"
            )
        counts = isinstance(kind, AsTyped) and (formula.rounds or kind.default_type is int)
        if answer.is_integer() and (counts or isinstance(kind, Count)):
            answer = int(answer)
    return read_scalar(target, answer)
