"""Keep the workers fed, with a bounded number of batches in flight."""

import math
import pickle
import time
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from quakegrid.runner.batches import Backlog, Batch
from quakegrid.runner.pool import Pool
from quakegrid.runner.recovery import Finished, Recovery
from quakegrid.runner.supervisor import Setback, Terms, identity, supervise_batch
from quakegrid.runner.worker import Shared

if TYPE_CHECKING:
    from distributed import Future

_IN_FLIGHT_PER_THREAD = 2
_LOOK_INTERVAL = 1.0  # seconds
_FETCH = 15.0  # seconds for an answer to come from its worker; twice that after each setback


def compute(
    backlog: Backlog,
    pool: Pool,
    tick: Callable[[int], None] = lambda threads: None,
    warn: Callable[[str], None] = lambda warning: None,
) -> Generator[Finished]:
    """Yield each batch with its outcomes. `tick` hears of the working threads, once a second."""
    study = backlog.plan.study
    run = f"quakegrid-{uuid4().hex}"
    terms = Terms(run, Shared.of(study).pickled(), study.timeout, study.memory, identity())
    recovery = Recovery(backlog.plan, warn)
    with pool.engaged(terms):
        flight = _Flight(backlog, pool, run, recovery)
        looked = -math.inf
        try:
            flight.top_up()
            while flight.batches:
                if time.monotonic() - looked > _LOOK_INTERVAL:
                    pool.look(len(flight.batches), warn)
                    recovery.attend(set(pool.workers))
                    tick(pool.threads)
                    looked = time.monotonic()
                finished = flight.land()
                flight.top_up()
                if finished:
                    batch, tables = finished
                    keys = backlog.keys(batch)
                    yield batch, {name: {"key": keys[name], **own} for name, own in tables.items()}
        finally:
            pool.cancel(list(flight.batches))
    recovery.conclude()


class _Flight:
    def __init__(self, backlog: Backlog, pool: Pool, run: str, recovery: Recovery) -> None:
        self.batches: dict[Future[Any], Batch] = {}
        self._backlog = backlog
        self._pool = pool
        self._run = run
        self._recovery = recovery
        self._fresh = backlog.batches(max(pool.threads, pool.capacity))
        self._answered: SimpleQueue[Future[Any]] = SimpleQueue()
        self._alone: Batch | None = None

    def top_up(self) -> None:
        again = self._recovery.again
        room = _IN_FLIGHT_PER_THREAD * max(self._pool.threads, self._pool.capacity)
        while len(self.batches) < room:
            batch = again.popleft() if again else next(self._fresh, None)
            if batch is None:
                break
            self._submit(batch)
        if not self.batches and self._recovery.alone:
            self._alone = self._recovery.alone.popleft()
            self._submit(self._alone)

    def land(self) -> Finished | None:
        """Wait a moment for a batch."""
        from distributed import KilledWorker

        try:
            future = self._answered.get(timeout=_LOOK_INTERVAL)
        except Empty:
            return None
        batch = self.batches.pop(future)
        try:
            answer = future.result(timeout=_FETCH * 2**batch.setbacks)
        except (KilledWorker, CancelledError, OSError):  # no case can do this: it was the worker
            self._pool.cancel([future])
            self._recovery.lost(batch, batch is self._alone)
            return None
        if isinstance(answer, Setback):
            return self._recovery.set_back(batch, answer, batch is self._alone)
        tables, seconds = pickle.loads(answer)
        self._backlog.learn(batch, seconds)
        self._recovery.finished()
        return batch, tables

    def _submit(self, batch: Batch) -> None:
        """One that overran goes first, so that it gets the whole of a new worker's life."""
        others = set(self._pool.workers) - {batch.shunned} if batch.shunned else None
        future = self._pool.client.submit(
            supervise_batch,
            self._run,
            pickle.dumps(batch.tasks),
            pure=False,
            priority=batch.overruns,
            workers=list(others) if others else None,
            allow_other_workers=bool(others),
        )
        future.add_done_callback(self._answered.put)
        self.batches[future] = batch
