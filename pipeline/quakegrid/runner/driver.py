"""Keep the workers fed, with a bounded number of batches in flight."""

import math
import pickle
import time
from collections.abc import Callable, Generator
from queue import Empty, SimpleQueue
from uuid import uuid4

from quakegrid.runner.batches import Backlog, Batch
from quakegrid.runner.pool import Pool, Promise
from quakegrid.runner.recovery import Finished, Recovery
from quakegrid.runner.supervisor import Setback, Terms, identity
from quakegrid.runner.worker import Shared
from quakegrid.runtime.waiting import COMPILING, say

_IN_FLIGHT_PER_THREAD = 2
_LOOK_INTERVAL = 1.0  # seconds


def compute(
    backlog: Backlog,
    pool: Pool,
    tick: Callable[[int], None] = lambda threads: None,
    warn: Callable[[str], None] = lambda warning: None,
    meanwhile: Callable[[], None] = lambda: None,
) -> Generator[Finished]:
    """Yield each batch with its outcomes. `tick` hears of the working threads, once a second.

    `meanwhile` is called as soon as the workers have their first batches.
    """
    study = backlog.plan.study
    shared = Shared.of(study)
    limits = (study.timeout, study.memory)
    terms = Terms(
        f"quakegrid-{uuid4().hex}", shared.pickled(), *limits, identity(), shared.built_in
    )
    recovery = Recovery(backlog.plan, warn)
    with pool.engaged(terms):
        flight = _Flight(backlog, pool, recovery)
        looked = -math.inf
        told_of_compiling = False
        try:
            flight.top_up()
            meanwhile()
            while flight.batches:
                if time.monotonic() - looked > _LOOK_INTERVAL:
                    pool.look(len(flight.batches), warn)
                    recovery.attend(set(pool.workers))
                    tick(pool.threads)
                    looked = time.monotonic()
                finished = flight.land()
                flight.top_up()
                if pool.has_compiled and not told_of_compiling:
                    say(COMPILING)
                    told_of_compiling = True
                if finished:
                    batch, tables = finished
                    keys = backlog.keys(batch)
                    yield batch, {name: {"key": keys[name], **own} for name, own in tables.items()}
        finally:
            pool.cancel(list(flight.batches))
    recovery.conclude()


class _Flight:
    def __init__(self, backlog: Backlog, pool: Pool, recovery: Recovery) -> None:
        self.batches: dict[Promise, Batch] = {}
        self._backlog = backlog
        self._pool = pool
        self._recovery = recovery
        self._fresh = backlog.batches(max(pool.threads, pool.capacity))
        self._answered: SimpleQueue[Promise] = SimpleQueue()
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
        try:
            promise = self._answered.get(timeout=_LOOK_INTERVAL)
        except Empty:
            return None
        batch = self.batches.pop(promise)
        answer = self._pool.answer(promise, batch)
        if answer is None:
            self._recovery.lost(batch, batch is self._alone)
            return None
        if isinstance(answer, Setback):
            return self._recovery.set_back(batch, answer, batch is self._alone)
        tables, seconds = pickle.loads(answer)
        self._backlog.learn(batch, seconds)
        self._recovery.finished()
        return batch, tables

    def _submit(self, batch: Batch) -> None:
        promise = self._pool.submit(batch)
        promise.add_done_callback(self._answered.put)
        self.batches[promise] = batch
