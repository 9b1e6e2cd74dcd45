"""`python make.py demo` and `python make.py test`, which need no make. Both install into .venv."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# The extra that each needs, and what it then runs.
TASKS = {
    "demo": ("", "quakegrid run demo -o out/demo"),
    "test": ("dev", "pytest -n 2 --dist worksteal --nbmake --nbmake-timeout=900 tests notebooks"),
}


def install(extra: str) -> None:
    """Unless it has been since the requirements last changed."""
    stamp = VENV / f"installed-{extra or 'base'}"
    if stamp.exists() and stamp.stat().st_mtime >= (ROOT / "pyproject.toml").stat().st_mtime:
        return
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("quakegrid needs Python 3.11 or later; run this with one, or `make PYTHON=...`")
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", str(VENV))
    package = f".[{extra}]" if extra else "."
    run(str(PYTHON), "-m", "pip", "install", "--quiet", "--no-compile", "--editable", package)
    stamp.touch()


def run(*command: str) -> None:
    if code := subprocess.call(command, cwd=ROOT):
        sys.exit(code)


def main(task: str = "", *arguments: str) -> None:
    """Further arguments go to the task's command, or name the extra for `install`."""
    if task == "install":
        install(*arguments or ["dev"])
    elif task in TASKS:
        extra, command = TASKS[task]
        install(extra)
        if task == "test":
            os.environ["PYTHONUTF8"] = "1"  # the tests' own files are in it
        run(str(PYTHON), "-m", *command.split(), *arguments)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
