"""Give each worker a run's grid and records once, workers that join later too."""

import math

from distributed import Worker, WorkerPlugin

from quakegrid.runner.crew import Crew
from quakegrid.runner.supervisor import Supervisor, Terms


class CrewPlugin(WorkerPlugin):
    """On a cluster of our own, child processes last as long as it does."""

    name = "quakegrid-crew"

    def setup(self, worker: Worker) -> None:
        self.crew = _crew(worker)

    def teardown(self, worker: Worker) -> None:
        self.crew.close()


class RunPlugin(WorkerPlugin):
    def __init__(self, terms: Terms) -> None:
        self._terms = terms

    def setup(self, worker: Worker) -> None:
        lasting = worker.plugins.get(CrewPlugin.name)
        self._lasting = isinstance(lasting, CrewPlugin)
        self._crew = lasting.crew if isinstance(lasting, CrewPlugin) else _crew(worker)
        life = worker.lifetime or math.inf
        self.supervisor = Supervisor(self._terms, self._crew, worker.address, life)

    def teardown(self, worker: Worker) -> None:
        """The run has ended or the worker is leaving, so nobody waits for what is under way."""
        self.supervisor.ended.set()
        if not self._lasting:
            self._crew.close()


def _crew(worker: Worker) -> Crew:
    return Crew(worker.memory_manager.memory_limit or math.inf)
