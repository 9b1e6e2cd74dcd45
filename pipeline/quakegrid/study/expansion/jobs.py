"""One analysis of one variant, and the keys of its cases.

A key is a hash of all that decides the answer, and of nothing else. A job holds only the
parameters that are in its key, so that no other one can reach the answer.
"""

import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from quakegrid.analyses import DESIGN, Analysis, Needs
from quakegrid.buildings import SYSTEMS, System, design_reads
from quakegrid.buildings.system import cracks
from quakegrid.codes import CODES
from quakegrid.codes.table import SpectrumTable
from quakegrid.engines import ENGINES
from quakegrid.motions.scaling import Scaling
from quakegrid.parameters import PARAMETERS, Parameters, Setting, names_of
from quakegrid.parameters.kinds import Affects
from quakegrid.study.expansion.grid import SettingValues
from quakegrid.study.reading.values import label

_MOST_REMEMBERED = 10_000


@dataclass(slots=True)
class Job:
    system: System
    analysis: Analysis
    values: SettingValues
    """The parameters that it reads, where the study gives them."""
    parameters: Parameters
    """The same, with the defaults."""
    options: Any
    needs: Needs
    engine: str
    cracked: bool = False
    """Its records are scaled and measured at the cracked period."""

    @property
    def pairs(self) -> bool:
        return self.needs.pairs and "cross_bays" in self.values

    def description(self, without: Collection[str] = ()) -> str:
        """Without `Needs.outside_response`, it is the same for jobs that share a response."""
        owners = (self.analysis, self.system, CODES[self.parameters.code], ENGINES[self.engine])
        parts = [f"{owner.name}@{owner.revision}" for owner in owners]
        parts += _departures(self.values, PARAMETERS, without)
        parts += [f"{name} given" for name in sorted(self.parameters.insisted)]
        parts += _departures(vars(self.options), self.analysis.settings, without)
        parts += ["cracked"] * self.cracked
        return ";".join(parts)


class JobMaker:
    """Turns variants into jobs, on the driver and on the workers alike."""

    def __init__(self, analyses: Sequence[Analysis]) -> None:
        self.analyses = {analysis.name: analysis for analysis in (DESIGN, *analyses)}
        self.read = {"engine"}
        """Every parameter that a job has read so far."""
        self._in_space = any(a.needs(a.options()).space for a in analyses)
        self._options = {
            a: [f"{a}.{name}" for name in own.settings] for a, own in self.analyses.items()
        }
        self._known: dict[tuple[Any, ...], tuple[Any, Needs, frozenset[str]]] = {}

    def jobs(self, variant: SettingValues, names: Iterable[str] | None = None) -> list[Job]:
        """Those of these analyses, or of them all."""
        system = SYSTEMS[variant["system"]]
        if self._in_space or not system.planar:
            variant = {"cross_bays": 1, **variant}
        design, jobs = design_reads(system, Parameters.of(variant)), []
        for name in names or self.analyses:
            options, needs, reads = self._wants(name, system, design, variant)
            values = {key: value for key, value in variant.items() if key in reads}
            engine = "native" if name == DESIGN.name else variant.get("engine", "auto")
            if engine == "auto":
                engine = "opensees" if needs_fibres(needs, values) else "native"
            cracked = needs.records and cracks(system) and self._cracked(system, design, variant)
            analysis = self.analyses[name]
            parameters = Parameters.of(values)
            jobs.append(Job(system, analysis, values, parameters, options, needs, engine, cracked))
        return jobs

    def _cracked(self, system: System, design: frozenset[str], variant: SettingValues) -> bool:
        """A variant has one factor for each record, and takes it uncracked only if it stays so."""
        every = [self._wants(name, system, design, variant)[1] for name in self.analyses]
        shaking = [needs for needs in every if needs.records and needs.shakes_building]
        return not shaking or any(needs.yields for needs in shaking)

    def _wants(
        self, name: str, system: System, design: frozenset[str], variant: SettingValues
    ) -> tuple[Any, Needs, frozenset[str]]:
        """An analysis's options, its needs, and all the parameters that it reads."""
        mark = (name, system.name, design, *map(variant.get, self._options[name]))
        if mark not in self._known:
            self._learn(mark, system)
        return self._known[mark]

    def _learn(self, mark: tuple[Any, ...], system: System) -> None:
        name, _, design, *given = mark
        analysis = self.analyses[name]
        chosen = zip(analysis.settings, given, strict=True)
        options = analysis.options(**{key: value for key, value in chosen if value is not None})
        needs = analysis.needs(options)
        reads = design | names_of(*analysis.declares) | _behaviour_reads(system, needs)
        self.read |= reads
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        self._known[mark] = options, needs, reads


def _behaviour_reads(system: System, needs: Needs) -> set[str]:
    """What the analysis asks for, less what only other systems have a use for."""
    named = needs.reads & PARAMETERS.keys()
    general = {name for name in named if PARAMETERS[name].affects is Affects.DESIGN}
    own = system.behaviour & PARAMETERS.keys()
    return general | {n for n in own if n in named or PARAMETERS[n].affects in needs.behaviour}


def needs_fibres(needs: Needs, values: SettingValues) -> bool:
    return values.get("member_model") == "fibre" or (needs.fibre_frame and "cross_bays" in values)


def _departures(
    values: SettingValues, settings: Mapping[str, Setting], without: Collection[str]
) -> list[str]:
    """Defaults are left out, so that a new parameter does not change the old keys."""
    departures = []
    for name in sorted(values):
        value, setting = values[name], settings[name]
        if type(value) is tuple and setting.per != "axis" and len(set(value)) == 1:
            value = value[0]
        if type(value) is SpectrumTable:  # its name does not count
            value = key_of(repr((value.periods, value.accelerations))).decode()
        if value != setting.default and name not in without:
            departures.append(
                f"{name}={[*map(label, value)] if type(value) is tuple else label(value)}"
            )
    return departures


def motion_descriptions(checksums: Sequence[str], scalings: Sequence[Scaling]) -> list[str]:
    """For each scaling and each record of a suite, what decides the motion."""
    whole = key_of(",".join(sorted(checksums))).decode()
    rules = [f"code({whole})" if s.rule == "code" else s.description for s in scalings]
    return [f";{checksum};{rule};measures@1" for rule in rules for checksum in checksums]


def key_of(description: str) -> bytes:
    return hashlib.blake2b(description.encode(), digest_size=16).hexdigest().encode()
