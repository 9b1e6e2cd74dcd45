"""Keep a model's response in OpenSees's own recorders, and read it back.

A storey's shear is what the members resist with at all the nodes below it. A node's reaction is
that, with its load from the ground and its own damping, which are taken off again.
"""

from pathlib import Path

import numpy as np

from quakegrid.model import storey_drifts
from quakegrid.user_models.inside.standing import Standing, X
from quakegrid.user_models.inside.survey import Levels

_ROWS_AT_ONCE = 4096


class Recorders:
    def __init__(self, model: Standing, levels: Levels) -> None:
        """Their first row is of the model at rest."""
        self._model = model
        storeys = np.arange(len(model.heights))
        under = (levels.floors[:, None] <= storeys).astype(float)
        below_roof = under[:, -1] > 0
        dragged = below_roof & (levels.drags != 0)
        self._ground_load = levels.ground_loads @ under
        self._weights = {
            "reaction": under[below_roof],
            "vel": levels.drags[dragged, None] * under[dragged],
        }
        self._nodes = {
            "disp": model.floors,
            "accel": model.floors[1:],
            "reaction": levels.nodes[below_roof].tolist(),
            "vel": levels.nodes[dragged].tolist(),
        }
        for response, nodes in self._nodes.items():
            if nodes:
                options = ("-time", "-node", *nodes, "-dof", X, response)
                model.do("recorder", "Node", "-binary", str(self._file(response)), *options)
        model.do("record")

    def histories(self, ground: np.ndarray, dt: float) -> tuple[np.ndarray, np.ndarray]:
        """The times, and the sway, drift, shear and total acceleration by time and storey."""
        self._model.do("remove", "recorders")
        units = self._model.script.request.units
        moves = np.array(self._rows("disp"))
        times = moves[:, 0]
        sway = (moves[:, 2:] - moves[:, 1:2]) * units.length
        sway -= sway[0]
        shaking = np.interp(times, dt * np.arange(len(ground)), ground)[:, None]
        shaking[0] = 0
        acceleration = self._rows("accel")[:, 1:] * units.length + shaking
        resisted = self._summed("reaction") - self._ground_load * shaking / units.length
        if self._nodes["vel"]:
            resisted -= self._summed("vel")
        shear = (resisted[0] - resisted) * units.force
        return times, np.array([sway, storey_drifts(sway.T).T, shear, acceleration])

    def _summed(self, response: str) -> np.ndarray:
        """A block at a time, since a large model's rows may not fit in memory."""
        rows = self._rows(response)
        blocks = (
            rows[start : start + _ROWS_AT_ONCE, 1:] for start in range(0, len(rows), _ROWS_AT_ONCE)
        )
        return np.concatenate(
            [np.ascontiguousarray(block) @ self._weights[response] for block in blocks]
        )

    def _file(self, response: str) -> Path:
        return self._model.script.request.scratch.root / f"{response}.recorded"

    def _rows(self, response: str) -> np.ndarray:
        row = np.dtype([("values", "f8", len(self._nodes[response]) + 1), ("end", "S1")])
        return np.asarray(np.memmap(self._file(response), row, mode="r")["values"])
