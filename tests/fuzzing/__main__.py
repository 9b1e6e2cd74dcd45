"""Fuzz the readers, each in a process of its own, and list what was found."""

import argparse
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fuzzing.targets import targets

FINDINGS = ("traceback-*[0-9]", "timeout-*", "oom-*", "crash-*")


def fuzz(name, folder, seconds):
    """Whether it ran to its end and found nothing."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in findings(folder):
        old.unlink()
    command = [sys.executable, "-m", "fuzzing.one", name, str(folder), str(seconds)]
    with (folder / "log").open("w") as log:
        status = subprocess.run(command, stdout=log, stderr=log).returncode
    done = re.search(r"Done (\d+) runs", (folder / "log").read_text(errors="replace"))
    runs = f"{int(done[1]):,} inputs" if done else f"stopped, see {folder / 'log'}"
    print(f"{name}: {runs}", *(f"\n  {path}" for path in findings(folder)), flush=True)
    return not (status or findings(folder))


def findings(folder):
    return [path for pattern in FINDINGS for path in folder.glob(pattern)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", help=f"some of {', '.join(targets())}")
    parser.add_argument("--seconds", type=int, default=600, help="for each reader")
    parser.add_argument("-j", type=int, default=2, help="readers at a time")
    parser.add_argument("--out", type=Path, default=Path("out/fuzz"))
    given = parser.parse_args()
    with ThreadPoolExecutor(given.j) as pool:
        names = given.readers or targets()
        clean = list(pool.map(lambda name: fuzz(name, given.out / name, given.seconds), names))
    sys.exit(not all(clean))


main()
