"""Give each worker a run's records once, workers that join later too."""

from distributed import WorkerPlugin, get_worker

from quakegrid.runner.batches import Batch
from quakegrid.runner.worker import Shared, run_batch
from quakegrid.tables import Tables


class SharedData(WorkerPlugin):
    def __init__(self, name: str, shared: Shared) -> None:
        self.name, self.shared = name, shared


def run_with_shared(batch: Batch, run: str) -> Tables:
    plugin = get_worker().plugins[run]
    assert isinstance(plugin, SharedData)
    return run_batch(batch, plugin.shared)
