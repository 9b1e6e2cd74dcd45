"""The rigid lengths that gusset plates take from a brace.

A gusset folds along a line that is square to the brace and clear of the beam and of the column
(AISC 341, F2.6c). Its width there is Whitmore's.
"""

import math
from collections.abc import Sequence

import numpy as np

from quakegrid.buildings.frames.layout import Bar
from quakegrid.model import Member, Node, Role
from quakegrid.model.copying import copied

_LAP = 1.5  # the length that is welded to the gusset, over the brace's depth
_HALF_WIDTH = 0.5 + _LAP * math.tan(math.radians(30))  # at the fold line, over that depth


class Gussets:
    """Knows the beam and the column at both ends of each brace."""

    def __init__(self, bars: Sequence[Bar | Member]) -> None:
        none = len(bars)
        beams: dict[Node, int] = {}
        columns: dict[tuple[Node, int], int] = {}
        for index, bar in enumerate(bars):
            for node in (bar.start, bar.end):
                if bar.role is Role.BEAM:
                    beams.setdefault(node, index)
                elif bar.role is Role.COLUMN:
                    columns[node, bar.end.floor] = index
        self.braces = np.array([i for i, bar in enumerate(bars) if bar.role is Role.BRACE])
        """Their indices among the bars."""
        ends = [(bars[i].start, bars[i].end) for i in self.braces]
        self._beams = np.array([[beams.get(node, none) for node in pair] for pair in ends])
        self._columns = np.array(
            [[columns.get((node, pair[1].floor), none) for node in pair] for pair in ends]
        )
        runs = np.array([(abs(head.x - foot.x), head.y - foot.y) for foot, head in ends])
        self._cosines, self._sines = (runs.T / np.hypot(*runs.T))[:, :, None, None]

    def zones(self, depths: np.ndarray, brace_depths: np.ndarray) -> np.ndarray:
        """From the joint to the fold line, by brace, end and candidate.

        Args:
            depths: Those of the members' sections, in the order of the bars.
            brace_depths: By brace and candidate.
        """
        half_depths = np.append(depths / 2, 0.0)[:, None]
        half_width = _HALF_WIDTH * brace_depths[:, None, :]
        past_beam = (half_depths[self._beams] + half_width * self._cosines) / self._sines
        past_column = (half_depths[self._columns] + half_width * self._sines) / self._cosines
        at_column = (self._columns < len(depths))[..., None]
        return np.asarray(np.maximum(past_beam, past_column * at_column))


def with_gussets(members: Sequence[Member]) -> list[Member]:
    """The members, with `zones` at both ends of each brace."""
    gussets = Gussets(members)
    depths = np.array([member.section.depth for member in members])
    zones = gussets.zones(depths, depths[gussets.braces, None])[..., 0]
    zoned = list(members)
    for index, (foot, head) in zip(gussets.braces, zones.tolist(), strict=True):
        zoned[index] = copied(members[index], zones=(foot, head))
    return zoned
