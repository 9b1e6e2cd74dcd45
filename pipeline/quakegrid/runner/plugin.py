"""Give each worker a run's grid and records once, workers that join later too."""

import math
from functools import partial

from distributed import Worker, WorkerPlugin

from quakegrid.runner.crew import Crew
from quakegrid.runner.supervisor import Supervisor, Terms


class RunPlugin(WorkerPlugin):
    def __init__(self, terms: Terms) -> None:
        self._terms = terms

    def setup(self, worker: Worker) -> None:
        self._crew = Crew(worker.memory_manager.memory_limit or math.inf)
        life = worker.lifetime or math.inf
        compiling = partial(worker.log_event, self._terms.run, "compiling")
        self.supervisor = Supervisor(self._terms, self._crew, worker.address, life, compiling)

    def teardown(self, worker: Worker) -> None:
        """The run has ended or the worker is leaving, so nobody waits for what is under way."""
        self.supervisor.ended.set()
        self._crew.close()
