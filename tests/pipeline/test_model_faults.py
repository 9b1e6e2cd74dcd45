"""What goes wrong in a user's model costs one case, or is refused before any work."""

import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import groupby

import psutil
import pytest

from machines import posix
from own_models import FRAMES, MODELS, SPRINGS, motion, needs_tcl, springs, write
from quakegrid import InputError, Study
from quakegrid.study import Plan
from quakegrid.user_models.inside.scratch import Scratch
from quakegrid.user_models.inside.script import Request
from specimens import invoke, until, write_study

FAULTS = {
    "1 / 0": ("crash", "ZeroDivisionError: division by zero"),
    "sys.exit(3)": ("crash", r"it called exit\(3\)"),
    "os._exit(4)": ("crash", "the process exited with code 4"),
    "ctypes.CDLL(None).exit(5)": ("crash", "the process exited with code 5"),
    "ctypes.string_at(0)": ("crash", "the process was killed by SIGSEGV"),
    "raise KeyboardInterrupt": ("crash", "KeyboardInterrupt"),
    "ops.element('Truss', 99, 0, 1, 1.0, 77)": ("crash", "OpenSees refused the command.*77"),
    "open('absent.csv')": ("crash", "FileNotFoundError.*`model.depends`"),
    "ops.timeSeries('Linear', 1); ops.pattern('UniformExcitation', 1, 1, '-accel', 1)": (
        "crash",
        "the study shakes the model",
    ),
    "while True: pass": ("timeout", "no answer after 4 s"),
}


@posix
def test_each_fault_costs_its_own_case_and_gives_its_line(run, tmp_path):
    branches = [f"if storeys == {2 * n}:\n    {fault}" for n, fault in enumerate(FAULTS, 1)]
    model = springs(tmp_path, "\n".join(["import ctypes, os, sys", *branches]))
    study = {"model": model, "grid": {"storeys": list(range(1, 2 * len(FAULTS) + 2))}}
    done = run(study | {"analyses": ["modal"], "timeout": "4 s"})
    results = done.results
    assert done.counts["failed"] == len(FAULTS)
    assert results.T_1[::2].notnull().all()
    for n, (status, reason) in enumerate(FAULTS.values(), 1):
        case = results.sel(storeys=2 * n)
        assert re.match(f"springs.py, line {13 + 2 * n}: {reason}", case.reason_modal.item())
        assert case.status_modal == status
        assert case.T_1.isnull()
    assert "1 / 0" in results.log_modal.sel(storeys=2).item()


def test_a_backslash_in_a_stack_s_path_is_no_escape(tmp_path):
    scratch = Scratch(tmp_path / "users\\users\\x64")
    scratch.folder.mkdir(parents=True)
    scratch.stack.write_text(f'  File "{scratch.root / "h"}\\xe9.py", line 3 in build')
    request = Request(scratch, "hé.py", ("hé.py",), (), "build", {}, None, None)
    assert request.place_in_stack() == "hé.py, line 3"


def test_a_fault_in_a_module_or_in_measure_gives_that_place(run, tmp_path):
    write(tmp_path, "hélper.py", "def check(n):\n    assert n < 2, 'too tall'")
    model = write(
        tmp_path,
        "frame.py",
        SPRINGS.replace("# more", "import hélper; hélper.check(storeys)")
        + "def measure():\n    return {}[7]",
    )
    study = {"model": model, "grid": {"storeys": [1, 2]}, "records": motion(tmp_path, 1)[0]}
    assert run(
        study | {"analyses": ["history"]}
    ).results.reason_history.values.ravel().tolist() == [
        "frame.py, line 16: KeyError: 7",
        "hélper.py, line 2 (from frame.py, line 13): AssertionError: too tall",
    ]


