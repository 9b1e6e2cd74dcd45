"""report.html: one file that needs nothing else."""

import json
import math
from dataclasses import dataclass
from typing import Any

import jinja2
import pandas as pd
import yaml

from quakegrid.api import Run
from quakegrid.fitting import fits_table, holdout_table
from quakegrid.outcomes import Status
from quakegrid.report import plots
from quakegrid.report.statuses import failure_reasons, status_counts
from quakegrid.store.printed import comparison

_MOST_ROWS = 300
_PROFILES = {
    "Peak drift": ("peak_drift",),
    "Ductility before and after the correction": ("ductility_first", "ductility_final"),
}


@dataclass(frozen=True)
class Block:
    """A heading, with whatever stands under it."""

    title: str
    text: str = ""
    image: str | None = None
    table: pd.DataFrame | None = None


def page(run: Run) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("quakegrid.report", "."), autoescape=True, trim_blocks=True
    )
    environment.filters["cell"] = _cell
    sections = {
        "Cases": _cases(run),
        "Outputs": _outputs(run),
        "Storey profiles": _profiles(run),
        "Fits": _fits(run),
        "Beside the printed values": _printed(run),
    }
    return environment.get_template("report.html").render(
        run=run,
        sections={title: blocks for title, blocks in sections.items() if blocks},
        study=yaml.safe_dump(
            run.study.to_dict(), sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        versions=json.loads(run.results.attrs["versions"]),
        most_rows=_MOST_ROWS,
    )


def _cases(run: Run) -> list[Block]:
    rows = [{"analysis": name, **counts} for name, counts in status_counts(run).items()]
    blocks = [Block("", table=pd.DataFrame(rows, columns=["analysis", *(s.value for s in Status)]))]
    if reasons := failure_reasons(run):
        columns = ["analysis", "status", "reason (one example)", "cases"]
        blocks.append(Block("Failures", table=pd.DataFrame(reasons, columns=columns)))
    return blocks


def _outputs(run: Run) -> list[Block]:
    axes = [*(axis.name for axis in run.study.grid.axes), "scale"]
    blocks, summary = [], []
    for output in (o for analysis in run.study.analyses for o in analysis.outputs if o.headline):
        values, title = plots.engineering(run.results[output.name])
        values = values.max("storey") if "storey" in values.dims else values
        known = pd.Series(values.values.ravel()).dropna()
        summary.append([title, output.meaning, known.min(), known.mean(), known.max(), len(known)])
        if image := plots.against_axes(run.results, output.name, axes):
            blocks.append(Block(f"{output.name}: {output.meaning}", image=image))
    text = (
        "An output by storey counts with its largest value. Plots show the mean and the range "
        "over all else that varies. Collapsed and failed cases have no value, and are left out."
    )
    columns = ["output", "meaning", "least", "mean", "largest", "values"]
    return (
        [Block("", text, table=pd.DataFrame(summary, columns=columns)), *blocks] if summary else []
    )


def _profiles(run: Run) -> list[Block]:
    """The panels follow the axis that sets the height."""
    height = run.study.grid.varied.get("storeys")
    text = "Means over the records, and over all else that varies."
    return [
        Block(title, text, plots.profiles(run.results, names, height.name if height else None))
        for title, names in _PROFILES.items()
        if names[0] in run.results
    ]


def _fits(run: Run) -> list[Block]:
    blocks = []
    for fit in run.study.fits:
        groups = [group for group in run.fits if group.fit is fit]
        table = fits_table(groups).drop(columns="fit")
        image = plots.fitted_against_computed(groups)
        blocks.append(Block(fit.name, f"{fit.y} = {fit.model.text}, in SI units", image, table))
        if len(errors := holdout_table(groups)):
            text = "The size of the relative error, on variants that the fit did not see."
            blocks.append(Block("", text, table=errors.drop(columns="fit")))
    return blocks


def _printed(run: Run) -> list[Block]:
    blocks = []
    for printed in run.study.printed:
        table = comparison(run.results, printed)
        for name in list(table.columns):
            title, size = plots.shown_units(run.results[name])
            table[title] = table.pop(name) / size if size != 1 else table.pop(name)
        blocks.append(Block(printed.source, printed.note, table=table))
    return blocks


def _cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"
    return str(value)
