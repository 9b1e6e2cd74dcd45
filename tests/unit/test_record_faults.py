"""Made-up records in the layouts of real files, each with what a reader must find in it."""

import csv
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

from quakegrid import InputError, StudyWarning
from quakegrid.cli import app
from quakegrid.inputs.constants import G
from quakegrid.motions.formats import read_components, read_record
from writers import csmip, geonet, knet, save, smc, volume_1, wave

FAULTS = Path(__file__).parents[1] / "faults" / "records"
GAL = 1 / 980.665


def described(path, *flags):
    done = CliRunner().invoke(app, ["record", str(path), "--json", *flags])
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("name", "flags", "points", "dt", "peaks"),
    [
        ("02_csmnc_EW0001.dat", "--dt 0.01", 400, 0.005, [200 * GAL]),
        ("02_step_as_rate.txt", "--dt 0.01", 400, 0.005, [0.25]),
        ("02_step_as_delta_t.txt", "--dt 0.01", 400, 0.005, [0.25]),
        ("02_step_as_increment.txt", "--dt 0.01", 400, 0.005, [0.25]),
        ("02_at2_decimal_commas.AT2", "", 400, 0.01, [0.25]),
        ("05_count_step_two_columns.txt", "--units g", 200, 0.01, [0.25]),
        ("05_count_step_one_column.txt", "--units g", 200, 0.01, [0.25]),
        ("05_count_step_six_a_line.000", "--units g", 200, 0.01, [0.25]),
        ("05_count_and_step_as_samples.txt", "--dt 0.01 --units gal", 400, 0.01, [0.25]),
        ("06_itaca_old_H1.cor.acc", "", 400, 0.005, [200 * GAL]),
        ("06_title_of_five_words.txt", "", 200, 0.01, [0.25]),
        ("07_geonet.V2A", "", 100, 0.02, [200 * GAL, 150 * GAL, 100 * GAL]),
        ("08_cwb.dat", "", 100, 0.02, [50 * GAL, 200 * GAL, 150 * GAL]),
        ("08_unam_asa.191", "", 100, 0.02, [50 * GAL, 200 * GAL, 150 * GAL]),
        ("09_eeuq.json", "--units g", 100, 0.02, [0.25]),
        ("10_end_marker.dat", "--dt 0.02 --units g", 100, 0.02, [0.25]),
        ("11_smc_kind_0.smc", "", 80, 0.02, [100 * GAL]),
        ("12_renadic.v1", "", 100, 0.01, [0.25]),
        ("13_time_value_pairs.txt", "--units g", 399, 0.01, [0.25]),
        ("13_time_and_three_bare_columns.txt", "--units g --column 3", 100, 0.02, [0.2]),
    ],
)
def test_each_layout_gives_its_points_its_step_and_its_peaks(name, flags, points, dt, peaks):
    rows = described(FAULTS / name, *flags.split())
    assert [(row["npts"], row["dt"]) for row in rows] == [(points, dt)] * len(peaks)
    assert [row["pga_g"] for row in rows] == approx(peaks, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "vertical", "corrected"),
    [
        ("02_csmnc_EW0001.dat", [False], False),
        ("02_csmnc_UD0001.dat", [True], False),
        ("07_geonet.V2A", [False, False, True], True),
        ("08_cwb.dat", [True, False, False], None),
        ("08_unam_asa.191", [True, False, False], None),
        ("12_renadic.v1", [False], False),
    ],
)
def test_each_says_what_is_vertical_and_what_is_raw(name, vertical, corrected):
    rows = described(FAULTS / name)
    assert [row["vertical"] for row in rows] == vertical
    assert rows[0]["corrected"] is corrected


@pytest.mark.parametrize("flags", [[], ["--dt", "0.02", "--units", "gal"]])
def test_k_net_counts_are_scaled_and_lose_their_offset(flags):
    rows = described(FAULTS / "04_knet", *flags)
    assert [(row["component"], row["npts"], row["dt"]) for row in rows] == [
        ("EW", 400, 0.01),
        ("NS", 400, 0.01),
    ]
    # The peaks that their headers state, in gal
    assert [row["pga_g"] / GAL for row in rows] == approx([2, 36], rel=1e-3)


def test_a_flag_that_the_file_overrules_is_not_dropped_in_silence():
    done = CliRunner().invoke(
        app, ["record", str(FAULTS / "02_step_as_rate.txt"), "--json", "--dt", "0.01"]
    )
    assert "--dt differs from what the file states" in done.stderr


def test_an_smc_file_of_no_kind_says_so_or_follows_its_comments(tmp_path):
    with pytest.warns(StudyWarning, match="kind is unstated"):
        read_record(FAULTS / "11_smc_kind_0.smc")
    lines = [line.replace("| made up", "|VELOCITY TIME HISTORY") for line in smc(wave(), 0.01)]
    with pytest.raises(InputError, match="line 28: holds velocity"):
        read_record(save(tmp_path / "v.smc", ["0 UNKNOWN", *lines[1:]]))
    with pytest.raises(InputError, match="is a spectrum"):
        read_record(save(tmp_path / "s.smc", ["5 RESPONSE SPECTRA", *lines[1:]]))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("03_spectrum_even_periods.csv", "line 1: is a spectrum.* first column is Period"),
        ("13_time_and_three_bare_columns.txt", "has 4 columns.* --column"),
    ],
)
def test_what_is_no_one_record_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        read_record(FAULTS / name, dt=0.01, units="g")


