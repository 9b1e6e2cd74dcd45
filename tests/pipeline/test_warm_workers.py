"""A worker that has waited for the next run answers as a new one would, and leaves nothing."""

import importlib
import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path

import psutil
import pytest

import quakegrid
from machines import gone, posix, troubled_study
from quakegrid.extend import ANALYSES, CODES, register
from quakegrid.runner import standby
from quakegrid.runner.standby import STANDBY
from quakegrid.runtime import resources, surroundings
from specimens import assert_same, small_study, until


@pytest.fixture
def anew(tmp_path):
    """Run a study in a new folder."""
    numbers = count()

    def anew(study=None, **keys):
        out = tmp_path / f"out{next(numbers)}"
        return quakegrid.run(study or small_study(**keys), out, workers=1, report=False)

    return anew


def waiting():
    children = STANDBY._waiting.children if STANDBY._waiting else []
    return [psutil.Process(child._process.pid) for child in children]


def test_a_worker_serves_run_after_run_from_any_thread_and_folder(anew, tmp_path, monkeypatch):
    STANDBY.dismiss()
    with ThreadPoolExecutor() as threads:
        first = threads.submit(anew).result()
    (worker,) = waiting()
    monkeypatch.chdir(tmp_path)
    assert_same(anew(), first)
    assert waiting() == [worker]
    until(lambda: Path(worker.cwd()) != Path.cwd())
    looking = "import psutil; return {'where': psutil.Process().parent().cwd()}"
    study = troubled_study(tmp_path, looking, cases=1)
    assert Path(anew(study)["where"].item()).samefile(tmp_path)
    assert waiting() == [worker]
    until(lambda: not any("python" in own.name().lower() for own in worker.children()))


def test_an_edited_model_and_a_new_environment_reach_the_worker(anew, tmp_path, monkeypatch):
    reading = "return {'x': float(os.environ.get('SOME_FACTOR', 1)) * %d}"
    assert anew(troubled_study(tmp_path, reading % 2, cases=1)).x.item() == 2
    assert anew(troubled_study(tmp_path, reading % 3, cases=1)).x.item() == 3
    before = waiting()
    monkeypatch.setenv("SOME_FACTOR", "10")
    assert anew(troubled_study(tmp_path, reading % 3, cases=1)).x.item() == 30
    assert gone(before)


ADDITION = """
from quakegrid.extend import Analysis, Outcome, Output

def answer(building, load, options):
    return Outcome({{"answer": {}}})

MINE = Analysis("mine", 1, "", (Output("answer", "1", ""),), answer)
"""


def test_an_analysis_from_a_module_that_is_edited_and_reloaded_is_never_stale(
    anew, tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(ANALYSES, "_entries", dict(ANALYSES))
    for value in (1.0, 22.0):
        (tmp_path / "my_addition.py").write_text(ADDITION.format(value))
        importlib.invalidate_caches()
        register(importlib.import_module("my_addition").MINE)
        assert (anew(analyses=["mine"]).answer == value).all()
        del sys.modules["my_addition"]


def test_a_code_under_a_built_in_name_shares_no_worker_with_the_built_in_one(anew, monkeypatch):
    usual = next(iter(CODES.values()))
    study = small_study(fixed={"system": "shear", "code": usual.name})
    anew(study)
    used = waiting()

    class Mine(type(usual)):
        pass

    monkeypatch.setitem(CODES._entries, usual.name, Mine())
    anew(study)
    assert gone(used)
    assert not STANDBY._waiting.used


def test_a_limit_on_memory_is_not_spent_by_an_earlier_study(anew):
    anew()
    used = waiting()
    assert (anew(memory="1 GB").status_modal == "ok").all()
    assert gone(used)


def test_the_surroundings_follow_sources_packages_paths_and_limits(tmp_path, monkeypatch):
    (tmp_path / "my_plugin" / "inner").mkdir(parents=True)
    (tmp_path / "my_plugin" / "__init__.py").touch()
    (tmp_path / "packages").mkdir()
    os.utime(tmp_path / "packages", (0, 0))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "my_plugin", importlib.import_module("my_plugin"))
    monkeypatch.setattr(surroundings, "load_plugins", lambda: ("my_plugin",))
    monkeypatch.setattr("site.getsitepackages", lambda: [str(tmp_path / "packages")])
    changes = [
        lambda: (tmp_path / "my_plugin" / "inner" / "law.py").write_text("A = 1"),
        lambda: (tmp_path / "my_plugin" / "inner" / "law.py").write_text("A = 12"),
        (tmp_path / "packages" / "upgraded").mkdir,
        lambda: monkeypatch.syspath_prepend(tmp_path / "packages"),
        lambda: monkeypatch.setattr(resources, "allowed_cores", lambda: [99]),
    ]
    if os.name == "posix":
        changes.append(lambda: monkeypatch.setattr("resource.getrlimit", lambda kind: (1, 1)))
    for change in changes:
        before = surroundings.surroundings()
        assert surroundings.surroundings() == before
        change()
        assert surroundings.surroundings() != before
    assert standby.__file__ in {path for path, *_ in before.code}


