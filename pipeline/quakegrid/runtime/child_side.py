"""The life of a child process: it answers calls until its parent hangs up."""

import os
import pickle
import signal
import sys
from pathlib import Path

import cloudpickle

from quakegrid.outcomes import Status
from quakegrid.outcomes.errors import CaseError
from quakegrid.runtime.heartbeat import HEART
from quakegrid.runtime.isolation import close_children
from quakegrid.runtime.machine_faults import machine_fault
from quakegrid.runtime.tether import tie_to_parent


def serve() -> None:
    pulse = Path(sys.argv[1])
    tie_to_parent(int(sys.argv[2]))
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints goes to the log
    requests = os.fdopen(os.dup(0), "rb")
    sys.stdin = None  # `exit()` closes standard input
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # and a program that it starts would read that
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    HEART.file = pulse.open("r+b", buffering=0)
    HEART.folder = pulse.parent
    while True:
        try:
            request = pickle.load(requests)
        except EOFError:
            close_children()
            os._exit(0)  # a model may have left threads, or handlers that outlive Python
        HEART.beat(-1)
        try:
            function, arguments, HEART.memory = pickle.loads(request)
            answer = (False, function(*arguments))
        except Exception as error:
            answer = (True, machine_fault(error) or as_case_error(error))
        answers.write(cloudpickle.dumps(answer))
        answers.flush()


def as_case_error(error: BaseException) -> CaseError:
    if isinstance(error, CaseError):
        return error
    return CaseError(Status.CRASH, f"{type(error).__name__}: {error}")
