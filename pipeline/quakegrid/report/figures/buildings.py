"""A few of the buildings: their frames, their modes, and the records that they get."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import LogLocator

from quakegrid.api.drawing import Elevation, elevation, scaled_spectra, variants
from quakegrid.api.results import Results
from quakegrid.inputs.constants import G
from quakegrid.report.figures.canvas import (
    by_storey,
    legend,
    name_panel,
    panels,
    plain,
    set_margins,
)

_STYLES = {"column": ("#1c2430", 2.0), "beam": ("#1c2430", 1.2), "link": ("#d62728", 3.0)}
_DEVICE = ("#2ca02c", 2.0)
_FILLS = {"infill": "#e8b98a", "storey": "#f6c9c9", "isolator": "#7f7f7f"}
_WIDEST_CELL = 18
_EVEN_COLUMNS = 4
_MOST_ROWS = 12  # of a schedule of sections


def frames(results: Results) -> Figure:
    chosen = variants(results, 3, "design_ratio")
    figure = Figure(figsize=(10.5, 3.2 * len(chosen)), layout="constrained")
    rows = figure.subplots(len(chosen), 2, squeeze=False, width_ratios=(1, 2.4))
    elevations = [elevation(variant) for variant in chosen]
    for (left, right), variant, drawn in zip(rows, chosen, elevations, strict=True):
        _draw(left, drawn)
        name_panel(left, variant.labels)
        _list_sections(right, drawn)
    if all(len(drawn.schedule) <= _EVEN_COLUMNS for drawn in elevations):
        set_margins(figure)
    return figure


def _draw(panel: Axes, drawn: Elevation) -> None:
    for (x, y), (right, top) in drawn.panels:
        panel.add_patch(Rectangle((x, y), right - x, top - y, color="#1f77b4", alpha=0.25, lw=0))
    for kind, (x, y), (right, top) in drawn.shapes:
        if kind in _FILLS:
            panel.add_patch(
                Rectangle((x, y), right - x, top - y, color=_FILLS[kind], alpha=0.7, lw=0)
            )
        else:
            panel.plot((x, right), (y, top), color=_DEVICE[0], lw=_DEVICE[1])
    colours, widths = zip(
        *(_STYLES.get(role, ("#1f77b4", 1.0)) for *_, role in drawn.lines), strict=True
    )
    thin = min(1.0, 10 / len(drawn.levels))
    panel.add_collection(
        LineCollection(
            [line[:2] for line in drawn.lines], colors=colours, linewidths=thin * np.array(widths)
        )
    )
    panel.axhline(0, color="grey", lw=3)
    panel.autoscale()
    panel.set_aspect("equal", adjustable="datalim")
    panel.set(xlabel="m", ylabel="m")


def _list_sections(panel: Axes, drawn: Elevation) -> None:
    """From the roof down, with equal storeys in one row."""
    panel.axis("off")
    runs: list[tuple[list[int], tuple[str, ...]]] = []
    for storey, cells in enumerate(zip(*drawn.schedule.values(), strict=True), 1):
        if not runs or runs[-1][1] != cells:
            runs.append(([], cells))
        runs[-1][0].append(storey)
    kept = np.unique(np.linspace(0, len(runs) - 1, min(len(runs), _MOST_ROWS)).round().astype(int))
    rows = [
        [f"{own[0]}–{own[-1]}" if own[1:] else str(own[0]), *(_shortened(cell) for cell in cells)]
        for own, cells in (runs[i] for i in kept[::-1])
    ]
    if rows:
        table = panel.table(
            rows,
            colLabels=["storey", *drawn.schedule],
            loc="center",
            cellLoc="left",
            colLoc="left",
            edges="horizontal",
        )
        table.auto_set_font_size(False)
        table.set_fontsize(8)
        if len(drawn.schedule) > _EVEN_COLUMNS:
            table.auto_set_column_width(range(len(drawn.schedule) + 1))
        table.scale(1, 1.15)


def _shortened(cell: str) -> str:
    return plain(cell if len(cell) <= _WIDEST_CELL else cell[: _WIDEST_CELL - 1] + "…")


def mode_shapes(results: Results) -> Figure:
    chosen = variants(results, 4, "T_1")
    figure, own = panels(len(chosen))
    for panel, variant in zip(own, chosen, strict=True):
        shapes, storeys = (
            variant.dataset["mode_shape"].transpose("mode", "storey").values,
            variant.storeys,
        )
        shown = np.arange(min(3, storeys))
        periods = variant.dataset["modal_period"].values
        if np.isfinite(periods[storeys:]).any():  # its floors twist: those with the most mass
            shown = np.sort(np.argsort(-variant.dataset["mass_ratio"].values)[:3])
        for shape, period in zip(shapes[shown], periods[shown], strict=True):
            panel.plot(
                [0, *shape[:storeys]], range(storeys + 1), "o-", ms=3, label=f"{period:.3g} s"
            )
        panel.set(xlabel="sway over the largest", xlim=(-1.1, 1.1))
        name_panel(panel, variant.labels)
        by_storey(panel)
        legend(panel)
    set_margins(figure)
    return figure


def records(results: Results) -> Figure:
    chosen, source = variants(results, 3, "record_scale"), results.study.outline.records
    kind = "synthetic motions" if source and source.synthetic else "records"
    figure, own = panels(len(chosen))
    for panel, variant in zip(own, chosen, strict=True):
        periods, site, scaled = scaled_spectra(results, variant)
        for number, spectrum in enumerate(scaled.values()):
            panel.semilogx(
                periods,
                spectrum / G,
                color="grey",
                lw=0.6,
                label=None if number else f"{kind}, scaled",
            )
        if scaled:
            panel.semilogx(
                periods, np.mean(list(scaled.values()), axis=0) / G, lw=2, label="their mean"
            )
        panel.semilogx(periods, site / G, color="#d62728", lw=2, label="design spectrum")
        if "T_1" in variant.dataset:
            panel.axvline(float(variant.dataset["T_1"]), color="black", ls=":", label="T_1")
        panel.set(xlabel="period (s)", ylabel="Sa (g)")
        panel.xaxis.set_major_formatter("{x:g}")
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.minorticks_off()
        name_panel(panel, variant.labels)
    legend(own[0])
    set_margins(figure)
    return figure
