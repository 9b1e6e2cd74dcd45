"""Records as tables of text: acceleration alone, or with time, or several components."""

import re
from dataclasses import replace

import numpy as np

from quakegrid.motions.formats.format import (
    MOST_POINTS,
    NUMBER,
    Format,
    FormatError,
    Samples,
    miscounted,
    number,
    too_long,
)
from quakegrid.motions.formats.tables import (
    NumberRows,
    headings,
    kept_columns,
    read_table,
    with_units_in_headings,
)
from quakegrid.motions.formats.units import acceleration_unit, stated_units, units_of_peak

_STATED_STEP = re.compile(
    rf"\b(?:dt|time\s*step|(?:time|sampl[a-z]+)\s*interval)\s*(?:[(\[](m?s)\w*[)\]])?\s*[=:,;\t]\s*({NUMBER})\s*(ms)?",
    re.IGNORECASE,
)
_STATED_COUNT = re.compile(
    r"\b(?:npts|(?:number|no\.?) of (?:data )?points)\s*[=:]\s*(\d{1,12})", re.IGNORECASE
)
_STATED_COMPONENT = re.compile(
    r"\b(?:comp(?:onent)?|direction)\s*[=:]\s*([\w-]+)|\b(vertical)\b", re.IGNORECASE
)
_MILLISECONDS = re.compile(r"\b(?:time|t)[\s_]*[(\[]?\s*ms(?:ec)?\b", re.IGNORECASE)
_TIME = r"(time|t)(?![a-z\d])"
_ACCELERATION = r"(?:acc[a-z]*|ag?)(?![a-z])"
_DIRECTION = r"n-?s|e-?w|u-?d|up|vert[a-z]*|north|east|long[a-z]*|trans[a-z]*|h[12]|[xyzlvne]"
_LONGEST_GAP = 50  # typical steps


def _read(lines: list[str]) -> list[Samples]:
    lines, names = _named_columns(with_units_in_headings(lines))
    table = read_table(lines)
    units, rows = stated_units(table.header), table.rows
    text = re.sub(r"(?<=\d),(?=\d)", ".", "\n".join(table.header))
    stated = _STATED_COMPONENT.search(text)
    names = names if any(names) else [stated[1] or stated[2] if stated else ""]
    if rows.shape[1] == len(names) == 1 and np.all(np.diff(rows[:, 0]) > 0) and len(rows) > 2:
        raise FormatError("its only column rises like time; add the accelerations")
    if rows.shape[1] == len(names) + 1 and not table.rest:
        time = rows[:, 0] * (1e-3 if _MILLISECONDS.search(text) else 1.0)
        found = [_timed(time, values, table.lines) for values in rows.T[1:]]
    else:
        step = _STATED_STEP.search(text)
        dt = step and number(step[2]) * (1e-3 if step[3] or step[1] == "ms" else 1)
        columns = rows.T if rows.shape[1] == len(names) else [_wrapped(table)]
        found = [Samples(np.ascontiguousarray(values), dt, None) for values in columns]
    units = units or units_of_peak(table.header, max(np.abs(own.values).max() for own in found))
    count, held = _STATED_COUNT.search(text), len(rows) if found[0].notice else len(found[0].values)
    if count and held < int(count[1]):
        raise miscounted(int(count[1]), held, text[: count.start()].count("\n") + 1)
    return [
        replace(own, units=units, component=name) for own, name in zip(found, names, strict=False)
    ]


def _named_columns(lines: list[str]) -> tuple[list[str], list[str]]:
    """Where a heading names them, keep only time and the accelerations, with their directions."""
    for index, line in enumerate(lines[:100]):
        cells, separator = headings(line)
        time = [i for i, cell in enumerate(cells) if re.match(_TIME, cell)][:1]
        motions = {
            i: name
            for i, cell in enumerate(cells)
            if i not in time and (name := _direction(cell)) is not None
        }
        following = next((row for row in lines[index + 1 :] if row.strip()), "").split(separator)
        if (
            not motions
            or len(following) != len(cells)
            or not re.match(r'[\s"+.,-]*\d', following[min(motions)])
        ):
            continue
        if len(motions) > 1 and not all(motions.values()):
            raise FormatError(
                "has several accelerations; head them NS, EW and UD, or keep one", index + 1
            )
        units = filter(None, (stated_units([f"acc {cells[i]}"]) for i in motions))
        if len(set(map(acceleration_unit, units))) > 1:
            raise FormatError("its columns have different units; give them one", index + 1)
        wanted = [*time, *motions]
        if len(cells) == 2 and not time and len(motions) == 1:
            wanted = [1 - min(motions), *motions]
        if wanted == list(range(len(cells))):
            return lines, list(motions.values())
        return kept_columns(lines, index, wanted), list(motions.values())
    return lines, []


def _direction(cell: str) -> str | None:
    """Empty for an acceleration of no stated direction, and None for another column."""
    named = re.fullmatch(rf"({_ACCELERATION}|a)?[\s_.-]*({_DIRECTION}|t)?(?![a-z])(.*)", cell)
    if not named or not (named[1] or named[2]):
        return None
    try:
        units = stated_units([f"acc {named[3]}" if named[1] else named[3]])
    except FormatError:
        return None
    if not named[1] and not units and (named[3].strip() or named[2] == "v"):
        return None
    return (named[2] or "").upper()


def _wrapped(table: NumberRows) -> np.ndarray:
    """Several samples a line, if the numbers run more smoothly along the lines than down them."""
    rows = table.rows
    along, down = np.abs(np.diff(rows.ravel())), np.abs(np.diff(rows, axis=0))
    timed = len(rows) > 2 and np.all(np.diff(rows[:, 0]) > 0)
    if timed or len(rows) < 2 or not (table.rest or along.mean() < 0.8 * down.mean()):
        raise FormatError(
            f"has {rows.shape[1]} columns, and no header that says what they are; head them, as "
            "in `time, acc (g)`, or keep one acceleration a line and give dt",
            table.lines[0],
        )
    return np.append(rows.ravel(), table.rest)


def _timed(time: np.ndarray, values: np.ndarray, lines: list[int]) -> Samples:
    if len(time) < 2:
        raise FormatError("holds no motion; check that the file is complete")
    step, gaps = (time[-1] - time[0]) / (len(time) - 1), np.diff(time)
    # Times are printed with few digits, so allow for their rounding.
    if step > 0 and np.abs(time - time[0] - step * np.arange(len(time))).max() <= 0.11 * step:
        return Samples(np.ascontiguousarray(values), float(f"{step:.9g}"), None)
    usual = float(f"{np.quantile(gaps, 0.1, method='lower'):.3g}")
    broken = (gaps <= 0) | (gaps > _LONGEST_GAP * np.median(gaps))
    if broken.any():
        at = int(np.argmax(gaps <= 0 if (gaps <= 0).any() else broken))
        raise FormatError(
            f"the first column is not a steadily rising time (it goes from {time[at]:g} to "
            f"{time[at + 1]:g}); put time first, and mend the row",
            lines[at + 1],
        )
    if not (count := (time[-1] - time[0]) / usual + 1 + 1e-6) <= MOST_POINTS:
        raise too_long(int(min(count, 1e15)))
    even = np.interp(time[0] + usual * np.arange(int(count)), time, values)
    return Samples(
        even, usual, None, notice=f"its times are uneven, so it is resampled at {usual:g} s"
    )


COLUMNS = Format("table of text", lambda lines: True, _read)
