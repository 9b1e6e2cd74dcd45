"""Where a study runs."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from quakegrid.outcomes.errors import InputError
from quakegrid.runner.crew import USUAL_NEED, usable
from quakegrid.runner.pool import Pool
from quakegrid.runner.quiet import quiet_dask
from quakegrid.runtime import resources
from quakegrid.runtime.waiting import tell
from quakegrid.study.reading.profile import LONGEST_WAIT, Profile

if TYPE_CHECKING:
    from distributed import Client

# Dask would take a closed lid for the death of a worker, which cannot die apart from this process.
_LOCAL = {"distributed.scheduler.worker-ttl": None, "distributed.comm.timeouts.tcp": "24h"}
_LOCAL_WAIT = 30.0  # seconds
_ON_LOGIN_NODE = 4  # workers
_FILES_A_WORKER = 6
_OTHER_FILES = 64


@dataclass(frozen=True)
class Venue:
    """The caller's client, a scheduler's address, a cluster's profile, or else a local cluster."""

    client: "Client | None" = None
    scheduler: str | None = None
    workers: int | None = None
    profile: Profile | None = None
    wait: float = LONGEST_WAIT

    def warnings(self, timeout: float) -> list[str]:
        """For a study with this `timeout`."""
        if self.client is not None or self.profile is None:
            return []
        from quakegrid.runner.scripts import walltime_warnings

        return walltime_warnings(self.profile, timeout)

    @contextmanager
    def connect(self) -> Iterator[Pool]:
        from distributed import Client

        if self.client is not None:
            yield Pool(self.client, self.wait)
        elif self.scheduler is not None:
            with quiet_dask({}):
                try:
                    client = Client(self.scheduler, timeout=10, set_as_default=False)
                except (OSError, ValueError, TypeError) as error:
                    raise InputError(
                        f"--scheduler {self.scheduler}: nothing answers ({error}); "
                        "check the address"
                    ) from None
                with client:
                    yield Pool(client, self.wait)
        elif self.profile is not None:
            from quakegrid.runner.jobs import queued

            with queued(self.profile) as (client, jobs):
                yield Pool(client, self.wait, jobs)
        else:
            with _local_client(self.workers or default_workers()) as client:
                yield Pool(client, _LOCAL_WAIT)


def default_workers() -> int:
    """One for each core, as far as the memory and the limit on open files allow."""
    files = (resources.open_files() - _OTHER_FILES) / _FILES_A_WORKER
    workers = max(1, int(min(resources.cores(), usable(resources.memory()) / USUAL_NEED, files)))
    if workers > _ON_LOGIN_NODE and resources.on_login_node():
        tell(
            f"This seems to be a cluster's login node, so the run takes only {_ON_LOGIN_NODE} "
            "cores; use --cluster, or say how many with --workers"
        )
        return _ON_LOGIN_NODE
    return workers


@contextmanager
def _local_client(workers: int) -> Iterator["Client"]:
    """One Dask worker, on loopback only, with a thread for each of ours.

    It lives in this process, since each thread hands its cases to a child process.
    """
    from distributed import Client, LocalCluster

    from quakegrid.runner.plugin import CrewPlugin

    with ExitStack() as stack:
        stack.enter_context(quiet_dask(_LOCAL))
        scratch = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        cluster = LocalCluster(
            n_workers=1,
            threads_per_worker=workers,
            processes=False,
            memory_limit=0,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=False,
            local_directory=scratch,
            plugins=[CrewPlugin()],
        )
        stack.enter_context(cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))
