"""Values that a user's code returns. Their names and their kinds are known only once it has run.

Each is stored in a column `<kind>:<name>`, so that a column has one type and one shape in every
case, and takes no name of ours.
"""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

RETURNED = "returned"
"""In an outcome, the mapping of those values. In the store, the list of their columns."""
STOREY_COUNT = "storey_count"
LOG = "log"


class Column(NamedTuple):
    name: str
    text: bool
    by_storey: bool

    @classmethod
    def read(cls, column: str) -> "Column":
        kind, _, name = column.partition(":")
        return cls(name, kind.startswith("text"), kind.endswith("s"))


def as_columns(returned: Mapping[str, Any]) -> dict[str, Any]:
    columns = {}
    for name, value in returned.items():
        array = np.asarray(value)
        kind = "text" if array.dtype.kind == "U" else "number"
        columns[f"{kind}{'s' * array.ndim}:{name}"] = value
    return columns | {RETURNED: json.dumps(list(columns))}


def as_named(values: Mapping[str, Any]) -> dict[str, Any]:
    """An outcome's values, under the names that a user knows."""
    shown = (name for name in values if name not in (RETURNED, STOREY_COUNT, LOG))
    return {Column.read(name).name if ":" in name else name: values[name] for name in shown}
