"""JSON files of the SimCenter's EE-UQ: a motion, or an event that holds time series."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from quakegrid.motions.formats.format import (
    MOST_POINTS,
    Format,
    FormatError,
    Samples,
    miscounted,
    surplus,
    too_long,
)

_SERIES = {"acceldata": "", "data": "", "datax": "X", "datay": "Y", "dataz": "Z"}
_SERIES |= {"accelx": "X", "accely": "Y", "accelz": "Z"}
_STEPS = ("dt", "timestep", "deltat")
_FACTORS = ("factor", "scale", "scalefactor")
_DIRECTIONS = {1: "X", 2: "Y", 3: "Z"}


def _read(lines: list[str]) -> list[Samples]:
    text = "\n".join(lines)
    for listed in re.finditer(r"\[[^\[\]{}]*", text):
        if (count := text.count(",", *listed.span()) + 1) > MOST_POINTS:
            raise too_long(count)
    try:
        motion = _keyed(json.loads(text))
    except json.JSONDecodeError as error:
        raise FormatError(f"is not JSON ({error.msg}); get a whole copy", error.lineno) from None
    except (ValueError, RecursionError):
        raise FormatError("is not JSON that can be read; get a whole copy") from None
    events = _items(motion, "events") or [motion]
    if len(events) > 1:
        raise FormatError(f"holds {len(events)} events; give each a file of its own")
    event = motion | events[0]
    found = _own_series(event, "")
    if not found:
        for series in _items(event, "timeseries"):
            found += _own_series(event | series, _direction(event, series))
    if not found:
        raise FormatError("is JSON with no accelerations; list them under `accel_data`")
    return found


def _keyed(mapping: Mapping[str, Any]) -> dict[str, Any]:
    return {re.sub(r"[\W_]", "", key.lower()): value for key, value in mapping.items()}


def _items(holder: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    items = holder.get(key)
    return [_keyed(own) for own in items if isinstance(own, dict)] if type(items) is list else []


def _direction(event: Mapping[str, Any], series: Mapping[str, Any]) -> str:
    """That of the pattern which applies the series."""
    for pattern in _items(event, "pattern"):
        if pattern.get("timeseries") == series.get("name") and type(pattern.get("dof")) is int:
            return _DIRECTIONS.get(pattern["dof"], "")
    return ""


def _own_series(holder: Mapping[str, Any], direction: str) -> list[Samples]:
    found = []
    for key, name in _SERIES.items():
        if key not in holder:
            continue
        values = _values(holder[key]) * (_positive(holder, _FACTORS) or 1)
        count = int(_positive(holder, ("numpoints", "numsteps")) or len(values))
        if len(values) < count:
            raise miscounted(count, len(values), 0)
        units = holder.get("units", holder.get("unit"))
        if isinstance(units, dict) and "length" in units:
            units = f"{units['length']}/{units.get('time', 's')}2"
        found.append(
            Samples(
                values,
                _positive(holder, _STEPS),
                None if units is None else str(units),
                name or direction,
                notice=surplus(count, len(values)),
            )
        )
    return found


def _values(listed: Any) -> np.ndarray:
    if type(listed) is not list or not all(map(_is_finite, listed)):
        raise FormatError("its accelerations are not a list of finite numbers; mend them")
    return np.array(listed, float)


def _positive(holder: Mapping[str, Any], keys: tuple[str, ...]) -> float | None:
    for key in keys:
        if key in holder and not (_is_finite(holder[key]) and holder[key] > 0):
            raise FormatError(f"its `{key}` is not a positive number; mend it")
    return next((float(holder[key]) for key in keys if key in holder), None)


def _is_finite(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300


EE_UQ = Format("EE-UQ JSON", lambda lines: bool(re.match(r'\s*\{\s*("|$)', lines[0])), _read)
