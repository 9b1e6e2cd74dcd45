"""One writer at a time, also where `flock` is lacking or holds only within a node."""

import errno
import os
import subprocess
import sys
import time

import psutil
import pytest

import quakegrid
from quakegrid import InputError
from quakegrid.store import Folder, lock
from specimens import assert_same, small_study

EXPIRY = 3.0
HOLDER = f"""
import socket, sys
from pathlib import Path
from quakegrid.store import Folder, lock
from quakegrid.store.cases import CaseStore
from quakegrid.outcomes import Outcome
from quakegrid.outcomes.by_column import tabulate

if sys.argv[2] == "another node":
    socket.gethostname = lambda: "node17"
lock.EXPIRY = {EXPIRY}
lock._flock = lambda file: None
folder = Folder(Path(sys.argv[1]))
with folder.claim() as held:
    store = CaseStore(folder.cases, confirm=held.confirm)
    print(flush=True)
    input()
    store.add({{"modal": tabulate([Outcome()])}})
"""


@pytest.fixture(params=["ENOSYS", "ENOLCK", "only within a node"])
def holder(request, tmp_path, monkeypatch):
    """Starts a process that holds the test's output folder, on such a file system."""

    def flock(*_):
        raise OSError(getattr(errno, request.param), "no locks")

    if request.param.startswith("E") and sys.platform != "win32":
        monkeypatch.setattr("fcntl.flock", flock)
    monkeypatch.setattr(lock, "EXPIRY", EXPIRY)
    started = []

    def hold(where):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, "-c", HOLDER, tmp_path / "out", where]
        started.append(psutil.Popen(command, text=True, **pipes))
        started[-1].stdout.readline()
        return started[-1]

    yield hold
    for process in started:
        if process.poll() is None:
            process.kill()
        process.communicate()


def test_a_killed_run_s_lock_expires_for_another_node(holder, run, tmp_path):
    process = holder("another node")
    time.sleep(EXPIRY)
    assert Folder(tmp_path / "out").in_use()
    with pytest.raises(InputError, match=r"another run is writing.*end process \d+ on node17"):
        run(small_study())
    process.kill()
    clean = quakegrid.run(small_study(), tmp_path / "clean", workers=1, report=False)
    assert_same(run(small_study()).results, clean)
    assert not Folder(tmp_path / "out").in_use()


@pytest.mark.parametrize("holder", ["ENOLCK"], indirect=True)
def test_on_one_node_the_lock_lasts_as_long_as_its_process(holder, run, tmp_path, monkeypatch):
    process = holder("this node")
    process.suspend()
    os.utime(tmp_path / "out" / ".lease", (0, 0))
    with pytest.raises(InputError, match="another run is writing"):
        run(small_study())
    process.kill()
    process.wait()
    os.utime(tmp_path / "out" / ".lease")
    monkeypatch.setattr(lock, "EXPIRY", 1e6)
    assert not Folder(tmp_path / "out").in_use()
    assert run(small_study()).counts["computed"] == 2


@pytest.mark.parametrize("holder", ["ENOSYS"], indirect=True)
def test_a_run_that_slept_through_its_lease_writes_no_more(holder, run, tmp_path):
    process = holder("another node")
    process.suspend()
    clean = run(small_study()).results
    process.resume()
    assert "another run took it over" in process.communicate("\n")[1]
    again = run(small_study())
    assert again.counts["computed"] == 0
    assert_same(again.results, clean)
