"""Time that leaves out a closed lid, a suspended job and a stopped process."""

import time


class Stopwatch:
    """It must be read often. A longer gap than `longest_lap` was a pause, and counts as that."""

    def __init__(self, longest_lap: float) -> None:
        self._longest_lap = longest_lap
        self._last = time.monotonic()

    def lap(self) -> float:
        """The seconds since the last one."""
        now = time.monotonic()
        passed = now - self._last
        self._last = now
        return min(passed, self._longest_lap)
