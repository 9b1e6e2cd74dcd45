"""A fault of the machine is never stored as a case's."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

import quakegrid
from machines import dask_worker, namespaces, posix, troubled_study
from quakegrid.runner.standby import STANDBY
from quakegrid.runtime import resources
from quakegrid.runtime.waiting import COMPILING
from specimens import assert_same, invoke, quakegrid_process, small_study, until, write_study

pytestmark = pytest.mark.filterwarnings("ignore::quakegrid.StudyWarning")


@posix
def test_a_closed_lid_costs_no_case(tmp_path, clean_run):
    """The pause outlasts the case's `timeout`."""
    waiting = """
    (folder / "started").touch()
    while n == 1 and not (folder / "awake").exists():
        time.sleep(0.05)
    """
    study = troubled_study(tmp_path, waiting, timeout="10 s")
    driver = quakegrid_process(
        *("run", write_study(tmp_path, study), "-o", tmp_path / "out", "--workers=1"),
        "--no-report",
        start_new_session=True,
    )
    try:
        until((tmp_path / "started").exists)
        time.sleep(0.5)
        os.killpg(driver.pid, signal.SIGSTOP)
        time.sleep(12)
        os.killpg(driver.pid, signal.SIGCONT)
        time.sleep(1)
        (tmp_path / "awake").touch()
        errors = driver.communicate(timeout=120)[1]
    finally:
        with suppress(ProcessLookupError):
            os.killpg(driver.pid, signal.SIGKILL)
    assert (driver.returncode, "warning" in errors) == (0, False)
    assert_same(quakegrid.open_results(tmp_path / "out"), clean_run(study))


CLEANED_AWAY = (
    "__import__('shutil').rmtree("
    "next(own for own in Path.cwd().parents if own.name.startswith('quakegrid-model-')))"
)
PASSING = [
    "raise MemoryError",
    "raise OSError(28, 'No space left on device')",
    pytest.param(CLEANED_AWAY, marks=posix, id="the temporary folder is cleaned"),
    pytest.param("os.kill(os.getpid(), signal.SIGKILL)", marks=posix),
    pytest.param("os.kill(os.getppid(), signal.SIGTERM); time.sleep(9)", marks=posix),
]


@pytest.mark.parametrize("trouble", PASSING)
def test_a_fault_that_passes_costs_nothing(run, tmp_path, clean_run, trouble):
    study = troubled_study(tmp_path, f"if n == 2 and once(): {trouble}")
    assert_same(run(study).results, clean_run(study))
    assert (tmp_path / "once").exists()


def test_a_fault_that_lasts_stops_the_run_with_its_cause_and_keeps_the_rest(
    run, tmp_path, client, clean_run
):
    study = troubled_study(tmp_path, "if n == 2: raise MemoryError", cases=6)
    flags = ("-o", tmp_path / "out", "--scheduler", client.scheduler.address)
    stopped = invoke("run", write_study(tmp_path, study), *flags)
    assert stopped.exit_code == 3
    told = "1 case could not be run here. `call` at n 2: troubled.py, line 16: memory ran out"
    assert told in stopped.stderr
    assert told in invoke("status", tmp_path / "out").stdout
    clean = clean_run(study)
    healed = run(study)
    assert healed.counts["computed"] == 1
    assert_same(healed.results, clean)


def test_an_array_that_no_machine_could_hold_is_the_case_s_own_fault(run, tmp_path):
    study = troubled_study(tmp_path, "if n: __import__('numpy').ones(10**15)", cases=2)
    assert run(study).results.status_call.values.tolist() == ["ok", "crash"]


HOARDING = """
hoard = b"x" * (500_000_000 if n % 2 else 1)
time.sleep(1)
"""


def small_machine(monkeypatch, size):
    """Its memory is used by this test's new processes. Returns a list of the use, as it is seen."""
    STANDBY.dismiss()
    before = set(psutil.Process().children(recursive=True))
    seen = []

    def memory():
        used = 0
        for process in set(psutil.Process().children(recursive=True)) - before:
            with suppress(psutil.Error):
                used += process.memory_info().rss
        seen.append(used)
        return resources.Memory(size, size - used)

    monkeypatch.setattr(resources, "memory", memory)
    return seen


