"""A concrete frame for nonlinear analyses: its frame lines with hinges, and its fibres in 3D."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from quakegrid.buildings.concrete.bars import column_type, reinforced
from quakegrid.buildings.frames.hinges import hinges
from quakegrid.buildings.frames.space import cross_widths
from quakegrid.buildings.frames.system import planar_model
from quakegrid.buildings.loading import Loading
from quakegrid.buildings.system import Design
from quakegrid.engines.native.frame import ElasticFrame
from quakegrid.model import Member, Model, Role
from quakegrid.model.fibre_frame import FibreFrame
from quakegrid.model.mesh import tributary
from quakegrid.parameters import Parameters, each
from quakegrid.sections.reinforced import Reinforced

_LEAST_MOMENT = 1e-3  # of that in pure bending, for a column that gravity crushes


def fibre_frame_of(parameters: Parameters, design: Design) -> FibreFrame:
    """A planar frame's has one line."""
    x = (0.0, *accumulate(each(parameters.bay_width, parameters.bays)))
    y = (0.0, *accumulate(cross_widths(parameters))) if parameters.cross_bays else (0.0,)
    chosen = design.chosen

    def column(storey: int, line: int, cross_line: int) -> Reinforced:
        kind = column_type(parameters, line, cross_line)
        layouts = chosen.get(kind) or each(getattr(parameters, kind), parameters.storeys)
        section = chosen["interior_columns" if 0 < line < parameters.bays else "columns"][storey]
        return reinforced(parameters, section, layouts[storey], ring=True)

    columns = tuple(
        tuple(tuple(column(storey, i, j) for j in range(len(y))) for i in range(len(x)))
        for storey in range(parameters.storeys)
    )
    beams = zip(chosen["beams"], chosen["beam_bars"], strict=True)
    return FibreFrame(
        x, y, columns, tuple(reinforced(parameters, *beam, ring=False) for beam in beams)
    )


def hinged_model(
    parameters: Parameters, loading: Loading, fibre_frame: FibreFrame, line: Sequence[Member]
) -> Model:
    """Every frame line, side by side. `line` is one of them, under the whole floor."""
    members = tuple(sorted(_side_by_side(parameters, fibre_frame, line), key=lambda m: m.storey))
    model = planar_model(parameters, loading, members, ())
    compressions = -ElasticFrame.of(model).gravity_forces()[:, 0] * parameters.gravity
    fuses, unweakened = [], parameters.changed(column_interaction=False)
    for index, (member, compression) in enumerate(zip(members, compressions, strict=True)):
        assert member.reinforced
        bending, loaded = member.reinforced.moment_strength(
            np.array([0, compression / member.copies])
        )
        strength = float(member.copies * max(loaded, _LEAST_MOMENT * bending))
        own = hinges(index, member, unweakened, primary=True)
        fuses += [replace(hinge, law=replace(hinge.law, strength=strength)) for hinge in own]
    return replace(
        model, fuses=tuple(fuses), fibre_frame=fibre_frame if parameters.cross_bays else None
    )


def _side_by_side(
    parameters: Parameters, fibre_frame: FibreFrame, line: Sequence[Member]
) -> Iterator[Member]:
    """Equal lines become one, of their summed properties."""
    shares = tributary(np.array(fibre_frame.y)).round(12) if parameters.cross_bays else [1.0]
    lines = [
        (tuple(tuple(row[j] for row in storey) for storey in fibre_frame.columns), float(share))
        for j, share in enumerate(shares)
    ]
    for number, ((columns, share), copies) in enumerate(Counter(lines).items()):
        shift, first = number * 2 * fibre_frame.x[-1], lines.index((columns, share)) + 1
        for member in line:
            section, storey = member.section, member.storey - 1
            is_column = member.role is Role.COLUMN
            yield replace(
                member,
                start=replace(member.start, x=member.start.x + shift),
                end=replace(member.end, x=member.end.x + shift),
                section=replace(
                    section,
                    area=copies * section.area,
                    inertia=copies * section.inertia,
                    shear_area=copies * section.shear_area,
                ),
                load=copies * share * member.load,
                reinforced=columns[storey][fibre_frame.x.index(member.start.x)]
                if is_column
                else fibre_frame.beams[storey],
                copies=copies,
                name=member.name + (f", frame {first}" if parameters.cross_bays else ""),
            )
