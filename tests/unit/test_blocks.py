"""What reaches compiled code by address. It rests on numba's extension interface."""

from dataclasses import dataclass

import numpy as np
import pytest

from quakegrid.engines.native.blocks import Block, onward
from quakegrid.runtime.compiled import inlined, tight_kernel


@dataclass(eq=False)
class Inner(Block):
    values: np.ndarray
    places: np.ndarray


@dataclass(eq=False)
class Outer(Block):
    factor: float
    calls: int
    inner: Inner | None


@inlined
def _second(inner):
    return 0.0 if inner is None else onward(inner.values, 1)[inner.places[0]]


@tight_kernel
def scaled_value(outer):
    outer.calls += 1
    return outer.factor * _second(outer.inner), outer.calls


def test_a_kernel_reads_each_kind_of_field_and_keeps_what_it_sets():
    outer = Outer(0.5, 0, Inner(np.array([2.0, 4.0, 6.0]), np.array([1])))
    assert scaled_value(outer) == (3.0, 1)
    outer.inner.values[2] = 10.0
    assert scaled_value(outer) == (5.0, 2)
    assert scaled_value(Outer(0.5, 7, None)) == (0.0, 8)


def test_an_array_with_gaps_is_refused():
    with pytest.raises(ValueError, match="contiguous"):
        Inner(np.arange(6.0)[::2], np.array([0]))
