"""Run one case in this process, and keep what a study throws away."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quakegrid.analyses.analysis import Load
from quakegrid.engines import Response, Solver
from quakegrid.engines.opensees import CHILD
from quakegrid.model import Model
from quakegrid.outcomes import Outcome
from quakegrid.runner.worker import CaseRunner, Shared
from quakegrid.study import Study


@dataclass(frozen=True)
class Replay:
    engine: str
    outcome: Outcome
    response: Response | None
    """The last history that the case ran, with its trace."""
    model: Model | None


def replay(study: Study, index: int, analysis: str, position: int, log: Path) -> Replay:
    """OpenSees, if the case uses it, prints to `log`."""
    last: dict[str, Any] = {"response": None, "model": None}

    def watched(load: Load) -> Load:
        def load_tracing(model: Model) -> Solver:
            solver = load(model)
            solver.tracing = True
            solver.observer = lambda response: last.update(response=response, model=model)
            return solver

        return load_tracing

    CHILD.close()
    CHILD.log_path = log
    try:
        runner = CaseRunner(Shared.of(study), watched)
        job = runner.job(index, analysis)
        return Replay(job.engine, runner.outcome(job, position), **last)
    finally:
        CHILD.close()
        CHILD.log_path = None
