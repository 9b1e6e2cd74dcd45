"""A study as its results remember it: enough to fit and to report, without its records."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quakegrid.runtime.registry import load_plugins
from quakegrid.study.expansion.grid import Grid
from quakegrid.study.expansion.grid_reader import read_grid
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.outline import StudyOutline, read_outline
from quakegrid.study.requests.claims import Finding, read_finding
from quakegrid.study.requests.fits import Fit, read_fit
from quakegrid.study.requests.variables import setting_names


@dataclass(frozen=True)
class StoredStudy:
    outline: StudyOutline
    grid: Grid
    known: Mapping[str, bool]
    """Each name that a formula may use, and whether it is a number."""
    fits: tuple[Fit, ...]
    findings: tuple[Finding, ...]

    @classmethod
    def read(
        cls, content: dict[str, Any], folder: Path, variables: Mapping[str, bool]
    ) -> "StoredStudy":
        """A setting that needs a missing plug-in is left out, since its results are all there."""
        load_plugins()
        document = Document("the stored study", folder, content)
        outline = read_outline(document, StudyOutline)
        grid = read_grid(document, outline, {})
        known = setting_names(grid) | dict(variables)
        fits = [read_fit(document, name, fit, known) for name, fit in outline.fits.items()]
        findings = [read_finding(document, i, own, known) for i, own in enumerate(outline.findings)]
        return cls(outline, grid, known, tuple(filter(None, fits)), tuple(filter(None, findings)))
