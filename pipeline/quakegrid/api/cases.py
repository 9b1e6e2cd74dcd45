"""Find one case of a study by its labels, to replay it or to export it."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from quakegrid.api.results import Results
from quakegrid.outcomes import FAILURES
from quakegrid.outcomes.errors import InputError, suggest
from quakegrid.study import Study
from quakegrid.study.expansion.grid import flat_name
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.outline import StudyOutline, read_outline
from quakegrid.study.reading.spelling import canonical
from quakegrid.study.reading.values import label, read_scalar
from quakegrid.study.reading.yaml_text import parse_value
from quakegrid.study.study import read_study


@dataclass(frozen=True)
class Case:
    places: dict[str, int]
    """Along each of its dimensions."""
    labels: dict[str, Any]
    index: int
    """Of the variant."""
    position: int
    """Among the scales and the records."""


def study_of(results: Results, records: bool = True) -> Study:
    """The study again, from its record files, which must be as they were."""
    attributes = results.dataset.attrs
    content = json.loads(attributes["study"])
    for key in ("printed", "fits", "findings", "fragilities", *["records"] * (not records)):
        content.pop(key, None)
    document = Document("the stored study", results.study_folder, content)
    study = read_study(document, read_outline(document, StudyOutline), {})
    if study.model and study.model.files.checksums != json.loads(attributes["model_checksums"]):
        raise InputError(
            f"{study.model.files.name}, or a file that it needs, has changed since the study ran; "
            "run it again, or replay from the study's file"
        )
    stored = json.loads(attributes["record_checksums"])
    for source in study.records.sources:
        if stored.get(source.name) != source.checksum:
            raise InputError(f"record {source.name} has changed since the study ran; run it again")
    return study


def first_failure(results: Results, analyses: Sequence[str]) -> tuple[str, dict[str, str]] | None:
    for analysis in analyses:
        statuses = results.dataset[f"status_{analysis}"]
        failed = np.logical_or.reduce([statuses.values == failure.value for failure in FAILURES])
        if failed.any():
            places = np.unravel_index(np.argmax(failed), statuses.shape)
            return analysis, {
                str(d): str(statuses[d].values[i])
                for d, i in zip(statuses.dims, places, strict=True)
            }
    return None


def find_case(study: Study, at: Mapping[str, str], with_record: bool) -> Case:
    """`at` must name a label along each dimension that has more than one."""
    records, wanted = study.records, {canonical(key): text for key, text in at.items()}
    dims: dict[str, Sequence[Any]] = {axis.name: axis.labels for axis in study.grid.axes}
    if with_record:
        dims |= {"scale": records.scale_labels()[0], "record": [s.name for s in records.sources]}
    for key in wanted.keys() - {*dims, "scale", "record"}:
        raise InputError(f"--at {key}: is not a dimension of the study; {suggest(key, dims)}")
    places = {dim: _place(study, dim, labels, wanted.get(dim)) for dim, labels in dims.items()}
    grid = [places[axis.name] for axis in study.grid.axes]
    return Case(
        places,
        {dim: dims[dim][place] for dim, place in places.items() if len(dims[dim]) > 1},
        int(np.ravel_multi_index(grid, study.grid.shape)) if grid else 0,
        places.get("scale", 0) * len(records.sources) + places.get("record", 0),
    )


def _place(study: Study, dim: str, labels: Sequence[Any], text: str | None) -> int:
    shown = ", ".join(map(str, labels[:8])) + ", ..." * (len(labels) > 8)
    if text is None and len(labels) == 1:
        return 0
    if text is None:
        raise InputError(f"say which {dim}, with --at {dim}=VALUE; it has {shown}")
    readings = [text, parse_value(text) if text[:1].isalnum() else text]
    for name, axis in study.grid.varied.items():
        if axis.name == dim == flat_name(name):
            with suppress(ValueError):
                readings.append(label(read_scalar(study.grid.settings[name], readings[1])))
    for place, own in enumerate(labels):
        if own in readings or str(own) == text:
            return place
    raise InputError(f"--at {dim}={text}: the study has no such {dim}; use one of {shown}")
