"""Where a study runs."""

import logging
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from quakegrid.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

_THREAD_VARIABLES = ("OMP", "MKL", "OPENBLAS", "NUMBA")


@dataclass(frozen=True)
class Venue:
    """The caller's client, or a scheduler's address, or else a local cluster."""

    client: "Client | None" = None
    scheduler: str | None = None
    workers: int | None = None

    @contextmanager
    def connect(self) -> Iterator["Client"]:
        from distributed import Client

        if self.client is not None:
            yield self.client
        elif self.scheduler is not None:
            try:
                client = Client(self.scheduler, timeout=10, set_as_default=False)
            except (OSError, ValueError) as error:
                raise InputError(
                    f"--scheduler {self.scheduler}: nothing answers ({error}); check the address"
                ) from None
            with client:
                yield client
        else:
            with _local_client(self.workers) as client:
                yield client


@contextmanager
def _local_client(workers: int | None) -> Iterator["Client"]:
    """One single-threaded process for each core, listening on loopback only."""
    import dask.config
    from dask.system import CPU_COUNT
    from distributed import Client, LocalCluster

    threads = {f"{library}_NUM_THREADS": "1" for library in _THREAD_VARIABLES}
    settings = {
        "distributed.nanny.pre-spawn-environ": threads,
        "distributed.scheduler.allowed-failures": 1,
        "distributed.worker.profile.enabled": False,
        "distributed.admin.system-monitor.gil.enabled": False,
    }
    with ExitStack() as stack:
        stack.enter_context(_environment_restored(list(threads)))
        stack.enter_context(_script_hidden())
        stack.enter_context(dask.config.set(settings))
        scratch = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        cluster = LocalCluster(
            n_workers=workers or CPU_COUNT,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            local_directory=scratch,
        )
        stack.enter_context(cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))


@contextmanager
def _script_hidden() -> Iterator[None]:
    """Keep new workers from running the caller's script, so that it needs no `__main__` guard."""
    main = vars(sys.modules["__main__"])
    hidden: dict[str, object] = {
        name: main.pop(name) for name in ("__file__", "__spec__") if name in main
    }
    main["__spec__"] = None
    try:
        yield
    finally:
        main.update(hidden)


@contextmanager
def _environment_restored(names: list[str]) -> Iterator[None]:
    """Dask sets its workers' variables in our own environment."""
    before = {name: os.environ[name] for name in names if name in os.environ}
    try:
        yield
    finally:
        for name in names:
            os.environ.pop(name, None)
        os.environ.update(before)
