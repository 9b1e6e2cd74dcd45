"""Keep the workers fed, with a bounded number of batches in flight."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from quakegrid.outcomes.by_column import OutcomeTables
from quakegrid.runner.batches import Backlog, Batch
from quakegrid.runner.cluster import Pool
from quakegrid.runner.supervisor import check_identity, identity, supervise_batch
from quakegrid.runner.worker import Shared

if TYPE_CHECKING:
    from distributed import Client, Future

_IN_FLIGHT_PER_THREAD = 2
_MOST_ATTEMPTS = 10
_LOOK_INTERVAL = 1.0  # seconds


def compute(
    backlog: Backlog, pool: Pool, tick: Callable[[int], None] = lambda threads: None
) -> Generator[tuple[Batch, OutcomeTables]]:
    """Yield each batch with its outcomes. `tick` hears of the working threads, once a second."""
    from distributed import KilledWorker

    from quakegrid.runner.plugin import RunPlugin

    client, study, run = pool.client, backlog.plan.study, f"quakegrid-{uuid4().hex}"
    check_workers(client)
    client.register_plugin(RunPlugin(Shared.of(study).pickled(), study.timeout, study.memory), run)
    threads, looked = _threads(client), time.monotonic()
    fresh, again = backlog.batches(max(threads, pool.capacity)), deque[Batch]()
    flying: dict[Future[Any], Batch] = {}
    finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def top_up() -> None:
        room = _IN_FLIGHT_PER_THREAD * max(threads, pool.capacity) - len(flying)
        while room > 0 and (batch := again.popleft() if again else next(fresh, None)):
            future = client.submit(supervise_batch, run, pickle.dumps(batch.tasks), pure=False)
            future.add_done_callback(finished.put)
            flying[future], room = batch, room - 1

    try:
        top_up()
        while flying:
            if time.monotonic() - looked > _LOOK_INTERVAL:
                threads, looked = _threads(client), time.monotonic()
                tick(threads)
                top_up()
            try:
                future = finished.get(timeout=_LOOK_INTERVAL)
            except Empty:
                continue
            batch = flying.pop(future)
            try:
                tables, seconds = pickle.loads(future.result())
            except (KilledWorker, CancelledError) as loss:  # no case can do this: it was the worker
                batch.attempts += 1
                if batch.attempts == _MOST_ATTEMPTS:
                    raise OSError(f"workers keep being lost ({loss})") from None
                again.append(batch)
                top_up()
                continue
            backlog.learn(batch, seconds)
            top_up()
            keys = backlog.keys(batch)
            yield batch, {name: {"key": keys[name], **table} for name, table in tables.items()}
    finally:
        with suppress(Exception):  # the cluster may be gone, and that is the error to show
            client.cancel(list(flying))
            client.unregister_worker_plugin(run)


def check_workers(client: "Client") -> None:
    """Refuse a worker that has another quakegrid, or none."""

    def installed() -> str:  # a local function travels by value
        try:
            from quakegrid.runner.supervisor import identity
        except ImportError:
            return "(none, or an older one)"
        return identity()

    for address, its in client.run(installed, on_error="ignore").items():
        check_identity(address, its, identity())


def _threads(client: "Client") -> int:
    if client.status != "running":
        raise OSError("the scheduler has gone")
    return int(sum(client.nthreads().values()))
