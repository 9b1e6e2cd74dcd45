"""Tell people how a study is going, and what it found. matplotlib is imported only when needed."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quakegrid.api.results import Results


def prepare() -> None:
    """Import what `render` always needs."""
    import_module("quakegrid.report.page")


def render(results: "Results") -> str:
    """The text of report.html."""
    from quakegrid.report.page import page

    return page(results)