@posix
def test_a_leak_costs_its_own_case(run, tmp_path):
    leak = "if storeys == 1: hoard = [(b'x' * 50_000_000, time.sleep(0.05)) for _ in range(60)]"
    study = {"model": springs(tmp_path, f"import time\n{leak}"), "grid": {"storeys": [1, 2]}}
    results = run(study | {"analyses": ["modal"], "memory": "0.9 GB"}).results
    assert results.reason_modal[0].item().startswith("springs.py, line 14: it needed over 0.9 GB")
    assert results.status_modal.values.tolist() == ["crash", "ok"]


def test_a_slow_leak_never_reaches_the_limit(run, tmp_path):
    leaking = """
    import os, sys

    def build(n=0):
        vars(sys).setdefault("hoard", []).append(b"x" * 60_000_000)
        return {"pid": os.getpid()}
    """
    study = {"model": write(tmp_path, "leak.py", leaking), "grid": {"n": list(range(12))}}
    done = run(study | {"analyses": ["call"], "memory": "0.6 GB"})
    assert done.counts["failed"] == 0
    assert len(set(done.results.pid.values)) > 1


@posix
def test_a_program_that_a_hung_model_started_is_ended_too(run, tmp_path):
    waiting = """
    import subprocess, sys

    def build():
        program = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        print(program.pid)
        program.wait()
    """
    study = {"model": write(tmp_path, "wait.py", waiting), "analyses": ["call"], "timeout": "2 s"}
    results = run(study).results
    assert results.reason_call == "wait.py, line 6: no answer after 2 s"
    pid = int(results.log_call.item())
    until(lambda: not psutil.pid_exists(pid) or psutil.Process(pid).status() == "zombie", 20)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("return None", "line 3: gives None for its floors"),
        ("return [0, 1, 9]", "line 3: gives node 9 as a floor, but has no such node"),
        ("return [0, 2, 1]", "line 3: node 1 is not above node 2"),
        ("ops.wipe()", "line 13: the model has no nodes when it ends; define them after its last"),
        ("ops.mass(1, 0.0, 0.0)", "line 3: the floor of node 1 has no mass"),
        ("ops.node(50, 1.0, 1.0)", "a node is not held"),
        (
            "ops.node(50, 1.0, 1.0); ops.analysis('Static'); ops.analyze(1)",
            "line 13: this `analyze` failed",
        ),
    ],
)
def test_a_model_that_cannot_be_analysed_says_why(run, tmp_path, line, reason):
    results = run({"model": springs(tmp_path, line), "analyses": ["modal"]}).results
    assert reason in results.reason_modal.item()
    assert results.T_1.isnull()


@pytest.mark.parametrize("value", ["3", "{'a': [[1, 2]]}", "{'a': [1, 'b']}", "{'a': range(999)}"])
def test_a_function_that_returns_what_cannot_be_stored_says_so(run, tmp_path, value):
    model = write(tmp_path, "f.py", f"def build():\n    return {value}")
    results = run({"model": model, "analyses": ["call"]}).results
    assert results.status_call == "crash"
    assert results.reason_call.item().startswith("f.py, line 1: returns")


def tcl_frame(tmp_path, more):
    """`more` starts at line 3."""
    lines = (MODELS / "frame.tcl").read_text().split("\n")
    write(tmp_path, "sections.tcl", (MODELS / "sections.tcl").read_text())
    script = "\n".join([*lines[2:4], more, *lines[4:]])
    return FRAMES["tcl"] | {"file": write(tmp_path, "frame.tcl", script)}


TCL_FAULTS = {
    "expr 1/0": ("crash", "divide by zero"),
    "exit": ("crash", "it called exit"),
    "element truss 1 98 99 1.0 77": ("crash", "OpenSees refused the command.*Material"),
    "exec kill -SEGV [pid]": ("crash", "the process was killed by SIGSEGV"),
    "while 1 {incr n}": ("timeout", "no answer after 4 s"),
}


