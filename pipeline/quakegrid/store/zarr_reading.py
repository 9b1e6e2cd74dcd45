"""Read a small Zarr dataset at once."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from quakegrid.store.checksums import METADATA
from quakegrid.store.zarr_format import FILL_ATTRIBUTE, Layout, blocks

_SMALL = 2_000_000  # values, of all its arrays
# With any of these, or with units of time since a date, xarray changes the values as it reads them.
_DECODED = {"_FillValue", "missing_value", "scale_factor", "add_offset", "dtype", "_Unsigned"}


def read_small(files: Mapping[str, bytes]) -> xr.Dataset | None:
    """What `xarray.open_zarr` would load. None if it is large, or has what only that can read."""
    content = files.get(METADATA, b"")
    try:
        root = json.loads(content)
        listed = root["consolidated_metadata"]["metadata"]
        layouts = {name: Layout.read(metadata) for name, metadata in listed.items()}
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
    known = {name: layout for name, layout in layouts.items() if layout}
    if len(known) < len(layouts) or sum(layout.size for layout in known.values()) > _SMALL:
        return None
    attributes = {name: _without_fill(listed[name]["attributes"]) for name in known}
    if any(
        own.keys() & _DECODED or "since" in str(own.get("units")) for own in attributes.values()
    ):
        return None
    marked = (own.pop("coordinates", "") for own in (root["attributes"], *attributes.values()))
    coordinates = {name for names in marked for name in names.split()}
    coordinates |= {name for name, layout in known.items() if layout.dims == (name,)}
    variables = {
        name: xr.Variable(layout.dims, _values(files, name, layout), attributes[name])
        for name, layout in known.items()
    }
    return xr.Dataset(
        {name: own for name, own in variables.items() if name not in coordinates},
        {name: own for name, own in variables.items() if name in coordinates},
        root["attributes"],
    )


def _without_fill(attributes: dict[str, Any]) -> dict[str, Any]:
    return {key: own for key, own in attributes.items() if {key: own} != FILL_ATTRIBUTE}


def _values(files: Mapping[str, bytes], name: str, layout: Layout) -> np.ndarray:
    values = layout.filled(layout.shape)
    for block in blocks(layout.shape, layout.chunk):
        if (file := f"{name}/{layout.file_of(block)}") in files:
            inside = tuple(map(slice, np.shape(values[block])))
            values[block] = layout.decoded(files[file])[inside]
    return values
