"""A reusable child process for calls that may hang, exit or crash.

It is started with `subprocess`, because a Dask worker may not have `multiprocessing` children.
"""

import atexit
import ctypes
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

import cloudpickle

from quakegrid.errors import CaseError
from quakegrid.outcomes import Status

T = TypeVar("T")

_CALLS_PER_PROCESS = 200  # OpenSees leaks memory from one model to the next
_PR_SET_PDEATHSIG = 1


class Child:
    """Runs one call at a time in another process, and starts a new one whenever that is lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._log: IO[bytes] | None = None
        self._calls = 0
        self._lock = threading.Lock()
        atexit.register(self.close)

    def call(self, function: Callable[..., T], *arguments: Any, timeout: float) -> T:
        """Return `function(*arguments)`, or raise what it raised, or raise `CaseError`."""
        request = cloudpickle.dumps((function, arguments))
        with self._lock:
            raised, answer = self._exchange(request, timeout)
        if raised:
            raise answer
        return cast(T, answer)

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            for stream in (self._process.stdin, self._process.stdout, self._log):
                with suppress(OSError):
                    cast(IO[bytes], stream).close()
        self._process = None

    def _exchange(self, request: bytes, timeout: float) -> tuple[bool, Any]:
        process = self._running()
        assert process.stdin and process.stdout
        overran = threading.Event()

        def stop() -> None:
            overran.set()
            process.kill()

        watchdog = threading.Timer(timeout, stop)
        watchdog.start()
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return cast(tuple[bool, Any], pickle.load(process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            ending = self._ending(process)
            self.close()
            if overran.is_set():
                raise CaseError(Status.TIMEOUT, f"no answer after {timeout:g} s") from None
            raise CaseError(Status.CRASH, ending) from None
        except BaseException:
            self.close()  # its late answer must not reach the next call
            raise
        finally:
            watchdog.cancel()

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process and (self._process.poll() is not None or not self._calls):
            self.close()
        if self._process is None:
            self._log = tempfile.TemporaryFile()  # noqa: SIM115
            self._calls = _CALLS_PER_PROCESS
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )
        self._calls -= 1
        return self._process

    def _ending(self, process: "subprocess.Popen[bytes]") -> str:
        assert self._log
        with suppress(subprocess.TimeoutExpired):
            process.wait(5)
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 300))
        last_words = " ".join(self._log.read().decode(errors="replace").split())
        ending = f"the solver's process ended with code {process.returncode}"
        return f"{ending}: {last_words}" if last_words else ending


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints goes to the log
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    while True:
        try:
            request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            function, arguments = pickle.loads(request)
            answer = (False, function(*arguments))
        except Exception as error:
            answer = (True, error if isinstance(error, CaseError) else as_crash(error))
        answers.write(cloudpickle.dumps(answer))
        answers.flush()


def as_crash(error: BaseException) -> CaseError:
    return CaseError(Status.CRASH, f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    _serve()
