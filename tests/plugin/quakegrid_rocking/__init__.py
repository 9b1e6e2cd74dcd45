"""Storeys that rock and centre themselves, and a code with a plain spectrum."""

from quakegrid.extend import register
from quakegrid_rocking.plain_code import PlainCode
from quakegrid_rocking.rocking import ROCKING

register(ROCKING)
register(PlainCode())
