"""What the commands print."""

from pathlib import Path

from quakegrid.api import Run
from quakegrid.report.statuses import failure_reasons, status_counts
from quakegrid.runner import Backlog
from quakegrid.study import Plan

_LABELS_SHOWN = 8


def describe_plan(plan: Plan) -> str:
    study, records = plan.study, plan.study.records
    skipped = study.grid.size - plan.variants
    lines = [
        f"{study.name}: {plan.variants} variants" + (f", and {skipped} skipped" if skipped else "")
    ]
    axes = [(axis.name, axis.labels, axis.units) for axis in study.grid.axes]
    if records.scale_axis:
        labels, units = records.scale_labels()
        axes.append(("scale", tuple(labels), units))
    if records.sources:
        axes.append(("record", tuple(source.name for source in records.sources), "1"))
    for name, values, units in axes:
        shown = [f"{v:g}" if isinstance(v, float) else str(v) for v in values]
        if len(shown) > _LABELS_SHOWN:
            shown[_LABELS_SHOWN - 2 : -1] = ["..."]
        lines.append(
            f"  {name} ({len(values)}): {', '.join(shown)}{'' if units == '1' else ' ' + units}"
        )
    lines.append(f"{sum(cases.count for cases in plan.counted)} cases")
    lines += [f"  {cases.analysis.name}: {cases.count}" for cases in plan.counted]
    lines.append(f"Estimated cost: roughly {_duration(Backlog(plan, {}).cost)} of one core")
    return "\n".join(lines)


def describe_run(run: Run, out: Path, report: bool) -> str:
    lines = [
        "{name}: {cases} cases ({computed} computed, {reused} reused, {failed} failed)".format(
            name=run.study.name, **run.counts
        )
    ]
    for analysis, counts in status_counts(run).items():
        lines.append(f"  {analysis}: " + ", ".join(f"{n} {s}" for s, n in counts.items() if n))
    for analysis, status, reason, count in failure_reasons(run)[:5]:
        lines.append(f"  {count} {status} in {analysis}: {reason}")
    names = [
        "results.zarr",
        "fits.csv",
        *["holdout.csv"] * any(len(group.held_out) for group in run.fits),
        *["printed.csv"] * bool(run.study.printed),
        *["report.html"] * report,
    ]
    lines.append(f"Wrote {', '.join(names)} in {out}")
    return "\n".join(lines)


def _duration(seconds: float) -> str:
    for unit, size in (("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