@needs_tcl
def test_so_does_each_fault_of_a_tcl_script(run, tmp_path):
    branches = [f"if {{$weight == {n}}} {{{fault}}}" for n, fault in enumerate(TCL_FAULTS, 1)]
    model = tcl_frame(tmp_path, "\n".join([*branches, "puts {Tcl says}"]))
    study = {"model": model, "grid": {"weight": list(range(1, len(TCL_FAULTS) + 2))}}
    results = run(study | {"analyses": ["modal"], "timeout": "4 s"}).results
    for n, (status, reason) in enumerate(TCL_FAULTS.values(), 1):
        assert re.match(f"frame.tcl, line {2 + n}: {reason}", results.reason_modal[n - 1].item())
        assert results.status_modal[n - 1] == status
    assert results.status_modal[-1] == "ok"
    assert results.log_modal[-1] == "Tcl says\n"


@needs_tcl
def test_a_tcl_script_s_line_is_on_record_whenever_it_might_be_ended(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    busy = "set end [expr [clock milliseconds] + 1500]; while {[clock milliseconds] < $end} {}"
    study = {"model": tcl_frame(tmp_path, busy), "analyses": ["modal"]}
    noted = []
    with ThreadPoolExecutor() as threads:
        loading = threads.submit(Study.load, study)
        while not loading.done():
            with suppress(FileNotFoundError):
                noted += [bool(own.read_bytes()) for own in tmp_path.glob("*/stack")]
    loading.result()
    assert [state for state, _ in groupby(noted)].count(True) == 1


@needs_tcl
def test_a_leak_in_a_tcl_script_costs_its_own_case(run, tmp_path):
    leak = "while {$weight == 1} {lappend all [string repeat x 20000000]; after 20}"
    study = {"model": tcl_frame(tmp_path, leak), "grid": {"weight": [1, 2]}}
    results = run(study | {"analyses": ["modal"], "memory": "0.9 GB"}).results
    assert results.reason_modal[0].item().startswith("frame.tcl, line 3: it needed over 0.9 GB")
    assert results.status_modal.values.tolist() == ["crash", "ok"]


@needs_tcl
@pytest.mark.parametrize(
    ("ending", "reason"),
    [
        (
            "timeSeries Linear 5; pattern UniformExcitation 5 1 -accel 5",
            "the study shakes the model",
        ),
        ("wipe all", "the model has no nodes when it ends; define them after its last `wipe`"),
        ("node 99 1 1; wipeAnalysis; analysis Static; analyze 1", "this `analyze` failed"),
    ],
)
def test_what_a_tcl_script_does_at_its_end_is_seen(run, tmp_path, ending, reason):
    model = tcl_frame(tmp_path, "")
    script = (tmp_path / "frame.tcl").read_text()
    write(tmp_path, "frame.tcl", script + ending)
    results = run({"model": model, "analyses": ["modal"]}).results
    line = len(script.split("\n"))
    assert results.reason_modal.item().startswith(f"frame.tcl, line {line}: {reason}")


@needs_tcl
def test_a_tcl_script_may_keep_its_own_defaults_and_measure(run, tmp_path):
    more = "recorder display frame 10 10 400 400; prp 0 0 1\n"
    more += "if {![info exists weight]} {set weight 1}\nproc measure {} {list roof [nodeDisp 11 1]}"
    study = {"model": tcl_frame(tmp_path, more), "fixed": {"storeys": 1}, "analyses": ["history"]}
    results = run(study | {"records": motion(tmp_path, 1)[0]}).results
    assert results.peak_roof.item() * 0.0254 == pytest.approx(results.peak_displacement.item())


@needs_tcl
@pytest.mark.parametrize(
    ("more", "changes", "message"),
    [
        ("set height 100", {}, "frame.tcl, line 3: sets `height` itself"),
        ("nodes 1 0 0", {}, 'frame.tcl, line 3: invalid command name "nodes"'),
        ("if {1} {", {}, "frame.tcl, line 3: missing close-brace"),
        ("proc f {} {\n  foreach n {1} {\n    set y $x\n  }\n}\nf", {}, 'line 5: can\'t read "x"'),
        ("source absent.tcl", {}, "line 3: couldn't read file.*`model.depends`"),
        ("return", {}, "does not set `floors`"),
        ("", {"grid": {"hieght": [1]}}, "not listed under `model.parameters`.*'height'"),
        ("", {"analyses": ["call"]}, "`call` takes a Python function"),
    ],
)
def test_a_tcl_script_that_does_not_load_is_refused(tmp_path, more, changes, message):
    with pytest.raises(InputError, match=message):
        Study.load({"model": tcl_frame(tmp_path, more), "analyses": ["modal"]} | changes)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def build(:\n    pass", "m.py, line 1: SyntaxError"),
        ("x = 1\nimport absent", "m.py, line 2: ModuleNotFoundError"),
        ("import os\nos._exit(0)", "m.py, line 2: the process exited"),
        ("def biuld(): pass", "has no function `build`.*did you mean 'biuld'"),
        ("x = 1", "has no function `build`; add `def build"),
        ("from openseespy.opensees import *", "has no function `build`"),
        ("def build(storeys): pass", "fixed.storeys: is required"),
    ],
)
def test_a_file_that_does_not_load_is_refused_before_any_work(tmp_path, code, message):
    write(tmp_path, "m.py", code)
    study = write_study(tmp_path, {"model": "m.py", "analyses": ["modal"]})
    done = invoke("run", study, "-o", tmp_path / "out")
    assert done.exit_code == 2
    assert re.search(message, " ".join(done.stderr.split()))
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("model", "changes", "message"),
    [
        ({}, {"grid": {"strenght": [1]}}, "not a parameter of `build` in springs.py.*'strength'"),
        ({}, {"fixed": {"damping": 0.02}}, "fixed.damping: is not a parameter of `build`"),
        ({}, {"fixed": {"strength": "200 kNN"}}, "'kNN' is not a known unit"),
        ({}, {"fixed": {"strength": "200 lb"}}, "a force or a mass"),
        ({}, {"analyses": ["static"]}, "analyses.static: needs a designed building"),
        ({}, {"analyses": [{"history": {"linear": True}}]}, "analysed as it is written"),
        ({}, {"analyses": ["history"]}, "`history` needs records"),
        ({}, {"analyses": ["modal", "call"]}, "a study of its own"),
        ({}, {"fits": {"f": {"y": "T_2", "model": "a * storeys"}}}, "`T_2` is not known"),
        (
            {},
            {
                "analyses": ["pushover"],
                "fits": {"f": {"y": "overstrength", "model": "a * storeys"}},
            },
            "needs a designed building",
        ),
        ({"file": "absent.py"}, {}, "model.file: there is no file"),
        ({"file": "frame.m"}, {}, "neither Python nor Tcl"),
        ({"depends": ["absent.csv"]}, {}, "model.depends: there is no file absent.csv"),
        ({"units": {"length": "kN"}}, {}, "model.units.length: 'kN' is the wrong kind"),
        ({"units": {"time": "ms"}}, {}, "model.units.time"),
        ({"funtion": "build"}, {}, "did you mean 'function'"),
        ({"parameters": {"mas": 1}}, {}, "did you mean 'mass'"),
    ],
)
def test_a_study_that_does_not_suit_its_model_is_refused(tmp_path, model, changes, message):
    study = {"model": {"file": springs(tmp_path)} | model, "analyses": ["modal"]} | changes
    with pytest.raises(InputError, match=message):
        Plan(Study.load(study))


@pytest.mark.parametrize(
    ("code", "changes", "message"),
    [
        ("scale=1", {"grid": {"scale": [1, 2]}}, "grid.scale: the results have this name"),
        ("record", {"records": {"synthetic": {}, "scale": "code"}}, "this rule needs a period"),
        ("record", {}, "`call` needs records"),
        ("", {"model": None}, "needs a function to call"),
    ],
)
def test_so_is_one_that_does_not_suit_its_function(tmp_path, code, changes, message):
    study = {"model": write(tmp_path, "f.py", f"def build({code}): pass"), "analyses": ["call"]}
    with pytest.raises(InputError, match=message):
        Plan(Study.load(study | changes))
