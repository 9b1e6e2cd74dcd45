"""The workers that a run has, as its driver sees them. No wait for them is without end."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from quakegrid.outcomes.errors import MachineError
from quakegrid.runner.supervisor import Terms, check_identity, identity
from quakegrid.runtime.stopwatch import Stopwatch

if TYPE_CHECKING:
    from distributed import Client, Future

    from quakegrid.runner.jobs import Jobs

_PATIENCE = 120.0  # seconds without a worker, before a warning
_ANSWER = 60.0  # seconds for the scheduler to answer
_MOST_SILENCES = 3


class Pool:
    def __init__(self, client: "Client", wait: float, jobs: "Jobs | None" = None) -> None:
        self.client = client
        self.workers: dict[str, int] = {}
        """The threads of each, by its address."""
        self.capacity = jobs.capacity if jobs else 1
        """The threads that it may grow to, if it is given the work."""
        self._wait = wait
        self._jobs = jobs
        self._stopwatch = Stopwatch(longest_lap=30.0)
        self._waited = 0.0
        self._silences = 0

    @property
    def threads(self) -> int:
        return sum(self.workers.values())

    @contextmanager
    def engaged(self, terms: Terms) -> Iterator[None]:
        """Every worker knows of the run meanwhile."""
        from quakegrid.runner.plugin import RunPlugin

        self.check_workers()
        try:
            self.client.register_plugin(RunPlugin(terms), terms.run)
            self.workers = self.client.nthreads()
            yield
        finally:
            self._tidy(self.client.unregister_worker_plugin, terms.run)

    def check_workers(self) -> None:
        """Refuse a worker that has another quakegrid, or none."""

        def installed() -> str:  # a local function travels by value
            try:
                from quakegrid.runner.supervisor import identity
            except ImportError:
                return "(none, or an older one)"
            return identity()

        for address, its in self.client.run(installed, on_error="ignore").items():
            check_identity(address, its, identity())

    def look(self, batches: int, warn: Callable[[str], None]) -> None:
        """Once a second, while this many batches are in flight."""
        if not self._count_workers():
            return
        if self._jobs:
            self._jobs.tend(batches, warn)
        before = self._waited
        lap = self._stopwatch.lap()
        self._waited = 0.0 if self.workers else before + lap
        if self._waited > self._wait:
            raise MachineError(
                f"there has been no worker for {self._waited:.0f} s; {self._why_none()}, or allow "
                "more time with --wait"
            )
        if before <= _PATIENCE < self._waited:
            warn(f"there has been no worker for {_PATIENCE:.0f} s; {self._why_none()}")

    def cancel(self, futures: "list[Future[Any]]") -> None:
        self._tidy(self.client.cancel, futures)

    def _count_workers(self) -> bool:
        """Whether the scheduler has answered. A pause of this process can also make it late."""
        if self.client.status in ("closing", "closed"):
            raise MachineError("the scheduler has gone; start it again")
        try:
            self.workers = self.client.nthreads(callback_timeout=_ANSWER)
        except (OSError, RuntimeError, AttributeError):  # a client that reconnects has no scheduler
            self._silences += 1
            if self._silences == _MOST_SILENCES:
                raise MachineError("the scheduler does not answer; start it again") from None
            return False
        self._silences = 0
        return True

    def _why_none(self) -> str:
        return self._jobs.excuse() if self._jobs else "start some for this scheduler"

    def _tidy(self, action: Callable[[Any], Any], subject: Any) -> None:
        """The scheduler may be gone, and that is then the error to show."""
        if not self._silences:
            with suppress(Exception):
                action(subject)
