"""Tell people how a study is going, and what it found."""

from quakegrid.api import Run
from quakegrid.report.progress import progress_bar

__all__ = ["progress_bar", "render"]


def render(run: Run) -> str:
    """The text of report.html. matplotlib is imported only now."""
    from quakegrid.report.page import page

    return page(run)
