"""A function for `call`."""

import math


def build(record, period=1.0):
    peak = abs(record.acceleration).max()
    return {"peak": peak, "static_sway": peak * (period / 2 / math.pi) ** 2}
