"""A progress bar with the time remaining, on standard error."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from quakegrid.api import Advance

_LOG_INTERVAL = 30  # seconds between lines, where no bar can be drawn


@contextmanager
def progress_bar(cases: int, cost: float) -> Iterator[Advance]:
    console = Console(stderr=True)
    start = logged = time.monotonic()
    done, spent = 0, 0.0
    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}"))
    with Progress(*columns, console=console, refresh_per_second=2) as bar:
        task = bar.add_task(f"0/{cases} cases", total=cost)

        def advance(batch_cases: int, batch_cost: float) -> None:
            nonlocal done, spent, logged
            done, spent, now = done + batch_cases, spent + batch_cost, time.monotonic()
            remaining = timedelta(seconds=round((now - start) * max(cost / spent - 1, 0)))
            elapsed = timedelta(seconds=round(now - start))
            text = f"{done}/{cases} cases, {elapsed} elapsed, {remaining} remaining"
            bar.update(task, completed=spent, description=text)
            if not (console.is_terminal or console.is_jupyter) and now - logged > _LOG_INTERVAL:
                console.print(text)
                logged = now

        yield advance