@posix
@pytest.mark.filterwarnings("error::quakegrid.StudyWarning")
@pytest.mark.parametrize("harm", ["killed", "stopped", "cleaned away", "interrupted"])
def test_harm_to_a_waiting_worker_costs_nothing(anew, harm):
    first = anew()
    (worker,) = waiting()
    match harm:
        case "killed":
            worker.kill()
            until(lambda: gone([worker]))
        case "stopped":
            worker.suspend()
            until(lambda: worker.status() == psutil.STATUS_STOPPED)
        case "cleaned away":
            shutil.rmtree(Path(worker.cmdline()[-2]).parent)
        case "interrupted":
            worker.send_signal(signal.SIGINT)
    assert_same(anew(), first)
    assert gone([worker]) == (harm != "interrupted")


@pytest.mark.parametrize("cause", ["time", "memory"])
def test_waiting_workers_give_their_memory_back(anew, monkeypatch, cause):
    monkeypatch.setattr(standby, "PATIENCE", 1.0 if cause == "time" else 1e5)
    monkeypatch.setattr(standby, "_LOOKS", 1 if cause == "time" else 10**6)
    anew()
    workers = waiting()
    if cause == "memory":
        monkeypatch.setattr(resources, "memory", lambda: resources.Memory(8e9, 1e8))
    until(lambda: workers and gone(workers), 30)


NOTEBOOK = """
import json, os, pathlib, sys, time
import psutil, quakegrid

def run(study, out):
    return quakegrid.run(study, out, workers=1, report=False)

def children():
    return [own.pid for own in psutil.Process().children()]

small, hanging = json.loads(sys.argv[1])
first = run(small, "first")
before = children()
if (fork := os.fork()) == 0:
    sys.exit(0 if run(small, "forked").identical(first) else 1)
assert os.waitpid(fork, 0)[1] == 0
assert run(small, "after the fork").identical(first) and children() == before
try:
    run(hanging, "interrupted")
except KeyboardInterrupt:
    assert run(small, "after the interruption").identical(first)
print("waiting", flush=True)
time.sleep(600)
"""


@posix
def test_workers_survive_a_fork_and_an_interruption_and_end_with_a_killed_parent(tmp_path):
    hanging = troubled_study(tmp_path, "(folder / 'started').touch(); time.sleep(600)", cases=1)
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    notebook = psutil.Popen(
        [sys.executable, "-c", NOTEBOOK, json.dumps([small_study(), hanging])],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
        start_new_session=True,
    )
    try:
        until(lambda: (tmp_path / "started").exists() or notebook.poll() is not None)
        busy = notebook.children(recursive=True)
        os.killpg(notebook.pid, signal.SIGINT)
        assert notebook.stdout.readline() == b"waiting\n"
        assert gone(busy)
        children = notebook.children()
        (worker,) = (own for own in children if "child_side" in " ".join(own.cmdline()))
        until(lambda: Path(worker.cwd()).samefile(temporary))
    finally:
        with suppress(psutil.Error):
            notebook.kill()
        notebook.communicate()
    until(lambda: gone(children), 20)
    if sys.platform == "linux":
        assert not list(temporary.glob("quakegrid-*/pulse"))
