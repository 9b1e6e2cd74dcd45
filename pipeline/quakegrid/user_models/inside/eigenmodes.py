"""A model's modes, from OpenSees's own solvers, with their known faults guarded against."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np

from quakegrid.outcomes import Status
from quakegrid.outcomes.errors import CaseError
from quakegrid.user_models.inside.nodal_values import Nodes
from quakegrid.user_models.inside.script import CommandError
from quakegrid.user_models.inside.standing import Standing

NOT_HELD = "the model is a mechanism, or a node is not held"

_MOST_DENSE = 120  # equations, for which every mode is found at once
_FIRST_WANTED = 3
_MOST_MODES = 300
_TOKEN_MASS = 1e-9  # of the whole, spread over the nodes that have none
_WIDEST = 1e8  # ω² over the lowest; a mode above that is of freedoms without mass
_SAME = 1e-6
_LONGEST_PERIOD = 1e3  # s


class Mode(NamedTuple):
    frequency: float
    shape: np.ndarray
    """By node and freedom, with a unit modal mass."""
    inertia: np.ndarray
    """M times that."""


def more_and_more_modes(model: Standing, nodes: Nodes, mass: float) -> Iterator[list[Mode]]:
    """The lowest modes, then a longer list of them, and so on while OpenSees finds more.

    ARPACK may skip modes when it is asked for many. So a list must hold all of the last one.
    """
    model.set_up("Static", "LoadControl", 0.0)
    if not model.step():
        raise CaseError(Status.NONCONVERGED, NOT_HELD)
    size = int(model.do("systemSize"))
    if size <= _MOST_DENSE:
        yield _modes(model, nodes, _squares(model, "-fullGenLapack", size))
        return
    most = min(size // 3, _MOST_MODES)
    wanted = _FIRST_WANTED
    known = np.empty(0)
    while len(known) < most:
        with _token_masses(model, nodes, mass):
            squares = _squares(model, wanted)
        kept = np.isclose(known[:, None], squares, rtol=1e-4).any(axis=1)
        if len(squares) < wanted or not kept.all():
            return
        # The last may be one of two with the same period, and is then a mixture of no meaning.
        yield _modes(model, nodes, squares[squares < (1 - _SAME) * squares.max()])
        if squares.max() > _WIDEST * np.abs(squares).min():
            return
        known = squares
        wanted = min(max(2 * wanted, len(model.heights) + 2), most)


def _squares(model: Standing, *arguments: str | int) -> np.ndarray:
    """Of the frequencies; none if the solver fails."""
    with model.script.request.scratch.unlogged(), suppress(CommandError):
        return np.array(model.script.numbers("eigen", *arguments))
    return np.empty(0)


@contextmanager
def _token_masses(model: Standing, nodes: Nodes, total: float) -> Iterator[None]:
    """Without them, ARPACK finds only about half as many modes as there are masses.

    They differ from each other, so that equal members do not repeat a period.
    """
    translations = len(model.script.numbers("nodeCoord", model.floors[0]))
    tokens = _TOKEN_MASS * total / len(model.nodes) * np.linspace(1, 2, len(model.nodes))
    own_masses = {}
    for node, count, token in zip(model.nodes, nodes.freedoms, tokens.tolist(), strict=True):
        own = [float(model.do("nodeMass", node, freedom)) for freedom in range(1, count + 1)]
        with suppress(CommandError):
            model.do(
                "mass", node, *(mass or token for mass in own[:translations]), *own[translations:]
            )
            own_masses[node] = own
    yield
    for node, own in own_masses.items():
        model.do("mass", node, *own)


def _modes(model: Standing, nodes: Nodes, squares: np.ndarray) -> list[Mode]:
    if not len(squares):
        return []
    lowest = np.abs(squares).min()
    real = np.abs(squares) < _WIDEST * lowest
    if np.any(squares[real] < 0) and model.has_gravity:
        raise CaseError(Status.COLLAPSE, "gravity alone topples it")
    if np.any(squares[real] < 0) or not lowest > (2 * np.pi / _LONGEST_PERIOD) ** 2:
        raise CaseError(Status.NONCONVERGED, "the model is a mechanism: a mode has no stiffness")
    numbers = [int(number) for number in np.argsort(squares, kind="stable") if real[number]]
    modes: list[Mode] = []
    while numbers:
        square = squares[numbers[0]]
        equal = [number for number in numbers if squares[number] <= (1 + _SAME) * square]
        numbers = numbers[len(equal) :]
        modes += _excited(nodes, float(np.sqrt(square)), equal)
    return modes


def _excited(nodes: Nodes, frequency: float, numbers: list[int]) -> Iterator[Mode]:
    """Of modes with one period, the one mixture that the ground excites."""
    shapes = np.array([nodes.read("nodeEigenvector", number + 1) for number in numbers])
    shapes /= np.abs(shapes).max(axis=(1, 2), keepdims=True)
    inertias = np.array([nodes.inertia(shape) for shape in shapes])
    products = np.tensordot(shapes, inertias, axes=([1, 2], [1, 2]))
    mixture = np.linalg.lstsq(products, inertias[:, :, 0].sum(axis=1))[0]
    if not mixture.any():
        mixture[0] = 1
    mixture /= np.abs(mixture).max()
    modal_mass = mixture @ products @ mixture
    if modal_mass > 0:
        mixture /= np.sqrt(modal_mass)
        yield Mode(frequency, np.tensordot(mixture, shapes, 1), np.tensordot(mixture, inertias, 1))
