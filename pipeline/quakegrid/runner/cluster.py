"""Where a study runs."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from quakegrid.outcomes.errors import InputError
from quakegrid.runner.quiet import quiet_dask

if TYPE_CHECKING:
    from distributed import Client

    from quakegrid.study.reading.profile import Profile

# A worker in this process would take the driver's memory for its own, and pause.
_UNMANAGED_MEMORY = {f"distributed.worker.memory.{a}": False for a in ("target", "spill", "pause")}


@dataclass(frozen=True)
class Pool:
    client: "Client"
    capacity: int = 1
    """The threads that it may grow to, if it is given the work."""


@dataclass(frozen=True)
class Venue:
    """The caller's client, a scheduler's address, a cluster's profile, or else a local cluster."""

    client: "Client | None" = None
    scheduler: str | None = None
    workers: int | None = None
    profile: "Profile | None" = None

    @contextmanager
    def connect(self) -> Iterator[Pool]:
        from distributed import Client

        if self.client is not None:
            yield Pool(self.client)
        elif self.scheduler is not None:
            try:
                client = Client(self.scheduler, timeout=10, set_as_default=False)
            except (OSError, ValueError, TypeError) as error:
                raise InputError(
                    f"--scheduler {self.scheduler}: nothing answers ({error}); check the address"
                ) from None
            with client:
                yield Pool(client)
        elif self.profile is not None:
            from quakegrid.runner.jobs import queued

            with queued(self.profile) as (client, jobs):
                jobs.tend(self.profile.cores * self.profile.jobs.max, print)
                yield Pool(client, self.profile.cores * self.profile.jobs.max)
        else:
            with _local_client(self.workers) as client:
                yield Pool(client)


@contextmanager
def _local_client(workers: int | None) -> Iterator["Client"]:
    """One worker for each core, on loopback only.

    They live in this process, since each hands its cases to a child process of its own.
    """
    from dask.system import CPU_COUNT
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        stack.enter_context(quiet_dask(_UNMANAGED_MEMORY))
        scratch = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        cluster = LocalCluster(
            n_workers=workers or CPU_COUNT,
            threads_per_worker=1,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            local_directory=scratch,
        )
        stack.enter_context(cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))
