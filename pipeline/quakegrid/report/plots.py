"""The report's figures."""

import base64
import io
import warnings
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakegrid.fitting import FittedGroup
from quakegrid.units import G

_SHOWN_IN = {
    "N": ("kN", 1e3),
    "kg": ("t", 1e3),
    "Pa": ("MPa", 1e6),
    "m/s2": ("g", G),
    "N/m": ("kN/mm", 1e6),
}
_MOST_SERIES = 10
_MOST_POINTS = 2000
_MOST_PANELS = 24


def shown_units(variable: xr.DataArray) -> tuple[str, float]:
    """A variable's name with the units that engineers use, and the size of those in SI."""
    units = variable.attrs.get("units", "1")
    shown, size = _SHOWN_IN.get(units, (units, 1.0))
    return str(variable.name) + ("" if shown == "1" else f" ({shown})"), size


def engineering(variable: xr.DataArray) -> tuple[xr.DataArray, str]:
    title, size = shown_units(variable)
    return (variable / size if size != 1 else variable), title


def against_axes(results: xr.Dataset, name: str, axes: Sequence[str]) -> str | None:
    """An output's mean and range along each axis, by system where the systems vary."""
    values, title = engineering(results[name])
    if "storey" in values.dims:
        values, title = values.max("storey"), f"largest {title}"
    axes = [axis for axis in axes if values.sizes.get(axis, 0) > 1]
    if not axes or not values.notnull().any():
        return None
    figure, panels = _panels(len(axes), share_y=True)
    for panel, axis in zip(panels, axes, strict=True):
        by = "system" if "system" in axes and axis != "system" else None
        for label in values[by].values[:_MOST_SERIES] if by else [None]:
            _mean_and_range(panel, values.sel({by: label}) if by else values, results[axis], label)
        if by:
            panel.legend(fontsize="small")
    panels[0].set_ylabel(_plain(title))
    return _embedded(figure)


def _mean_and_range(
    panel: Axes, values: xr.DataArray, axis: xr.DataArray, label: str | None
) -> None:
    others = [dim for dim in values.dims if dim != axis.name]
    mean, low, high = (getattr(values, kind)(others).values for kind in ("mean", "min", "max"))
    positions, title = engineering(axis)
    panel.set_xlabel(_plain(title))
    if axis.dtype.kind in "if":
        order = np.argsort(positions.values)[:: len(axis) // _MOST_POINTS + 1]
        x = positions.values[order]
        (line,) = panel.plot(x, mean[order], "o-" if len(x) < 30 else "-", ms=4, label=label)
        panel.fill_between(x, low[order], high[order], color=line.get_color(), alpha=0.15, lw=0)
        return
    x = np.arange(len(axis)) + 0.08 * len(panel.containers)
    spans = np.abs([mean - low, high - mean])
    panel.errorbar(x, mean, spans, fmt="o", ms=4, capsize=3, label=label)
    ticks = np.arange(len(axis))[:: len(axis) // 20 + 1]
    names = [_plain(str(name)) for name in axis.values[ticks]]
    panel.set_xticks(ticks, names, rotation=90 if sum(map(len, names)) > 30 else 0)
    panel.margins(x=0.2 if len(axis) < 6 else 0.05)


def profiles(results: xr.Dataset, names: Sequence[str], axis: str | None) -> str:
    """Outputs up the height, with a panel for each label of an axis."""
    labels = list(results[axis].values[:_MOST_PANELS]) if axis else [None]
    figure, panels = _panels(len(labels), share_y=False)
    for panel, label in zip(panels, labels, strict=True):
        for name in names:
            values, title = engineering(results[name])
            values = values.sel({axis: label}) if axis in values.dims else values
            mean = values.mean([dim for dim in values.dims if dim != "storey"])
            if mean.notnull().any():
                panel.plot(mean, mean["storey"], "o-", ms=3, label=_plain(title))
        panel.set(title=_plain(f"{axis} {label}") if axis else "", ylabel="storey")
        panel.set_xlim(left=0)
        panel.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        if panel.lines:
            panel.legend(fontsize="small")
    return _embedded(figure)


def fitted_against_computed(groups: Sequence[FittedGroup]) -> str | None:
    solved = [group for group in groups if not group.estimate.problem][:_MOST_SERIES]
    if not solved:
        return None
    figure, (panel,) = _panels(1, share_y=False)
    for group in solved:
        few = slice(None, None, len(group.rows) // _MOST_POINTS + 1)
        computed = group.rows[group.fit.y].to_numpy()
        panel.plot(
            group.predicted(group.rows)[few],
            computed[few],
            "o",
            ms=3,
            alpha=0.7,
            label=_plain(group.title),
        )
    start = float(np.mean(panel.get_xlim()))
    panel.axline((start, start), slope=1, color="grey", lw=0.8)
    panel.set(xlabel="formula", ylabel=_plain(solved[0].fit.y))
    panel.legend(fontsize="x-small")
    return _embedded(figure)


def _panels(count: int, share_y: bool) -> tuple[Figure, list[Axes]]:
    columns = min(count, 3 if count != 4 else 4)
    rows = -(-count // columns)
    figure = Figure(figsize=(3.3 * columns + 0.3, 2.9 * rows), layout="constrained")
    panels = list(figure.subplots(rows, columns, sharey=share_y, squeeze=False).flat)
    for panel in panels:
        panel.grid(alpha=0.3)
    for spare in panels[count:]:
        spare.remove()
    return figure, panels[:count]


def _plain(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")


def _embedded(figure: Figure) -> str:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(image, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
