"""Reuse, failures, and the safety of the output folder."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import quakegrid
from quakegrid import InputError
from quakegrid.analyses import ANALYSES, Analysis
from quakegrid.outcomes import Outcome, Output
from quakegrid.store import Folder
from specimens import small_study


def counts(done):
    return done.counts["computed"], done.counts["reused"]


def test_only_what_is_new_is_computed(run):
    first = run(small_study())
    again = run(small_study())
    assert (counts(first), counts(again)) == ((2, 0), (0, 2))
    xr.testing.assert_identical(first.results, again.results)
    assert counts(run(small_study(grid={"storeys": [5, 3, 2]}, analyses=["modal", "static"]))) == (
        4,
        2,
    )
    smaller = run(small_study(grid={"storeys": [2]}))
    assert counts(smaller) == (0, 1)
    assert smaller.results.sizes == {"storeys": 1, "storey": 2, "mode": 2}
    assert "V_code" not in smaller.results


def test_a_record_counts_by_its_content(run, tmp_path):
    def shake(name, amplitude):
        np.savetxt(tmp_path / name, amplitude * np.sin(np.arange(200) / 10))
        records = {"files": str(tmp_path / name), "dt": "0.01 s", "units": "g"}
        return counts(run(small_study(records=records, analyses=["history"])))

    assert [shake("a", 0.1), shake("b", 0.1), shake("a", 0.2)] == [(2, 0), (0, 2), (2, 0)]


@pytest.fixture
def moody(tmp_path):
    """An analysis that, until a file appears, raises at 2 storeys and kills its process at 3."""
    cured = str(tmp_path / "cured")

    def analyse(building, load, options):
        storeys = building.parameters.storeys
        if not os.path.exists(cured) and storeys == 2:  # noqa: PTH110
            raise ArithmeticError("moody")
        if not os.path.exists(cured) and storeys == 3:  # noqa: PTH110
            os._exit(9)
        return Outcome({"twice": 2.0 * storeys})

    ANALYSES.register(
        Analysis("moody", 1, "", (Output("twice", "1", "twice the storeys"),), analyse)
    )
    yield Path(cured)
    del ANALYSES._entries["moody"]


def test_a_failed_case_stops_no_other_and_can_be_retried(run, moody):
    study = small_study(grid={"storeys": [1, 2, 3, 4]}, analyses=["moody", "modal"])
    done = run(study)
    assert done.results.status_moody.values.tolist() == ["ok", "crash", "crash", "ok"]
    assert done.results.reason_moody.values[1] == "ArithmeticError: moody"
    np.testing.assert_array_equal(done.results.twice, [2, np.nan, np.nan, 8])
    assert (done.results.status_modal == "ok").all()

    moody.touch()
    assert run(study).counts == {"cases": 8, "computed": 0, "reused": 8, "failed": 2}
    assert run(study, retry=True).counts == {"cases": 8, "computed": 2, "reused": 6, "failed": 0}
    assert run(study).results.twice.values.tolist() == [2, 4, 6, 8]


def test_a_hung_solver_is_a_timeout(run):
    study = small_study(records={"synthetic": {"count": 1}}, analyses=["history"], timeout="0.05 s")
    results = run(study, overrides={"engine": "opensees"}).results
    assert (results.status_history == "timeout").all()
    assert results.peak_drift.isnull().all()


def test_small_batches_are_merged(run, tmp_path):
    periods = {"from": 0.2, "to": 2, "count": 300}
    assert run(small_study(grid={"storeys": [2, 3], "period": periods})).counts["computed"] == 600
    assert len(list(Folder(tmp_path / "out").cases.iterdir())) == 1


def test_a_damaged_batch_is_computed_again(run, tmp_path):
    first = run(small_study())
    (batch,) = Folder(tmp_path / "out").cases.iterdir()
    batch.write_bytes(batch.read_bytes()[:500])
    healed = run(small_study())
    assert "damaged" in healed.progress.warnings[0]
    xr.testing.assert_identical(first.results, healed.results)


def test_an_open_dataset_keeps_its_values(run, tmp_path):
    first = run(small_study()).results
    opened = quakegrid.open_results(tmp_path / "out")
    for period in (1, 2, 3, 4):
        run(small_study(), overrides={"period": period})
    np.testing.assert_array_equal(opened.T_1, first.T_1)
    assert opened.where(opened.storeys > 2).T_1.count() == 1
    assert quakegrid.open_results(tmp_path / "out").T_1.values == pytest.approx(4)


def test_a_folder_of_other_things_is_left_alone(run, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "fits.csv").write_text("mine")
    with pytest.raises(InputError, match="holds other things"):
        run(small_study())
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["mine"]


def test_one_writer_at_a_time(run, tmp_path):
    with Folder(tmp_path / "out").claim(), pytest.raises(InputError, match="another run"):
        run(small_study())


def test_a_newer_format_is_refused(run, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "quakegrid.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="format_version 99"):
        run(small_study())


def test_a_folder_of_format_1_opens_whole(tmp_path):
    shutil.unpack_archive(Path(__file__).parent / "format-1.tar.gz", tmp_path, filter="data")
    results = quakegrid.open_results(tmp_path / "format-1")
    assert results.T_1.values == pytest.approx([0.5, 1.0])
    assert results.status_history.values.tolist() == [["ok"], ["ok"]]
    assert results.peak_drift.notnull().all()


def test_names_that_differ_only_in_case_stay_apart_on_a_disk_that_ignores_it(
    run, tmp_path, monkeypatch
):
    monkeypatch.setattr(Folder, "ignores_case", True)
    model = tmp_path / "beam.py"
    model.write_text("def build(b=1, B=2):\n    return {'M': 10 * b, 'm': B, 'B': 7}")
    study = {"model": str(model), "grid": {"b": [1, 2]}, "analyses": ["call"]}
    results = run(study).results.sel(b=2)
    assert (results.M, results.m_returned, results.B_returned) == (20, 2, 7)
    with pytest.raises(InputError, match="`B` and `b` would both be in the results"):
        run(study | {"grid": {"b": [1, 2], "B": [3, 4]}})
