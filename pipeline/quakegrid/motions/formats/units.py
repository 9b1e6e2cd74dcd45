"""Units of acceleration, as record files spell them."""

import re

from quakegrid.inputs.constants import G
from quakegrid.motions.formats.format import NUMBER, not_acceleration, number

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_NAMED = {"g": G, "g/10": G / 10, "%g": G / 100, "mg": G / 1000, "gal": 0.01}
_LENGTH, _PER_SECOND = "(mm|cm|m|in|ft)", r"\s*[/_]\s*s(?:ec)?"
_SQUARED = rf"{_LENGTH}(?:{_PER_SECOND}(?:\s*(?:\^|\*\*)?\s*[2²]|\s*/\s*s(?:ec)?)|[ .·*]?s\^?-2)"
_NAME = r"g/10|%g|mg|gal|g"
# A bare name counts only where it is plainly a unit: a station may be called G.
_STATED = re.compile(
    rf"(?<![a-zμ])({_SQUARED})"
    rf"|(?:[(\[]\s*|\bunits?\b[\s:=,;]*(?:of|are|is)?\s*|\bin\s+|\b(?:acc[a-z]*|p?sa|ag?)[_\s.:]+)"
    rf"({_NAME})(?![\w/*])"
)
# The unit of a peak, or one with a factor, need not be that of the numbers below.
_AFTER_A_NUMBER = re.compile(r"(?<![\w.])\d[\d.e^()-]*(?:\s*[*x×])?$")
_PEAK = re.compile(r"\W*(?:pga|peak|max).*[\s:=,;][-+]?\.?\d")
_OTHER_MOTION = re.compile(
    rf"\b(?:vel(?:ocity)?|disp(?:lacement)?)(?![a-z])|(?<![a-z]){_LENGTH}{_PER_SECOND}"
)


def acceleration_unit(units: str) -> float:
    """The unit's size in m/s²; `ValueError` if it is no unit of acceleration."""
    text = units.strip().lower()
    if text in _NAMED:
        return _NAMED[text]
    if match := re.fullmatch(_SQUARED, text):
        return _LENGTHS[match[1]]
    raise ValueError(f"'{units}' is not a unit of acceleration; use g, m/s2, cm/s2 or in/s2")


def is_acceleration_unit(text: str) -> bool:
    return bool(re.fullmatch(f"{_NAME}|{_SQUARED}", text.lower()))


def stated_units(header: list[str]) -> str | None:
    """The unit on the last line of a header that has one. Velocity and displacement are refused."""
    for place, line in reversed(list(enumerate(header, 1))):
        text = line.lower()
        if _PEAK.match(text) and not re.search(r"\bunits?\b", text):
            continue
        stated = list(_STATED.finditer(text))
        for match in stated:
            before = text[: match.start()][-40:]
            if not _AFTER_A_NUMBER.search(before.rstrip() if match[1] else before):
                return match[1] or match[3]
        if (
            not stated
            and _OTHER_MOTION.search(text)
            and not re.search(r"\bacc|vs30|pg[vd]|peak", text)
        ):
            raise not_acceleration(place)
    return None


def units_of_peak(header: list[str], peak: float) -> str | None:
    """The unit of a peak in the header, if that is the peak of the numbers below."""
    for text in filter(_PEAK.match, (line.lower()[:200] for line in header)):
        figures = (abs(number(own)) for own in re.findall(rf"(?<![\w^]){NUMBER}", text))
        if (match := _STATED.search(text)) and any(abs(f - peak) < 0.03 * peak for f in figures):
            return match[1] or match[3]
    return None
