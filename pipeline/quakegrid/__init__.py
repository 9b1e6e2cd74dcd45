"""Parametric seismic studies of buildings.

The names in `__all__` are the public interface. The packages inside may change in any release.
"""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quakegrid.outcomes.errors import InputError, StudyWarning

if TYPE_CHECKING:
    from distributed import Client
    from matplotlib.figure import Figure
    from pandas import DataFrame, Series
    from xarray import Dataset

    from quakegrid.fitting.fitted import Fitted
    from quakegrid.study import Study

__all__ = [
    "InputError",
    "Study",
    "StudyWarning",
    "figures",
    "fit",
    "fragility",
    "open_results",
    "run",
    "variance",
]


def run(
    study: "str | Path | Mapping[str, Any] | Study",
    out: str | Path,
    client: "Client | None" = None,
    *,
    workers: int | None = None,
    cluster: str | Path | None = None,
    retry: bool = False,
    report: bool = True,
    wait: str | float | None = None,
) -> "Dataset":
    """Run the cases that are not yet in the folder `out`, and return the study's results.

    `study` is a file, a shipped study's name, a mapping or a `Study`. The cases run on `client`,
    or as jobs of the `cluster` profile, or else on `workers` local cores. `retry` reruns the stored
    failures, and `report` writes report.html. Bad input raises `InputError` before any work starts.
    A run that the machine or the queue stops raises `OSError`, as one does that has had no worker
    for `wait`: seconds, or a text such as "48 h". Its finished cases are kept.
    """
    from quakegrid.api.run import execute
    from quakegrid.report import render
    from quakegrid.report.progress import progress_bar
    from quakegrid.runner.cluster import Venue
    from quakegrid.runtime.waiting import listening, tell
    from quakegrid.store.results import loaded
    from quakegrid.study import Study
    from quakegrid.study.reading.profile import load_profile, read_wait

    def warn(message: str) -> None:
        warnings.warn(message, StudyWarning, stacklevel=2)

    with listening(tell):
        done = execute(
            study if isinstance(study, Study) else Study.load(study),
            out,
            Venue(
                client, None, workers, load_profile(cluster) if cluster else None, read_wait(wait)
            ),
            retry=retry,
            warn=warn,
            display=progress_bar,
            report=render if report else None,
        )
    if done.counts["failed"]:
        warn(f"{done.counts['failed']} cases failed; see the status_ and reason_ variables")
    return loaded(done.results)


def open_results(out: str | Path) -> "Dataset":
    """The results of the latest study that was run in the folder `out`."""
    from quakegrid.store import Folder, results

    return results.loaded(results.open_results(Folder(Path(out).expanduser())))


def fit(results: "Dataset | str | Path", y: str, model: str, **keys: Any) -> "Fitted":
    """Fit a formula to a dataset, a part of one, or a folder's results. No case is run.

    `keys` are those of a fit in a study file: `by`, `log`, `quantile`, `folds` and so on.
    """
    from quakegrid.api.results import Results, fit_warnings
    from quakegrid.fitting.fitted import Fitted

    groups = Results.of(results).fit({"y": y, "model": model, **keys})
    for message in fit_warnings(groups):
        warnings.warn(message, StudyWarning, stacklevel=2)
    return Fitted(groups)


def fragility(
    results: "Dataset | str | Path",
    analysis: str = "ida",
    *,
    drift: float | None = None,
    by: Sequence[str] | None = None,
) -> "DataFrame":
    """Lognormal curves in Sa(T₁) for passing a `drift`, or else for collapse.

    `analysis` is `ida` or `history`. There is a curve for each variant, or for each group of `by`.
    """
    from quakegrid.api.cautions import fragility_cautions
    from quakegrid.api.results import Results

    stored = Results.of(results)
    table = stored.fragility({"analysis": analysis, "drift": drift, "by": by})
    for message in fragility_cautions(stored.study.outline.records):
        warnings.warn(message, StudyWarning, stacklevel=2)
    return table


def variance(results: "Dataset | str | Path", output: str) -> "Series":
    """The share of an output's variance that each axis explains."""
    from quakegrid.api.results import Results

    return Results.of(results).variance_of(output)


def figures(results: "Dataset | str | Path") -> "Mapping[str, Figure]":
    """The report's matplotlib figures, by name."""
    from quakegrid.api.results import Results
    from quakegrid.report.figures import Figures

    return Figures(Results.of(results))


def __getattr__(name: str) -> Any:
    """`Study` and the version are slow to import, and every command would wait for them."""
    if name == "Study":
        from quakegrid.study import Study

        return Study
    if name == "__version__":
        from importlib.metadata import version

        return version("quakegrid")
    raise AttributeError(f"module 'quakegrid' has no attribute '{name}'")
