"""Outputs against the axes of the grid, and up the height."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakegrid.api.results import Results
from quakegrid.report.figures.canvas import (
    BAND,
    MOST_POINTS,
    MOST_SERIES,
    by_storey,
    legend,
    name_panel,
    panels,
    plain,
    set_margins,
)
from quakegrid.report.units import engineering
from quakegrid.study.records.pairing import under_records

_MOST_PANELS = 12
_SERIES = ("pattern", "code", "system", "building")


def abscissas(results: Results) -> list[str]:
    """The axes with more than one label, and in place of a sample its parameters."""
    dataset, names = results.dataset, []
    for axis in (axis for axis in [*results.data.axes, "scale"] if dataset.sizes.get(axis, 0) > 1):
        sampled = [str(n) for n, c in dataset.coords.items() if c.dims == (axis,) and n != axis]
        names += [n for n in sampled if _is_abscissa(dataset[n])] if axis == "sample" else [axis]
    return names[:_MOST_PANELS]


def _is_abscissa(coordinate: xr.DataArray) -> bool:
    """Drawn sections and paired records may have as many names as the sample has points."""
    named = coordinate.name == "record" or "formula" in coordinate.attrs
    if coordinate.dtype.kind in "if" or not named:
        return True
    return len(set(coordinate.values.tolist())) <= min(MOST_SERIES, len(coordinate) // 2)


def against_axes(results: Results, name: str) -> Figure:
    """An output's mean and range along each axis."""
    values, title = engineering(results.dataset[name].load())
    if "storey" in values.dims:
        values, title = values.max("storey"), f"largest {title}"
    axes = [
        axis for axis in abscissas(results) if set(results.dataset[axis].dims) <= set(values.dims)
    ]
    figure, own = panels(len(axes), share_y=True)
    for panel, axis in zip(own, axes, strict=True):
        by = next(
            (d for d in _SERIES if d != axis and 1 < values.sizes.get(d, 0) <= MOST_SERIES), None
        )
        for label in values[by].values if by else [None]:
            _mean_and_range(
                panel, values.sel({by: label}) if by else values, results.dataset[axis], label
            )
        legend(panel)
    figure.supylabel(plain(title), fontsize="medium")
    return figure


def _mean_and_range(panel: Axes, values: xr.DataArray, axis: xr.DataArray, series: object) -> None:
    others, label = (
        [dim for dim in values.dims if dim not in axis.dims],
        plain(series) if series else None,
    )
    mean, low, high = (getattr(values, kind)(others).values for kind in ("mean", "min", "max"))
    positions, title = engineering(axis)
    panel.set_xlabel(plain(title))
    thinned = slice(None, None, len(axis) // MOST_POINTS + 1)
    if axis.dims == ("sample",):
        x = positions.values[thinned]
        panel.plot(
            x if x.dtype.kind in "if" else [*map(plain, x)],
            mean[thinned],
            ".",
            ms=3,
            label=label,
            rasterized=len(x) > 200,
        )
    elif axis.dtype.kind in "if":
        order = np.argsort(positions.values)[thinned]
        x = positions.values[order]
        (line,) = panel.plot(x, mean[order], "o-" if len(x) < 30 else "-", ms=4, label=label)
        panel.fill_between(
            x,
            low[order],
            high[order],
            color=line.get_color(),
            alpha=0.15,
            lw=0,
            rasterized=len(x) > 200,
        )
    else:
        x = np.arange(len(axis)) + 0.08 * len(panel.containers)
        spans = np.abs([mean - low, high - mean])[:, thinned]
        panel.errorbar(x[thinned], mean[thinned], spans, fmt="o", ms=4, capsize=3, label=label)
        ticks = np.arange(len(axis))[:: len(axis) // 20 + 1]
        names = [plain(name)[:30] for name in axis.values[ticks].tolist()]
        panel.set_xticks(ticks, names, rotation=90 if sum(map(len, names)) > 30 else 0)
        panel.margins(x=0.2 if len(axis) < 6 else 0.05)


def profiles(results: Results, names: Sequence[str]) -> Figure:
    """Means up the height, with a panel for each of a few heights."""
    dataset = results.dataset
    heights = (
        dataset["storeys"] if "storeys" in dataset.coords and dataset["storeys"].ndim else None
    )
    by_building = (
        heights is not None and heights.dims == ("building",) and len(heights) <= _MOST_PANELS
    )
    key = dataset["building"] if by_building else heights
    labels = (
        [None]
        if key is None
        else list(
            dict.fromkeys(key.values.tolist() if by_building else sorted(key.values.tolist()))
        )
    )
    if len(labels) > (_MOST_PANELS if by_building else 6):
        labels = [labels[i] for i in np.linspace(0, len(labels) - 1, 6).round().astype(int)]
    figure, own = panels(len(labels))
    for panel, label in zip(own, labels, strict=True):
        for name in names:
            values, title = engineering(
                dataset[name]
                if key is None
                else dataset[name].isel({key.dims[0]: key.values == label})
            )
            by = "system" if len(names) == 1 and "system" in values.dims else None
            for series in values[by].values if by else [name]:
                part = values.sel({by: series}) if by else values
                others = [dim for dim in part.dims if dim != "storey"]
                mean = part.mean(others).dropna("storey")
                (line,) = panel.plot(
                    mean,
                    mean["storey"],
                    "o-",
                    ms=3,
                    label=plain(series) if by or len(names) > 1 else None,
                )
                if under_records(dataset[name]):
                    ends = part.min(others), part.max(others)
                    panel.fill_betweenx(part["storey"], *ends, color=line.get_color(), **BAND)
        panel.set_xlabel(
            plain(title if len(names) == 1 else title.replace(name, name.rpartition("_")[0]))
        )
        panel.set_xlim(left=0)
        name_panel(panel, {} if key is None else {str(key.name): label})
        by_storey(panel)
    legend(own[0])
    set_margins(figure)
    return figure
