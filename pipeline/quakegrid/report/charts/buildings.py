"""A few of the buildings: their frames, their modes, and the records that they get."""

from collections import defaultdict

import numpy as np

from quakegrid.api.drawing import Elevation, Variant, elevation, scaled_spectra, variants
from quakegrid.api.results import Results
from quakegrid.inputs.constants import G
from quakegrid.report.charts.chart import (
    Area,
    Chart,
    Line,
    Panel,
    Point,
    Rule,
    Schedule,
    panel_title,
)

_STYLES = {"column": ("#1c2430", 2.0), "beam": ("#1c2430", 1.2), "link": ("#d62728", 3.0)}
_DEVICE = ("#2ca02c", 2.0)
_FILLS = {"infill": "#e8b98a", "storey": "#f6c9c9", "isolator": "#7f7f7f"}
_GAP = (np.nan, np.nan)
_WIDEST_CELL = 18
_MOST_ROWS = 12  # of a schedule of sections


def frames(results: Results) -> Chart:
    panels: list[Panel | Schedule] = []
    for variant in variants(results, 3, "design_ratio"):
        drawn = elevation(variant)
        panels.append(Panel(panel_title(variant.labels), "m", "m", _marks(drawn), to_scale=True))
        panels.append(_sections(drawn))
    return Chart(panels, 10.5, 3.2, (1, 2.4))


def _marks(drawn: Elevation) -> list[Line | Area | Rule]:
    fills = [_rectangle(*corners, "#1f77b4", 0.25) for corners in drawn.panels]
    devices = []
    for kind, start, end in drawn.shapes:
        if kind in _FILLS:
            fills.append(_rectangle(start, end, _FILLS[kind], 0.7))
        else:
            devices.append(Line((start[0], end[0]), (start[1], end[1]), *_DEVICE))
    by_role = defaultdict[str, list[Point]](list)
    for start, end, role in drawn.lines:
        by_role[role] += [start, end, _GAP]
    thin = min(1.0, 10 / len(drawn.levels))
    members = []
    for role, points in by_role.items():
        colour, width = _STYLES.get(role, ("#1f77b4", 1.0))
        x, y = np.transpose(points)
        members.append(Line(x, y, colour, thin * width))
    return [*fills, *members, *devices, Rule(0, False, "grey", 3)]


def _rectangle(corner: Point, opposite: Point, colour: str, opacity: float) -> Area:
    left, bottom = corner
    right, top = opposite
    return Area((left, right, right, left), (bottom, bottom, top, top), colour, opacity)


def _sections(drawn: Elevation) -> Schedule:
    """From the roof down, with equal storeys in one row."""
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
    return Schedule(["storey", *drawn.schedule], rows)


def _shortened(cell: str) -> str:
    return cell if len(cell) <= _WIDEST_CELL else cell[: _WIDEST_CELL - 1] + "…"


def mode_shapes(results: Results) -> Chart:
    return Chart.of([_modes_of(variant) for variant in variants(results, 4, "T_1")])


def _modes_of(variant: Variant) -> Panel:
    shapes = variant.dataset["mode_shape"].transpose("mode", "storey").values
    storeys = variant.storeys
    shown = np.arange(min(3, storeys))
    periods = variant.dataset["modal_period"].values
    if np.isfinite(periods[storeys:]).any():  # its floors twist: those with the most mass
        shown = np.sort(np.argsort(-variant.dataset["mass_ratio"].values)[:3])
    floors = np.arange(storeys + 1)
    lines = [
        Line([0, *shapes[mode, :storeys]], floors, place, label=f"{periods[mode]:.3g} s", dots=True)
        for place, mode in enumerate(shown)
    ]
    titles = (panel_title(variant.labels), "sway over the largest", "storey")
    return Panel(*titles, lines, x_limits=(-1.1, 1.1), by_storey=True, legend=True)


def records(results: Results) -> Chart:
    chosen = variants(results, 3, "record_scale")
    return Chart.of([_spectra_of(results, variant, variant is chosen[0]) for variant in chosen])


def _spectra_of(results: Results, variant: Variant, legend: bool) -> Panel:
    source = results.study.outline.records
    kind = "synthetic motions" if source and source.synthetic else "records"
    periods, site, scaled = scaled_spectra(results, variant)
    marks: list[Line | Rule] = [
        Line(periods, spectrum / G, "grey", 0.6, "" if number else f"{kind}, scaled")
        for number, spectrum in enumerate(scaled.values())
    ]
    if scaled:
        marks.append(Line(periods, np.mean(list(scaled.values()), axis=0) / G, 0, 2, "their mean"))
    marks.append(Line(periods, site / G, "#d62728", 2, "design spectrum"))
    if "T_1" in variant.dataset:
        marks.append(Rule(float(variant.dataset["T_1"]), True, "black", label="T_1", dotted=True))
    titles = (panel_title(variant.labels), "period (s)", "Sa (g)")
    return Panel(*titles, marks, log_x=True, legend=legend)
