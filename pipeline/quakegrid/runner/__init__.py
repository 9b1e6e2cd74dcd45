"""Run a plan's cases on Dask."""

from quakegrid.runner.batches import Backlog
from quakegrid.runner.cluster import Venue
from quakegrid.runner.driver import compute

__all__ = ["Backlog", "Venue", "compute"]
