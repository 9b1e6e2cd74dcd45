"""A study as its results remember it: enough to fit and to report, without its records."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from quakegrid.runtime.registry import load_plugins
from quakegrid.study.expansion.grid import Grid
from quakegrid.study.expansion.grid_reader import read_grid
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.outline import StudyOutline, read_outline
from quakegrid.study.requests.claims import Finding, read_finding
from quakegrid.study.requests.fits import Fit, read_fit
from quakegrid.study.requests.variables import setting_names
from quakegrid.user_models.user_model import Signature

T = TypeVar("T")


@dataclass(frozen=True)
class StoredStudy:
    outline: StudyOutline
    grid: Grid
    known: Mapping[str, bool]
    """Each name that a formula may use, and whether it is a number."""
    fits: tuple[Fit, ...]
    findings: tuple[Finding, ...]
    left_out: tuple[str, ...]
    """Why a fit or a finding is, such as a name that the model did not return after all."""

    @classmethod
    def read(
        cls,
        content: dict[str, Any],
        variables: Mapping[str, bool],
        signature: Signature | None,
    ) -> "StoredStudy":
        """It runs no model, and needs none of the study's plug-ins."""
        load_plugins()
        document = Document("the stored study", Path(), content)
        outline = read_outline(document, StudyOutline)
        grid = read_grid(document, outline, {}, signature, stored=True)
        document.problems.clear()
        known = setting_names(grid) | dict(variables)
        fits = [_whole(document, read_fit, name, own, known) for name, own in outline.fits.items()]
        findings = [
            _whole(document, read_finding, i, own, known) for i, own in enumerate(outline.findings)
        ]
        return cls(
            outline,
            grid,
            known,
            tuple(filter(None, fits)),
            tuple(filter(None, findings)),
            tuple(document.problems),
        )


def _whole(document: Document, read: Callable[..., T | None], *arguments: Any) -> T | None:
    """What is read, unless any part of it is refused."""
    problems = len(document.problems)
    found = read(document, *arguments)
    return found if len(document.problems) == problems else None
