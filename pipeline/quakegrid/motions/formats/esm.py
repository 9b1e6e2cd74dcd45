"""ASCII files of the Engineering Strong Motion database and of ITACA."""

import re

from quakegrid.motions.formats.format import (
    NUMBER,
    Format,
    Samples,
    a_spectrum,
    header_value,
    not_acceleration,
    number,
    read_block,
)


def _recognises(lines: list[str]) -> bool:
    return any(line.startswith("SAMPLING_INTERVAL_S:") for line in lines[:100])


def _read(lines: list[str]) -> list[Samples]:
    header = {
        match[1]: (match[2].strip(), index)
        for index, line in enumerate(lines[:100])
        if (match := re.match(r"([A-Z][\w/^]+):(.*)", line))
    }

    def stated(key: str) -> str:
        return header.get(key, ("", 0))[0]

    if "SPECTR" in (kind := stated("DATA_TYPE").upper()):
        raise a_spectrum("its DATA_TYPE says so", header["DATA_TYPE"][1] + 1)
    if kind and kind != "ACCELERATION":
        raise not_acceleration(header["DATA_TYPE"][1] + 1)
    count, index = header_value(lines, r"^NDATA:\s*(\d{1,12})", "NDATA")
    step, _ = header_value(lines, rf"^SAMPLING_INTERVAL_S:\s*({NUMBER})", "the time step")
    values = read_block(lines, max(at for _, at in header.values()) + 1, int(count[1]), index)
    raw = "NOT" in stated("BASELINE_CORRECTION") or stated("PROCESSING").lower() == "none"
    return [Samples(values, number(step[1]), stated("UNITS") or None, stated("STREAM"), not raw)]


ESM = Format("ESM", _recognises, _read)
