import os
import signal
import time

import pytest

from quakegrid.outcomes.errors import CaseError
from quakegrid.runtime.isolation import Child


@pytest.fixture
def child():
    child = Child()
    yield child
    child.close()


@pytest.mark.parametrize(
    ("call", "status", "reason"),
    [
        ((os._exit, 7), "crash", "code 7"),
        ((signal.raise_signal, signal.SIGSEGV), "crash", "code -11"),
        ((divmod, 1, 0), "crash", "ZeroDivisionError"),
        ((time.sleep, 600), "timeout", "no answer"),
    ],
)
def test_a_fault_costs_one_call(child, call, status, reason):
    child.call(os.getpid, timeout=120)
    with pytest.raises(CaseError, match=reason) as failure:
        child.call(*call, timeout=1 if status == "timeout" else 120)
    assert failure.value.status == status
    assert child.call(abs, -3, timeout=120) == 3


def test_the_process_is_reused_and_then_recycled():
    child = Child(calls_per_process=20)
    pids = [child.call(os.getpid, timeout=120) for _ in range(25)]
    child.close()
    assert len(set(pids)) == 2
    assert os.getpid() not in pids


def test_what_the_child_prints_goes_nowhere(child, capfd):
    assert child.call(os.write, 1, b"noise", timeout=120) == 5
    assert capfd.readouterr() == ("", "")


def test_the_memory_of_the_child_s_own_child_counts(child):
    def hoard():
        return len([b"x" * 500_000_000, time.sleep(60)])

    def delegate():
        return Child().call(hoard, timeout=120)

    with pytest.raises(CaseError, match=r"over 0\.4 GB"):
        child.call(delegate, timeout=120, memory=0.4e9)
