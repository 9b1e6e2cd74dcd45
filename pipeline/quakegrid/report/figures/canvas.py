"""What all the figures share."""

import io
import textwrap
import warnings
from collections.abc import Mapping
from typing import Any, cast

from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec
from matplotlib.transforms import ScaledTranslation

from quakegrid.fitting.rows import title_of

MOST_SERIES = 10
BAND: dict[str, Any] = {"alpha": 0.15, "lw": 0}  # of a range about a mean
MOST_POINTS = 2000
_MOST_FITTED = 12  # panels; to fit the margins of more takes longer than to draw them
# In inches, with letters of 10 points:
_LEFT = 0.74
_RIGHT = 0.17
_BELOW = 0.5
_LEAST_PANEL = 1.0
_HEADING = 0.22
_TITLE_LINE = 0.15
_TO_X_LABEL = 0.29
_TO_Y_LABEL = 0.54


def panels(
    count: int, columns: int = 0, share_y: bool = False, height: float = 2.9
) -> tuple[Figure, list[Axes]]:
    columns = columns or (count if count <= 4 else 3)
    rows = -(-count // columns)
    size = (min(3.3 * columns + 0.3, 11), height * rows)
    figure = Figure(figsize=size, layout="constrained" if count <= _MOST_FITTED else None)
    if count > _MOST_FITTED:
        edge = 0.5 / size[1]
        figure.subplots_adjust(0.08, edge, 0.98, 1 - edge, wspace=0.3, hspace=1 / (height - 1))
    axes = list(figure.subplots(rows, columns, sharey=share_y, squeeze=False).flat)
    for panel in axes:
        panel.grid(alpha=0.3)
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def set_margins(figure: Figure) -> None:
    """Of a finished figure whose ticks are short numbers.

    To fit the margins to its labels would take longer than to draw it.
    """
    lines = max(len(panel.get_title().splitlines()) for panel in figure.axes)
    above = _HEADING + _TITLE_LINE * lines
    letters = rcParams["font.size"] / 10
    width, height = figure.get_size_inches() / letters
    rows, columns = cast(GridSpec, figure.axes[0].get_gridspec()).get_geometry()
    inner = (width / columns - _LEFT - _RIGHT, height / rows - above - _BELOW)
    if min(inner) < _LEAST_PANEL:
        return
    with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)  # with "none", matplotlib would still draw it twice
    figure.subplots_adjust(
        left=_LEFT / width,
        right=1 - _RIGHT / width,
        bottom=_BELOW / height,
        top=1 - above / height,
        wspace=(_LEFT + _RIGHT) / inner[0],
        hspace=(above + _BELOW) / inner[1],
    )
    inches = figure.dpi_scale_trans
    for panel in figure.axes:
        panel.set_title(panel.get_title(), fontsize="small", y=1.0)
        below = ScaledTranslation(0, -letters * _TO_X_LABEL, inches)
        beside = ScaledTranslation(-letters * _TO_Y_LABEL, 0, inches)
        panel.xaxis.set_label_coords(0.5, 0, panel.transAxes + below)
        panel.yaxis.set_label_coords(0, 0.5, panel.transAxes + beside)


def plain(text: object) -> str:
    """Keep matplotlib from reading a name as mathematics, or from hiding one that starts with _."""
    return str(text).replace("$", r"\$").replace("_", "\u200b_", str(text).startswith("_"))


def name_panel(panel: Axes, labels: Mapping[str, Any]) -> None:
    if labels:
        panel.set_title(plain(textwrap.fill(title_of(labels), 42, max_lines=3)), fontsize="small")


def legend(panel: Axes) -> None:
    if panel.get_legend_handles_labels()[0]:
        panel.legend(fontsize="x-small")


def by_storey(panel: Axes) -> None:
    panel.set_ylabel("storey")
    panel.yaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)  # type: ignore[call-arg]


def image(figure: Figure, kind: str) -> bytes:
    """As `svg`, `pdf` or `png`."""
    data = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind, {})
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing|Matplotlib currently|constrained_layout"
        )
        figure.savefig(data, format=kind, metadata=undated, dpi=150)
    return data.getvalue()
