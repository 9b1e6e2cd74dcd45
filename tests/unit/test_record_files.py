import csv
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from quakegrid import InputError, StudyWarning
from quakegrid.inputs.constants import G
from quakegrid.motions.formats import read_components, read_record

VALUES = [0.0, 0.125, -0.25, 0.0625, -0.03125]
AT2 = "PEER\nMade up\n{kind}\n{size}\n 0.0 .1250E+00-.2500E+00\n .6250D-01 -.3125E-01\n"
IN_G = "ACCELERATION TIME SERIES IN UNITS OF G"
SIZE = "NPTS= 5, DT= .0200 SEC"


def table(separator, decimal="."):
    rows = (f"{0.02 * i:.2f}\t{value}" for i, value in enumerate(VALUES))
    return "\n".join(rows).replace(".", decimal).replace("\t", separator) + "\n"


def read(tmp_path, text, encoding="utf-8", **stated):
    (tmp_path / "quake.txt").write_bytes(text.encode(encoding))
    return read_record(tmp_path / "quake.txt", **stated)


@pytest.mark.parametrize(
    "text",
    [
        AT2.format(kind=IN_G, size=SIZE),
        AT2.format(kind=IN_G, size="   5   0.0200   NPTS, DT").replace("\n", "\r\r\n"),
        "time,acc (g)\n" + table(","),
        f"PEER\nMade up\n{IN_G}\n{SIZE}\n" + table(" "),
        f"PEER\nMade up\n{IN_G}\n{SIZE}\nTime;Acc\n" + table(";", ","),
        "Time,Acceleration\ns,g\n" + table(","),
        "Time Acc\n[s] [g]\n" + table(" "),
        "station,Abbar\nunits,g\n" + table(","),
        "PGA (g): 0.25\n" + table(" "),
        "units: g\nPGA = 245 cm/s2\n" + table(" "),
        "dt = 0.02\nacc (m s⁻²)\n" + "\n".join(str(G * value) for value in VALUES),
        "no;Acc (g);note;Time\n"
        + "\n".join(f"{i};{v};ok;{0.02 * i}" for i, v in enumerate(VALUES)),
        "A title\n\nTime[s];Accel[g]\n" + table(";", ",") + ";\n",
        "units: g\n" + table("\t").translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")),
        "dt = 0.02\nacc (cm/s2)\n" + "\n".join(str(100 * G * value) for value in VALUES),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_one_motion_however_it_is_written(tmp_path, text, encoding):
    record = read(tmp_path, text, encoding)
    assert (record.name, record.dt) == ("quake", 0.02)
    assert record.acceleration / G == approx(VALUES)


def test_the_file_outranks_the_study(tmp_path):
    record = read(tmp_path, AT2.format(kind=IN_G, size=SIZE), dt=0.01, units="m/s2")
    assert (record.dt, record.peak_in_g) == (0.02, 0.25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (AT2.format(kind="VELOCITY TIME SERIES IN UNITS OF CM/S", size=SIZE), "line 3: holds vel"),
        (AT2.format(kind=IN_G, size="NPTS= 9, DT= .02"), "says 9 points but the file has 5"),
        (f"PEER\nMade up\n{IN_G}\n4 0.02 NPTS, DT\n*****\n.1\n.2\n.1\n", "line 4: .*says 4 points"),
        (table(" "), "does not state its units"),
        ("PGA (cm/s2): 245\n" + table(" "), "does not state its units"),
        ("Scale Factor 7845(gal)/8223790\n" + table(" "), "does not state its units"),
        ("t,NS (g),EW (cm/s2)\n0,0.1,0\n0.01,0.2,9\n", "line 1: .*different units"),
        (f"PEER\nKobe, 1995, Nishi, UP\n{IN_G}\n{SIZE}\n" + table(" "), "only a vertical"),
        ("acc (g)\n0.1\n-0.2\n0.1\n", "does not state its time step"),
        ("t,a (g)\nn/a,0\n0.01,0.2\n0.02,0.1\n", "line 2"),
        ("t,a (g)\n0,0.1\n0.01,nan\n", "line 3"),
        ("t,a (g)\n0,0.1\n0.01,0.2\n0.01,0.1\n0.05,0\n", "line 4: .*steadily rising"),
        ("t,acc (g),acc2 (g)\n0,0.1,0\n0.01,0.2,0.1\n", "line 1: has several accelerations"),
        ("component: UP\nt,a (g)\n0,0.1\n0.01,0.2\n", "only a vertical"),
        ("t,vel (cm/s)\n0,0.1\n0.01,0.2\n", "line 1: holds velocity"),
        ("t,a (g)\n0,100\n0.01,-250\n", "250 g is implausible"),
        ("t,a (g)\n0,0\n0.01,0\n", "no motion"),
        ("", "no rows"),
    ],
)
def test_doubtful_files_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.one_of(st.binary(max_size=200), st.text("01.,;-e \nNPTS=D", max_size=80).map(str.encode)))
def test_no_file_gives_anything_but_a_record_or_a_refusal(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "noise"
    path.write_bytes(data)
    try:
        assert np.isfinite(read_record(path, dt=0.01, units="gal").acceleration).all()
    except InputError as refusal:
        assert "noise" in str(refusal)


def test_every_real_file(records):
    with (records / "formats" / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["npts"]]
    assert len(rows) == 22
    for name, own in groupby(rows, lambda row: row["file"]):
        own = list(own)
        unstated = "no header" in own[0]["notes"]
        given = (0.02, own[0]["file_units"]) if unstated else (None, None)
        components = read_components(records / "formats" / name, None, *given)
        for row, found in zip(own, components, strict=True):
            assert (len(found.record.acceleration), found.record.dt) == (
                int(row["npts"]),
                float(row["dt"]),
            )
            assert found.record.peak_in_g == approx(float(row["pga_g"]), rel=1e-5)
            assert found.vertical == (row["component"].split()[0] in ("V2", "UP", "BNZ", "U-D"))


def test_a_stripped_at2_is_read_along_its_lines_once_its_step_is_given(records):
    path = records / "formats" / "must_refuse" / "RSN4083_PARK2004_36529360.AT2"
    found = read_record(path, dt=0.005, units="g").acceleration / G
    assert found == approx(np.array(path.read_text().split(), float))


def test_uneven_times_are_resampled_with_a_notice(tmp_path):
    with pytest.warns(StudyWarning, match="resampled at 0.01 s"):
        record = read(tmp_path, "t,a (g)\n0,0.1\n0.01,0.2\n0.05,-0.2\n")
    assert record.acceleration / G == approx([0.1, 0.2, 0.1, 0, -0.1, -0.2], abs=1e-12)


def test_a_record_may_not_be_endless(tmp_path):
    with pytest.raises(InputError, match=r"line 4: .* limit of 2,000,000"):
        read(tmp_path, AT2.format(kind=IN_G, size="NPTS= 900000000, DT= .02"))


def test_real_files_that_must_be_refused(records):
    paths = list((records / "formats" / "must_refuse").iterdir())
    assert len(paths) == 2
    for path in paths:
        with pytest.raises(InputError, match=r"velocity|dt"):
            read_record(path, units="g")
