"""Wind blows from both sides, unless the file fixes its side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.loading.column_planes import is_in_space
from rcverify.engine.loading.patterns import Model, as_given
from rcverify.engine.member import Beam, Column, Wall
from rcverify.engine.member.column_profiles import is_mirrored
from rcverify.engine.results.notices import assumption

if TYPE_CHECKING:
    from rcverify.standards import Trace

_BOTH_SIDES = assumption("wind-both-ways", "Wind whose side the file does not state blows from either side.")


def _from_both_sides(
    model: Model,
    free: frozenset[int],
    turned: Callable[[Any], Mapping[str, Any]],
    is_symmetric: bool,
    name: str = "wind",
) -> list[Model]:
    if not free:
        return [model]
    model = replace(model, notices=(*model.notices, _BOTH_SIDES))
    if is_symmetric:
        return [model]
    loads = (
        load.model_copy(update=turned(load)) if index in free else load for index, load in enumerate(model.member.loads)
    )
    member = model.member.model_copy(update={"loads": tuple(loads)})
    label = ", ".join(filter(None, (model.label, f"{name} reversed")))
    return [model, replace(model, label=label, member=member, differs_by=free)]


def _wall_as_seen(wall: Wall, free: frozenset[int], *, from_behind: bool) -> Counter[Hashable]:
    def across(x: float) -> float:
        return round(wall.geometry.length - x if from_behind else x, 3)

    def points(given: tuple[tuple[float, float], ...]) -> Hashable:
        return frozenset((across(x), round(y, 3)) for x, y in given)

    specs = wall.steel_specs()
    seen: list[Hashable] = [points(hole) for hole in wall.holes]
    for index, (bar, path) in enumerate(zip(wall.bars, wall.bar_paths(), strict=True)):
        ends = frozenset(zip((points(path[:1]), points(path[-1:])), bar.anchorage, strict=True))
        seen.append((points(path), ends, bar.total_area, bar.diameter, bar.cover, bar.bond, specs[f"bars.{index}"]))
    for index, web in enumerate(wall.web):
        sizes = web.direction, web.ratio_in(wall.web_thickness), web.spacing, web.legs
        seen.append((points(wall.web_box(web).corners), sizes, specs[f"web.{index}"]))
    for index, (load, lines) in enumerate(zip(wall.loads, wall.load_lines(), strict=True)):
        for start, end, (right, up), *_ in lines if index not in free else ():
            force = -right if from_behind else right, up
            seen.append((points((start, end)), force, load.action, load.category, load.constant))
    return Counter(seen)


def wall_models(trace: Trace, wall: Wall) -> list[Model]:
    free = frozenset(
        index
        for index, load in enumerate(wall.loads)
        if (load.action, load.is_lateral, load.towards) == ("wind", True, None)
    )
    is_symmetric = _wall_as_seen(wall, free, from_behind=False) == _wall_as_seen(wall, free, from_behind=True)
    return _from_both_sides(as_given(trace, wall)[0], free, lambda load: {"towards": "left"}, is_symmetric)


def _across(model: Model, plane: str) -> list[Model]:
    """Wind that bends both planes turns with that across the height."""
    column = model.member
    assert isinstance(column, Column)
    free = frozenset(
        index
        for index, load in enumerate(column.loads)
        if (load.action, load.direction, load.sense) == ("wind", "lateral", None)
        and load.bends(plane)
        and not (plane == "width" and load.bends("height"))
    )
    others = (load for index, load in enumerate(column.loads) if index not in free)
    is_symmetric = (
        bool(free)
        and not any(load.bends(plane) for load in others)
        and not is_in_space(column)
        and is_mirrored(column.seen_across(plane), column.steel_specs())
    )
    name = "wind" if plane == "height" else "wind across the width"
    return _from_both_sides(model, free, lambda load: {"sense": "negative"}, is_symmetric, name)


def column_from_both_sides(model: Model) -> list[Model]:
    return [each for first in _across(model, "height") for each in _across(first, "width")]


def span_from_both_sides(model: Model) -> list[Model]:
    """The sway of a frame turns the forces on the ends of its beams."""
    beam, names = model.member, ("moment_left", "moment_right", "axial")
    assert isinstance(beam, Beam)
    free = frozenset(index for index, load in enumerate(beam.loads) if load.action == "wind" and load.is_on_the_ends)
    return _from_both_sides(model, free, lambda load: {name: -(getattr(load, name) or 0.0) for name in names}, False)
