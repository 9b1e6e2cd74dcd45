"""The settings that one study may give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from quakegrid.analyses import ANALYSES
from quakegrid.parameters import PARAMETERS, Setting
from quakegrid.parameters.kinds import AsTyped
from quakegrid.study.expansion.grid import SettingValues, flat_name
from quakegrid.study.reading.as_typed import dimension_among, scalars_in
from quakegrid.study.reading.formula import Formula
from quakegrid.study.reading.outline import StudyOutline
from quakegrid.study.reading.spelling import canonical

DIMENSIONS = ("building", "sample", "scale", "record", "storey", "mode")
"""Of the results, besides those that analyses add."""


@dataclass(frozen=True)
class Vocabulary:
    settings: dict[str, Setting]
    refusal: str
    """What is said of any other name."""


def vocabulary_of(
    outline: StudyOutline, overrides: SettingValues, formulas: Mapping[str, Formula]
) -> Vocabulary:
    """A name that is no parameter may still be given, if a formula of `derived` uses it."""
    settings = dict(PARAMETERS)
    for analysis in outline.analyses:
        options = ANALYSES[analysis].settings if analysis in ANALYSES else {}
        settings |= {f"{analysis}.{name}": option for name, option in options.items()}
    given = given_names(outline, overrides) - {*map(flat_name, settings), *DIMENSIONS}
    for formula in formulas.values():
        for name in sorted(given.intersection(formula.names)):
            kind = with_dimension(AsTyped(), list(scalars_given(name, outline, overrides)))
            settings[name] = Setting(name, kind, "an input of `derived`")
    return Vocabulary(settings, "is not a parameter")


def given_names(outline: StudyOutline, overrides: SettingValues) -> set[str]:
    sampled = outline.sample.parameters if outline.sample else {}
    sections = (outline.fixed, outline.grid, sampled, outline.derived, *outline.buildings.values())
    return {canonical(key) for section in (overrides, *sections) for key in section}


def scalars_given(name: str, outline: StudyOutline, overrides: SettingValues) -> Iterator[Any]:
    """Each single value that the study gives a parameter, as it is written."""
    if name in overrides:
        yield overrides[name]
        return
    for section in (outline.fixed, *outline.buildings.values()):
        yield from (raw for key, raw in section.items() if canonical(key) == name)
    for section in (outline.grid, outline.sample.parameters if outline.sample else {}):
        yield from scalars_in([raw for key, raw in section.items() if canonical(key) == name])


def with_dimension(kind: AsTyped, raws: list[Any]) -> AsTyped:
    return replace(kind, dimension=dimension_among(kind, raws))
