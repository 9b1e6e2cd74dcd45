"""Run one case in this process, and keep what a study throws away."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from quakegrid.analyses.analysis import LoadAny
from quakegrid.engines import LateralSolver, Response
from quakegrid.engines.opensees import CHILD
from quakegrid.outcomes import Outcome
from quakegrid.outcomes.returned import as_named
from quakegrid.runner.worker import CaseRunner, Shared
from quakegrid.study import Study
from quakegrid.user_models.model_process import PROCESS
from quakegrid.user_models.model_variant import forget_models


@dataclass(frozen=True)
class Replay:
    engine: str
    outcome: Outcome
    response: Response | None
    """The last history that the case ran, with its trace."""
    heights: np.ndarray | None
    """Of the storeys that it shook."""


def replay(study: Study, index: int, analysis: str, position: int, log: Path) -> Replay:
    """OpenSees and a user's model print to `log`, and the model's files go beside it."""
    last: dict[str, Any] = {"response": None, "heights": None}

    def watched(load: LoadAny) -> LoadAny:
        def load_tracing(model: Any) -> LateralSolver:
            solver = load(model)
            solver.tracing = True
            heights = np.array(model.storey_heights)
            solver.observer = lambda response: last.update(response=response, heights=heights)
            return solver

        return load_tracing

    CHILD.close()
    forget_models()
    CHILD.log_path = PROCESS.whole_log = log
    try:
        runner = CaseRunner(Shared.of(study), watched)
        job = runner.job(index, analysis)
        outcome = runner.outcome(job, position)
        return Replay(job.engine, replace(outcome, values=as_named(outcome.values)), **last)
    finally:
        CHILD.close()
        forget_models()
        CHILD.log_path = PROCESS.whole_log = None
