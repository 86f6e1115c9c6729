"""The forms in which a column is verified: its planes, its minimum eccentricity, and the turns of its rings."""

import math
from dataclasses import replace

from rcverify.engine.loading.column_planes import (
    Plane,
    bends,
    compressing,
    couples_its_planes,
    imperfection_of,
    in_space,
    planes,
)
from rcverify.engine.loading.patterns import Model, own_origins
from rcverify.engine.loading.wind import column_from_both_sides
from rcverify.engine.member import Column
from rcverify.engine.member.column import BARS_IN_A_RING
from rcverify.engine.member.loads import END_MOMENTS, ColumnLoad
from rcverify.engine.results.notices import assumption
from rcverify.standards import Trace
from rcverify.standards.en1992_2004.sections import e_0
from rcverify.standards.provenance import derived

_TURNS_BY_BARS = 12
_ECCENTRICITIES = ("eccentricity", "eccentricity_top", "eccentricity_bottom", "eccentricity_z")
_MOMENTS = *END_MOMENTS["height"], *END_MOMENTS["width"]


def has_minimum(column: Column) -> bool:
    return column.verification.code == "en1992-2004" and column.analysis.imperfection is None


def _centric(load: ColumnLoad) -> ColumnLoad:
    sizes = (*_MOMENTS, "force", "distributed") if load.direction == "lateral" else _MOMENTS
    zeros = {name: 0.0 for name in sizes if getattr(load, name) is not None}
    return load.model_copy(update={"constant": False, **zeros, **dict.fromkeys(_ECCENTRICITIES)})


def _assured_eccentricity(plane: Plane) -> float:
    """What the axial loads have at one end, whichever of them act."""
    loads = compressing(plane.member)
    pairs = [[each / (load.force or 1.0) for each in load.end_moments(plane.label)] for load in loads]
    return max(0.0, *(min(sign * pair[end] for pair in pairs) for sign in (1, -1) for end in (0, 1)))


def _with_minimum(trace: Trace, plane: Plane) -> list[Plane]:
    """The minimum bounds the first-order eccentricity, and does not add to a larger one. So where loads bend the
    plane, the compression alone at that minimum is a further case."""
    column, section = plane.member, plane.member.geometry.section
    depth = derived(f"{plane.label} of the section", getattr(section, plane.label), "mm")
    least = float(trace.apply(e_0, f"Minimum eccentricity across the {plane.label}", h=depth))
    if least <= imperfection_of(column) + _assured_eccentricity(plane):
        return [plane]
    wording = "The eccentricity across the {axis} is at least {least:.0f} mm ({clause})."
    note = assumption("minimum-eccentricity", wording, axis=plane.label, least=least, clause=e_0.citation)
    settings = column.analysis.model_copy(update={"imperfection": least})
    centric = column.model_copy(update={"analysis": settings, "loads": tuple(map(_centric, column.loads))})
    if not bends(column, plane.label):
        return [Plane(plane.label, centric, (*plane.notices, note))]
    return [plane, Plane(f"{plane.label}, at the minimum eccentricity", centric, (note,), is_substitute=True)]


def verified_planes(trace: Trace, column: Column) -> list[Plane]:
    found = planes(column, trace)
    if not (has_minimum(column) and compressing(column)):
        return list(found)
    return [each for plane in found for each in _with_minimum(trace, plane)]


def in_each_plane(trace: Trace, column: Column) -> list[Model]:
    return [
        Model(f"across the {plane.label}", plane.member, own_origins(column), plane.notices, plane.is_substitute)
        for plane in verified_planes(trace, column)
    ]


def _turned(model: Model) -> list[Model]:
    """Nothing says how a ring is turned unless the file does. Half the angle between its bars covers every way."""
    column = model.member
    assert isinstance(column, Column)
    counts = {
        index: bar.count or BARS_IN_A_RING for index, bar in enumerate(column.bars) if bar.ring and bar.turn is None
    }
    if not counts:
        return [model]
    notice = assumption("ring-turned", "A ring of bars whose `turn` the file does not state is turned in several ways.")
    # The fewer the bars, the more the turn matters.
    steps, found = math.ceil(_TURNS_BY_BARS / min(counts.values())), []
    for step in range(steps + 1):
        turns = {index: 180 / count * step / steps for index, count in counts.items()}
        bars = (bar.model_copy(update={"turn": turns[i]}) if i in turns else bar for i, bar in enumerate(column.bars))
        label = f"{model.label}, ring turned by {max(turns.values()):.3g}°" if step else model.label
        member = column.model_copy(update={"bars": tuple(bars)})
        found.append(replace(model, label=label, member=member, notices=(*model.notices, notice)))
    return found


def _across_both(trace: Trace, column: Column) -> list[Model]:
    if not couples_its_planes(column):
        return []
    return [Model("across the height and the width at once", in_space(column, trace), own_origins(column))]


def column_models(trace: Trace, column: Column) -> list[Model]:
    """In each plane and in space, with its rings turned each way, and with the wind from each side."""
    return [
        model
        for plane in (*in_each_plane(trace, column), *_across_both(trace, column))
        for turned in _turned(plane)
        for model in column_from_both_sides(turned)
    ]
