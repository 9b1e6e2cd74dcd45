"""What a Dask worker does: it hands each batch to a child process, and writes nothing.

Whatever a case does to that process, it costs the one case, and the worker lives.
"""

import hashlib
import math
import threading
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from quakegrid.outcomes.errors import CaseError, InputError
from quakegrid.runtime.isolation import Child, Lost

_LEAST_TIMEOUT = 10.0  # seconds, which leaves time for imports
_MOST_FALSE_STARTS = 3


@cache
def identity() -> str:
    """The version, and a digest of the source, which differs between two commits of one version."""
    digest, root = hashlib.blake2b(digest_size=4), Path(__file__).parents[1]
    for source in sorted(root.rglob("*.py"), key=lambda path: path.relative_to(root).parts):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('quakegrid')} ({digest.hexdigest()})"


def check_identity(worker: str, its: str, ours: str) -> None:
    if its != ours:
        raise InputError(
            f"worker {worker} has quakegrid {its}, and this is {ours}; install the same on both"
        )


class Supervisor:
    """One run's batches, in one thread."""

    def __init__(self, run: str, shared: bytes, timeout: float, memory: float) -> None:
        self._run, self._shared = run, shared
        self._timeout, self._memory = max(timeout, _LEAST_TIMEOUT), memory
        self.stopped = False

    def compute(self, child: Child, tasks: bytes) -> bytes:
        """The pickled answer of `run_batch`. A case that loses the child is then left out."""
        failed: dict[int, CaseError] = {}
        shared, false_starts = None, 0
        while True:
            try:
                request = (self._run, shared, tasks, failed)
                if answer := child.call(
                    _in_child, *request, timeout=self._timeout, memory=self._memory
                ):
                    return answer
            except Lost as loss:
                false_starts += loss.mark < 0 or loss.mark in failed
                if self.stopped or false_starts == _MOST_FALSE_STARTS:
                    raise OSError(f"a worker cannot run cases: {loss.reason}") from None
                failed[loss.mark] = CaseError(loss.status, loss.reason)
            except CaseError as error:
                raise OSError(f"a worker cannot run cases: {error.reason}") from None
            shared = self._shared


def _in_child(*request: Any) -> bytes | None:
    from quakegrid.runtime.heartbeat import HEART

    with HEART.paused():
        from quakegrid.runner.worker import serve_batch
    return serve_batch(*request)


_THREAD = threading.local()


def supervise_batch(run: str, tasks: bytes) -> bytes:
    """The Dask task. Its `tasks` are pickled, or Dask would search every one for futures."""
    from distributed import get_worker

    worker = get_worker()
    plugin: Any = worker.plugins[run]
    check_identity(worker.address, identity(), plugin.identity)
    if not hasattr(_THREAD, "child"):
        _THREAD.child = Child()
    share = (worker.memory_manager.memory_limit or math.inf) / worker.state.nthreads
    supervisor = Supervisor(
        run,
        plugin.shared,
        plugin.timeout,
        plugin.memory if plugin.memory < math.inf else 0.9 * share,
    )
    plugin.busy[supervisor] = _THREAD.child
    try:
        return supervisor.compute(_THREAD.child, tasks)
    finally:
        del plugin.busy[supervisor]
