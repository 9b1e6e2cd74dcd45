"""The outline of a study file. Parameters and options are read by their own declarations."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from quakegrid.errors import suggest
from quakegrid.study.document import Document, Key


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _with_options(value: Any) -> Any:
    """A list of names, with or without options, as a mapping."""
    if not isinstance(value, list | str):
        return value
    items = [item if isinstance(item, dict) else {str(item): {}} for item in _listed(value)]
    return {name: options for item in items for name, options in item.items()}


Names = Annotated[list[str], BeforeValidator(_listed)]
Settings = Annotated[dict[str, Any], BeforeValidator(lambda value: {} if value is None else value)]


class Outline(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


class SyntheticOutline(Outline):
    count: int = Field(7, ge=1, le=100_000)
    seed: int = Field(1, ge=0)


class RecordsOutline(Outline):
    files: Names | None = None
    suite: str | None = None
    synthetic: SyntheticOutline | None = None
    component: Literal[1, 2] = 1
    dt: Any = None
    units: str | None = None
    scale: Any = "none"
    match_soil: bool = False


class FitOutline(Outline):
    y: str
    model: str
    by: Names = []
    coefficients: Names | dict[str, float] = []
    holdout: float = Field(0, ge=0, lt=1)
    compare: Names = []


class PrintedValue(Outline):
    column: str
    units: str | None = None
    beside: Names = []


class PrintedOutline(Outline):
    source: str
    table: str
    match: dict[str, str]
    values: dict[str, PrintedValue]
    note: str = ""


class StudyOutline(Outline):
    name: str | None = None
    description: str = ""
    fixed: Settings = {}
    grid: Settings = {}
    buildings: dict[str, Settings] = {}
    skip: str | None = None
    records: RecordsOutline | None = None
    analyses: Annotated[dict[str, Settings], BeforeValidator(_with_options)]
    fits: dict[str, FitOutline] = {}
    printed: Annotated[list[PrintedOutline], BeforeValidator(_listed)] = []
    timeout: Any = "1 h"


def read_outline(document: Document) -> StudyOutline:
    """Raises `InputError` unless the outline is right, once its unknown keys are noted."""
    if not isinstance(document.content, dict):
        document.refuse((), "is not a study; write keys such as `fixed`, `grid` and `analyses`")
        document.stop_if_refused()
    content = {
        key: value
        for key, value in document.content.items()
        if value is not None or key not in StudyOutline.model_fields
    }
    try:
        return StudyOutline.model_validate(content)
    except ValidationError as refusal:
        for error in refusal.errors():
            key = tuple(part for part in error["loc"] if "[" not in str(part))
            document.refuse(key, _explain(key, error["type"], error["msg"]))
    document.stop_if_refused()
    raise AssertionError("a refusal has at least one error")


def _explain(key: Key, kind: str, message: str) -> str:
    if kind == "extra_forbidden":
        return f"is not a known key; {suggest(str(key[-1]), _keys_beside(key))}"
    if kind == "missing":
        return "is required; add it"
    if kind in ("dict_type", "model_type"):
        return "should be a mapping; write `key: value` pairs under it"
    return message.replace("Input should", "should")


def _keys_beside(key: Key) -> list[str]:
    outline: Any = StudyOutline
    for part in key[:-1]:
        if part in outline.model_fields:
            annotation = outline.model_fields[str(part)].annotation
            kinds = (annotation, *get_args(annotation))
            outline = next((k for k in kinds if hasattr(k, "model_fields")), outline)
    return list(outline.model_fields)
