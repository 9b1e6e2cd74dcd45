"""The columns of a manifest, and files that make one record together."""

import csv
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from quakegrid import InputError, Study, StudyWarning
from quakegrid.inputs.constants import G
from specimens import small_study
from writers import at2, bhrc, csmnc, esm, knet, old_itaca, save, wave, workbook, wrapped

SEEDED = settings(derandomize=True, deadline=None, max_examples=60)
IN_3D = {"system": "rc_frame", "storeys": 1, "cross_bays": 1}
VALUES = wave(seconds=1)


def load(fixed=None, **records):
    study = small_study(records=records, analyses=["history"])
    return Study.load({**study, "fixed": fixed, "grid": {}} if fixed else study).records


def listed(folder, *lines, fixed=None, **records):
    """A manifest beside two bare files, of which the second is twice the first."""
    save(folder / "a.txt", wrapped(VALUES, "%.8f", 1))
    save(folder / "b.txt", wrapped(2 * VALUES, "%.8f", 1))
    records = {"dt": 0.01, "units": "g", **records}
    return load(fixed, suite=str(save(folder / "suite.csv", lines)), **records)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("dt", "0.005"),
        ("DT", "5 ms"),
        ("dt (s)", "0.005"),
        ("dt_ms", "5"),
        ("Time Step [sec]", '"0,005"'),
        ("timestep", "5e-3"),
        ("Δt", "0.005"),
        ("delta_t", "0.005"),
        ("Step", "0.005"),
        ("record_dt", "0.005"),
        ("Sampling interval (ms)", "5"),
        ("Sampling Rate (Hz)", "200"),
        ("sample_rate", "200"),
        ("fs", "200 Hz"),
        ("SPS", "200"),
    ],
)
def test_a_column_of_steps_in_any_spelling(tmp_path, heading, cell):
    records = listed(tmp_path, f"file,{heading}", f"a.txt,{cell}", "b.txt,")
    assert [record.dt for record in records.sources] == records.properties["dt"] == [0.005, 0.01]


@pytest.mark.parametrize("heading", ["units", "Unit", "Acc. units", "acceleration_unit"])
def test_a_column_of_units(tmp_path, heading):
    first, second = listed(tmp_path, f"file,{heading}", "a.txt,m/s²", "b.txt,-").sources
    assert (first.peak, second.peak) == approx((VALUES.max(), 2 * G * VALUES.max()), rel=1e-6)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((h, "1.5") for h in ("scale", "Scale Factor", "SF", "scaling", "factor")),
        ("scale (%)", "150"),
    ],
)
def test_a_column_of_factors(tmp_path, heading, cell):
    records = listed(tmp_path, f"file,{heading}", f"a.txt,{cell}", "b.txt,", scale=2)
    factors = [records.scalings[0].factor(own, (), None, 1) for own in records.sources]
    assert factors == [3, 2]
    assert records.sources[0].peak_in_g == approx(VALUES.max(), rel=1e-6)
    assert records.checksum(0, False) != listed(tmp_path, "file", "a.txt").checksum(0, False)


