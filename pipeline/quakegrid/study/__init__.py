"""Read a study, check it, and expand it into cases."""

from quakegrid.study.plan import Plan
from quakegrid.study.study import Study

__all__ = ["Plan", "Study"]
