"""Keep the workers fed, with a bounded number of batches in flight."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from quakegrid.isolation import as_crash
from quakegrid.runner.batches import Backlog, Batch
from quakegrid.runner.worker import Shared, failed_batch
from quakegrid.tables import Tables

if TYPE_CHECKING:
    from distributed import Client, Future

_IN_FLIGHT_PER_THREAD = 2


def compute(backlog: Backlog, client: "Client") -> Iterator[tuple[Batch, Tables]]:
    """Yield each batch with its outcomes, as it finishes."""
    from distributed import KilledWorker, as_completed

    from quakegrid.runner.shared import SharedData, run_with_shared

    study, run = backlog.plan.study, f"quakegrid-{uuid4().hex}"
    shared = Shared(study.records, study.timeout)
    client.register_plugin(SharedData(run, shared), name=run)
    fresh = backlog.batches(_threads(client))
    again = deque[Batch]()
    flying: dict[Future[Any], Batch] = {}
    finished = as_completed(loop=client.loop)

    def top_up() -> None:
        room = _IN_FLIGHT_PER_THREAD * _threads(client) - len(flying)
        while room > 0 and (batch := again.popleft() if again else next(fresh, None)):
            future = client.submit(run_with_shared, batch, run, pure=False)
            flying[future] = batch
            finished.add(future)
            room -= 1

    try:
        top_up()
        for future in finished:
            batch = flying.pop(future)
            try:
                tables = future.result()
            except KilledWorker as death:
                if not batch.isolated:
                    again.extend(batch.one_by_one())
                    top_up()
                    continue
                tables = failed_batch(batch, as_crash(death))
            top_up()
            yield batch, tables
    finally:
        with suppress(Exception):  # the cluster may be gone, and that is the error to show
            client.cancel(list(flying))
            client.unregister_worker_plugin(run)


def _threads(client: "Client") -> int:
    return max(1, sum(client.nthreads().values()))
