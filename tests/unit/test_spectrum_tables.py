"""The file of a site's own spectrum."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from quakegrid import InputError, Study, StudyWarning
from quakegrid.inputs.constants import G
from specimens import small_study
from writers import save, workbook

SEEDED = settings(derandomize=True, deadline=None, max_examples=80)
ABSCISSAS = {
    "Period (s)": lambda period: period,
    "T [ms]": lambda period: 1000 * period,
    "period_ms": lambda period: 1000 * period,
    "Frequency (Hz)": lambda period: 1 / period,
    "f": lambda period: 1 / period,
    "Freq_Hz": lambda period: 1 / period,
    "omega (rad/s)": lambda period: 2 * math.pi / period,
}
ORDINATES = {"Sa (g)": 1, "PSA [m/s2]": G, "sa_g": 1, "Se (cm/s²)": 100 * G, "Sa (%g)": 100}


def read(source):
    fixed = {"system": "mrf", "site_spectrum": source}
    table = Study.load(small_study(fixed=fixed, analyses=["static"])).grid.fixed["site_spectrum"]
    return list(table.periods), [value / G for value in table.accelerations]


@SEEDED
@given(
    points=st.dictionaries(st.integers(1, 1000), st.integers(10, 3000), min_size=2, max_size=8),
    abscissa=st.sampled_from(list(ABSCISSAS)),
    ordinate=st.sampled_from(list(ORDINATES)),
    separator=st.sampled_from([",", ";", "\t", "  ", "workbook"]),
    falling=st.booleans(),
    swapped=st.booleans(),
    peak=st.none() | st.integers(10, 999),
)
def test_a_spectrum_reads_back_as_it_was_written(
    tmp_path_factory, points, abscissa, ordinate, separator, falling, swapped, peak
):
    periods = [step / 100 for step in sorted(points)]
    values = [points[step] / 1000 for step in sorted(points)]
    size = ORDINATES[ordinate]
    rows = [[ABSCISSAS[abscissa](t), size * sa] for t, sa in zip(periods, values, strict=True)]
    rows = [["PGA", size * peak / 1000], *rows] if peak else rows
    rows = [[abscissa, ordinate], *(rows[::-1] if falling else rows)]
    rows = [row[::-1] for row in rows] if swapped else rows
    folder = tmp_path_factory.getbasetemp()
    if separator == "workbook":
        path = workbook(folder / "site.xlsx", Sheet=rows)
    else:
        path = save(folder / "site.csv", [separator.join(map(str, row)) for row in rows])
    found = read(str(path))
    assert found[0] == approx([0] * bool(peak) + periods)
    assert found[1] == approx(([peak / 1000] if peak else []) + values)


@settings(SEEDED, max_examples=200)
@given(
    place=st.floats(0, 1),
    cut=st.integers(0, 20),
    inserted=st.binary(max_size=5) | st.text('019.,;"\n(-e ', max_size=8).map(str.encode),
)
@pytest.mark.filterwarnings("ignore::quakegrid.StudyWarning")
def test_no_damage_to_a_spectrum_gives_a_traceback(tmp_path_factory, place, cut, inserted):
    data = b"Frequency (Hz),Sa (g)\n0.5,0.31\n2,0.875\n10,0.875\nPGA,0.35\n"
    at = int(place * len(data))
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(data[:at] + inserted + data[at + cut :])
    try:
        periods, values = read(str(path))
        assert np.all(np.diff(periods) >= 0) and np.isfinite(values).all()
    except InputError as refusal:
        assert "site_spectrum" in str(refusal)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["T,Sa (g)", "peak,0.35", "0.1,0.8", "1,0.4"], "line 2: .* is not a row of numbers"),
        (["T,Sa (g)", "PGA,0.35", "0,0.4", "1,0.4"], "periods must rise"),
        (["Period (days),Sa (g)", "0.1,0.8", "1,0.4"], "line 1: its first column is in days"),
        (["Frequency,Sa (g)", "0,0.1", "1,0.4"], "frequency of zero"),
        (["Sa (g) against Hz", "0.5,0.1", "1,0.4"], "may not be periods in seconds"),
        (["T,Sa (g)", "100,0.8", "4000,0.1"], "4000 s is implausible"),
        (["T (s),Sd (m)", "0.1,0.01", "1,0.1"], "holds displacements"),
    ],
)
def test_a_table_in_doubt_is_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read({"file": str(save(tmp_path / "site.csv", lines)), "units": "g"})


@pytest.mark.parametrize(
    ("heading", "message"),
    [("T,Sa (g) at 2% damping", "another damping"), ("T,Sa (m/s2)", "in place of `units`")],
)
def test_what_a_heading_says_is_not_passed_over(tmp_path, heading, message):
    with pytest.warns(StudyWarning, match=message):
        read({"file": str(save(tmp_path / "s.csv", [heading, "0.1,0.8", "1,0.4"])), "units": "g"})
