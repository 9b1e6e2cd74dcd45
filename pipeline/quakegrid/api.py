"""Run a study from end to end."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quakegrid.outcomes import FAILURES
from quakegrid.runner import Backlog, Venue, compute
from quakegrid.store import Folder
from quakegrid.store.cases import CaseStore
from quakegrid.store.files import write_text
from quakegrid.study import Plan, Study

if TYPE_CHECKING:
    import xarray as xr

    from quakegrid.fitting import FittedGroup

Advance = Callable[[int, float], None]
"""Told of each finished batch: its cases and its share of the cost."""
Progress = Callable[[int, float], AbstractContextManager[Advance]]
"""Told of all the cases to compute, and of their cost."""


@dataclass(frozen=True)
class Run:
    """A finished study."""

    study: Study
    results: "xr.Dataset"
    fits: "list[FittedGroup]"
    warnings: list[str]
    counts: dict[str, int]
    """`cases`, `computed`, `reused` and `failed`."""


@contextmanager
def no_progress(cases: int, cost: float) -> Iterator[Advance]:
    yield lambda cases, cost: None


def execute(
    study: Study,
    out: str | Path,
    venue: Venue,
    *,
    retry: bool = False,
    warn: Callable[[str], None],
    progress: Progress = no_progress,
    report: Callable[[Run], str] | None = None,
) -> Run:
    """Compute what `out` lacks, and write the results there. Bad input leaves it untouched."""
    plan, folder, warnings = Plan(study), Folder(Path(out).expanduser()), list[str]()

    def note(warning: str) -> None:
        warnings.append(warning)
        warn(warning)

    with folder.claim():
        for warning in plan.warnings:
            note(warning)
        store = CaseStore(folder.cases, note)
        backlog = Backlog(plan, store.keys(failures=not retry))
        if backlog:
            with venue.connect() as client, progress(backlog.cases, backlog.cost) as advance:
                for batch, tables in compute(backlog, client):
                    store.add(tables)
                    advance(batch.cases, batch.cost)
            store.merge()
        results, fits = _write_results(plan, store, folder, note)
        run = Run(study, results, fits, warnings, _counts(plan, backlog, results))
        if report is not None:
            write_text(folder.report, report(run))
    return run


def open_results(out: str | Path) -> "xr.Dataset":
    from quakegrid.store import results

    return results.open_results(Folder(Path(out).expanduser()))


def _write_results(
    plan: Plan, store: CaseStore, folder: Folder, warn: Callable[[str], None]
) -> "tuple[xr.Dataset, list[FittedGroup]]":
    import pandas as pd

    from quakegrid.fitting import fit_groups, fits_table, holdout_table
    from quakegrid.store.dataset import assemble
    from quakegrid.store.printed import comparison, printed_variables
    from quakegrid.store.results import publish

    study, constants = plan.study, plan.study.grid.constants()
    results = assemble(plan, store)
    for table in study.printed:
        results.update(printed_variables(results, table, constants))
    publish(results, folder)
    for stale in (folder.fits, folder.holdout, folder.printed, folder.report):
        stale.unlink(missing_ok=True)
    axes = [axis.name for axis in study.grid.axes]
    fits = [group for fit in study.fits for group in fit_groups(results, fit, constants, axes)]
    for group in fits:
        if group.estimate.problem:
            warn(f"fit {group.fit.name} ({group.title}): {group.estimate.problem}")
    write_text(folder.fits, fits_table(fits).to_csv(index=False))
    if len(errors := holdout_table(fits)):
        write_text(folder.holdout, errors.to_csv(index=False))
    if study.printed:
        tables = [comparison(results, table) for table in study.printed]
        write_text(folder.printed, pd.concat(tables).to_csv(index=False))
    return results, fits


def _counts(plan: Plan, backlog: Backlog, results: "xr.Dataset") -> dict[str, int]:
    cases = sum(cases.count for cases in plan.counted)
    statuses = [results[f"status_{analysis.name}"].values for analysis in plan.study.analyses]
    failed = sum(
        int(np.count_nonzero(s == failure.value)) for s in statuses for failure in FAILURES
    )
    return {
        "cases": cases,
        "computed": backlog.cases,
        "reused": cases - backlog.cases,
        "failed": failed,
    }