@pytest.mark.parametrize(
    "header",
    [
        "file,Second File",
        "File name,second-file",
        "file1,file2",
        "File_H1,File_H2",
        "H1 filename,H2 filename",
        "file_x,file_y",
        "path,Component 2",
        "Horizontal-1 Acc. Filename,Horizontal-2 Acc. Filename",
    ],
)
def test_a_column_of_second_files(tmp_path, header):
    records = listed(tmp_path, header, "a.txt,b.txt", fixed=IN_3D)
    assert records.partners[0].peak == approx(2 * records.sources[0].peak)
    assert not records.properties


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["file,dt", "a.txt,5"], r"line 2: `dt`: '5' gives no plausible time step"),
        (["file,dt", "a.txt,fast", "b.txt,0"], r"line 2: `dt`(.|\n)*line 3: `dt`"),
        (["file,units", "a.txt,cm/s"], "line 2: `units`: 'cm/s' is not a unit of acceleration"),
        (["file,SF", "a.txt,0"], "line 2: `sf`: 0 is out of range"),
        (["file,dt,rate", "a.txt,0.01,100"], "`dt` and `rate` both give"),
        (["file,file2,second file", "a.txt,b.txt,b.txt"], "mean the same"),
        (["file", "x.txt", "a.txt", "y.txt"], r"line 2: .*x\.txt\n.*line 4: .*y\.txt"),
        (["file", "a.txt", "a.txt"], "lines 2 and 3 are both 'a'"),
        (["file,event", 'a.txt,"Kobe', "b.txt,Tabas"], "line 2: a quote is never closed"),
    ],
)
def test_a_bad_cell_is_named_with_its_line(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        listed(tmp_path, *lines)


@pytest.mark.parametrize(
    ("lines", "records", "message"),
    [
        (["file,SF_MCE", "a.txt,2"], {}, "`sf_mce` is kept as a property"),
        (["file,twin", "a.txt,b.txt"], {}, "`twin` names files, which are not read"),
        (["dt = 0.02", "file", "a.txt"], {}, "line 1: a line above the header"),
        (["file,scale", "a.txt,2"], {"scale": {"pga": "0.3 g"}}, "takes the place of the suite's"),
        (["file,dt", "c.AT2,0.01"], {}, "`dt` differs from what these files state.*c.AT2"),
    ],
)
def test_what_is_not_used_is_told(tmp_path, lines, records, message):
    save(tmp_path / "c.AT2", at2(VALUES, 0.02))
    with pytest.warns(StudyWarning, match=message):
        listed(tmp_path, *lines, **records)


def test_every_column_is_kept_under_a_name_that_a_formula_can_use(tmp_path):
    header = r",file,Rrup (km),Rrup\Rjb,PGA,duration,Rrup km,station_id,version,%"
    records = listed(tmp_path, header, "#1,a.txt,2.05,1.1,0.85,33,7,0117,3.10,5")
    assert records.properties == {
        "column_1": ["#1"],
        "rrup_km": [2.05],
        "rrup_rjb": [1.1],
        "manifest_pga": [0.85],
        "manifest_duration": [33],
        "rrup_km_6": [7],
        "station_id": ["0117"],
        "version": ["3.10"],
        "property_9": [5],
    }


def test_a_row_picks_its_column_or_its_component(tmp_path):
    table = np.c_[np.arange(len(VALUES)) / 100, VALUES, 3 * VALUES]
    save(tmp_path / "wide.txt", wrapped(table.ravel(), "%12.7f", 3))
    save(tmp_path / "raw.V1", bhrc(VALUES, 0.01))
    lines = ["file,column,component", "wide.txt,2,", "wide.txt,3,NS", "raw.V1,,T3"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        records = listed(tmp_path, *lines)
    peaks = {own.name: own.peak_in_g / VALUES.max() for own in records.sources}
    assert peaks == approx({"wide-2": 1, "wide-3": 3, "raw": 0.5}, rel=1e-5)
    pair = load(IN_3D, files=str(tmp_path / "wide.txt"), column=[3, 2], units="g")
    assert pair.sources[0].peak == approx(3 * pair.partners[0].peak, rel=1e-5)
    with pytest.raises(InputError, match="column: is for tables"):
        load(files=str(tmp_path / "raw.V1"), column=2)


def test_a_column_is_picked_from_the_tables_of_a_folder_and_not_from_its_at2(tmp_path):
    save(tmp_path / "a.AT2", at2(VALUES, 0.01))
    table = wrapped(np.c_[2 * VALUES, 3 * VALUES].ravel(), "%12.7f", 2)
    save(tmp_path / "b.txt", [f"NPTS = {len(VALUES)}, DT = 0.01", *table])
    peaks = [own.peak_in_g for own in load(files=str(tmp_path), column=2, units="g").sources]
    assert peaks == approx([VALUES.max(), 3 * VALUES.max()], rel=1e-5)


def test_a_manifest_in_a_workbook(tmp_path):
    from openpyxl import load_workbook

    save(tmp_path / "a.txt", wrapped(VALUES, "%.8f", 1))
    rows = [["My suite"], [], ["File", "dt", "Event", "id"], ["a.txt", 0.02, 'Tabas, "Iran"', 117]]
    path = workbook(tmp_path / "suite.xlsx", Records=rows)
    book = load_workbook(path)
    book["Records"]["D4"].number_format = "0000"
    book.save(path)
    study = small_study(analyses=["history"], records={"synthetic": {}, "units": "g"})
    found = Study.load(study, records=path).records.properties
    assert found == {"dt": [0.02], "event": ['Tabas, "Iran"'], "id": ["0117"]}


def test_a_workbook_in_a_folder_is_a_record_or_is_left_out_aloud(tmp_path):
    save(tmp_path / "a.AT2", at2(VALUES, 0.01))
    workbook(tmp_path / "b.xlsx", A=[["dt", 0.01], ["acc (g)"], *VALUES[:, None].tolist()])
    workbook(tmp_path / "notes.xlsx", A=[["Collected in May"]])
    with pytest.warns(StudyWarning, match="a workbook is left out.*notes.xlsx"):
        assert [own.name for own in load(files=str(tmp_path)).sources] == ["a", "b"]


@pytest.mark.filterwarnings("ignore:uncorrected", "ignore:vertical")
@pytest.mark.parametrize(
    ("write", "files", "name"),
    [
        (knet, {"X01.EW": "E-W", "X01.NS": "N-S", "X01.UD": "U-D"}, "X01"),
        (csmnc, {"05101.dat": "EW", "05102.dat": "NS", "05103.dat": "UD"}, "0510"),
        (old_itaca, {"7_H1.cor.acc": "NS", "7_H2.cor.acc": "WE", "7_V.cor.acc": "UP"}, "7.cor"),
        (at2, {"kobe.000": "000", "kobe.090": "090", "kobe.ver": "UP"}, "kobe"),
    ],
)
def test_components_in_separate_files_make_one_record(tmp_path, write, files, name):
    for factor, (file, direction) in enumerate(files.items(), 1):
        save(tmp_path / file, write(factor * VALUES, 0.01, direction))
    records = load(IN_3D, files=str(tmp_path))
    (record,) = records.sources
    assert record.name == name
    assert records.partners[0].peak == approx(2 * record.peak, rel=1e-4)
    assert load(files=str(tmp_path), component=2).sources[0].peak == records.partners[0].peak
    assert len({own.name for own in load(files=str(tmp_path), group=False).sources}) == 2


@pytest.mark.filterwarnings("ignore:uncorrected")
def test_kik_net_s_borehole_and_surface_are_two_records(tmp_path):
    for number, extension in ((1, "NS1"), (2, "EW1"), (4, "NS2"), (5, "EW2")):
        save(tmp_path / f"X.{extension}", knet(VALUES, 0.01, str(number)))
    assert [own.name for own in load(files=str(tmp_path)).sources] == ["X-EW1+NS1", "X-EW2+NS2"]


@pytest.mark.parametrize("extension", ["dwn", "UD1", "v", "BHZ"])
def test_a_bare_file_with_a_vertical_extension_is_no_horizontal_component(tmp_path, extension):
    for factor, own in enumerate((extension, "x", "y"), 1):
        save(tmp_path / f"a.{own}", wrapped(factor * VALUES, "%.8f", 1))
    with pytest.warns(StudyWarning, match="vertical components are left out"):
        (record,) = load(files=str(tmp_path), dt=0.01, units="g").sources
    assert record.peak_in_g == approx(2 * VALUES.max(), rel=1e-6)


def test_other_files_are_grouped_by_their_names_only_when_asked(tmp_path):
    for name, direction in (("RSN1_WON095", "95"), ("RSN1_WON185", "185"), ("RSN2_TAB-L1", "L")):
        save(tmp_path / f"{name}.AT2", at2(VALUES, 0.01, direction))
    for stream in ("HNE", "HNN"):
        lines = [line.replace("HNE", stream) for line in esm(VALUES, 0.01)]
        save(tmp_path / f"HL.DLFA..{stream}.D.ASC", lines)
    assert len(load(files=str(tmp_path)).sources) == 5
    with pytest.warns(StudyWarning, match="no other component of RSN2_TAB-L1"):
        names = [own.name for own in load(files=str(tmp_path), group=True).sources]
    assert names == ["HL.DLFA.D", "RSN1_WON", "RSN2_TAB-L1"]


ROWS = st.lists(
    st.tuples(
        st.sampled_from([0.002, 0.005, 0.02]),
        st.sampled_from([("g", G), ("m/s2", 1), ("cm/s/s", 0.01)]),
        st.integers(1, 400),
        st.text("abc ,;\"'é-", max_size=8),
        st.integers(0, 999),
    ),
    min_size=1,
    max_size=4,
)


@SEEDED
@given(
    rows=ROWS,
    order=st.permutations(range(7)),
    separator=st.sampled_from(",;\t|X"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    spelt=st.sampled_from([str.lower, str.upper, str.title]),
    comma=st.booleans(),
)
def test_a_manifest_reads_back_as_it_was_written(
    tmp_path_factory, rows, order, separator, encoding, spelt, comma
):
    """The separator X stands for a workbook."""
    folder = tmp_path_factory.getbasetemp() / "written"
    save(folder / "a.txt", wrapped(VALUES, "%.8f", 1))
    table = [[*map(spelt, ["file", "record", "time step", "units", "scale", "event", "code"])]]
    for number, (dt, (units, _), percent, event, code) in enumerate(rows):
        numbers = [str(own).replace(".", "," if comma else ".") for own in (dt, percent / 100)]
        table.append(
            ["a.txt", f"R{number}", numbers[0], units, numbers[1], f"x{event}x", f"0{code}"]
        )
    table = [[row[place] for place in order] for row in table]
    path = folder / "suite.csv"
    if separator == "X":
        path = workbook(folder / "suite.xlsx", Sheet=table)
    else:
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(table)
    records = load(suite=str(path))
    for place, (dt, (_, size), percent, event, code) in enumerate(rows):
        record = records.sources[place]
        assert (record.name, record.dt, record.factor) == (f"R{place}", dt, percent / 100)
        assert record.peak == approx(size * VALUES.max(), rel=1e-6)
        assert records.properties["event"][place].split() == f"x{event}x".split()
        assert records.properties["code"][place] == f"0{code}"


@settings(SEEDED, max_examples=200)
@given(
    place=st.floats(0, 1),
    cut=st.integers(0, 20),
    inserted=st.binary(max_size=5) | st.text('01.,;"\n#~/e ', max_size=8).map(str.encode),
)
@pytest.mark.filterwarnings("ignore::quakegrid.StudyWarning")
def test_no_damage_to_a_manifest_gives_a_traceback(tmp_path_factory, place, cut, inserted):
    folder = tmp_path_factory.getbasetemp() / "damaged-manifest"
    save(folder / "a.txt", wrapped(VALUES, "%.8f", 1))
    data = b"file,dt,units,scale,soil,Rrup (km),file2\na.txt,0.02,g,1.5,II,3.5,a.txt\n"
    at = int(place * len(data))
    (folder / "suite.csv").write_bytes(data[:at] + inserted + data[at + cut :])
    try:
        records = load(suite=str(folder / "suite.csv"))
        assert all(f"record_{name}".isidentifier() for name in records.properties)
    except InputError as refusal:
        assert "records.suite" in str(refusal)
