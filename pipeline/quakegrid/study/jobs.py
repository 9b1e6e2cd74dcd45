"""One analysis of one variant, and the keys of its cases.

A key is a hash of all that decides the answer, and of nothing else. A job holds only the
parameters that are in its key, so that no other one can reach the answer.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from quakegrid.analyses import DESIGN, Analysis, Needs
from quakegrid.buildings import System
from quakegrid.buildings.system import MEMBER_BEHAVIOUR
from quakegrid.codes import CODES
from quakegrid.engines import ENGINES
from quakegrid.motions.scaling import Scaling
from quakegrid.parameters import PARAMETERS, Parameters, Setting
from quakegrid.study.grid import Values
from quakegrid.study.records import Source
from quakegrid.study.values import label


@dataclass(frozen=True)
class Job:
    system: System
    analysis: Analysis
    values: Values
    """The parameters that it reads, where the study gives them."""
    options: Any
    engine: str

    @cached_property
    def needs(self) -> Needs:
        return self.analysis.needs(self.options)

    @property
    def parameters(self) -> Parameters:
        return Parameters(**self.values)

    def description(self) -> str:
        code = CODES[self.values.get("code", PARAMETERS["code"].default)]
        parts = (self.analysis, self.system, code, ENGINES[self.engine])
        return ";".join(
            [
                *(f"{part.name}@{part.revision}" for part in parts),
                *_departures(self.values, PARAMETERS),
                *_departures(vars(self.options), self.analysis.settings),
            ]
        )


def make_job(system: System, analysis: Analysis, variant: Values, design: frozenset[str]) -> Job:
    """`design` names the parameters that decide the variant's design."""
    given = {name: f"{analysis.name}.{name}" for name in analysis.settings}
    options = analysis.options(**{k: variant[name] for k, name in given.items() if name in variant})
    reads = reads_of(system, analysis.needs(options), design)
    values = {name: value for name, value in variant.items() if name in reads}
    engine = "native" if analysis is DESIGN else variant.get("engine", "auto")
    if engine == "auto":
        engine = "opensees" if values.get("member_model") == "fibre" else "native"
    return Job(system, analysis, values, options, engine)


def reads_of(system: System, needs: Needs, design: frozenset[str]) -> frozenset[str]:
    return design | (needs.reads - (MEMBER_BEHAVIOUR - system.behaviour))


def _departures(values: Values, settings: Mapping[str, Setting]) -> Iterator[str]:
    """Defaults are left out, so that a new parameter does not change the old keys."""
    for name in sorted(values):
        value, setting = values[name], settings[name]
        if isinstance(value, tuple) and setting.per != "axis" and len(set(value)) == 1:
            value = value[0]
        if value != setting.default:
            yield f"{name}={[*map(label, value)] if isinstance(value, tuple) else label(value)}"


def motion_descriptions(suite: Sequence[Source], scalings: Sequence[Scaling]) -> list[str]:
    """For each scaling and each record of the suite, what decides the motion."""
    whole = key_of(",".join(sorted(source.checksum for source in suite))).decode()
    rules = [f"code({whole})" if s.rule == "code" else f"{s.rule}={s.value}" for s in scalings]
    return [f";{source.checksum};{rule}" for rule in rules for source in suite]


def key_of(description: str) -> bytes:
    return hashlib.blake2b(description.encode(), digest_size=16).hexdigest().encode()
