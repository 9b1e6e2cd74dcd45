"""Our own writer and reader of Zarr give what xarray and the zarr package do."""

import json

import numpy as np
import pytest
import xarray as xr

from quakegrid.store import zarr_reading, zarr_writing
from quakegrid.store.dataset import add_variables
from quakegrid.store.zarr_reading import read_small
from quakegrid.store.zarr_writing import Group


def specimen():
    numbers = np.arange(35.0).reshape(5, 7)
    numbers[0] = np.nan
    numbers[1, :3] = np.inf, -0.0, np.nan
    texts = np.array(["", "", "", "", "", "σ = 1 µm", "a\nb"], object)
    return xr.Dataset(
        {
            "numbers": (("a", "b"), numbers, {"units": "m/s²"}),
            "Texts": ("b", texts),
            "blank": ("a", np.full(5, np.nan)),
            "single": ((), 2.5),
            "word": ((), np.array("ok", object)),
        },
        {
            "a": [0, 1, 2, 3, -4],
            "b": np.array(list("tuvwxyz"), object),
            "flag": ("a", [False, True, False, False, False]),
            "c": [0.5],
            "unattached": ("c", [0]),
        },
        {"name": "é", "format_version": 1},
    )


def files_of(path):
    files = (file for file in path.rglob("*") if file.is_file())
    return {file.relative_to(path).as_posix(): file.read_bytes() for file in files}


def opened(path):
    return xr.open_zarr(path, chunks=None).load()


@pytest.mark.parametrize("chunk", [1000, 15, 3])
def test_both_writers_and_both_readers_agree(tmp_path, monkeypatch, chunk):
    monkeypatch.setattr(zarr_writing, "CHUNK", chunk)
    Group(tmp_path / "ours").finish(specimen())
    add_variables(specimen(), tmp_path / "theirs")
    expected = opened(tmp_path / "theirs")
    for path in (tmp_path / "ours", tmp_path / "theirs"):
        for found in (opened(path), read_small(files_of(path))):
            xr.testing.assert_identical(found, expected)
            assert list(found.variables) == list(expected.variables)
            assert found.dtypes == expected.dtypes
            assert np.signbit(found.numbers[1, 1])


def test_the_metadata_and_the_names_of_the_files_are_those_of_xarray(tmp_path):
    Group(tmp_path / "ours").finish(specimen())
    add_variables(specimen(), tmp_path / "theirs")
    ours, theirs = (files_of(tmp_path / name) for name in ("ours", "theirs"))
    assert ours.keys() == theirs.keys()
    for name in (name for name in ours if name.endswith(".json")):
        assert json.loads(ours[name]) == json.loads(theirs[name])


def test_none_is_a_missing_value(tmp_path):
    given = {"text": ["x", None], "number": [1.5, None]}
    dataset = xr.Dataset({name: ("a", np.array(own, object)) for name, own in given.items()})
    Group(tmp_path / "ours").finish(dataset)
    found = opened(tmp_path / "ours")
    assert found.text.values.tolist() == ["x", ""]
    np.testing.assert_array_equal(found.number, [1.5, np.nan])


@pytest.mark.parametrize(
    "appended",
    [
        xr.Variable("a", np.arange(5, dtype=np.float32)),
        xr.Variable("a", np.arange(5).astype("M8[D]").astype("M8[ns]")),
        xr.Variable("a", np.arange(5.0), encoding={"scale_factor": 0.5}),
        xr.Variable("a", np.arange(5.0), encoding={"_FillValue": 3.0}),
        xr.Variable("a", np.arange(5.0), encoding={"compressors": None}),
    ],
)
def test_what_a_user_has_appended_in_another_form_is_left_to_xarray(tmp_path, appended):
    Group(tmp_path / "ours").finish(specimen())
    add_variables(xr.Dataset({"mine": appended}), tmp_path / "ours")
    assert read_small(files_of(tmp_path / "ours")) is None


def test_a_large_dataset_is_not_read_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(zarr_reading, "_SMALL", 30)
    Group(tmp_path / "ours").finish(specimen())
    assert read_small(files_of(tmp_path / "ours")) is None
