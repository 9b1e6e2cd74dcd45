"""Workers that share no disk and no address with their driver.

The test makes a network of its own: a namespace for the driver, and one for each of two nodes.
Nothing in it can reach this machine's own interfaces.
"""

import os
import shlex
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

import mock_queue
import quakegrid
from machines import gone, namespaces, profile, stored_batches
from own_models import SPRINGS, write
from specimens import assert_same, synthetic, until, write_study
from writers import at2, save

DRIVER = "10.77.0.1"

pytestmark = [namespaces, pytest.mark.filterwarnings("ignore::quakegrid.StudyWarning")]


class Host:
    """A network namespace, which lasts as long as one sleeping process."""

    def __init__(self):
        self.process = subprocess.Popen(["unshare", "--net", "sleep", "900"])
        self.network = Path(f"/proc/{self.process.pid}/ns/net")
        until(lambda: self.network.readlink() != Path("/proc/self/ns/net").readlink())
        self.entry = ["nsenter", f"--net={self.network}"]
        self.ip("link set dev lo up")

    def ip(self, *commands):
        for command in commands:
            subprocess.run([*self.entry, "ip", *command.split()], check=True)

    def close(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def hosts():
    with ExitStack() as stack:
        made = []
        for _ in range(3):
            made.append(Host())
            stack.callback(made[-1].close)
        head, *nodes = made
        head.ip("link add name hub type bridge", f"addr add {DRIVER}/24 dev hub")
        head.ip("link set dev hub up")
        for number, node in enumerate(nodes, 2):
            head.ip(
                f"link add name to{number} type veth peer name eth0 netns {node.process.pid}",
                f"link set dev to{number} master hub up",
            )
            node.ip(f"addr add 10.77.0.{number}/24 dev eth0", "link set dev eth0 up")
        yield made


def launcher(nodes, hidden, own):
    """The first job runs on the first node, and all others on the second.

    Each has an empty disk in place of the study's folder, and one of its own for what it writes.
    """
    first, second = (shlex.join(node.entry) for node in nodes)
    mounting = f"mount -t tmpfs none {hidden} && mount -t tmpfs none {own} && cd {own}"
    return f"""#!/bin/sh
entry="{second}"
[ "$1" = 101 ] && entry="{first}"
shift
export HOME={own} TMPDIR={own} XDG_CACHE_HOME={own} NUMBA_CACHE_DIR={own}
exec $entry unshare --mount sh -c '{mounting} && exec "$@"' sh "$@"
"""


def test_workers_on_other_hosts_give_the_same_dataset_though_one_is_cut_off(
    tmp_path, hosts, clean_run
):
    head, *nodes = hosts
    home, own, queue = (tmp_path / name for name in ("home", "node", "queue"))
    home.mkdir()
    own.mkdir()
    path = mock_queue.install(queue, "slurm")
    (queue / "launch").write_text(launcher(nodes, home, own))
    (queue / "launch").chmod(0o755)

    # On a node, the model checks that it cannot see the study, and waits until the cut.
    waiting = f"""import os, pathlib, time
    if os.environ["HOME"] == {str(own)!r}:
        assert not os.listdir({str(home)!r})
        pathlib.Path({str(queue)!r}, os.readlink("/proc/self/ns/net")).touch()
        while storeys > 4 and not os.path.exists({str(queue / "cut")!r}):
            time.sleep(0.1)
        time.sleep(0.05)"""
    record = save(home / "quake.AT2", at2(synthetic(1, 3).acceleration / 9.81, 0.01))
    study = {
        "model": write(home, "frame.py", SPRINGS.replace("# more", waiting)),
        "grid": {"storeys": list(range(1, 13))},
        "records": {"files": str(record)},
        "analyses": ["modal", "history"],
    }
    flags = ["-o", home / "out", "--cluster", profile(home, host=DRIVER, jobs=2), "--no-report"]
    driver = psutil.Popen(
        [*head.entry, sys.executable, "-m", "quakegrid", "run", write_study(home, study), *flags],
        cwd=home,
        env=os.environ | {"PATH": path, "DASK_DISTRIBUTED__COMM__TIMEOUTS__TCP": "11s"},
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        at_work = [queue / node.network.readlink() for node in nodes]
        until(lambda: all(map(Path.exists, at_work)) and stored_batches(home / "out"))
        cut_off = psutil.Process(mock_queue.running(queue)["101"]).children(recursive=True)
        head.ip("link set dev to2 down")
        (queue / "cut").touch()
        errors = driver.communicate(timeout=300)[1]
        until(lambda: gone(cut_off) and not mock_queue.running(queue), 60)
    finally:
        with suppress(psutil.NoSuchProcess):
            driver.kill()
        for pid in mock_queue.running(queue).values():
            os.killpg(pid, signal.SIGKILL)
    assert (driver.returncode, "Traceback" in errors) == (0, False), errors
    for job, address in ((101, "10.77.0.2"), (102, "10.77.0.3")):
        log = (home / f"quakegrid-worker.o{job}").read_text()
        assert f"tls://{address}:" in log
        assert f"tls://{DRIVER}:" in log
    assert_same(quakegrid.open_results(home / "out"), clean_run(study))
