"""What all the figures share."""

import io
import warnings
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakegrid.report.charts.chart import panel_title

MOST_SERIES = 10
BAND: dict[str, Any] = {"alpha": 0.15, "lw": 0}  # of a range about a mean
MOST_POINTS = 2000
_MOST_FITTED = 12  # panels; to fit the margins of more takes longer than to draw them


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


def plain(text: object) -> str:
    """Keep matplotlib from reading a name as mathematics, or from hiding one that starts with _."""
    return str(text).replace("$", r"\$").replace("_", "\u200b_", str(text).startswith("_"))


def name_panel(panel: Axes, labels: Mapping[str, Any]) -> None:
    if labels:
        panel.set_title(plain(panel_title(labels)), fontsize="small")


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
