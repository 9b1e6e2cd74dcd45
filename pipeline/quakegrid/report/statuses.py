"""Count how the cases ended."""

import re
from collections import Counter

import numpy as np

from quakegrid.api import Run
from quakegrid.outcomes import FAILURES, Status


def status_counts(run: Run) -> dict[str, dict[str, int]]:
    """By analysis and status."""
    counts = {}
    for analysis in run.study.analyses:
        statuses = run.results[f"status_{analysis.name}"].values
        counts[analysis.name] = {
            s.value: int(np.count_nonzero(statuses == s.value)) for s in Status
        }
    return counts


def failure_reasons(run: Run) -> list[tuple[str, str, str, int]]:
    """The analysis, the status, an example of the reason and the count, commonest first.

    Reasons that differ only in their numbers count as one.
    """
    counts, examples = Counter[tuple[str, str, str]](), dict[tuple[str, str, str], str]()
    for name in (analysis.name for analysis in run.study.analyses):
        statuses, reasons = (
            run.results[f"{k}_{name}"].values.ravel() for k in ("status", "reason")
        )
        for status in FAILURES:
            for reason in reasons[statuses == status.value]:
                kind = (name, status.value, re.sub(r"[\d.]+", "", reason))
                counts[kind] += 1
                examples.setdefault(kind, reason)
    return [(kind[0], kind[1], examples[kind], count) for kind, count in counts.most_common()]