def test_kik_net_numbers_its_directions(tmp_path):
    found = [
        read_components(save(tmp_path / "a", knet(wave(), 0.01, str(number))))[0]
        for number in range(1, 7)
    ]
    assert [own.label for own in found] == ["NS1", "EW1", "UD1", "NS2", "EW2", "UD2"]
    assert [own.vertical for own in found] == [False, False, True] * 2
    assert found[0].record.acceleration / G == approx(wave(), abs=1e-6)


def test_a_real_k_net_file_reads_as_obspy_reads_it():
    import obspy

    path = Path(obspy.__file__).parent / "io" / "nied" / "tests" / "data" / "test.knet"
    if not path.exists():
        pytest.skip("this obspy comes without its sample files")
    (trace,) = obspy.read(path)
    record = read_record(path)
    assert record.dt == trace.stats.delta
    assert record.acceleration == approx(trace.stats.calib * (trace.data - trace.data.mean()))
    assert 100 * record.peak == approx(trace.stats.knet.accmax, abs=5e-4)


def test_a_lost_line_is_not_made_up_from_what_follows(tmp_path):
    for lines in (geonet(wave(), 0.01), volume_1(wave(), 0.01), csmip(wave(), 0.01)):
        with pytest.raises(InputError, match=r"the header says|not a row of numbers"):
            read_record(save(tmp_path / "a", lines[:35] + lines[36:]))
    with pytest.raises(InputError, match="the header says 400 points"):
        read_record(save(tmp_path / "a", knet(wave(), 0.01)[:-3]))


def test_a_digitised_film_has_uneven_and_repeated_times(tmp_path):
    lines = volume_1(np.zeros(5), 0.01)[:27]
    lines[6] = "CHAN  1:  90 DEG"
    lines += ["   .000   .000   .010  1.000   .010  1.000   .030 -1.000   .040   .000", "/&"]
    with pytest.warns(StudyWarning, match="resampled at 0.01 s"):
        record = read_record(save(tmp_path / "film", lines))
    assert record.acceleration / G == approx([0, 0.1, 0, -0.1, 0], abs=1e-12)


def seismogram(path, kind, channels, **sac):
    import obspy

    traces = [
        obspy.Trace(values, {"station": "AAA", "channel": name, "delta": 0.005, "sac": sac})
        for name, values in channels.items()
    ]
    obspy.Stream(traces).write(str(path), format=kind)
    return path


def test_sac_needs_its_units_and_must_be_acceleration(tmp_path):
    path = seismogram(tmp_path / "a", "SAC", {"HNE": wave().astype("f4")})
    (row,) = described(path, "--units", "g")
    assert (row["npts"], row["dt"], row["component"]) == (401, 0.005, "HNE")
    assert read_record(path, units="g").acceleration / G == approx(wave(), abs=1e-7)
    with pytest.raises(InputError, match="does not state its units"):
        read_record(path)
    with pytest.raises(InputError, match="holds velocity"):
        read_record(seismogram(path, "SAC", {"HNE": wave().astype("f4")}, idep=7), units="g")


def test_miniseed_counts_need_the_size_of_a_count(tmp_path):
    counts = np.round(1e6 * wave()).astype("i4")
    path = seismogram(tmp_path / "a", "MSEED", {"HNZ": counts // 2, "HNE": counts})
    with pytest.raises(InputError, match=r"counts .* are not accelerations"):
        read_record(path, units="gal")
    assert read_record(path, units="1e-6 g").acceleration / G == approx(wave(), abs=1e-6)
    assert [own.vertical for own in read_components(path, units="1e-6 g")] == [True, False]
    path.write_bytes(path.read_bytes()[:-700])
    with pytest.raises(InputError, match="damaged miniSEED"):
        read_record(path, units="1e-6 g")


def test_a_binary_record_without_obspy_names_the_extra(tmp_path, monkeypatch):
    path = seismogram(tmp_path / "a", "SAC", {"HNE": wave().astype("f4")})
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r"pip install 'quakegrid\[obspy\]'"):
        read_record(path, units="g")


REAL_FILES = {
    "20161113_110259_WTMC_20.V2A": {},
    "2-ECU.dat": {},
    "PZPU1709.191": {},
    "angol1002271parte1.v1": {},
    "ua0001.dat": {},
    "16882_H1.cor.acc": {},
    "ChiChi.txt": {"units": "g"},
    "A-CAT090.AT2.smc": {},
    "ElCentro.json": {"units": "g"},
    "elCentro.dat": {"units": "g", "dt": 0.02},
    "20190706031952.CJ.T001230.HNE.sac": {"units": "g"},
    "test_motion_dt0p01.txt": {"units": "m/s2"},
}


@pytest.mark.parametrize("name", REAL_FILES)
@pytest.mark.filterwarnings("ignore:.*says 1560 points")
def test_a_real_file_of_each_network(records, name):
    with (records / "more_formats" / "expected.csv").open() as file:
        rows = {row["file"]: row for row in csv.DictReader(file)}
    assert rows.keys() == REAL_FILES.keys()
    record = read_record(records / "more_formats" / name, **REAL_FILES[name])
    assert len(record.acceleration) == int(rows[name]["npts"])
    assert record.dt == float(rows[name]["dt"])
    assert record.peak_in_g == approx(float(rows[name]["pga_g"]), rel=1e-5)


def test_real_spectra_are_refused(records):
    paths = list((records / "more_formats" / "must_refuse").iterdir())
    assert len(paths) == 2
    for path in paths:
        with pytest.raises(InputError, match="is a spectrum"):
            read_record(path, dt=0.01, units="g")
