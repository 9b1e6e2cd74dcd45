"""What the sections of a report are made of."""

import base64
from dataclasses import dataclass

import pandas as pd

from quakegrid.report.charts.chart import Chart
from quakegrid.report.charts.svg import svg
from quakegrid.report.figures import Figures

_LARGEST_DRAWING = 400_000  # bytes of SVG; a larger figure goes in as pixels


@dataclass(frozen=True)
class Block:
    """A heading, with whatever stands under it."""

    title: str
    text: str = ""
    image: str | None = None
    table: pd.DataFrame | None = None
    latex: str = ""


def embedded(figures: Figures, name: str) -> str | None:
    if name not in figures:
        return None
    figure = figures.for_page(name)
    if isinstance(figure, Chart):
        return _address("svg+xml", svg(figure))
    from quakegrid.report.figures.canvas import image

    data = image(figure, "svg") if len(figure.axes) <= 12 else None
    if data is None or len(data) > _LARGEST_DRAWING:
        return _address("png", image(figure, "png"))
    return _address("svg+xml", data)


def _address(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def drawn(figures: Figures, section: str, text: str = "") -> list[Block]:
    blocks = [
        Block(title, image=embedded(figures, n)) for n, title in figures.captions(section).items()
    ]
    return [Block("", text)] * bool(blocks and text) + blocks
