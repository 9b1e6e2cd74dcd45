"""Numbers with units, as engineers write them."""

import math
import re
from functools import cache
from typing import Any

from quakegrid.inputs.constants import G
from quakegrid.inputs.text import plain
from quakegrid.inputs.unit_system import Dimension
from quakegrid.parameters.kinds import Quantity
from quakegrid.study.reading import american_units

_QUANTITY = re.compile(r"([-+]?(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"([-+]?\d{1,3}([,. ])\d{3}(?:\2\d{3})*)(?!\2)[.,](\d+)")
_UNIT_FACTOR = r"[^\W\d]+(?:\*\*-?\d)?"
_UNIT = re.compile(rf"%|\(?{_UNIT_FACTOR}(?:\)?\s*[*/ ]\s*\(?{_UNIT_FACTOR})*\)?")
_METRIC = {"ton": "t", "tons": "t", "tonf": "tf"}
_SLIPS = {"kn": "kN", "mpa": "MPa", "gpa": "GPa", "kpa": "kPa", "kg": "kg", "kgf": "kgf"}
# A mass may be given as a weight, and a force or a stress in kilograms or tonnes.
_WEIGHING = {"kg": "/", "kg/m3": "/", "N": "*", "Pa": "*", "N/m": "*", "N*m": "*"}
# SLURM's `8G` counts in powers of 1024.
_BYTES = {
    f"{prefix}{suffix}": (1000 if suffix == "b" else 1024) ** power
    for power, prefix in enumerate("kmgt", 1)
    for suffix in ("", "i", "ib", "b")
}
# By the unit and the kind's own. Most studies need no other, and pint is slow to start.
COMMON_SIZES = {
    ("h", "s"): 3600.0,
    ("min", "s"): 60.0,
    ("t", "kg"): 1e3,
    ("cm", "m"): 0.01,
    ("mm", "m"): 0.001,
    ("kN", "N"): 1e3,
    ("kN/m", "N/m"): 1e3,
    ("kPa", "Pa"): 1e3,
    ("MPa", "Pa"): 1e6,
    ("GPa", "Pa"): 1e9,
    ("g", "m/s2"): G,
    ("cm/s2", "m/s2"): 0.01,
    ("%", "1"): 0.01,
}
_LONGEST_TEXT = 200


def rounded(number: float) -> float:
    """Twelve digits, so that `300 cm` is the same as `3 m`."""
    return float(f"{number:.12g}")


def read_quantity(raw: Any, kind: Quantity) -> float:
    number, unit = _split(raw, kind)
    if unit:
        number *= unit_size(unit, kind)
    elif number and not kind.plausible[0] <= abs(number) <= kind.plausible[1]:
        likely = kind.example.partition(" ")[2]
        raise ValueError(
            f"a bare number is SI, and {number:g} {kind.units} is implausible; "
            f"give its unit, as in `{number:g} {likely}`"
        )
    number = rounded(number)
    too_low = number < kind.low or (number == kind.low and not kind.closed)
    if too_low or not number <= kind.high or math.isinf(number):
        limits = f"{'at least' if kind.closed else 'above'} {kind.low:g}"
        limits += f" and at most {kind.high:g}" if math.isfinite(kind.high) else ""
        raise ValueError(f"{raw} is out of range; give a value {limits}, such as `{kind.example}`")
    return number


def read_number(text: str) -> float:
    """A number that may have a decimal comma, or both decimals and marks between its thousands."""
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}")
    if _MAYBE_THOUSANDS.fullmatch(text) or text.count(",") + text.count(".") > 1:
        raise ValueError(
            f"the comma in {text} may separate thousands or decimals; leave it out or use a point"
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{text}' is not a number; mend it") from None


def number_and_unit(text: str) -> tuple[str, str] | None:
    """The two parts of a text that starts with a number."""
    if len(text) > _LONGEST_TEXT:
        return None
    match = _QUANTITY.fullmatch(american_units.in_decimals(plain(text).strip()))
    return match and (match[1], match[2])


@cache
def any_unit(unit: str) -> tuple[float, Dimension] | None:
    """The size in SI and the dimension of a mechanical unit, where its kind is not known."""
    if re.search(r"\b(lbs?|pounds?)\b", unit.lower()):
        raise ValueError(f"'{unit}' may hold a force or a mass; write lbf, or give the mass in kg")
    weighed = re.fullmatch(r"(kg|t|ton)(/[cm]m\W*[2²])", unit)  # a stress, by old habit
    found = _parse(f"{weighed[1]}f{weighed[2]}" if weighed else unit, acceleration=True)
    if found is None:
        return None
    powers = dict(found.dimensionality)
    dimension = Dimension(*(powers.pop(f"[{name}]", 0) for name in Dimension._fields))
    return None if powers else (float(found.to_base_units().magnitude), dimension)


def is_unit(text: str) -> bool:
    return _parse(text, acceleration=True) is not None


def _split(raw: Any, kind: Quantity) -> tuple[float, str]:
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        return float(raw), ""
    parts = number_and_unit(raw) if isinstance(raw, str) else None
    if parts is None:
        raise ValueError(f"{raw!r} is not a number; write one like `{kind.example}`")
    return read_number(parts[0]), parts[1]


@cache
def unit_size(unit: str, kind: Quantity) -> float:
    """One `unit` in the kind's own units."""
    if unit == kind.units:
        return 1.0
    if size := COMMON_SIZES.get((unit, kind.units)):
        return size
    if kind.units == "byte" and unit.lower() in _BYTES:
        return _BYTES[unit.lower()]
    if kind.units in _WEIGHING:
        unit = re.sub(r"\b[kK]\b", "kip", unit)
    acceleration = kind.units in ("g", "m/s2")
    given, wanted = (_parse(text, acceleration) for text in (unit, kind.units))
    if given is None:
        raise ValueError(f"'{unit}' is not a known unit; write the value like `{kind.example}`")
    candidates = [given]
    if kind.units in _WEIGHING:
        gravity = G * _parse("m/s2", False)
        candidates.append(given * gravity if _WEIGHING[kind.units] == "*" else given / gravity)
    for candidate in candidates:
        if candidate.dimensionality == wanted.dimensionality:
            return float((candidate / wanted).to("dimensionless").magnitude)
    raise ValueError(f"'{unit}' is the wrong kind of unit; write the value like `{kind.example}`")


def _parse(unit: str, acceleration: bool) -> Any:
    """A pint quantity of one `unit`, or None."""
    if unit == "1":
        return _registry().Quantity(1.0)
    marks = str.maketrans({"²": "2", "³": "3", "⁴": "4", "·": "*", ".": "*"})
    text = re.sub(r"(?<=[^\W_])-(?=[^\W\d])", "*", unit.removesuffix(".").translate(marks))
    text = re.sub(r"(?<=[^\W\d])\s*(?:\^|\*\*)?\s*(-?\d)", r"**\1", text)
    if not _UNIT.fullmatch(text):
        return None
    names = {
        **_METRIC,
        **american_units.UNITS,
        **_SLIPS,
        **({"g": "standard_gravity", "gal": "Gal"} if acceleration else {}),
    }
    text = re.sub(r"[^\W\d]+", lambda word: names.get(word[0].lower(), word[0]), text)
    registry = _registry()
    try:
        return registry.Quantity(1.0, text)
    except Exception:  # pint's parser lets errors of many kinds out
        return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
