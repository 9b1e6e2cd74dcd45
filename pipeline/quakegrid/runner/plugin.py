"""Give each worker a run's grid and records once, workers that join later too."""

from distributed import Worker, WorkerPlugin

from quakegrid.outcomes.errors import MachineError
from quakegrid.runner.supervisor import Supervisor, identity
from quakegrid.runtime.isolation import Child


class RunPlugin(WorkerPlugin):
    def __init__(self, shared: bytes, timeout: float, memory: float) -> None:
        self.shared, self.timeout, self.memory = shared, timeout, memory
        self.identity = identity()
        self.busy: dict[Supervisor, Child] = {}

    def teardown(self, worker: Worker) -> None:
        """The run has ended or the worker is leaving, so nobody waits for what is under way."""
        for supervisor, child in list(self.busy.items()):
            supervisor.stopped = True
            child.objection = lambda: MachineError("the run has ended")