def test_sixteen_threads_with_little_memory_take_turns(tmp_path, monkeypatch, clean_run):
    study = troubled_study(tmp_path, HOARDING, cases=12)
    with monkeypatch.context() as patch:
        seen = small_machine(patch, 1.5e9)
        results = quakegrid.run(study, tmp_path / "out", workers=16, report=False)
    assert sorted(seen)[len(seen) * 3 // 4] < 1.5e9
    assert_same(results, clean_run(study))


def test_a_case_may_pass_its_worker_s_memory_alone(tmp_path, scheduler, clean_run):
    """The largest building of `floor-rigidity`, with half a gigabyte for each core."""
    whole = quakegrid.Study.load("floor-rigidity").to_dict()
    study = {key: whole[key] for key in ("fixed", "analyses")}
    study["buildings"] = {name: whole["buildings"][name] for name in ("SH1", "S4")}
    worker = dask_worker(scheduler.scheduler.address, "--memory-limit=500MB")
    try:
        results = quakegrid.run(study, tmp_path / "out", scheduler, report=False)
    finally:
        worker.kill()
        worker.wait()
    assert (results.status_diaphragm == "ok").all()
    assert_same(results, clean_run(study))


def test_a_case_that_no_memory_here_holds_is_named_and_not_stored(run, tmp_path, monkeypatch):
    leaking = "hoard = [(b'x' * 50_000_000, time.sleep(0.03)) for _ in range(60 * (n == 1))]"
    study = troubled_study(tmp_path, leaking, cases=3)
    with monkeypatch.context() as patch:
        small_machine(patch, 1e9)
        with pytest.raises(OSError, match=r"`call` at n 1: .* memory ran out.*a `memory` below"):
            quakegrid.run(study, tmp_path / "out", report=False)
    limited = run(study | {"memory": "0.8 GB"})
    assert limited.counts["computed"] == 1
    assert limited.results.status_call.values.tolist() == ["ok", "crash", "ok"]


def with_small_disk(disk, size, *arguments, **environment):
    """The command, where it alone sees a disk of this size."""
    disk.mkdir(exist_ok=True)
    mounting = ["unshare", "--mount", "sh", "-c", f'mount -t tmpfs -o size={size} none "$0"; "$@"']
    command = [*mounting, disk, sys.executable, "-m", "quakegrid", *arguments]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


SHAKEN = small_study(
    records={"synthetic": {"count": 1}}, analyses={"spectral": {"spectrum": "records"}}
)


@namespaces
def test_a_full_cache_is_bypassed(tmp_path, clean_run):
    flags = (write_study(tmp_path, SHAKEN), "-o", tmp_path / "out", "--workers=1", "--no-report")
    cache = tmp_path / "cache"
    done = with_small_disk(cache, "4k", "run", *flags, NUMBA_CACHE_DIR=str(cache))
    assert done.returncode == 0, done.stdout
    assert_same(quakegrid.open_results(tmp_path / "out"), clean_run(SHAKEN))


def test_a_truncated_cache_is_rebuilt_and_the_run_says_so(tmp_path, clean_run):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    sizes = []
    said = []
    for out in ("first", "second"):
        flags = ("-o", tmp_path / out, "--workers=1", "--no-report")
        driver = quakegrid_process("run", write_study(tmp_path, SHAKEN), *flags, env=environment)
        said.append(driver.communicate()[1].count(COMPILING))
        files = [file for file in (tmp_path / "cache").rglob("*") if file.is_file()]
        sizes.append(min(file.stat().st_size for file in files))
        for file in files:
            os.truncate(file, 50)
    assert min(sizes) > 50
    assert said == [1, 1]
    assert_same(quakegrid.open_results(tmp_path / "second"), clean_run(SHAKEN))


def test_a_dask_worker_tells_the_driver_that_it_compiles(tmp_path, client, monkeypatch, capsys):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    quakegrid.run(SHAKEN, tmp_path / "out", client, report=False)
    assert capsys.readouterr().err.count(COMPILING) == 1


@namespaces
def test_a_full_temporary_disk_stops_the_run_and_stores_no_failure(tmp_path, assert_resumes):
    """As OpenSees does, the model writes on and hears of no error."""
    filling = (
        "os.system('head -c 9000000 /dev/zero > recorded 2> /dev/null'); return {'square': -1}"
    )
    study = troubled_study(tmp_path, filling, cases=2)
    flags = (write_study(tmp_path, study), "-o", tmp_path / "out", "--workers=1")
    disk = tmp_path / "temporary"
    stopped = with_small_disk(disk, "2m", "run", *flags, TMPDIR=str(disk))
    assert (stopped.returncode, "set TMPDIR" in stopped.stderr) == (3, True)
    assert_resumes(study)


def test_a_driver_that_runs_out_of_memory_says_so(run, tmp_path, client, monkeypatch, clean_run):
    def exhausted(*_):
        raise MemoryError

    flags = ("-o", tmp_path / "out", "--scheduler", client.scheduler.address)
    with monkeypatch.context() as patch:
        patch.setattr("quakegrid.store.dataset.write_dataset", exhausted)
        stopped = invoke("run", write_study(tmp_path, small_study()), *flags)
    assert (stopped.exit_code, "memory ran out" in stopped.stderr) == (3, True)
    healed = run(small_study())
    assert healed.counts["computed"] == 0
    assert_same(healed.results, clean_run(small_study()))
