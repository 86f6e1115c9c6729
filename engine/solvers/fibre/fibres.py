"""The concrete of a section, cut into layers for one plane of bending, or into a grid of cells for two."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import Profile, bar_rows, corners_of, profile_of
from rcverify.engine.solvers.fibre.layout import Floats

LAYERS, CELLS_ACROSS = 32, 24


class Fibres(NamedTuple):
    """Each place is a lever across the height and one across the width, in two rows."""

    places: Floats
    gross: Floats
    area_within: Callable[[Profile], Floats]
    bars: list[tuple[int, float]]
    """The entry of `bars`, and the area."""
    bar_places: Floats
    displaced: Floats
    """[bar, fibre] The share of each bar's area that a fibre gives up."""
    faces: Floats


def _shares(count: int) -> Floats:
    """Of the depth. Fibres are thinner at the faces, where a shallow compression zone needs them."""
    even = np.linspace(-1.0, 1.0, count + 1)
    return 0.5 + 0.25 * (even + np.sin(np.pi / 2 * even))


_LAYER_EDGES, _CELL_EDGES = _shares(LAYERS), _shares(CELLS_ACROSS)


def _displaced(levers: Floats, bar_levers: list[float]) -> Floats:
    """The two layers that give up concrete to each bar, so that its first moment is kept."""
    shares = np.zeros((len(bar_levers), len(levers)))
    for bar, place in enumerate(np.interp(bar_levers, levers, np.arange(len(levers))).tolist()):
        lower = min(int(place), len(levers) - 2)
        shares[bar, lower], shares[bar, lower + 1] = lower + 1 - place, place - lower
    return shares


def _in_the_plane(levers: Floats | list[float]) -> Floats:
    places = np.zeros((2, len(levers)))
    places[0] = levers
    return places


def layers_of(column: Column) -> Fibres:
    profile, rows = profile_of(column), bar_rows(column)
    low, high = profile.faces
    edges, bar_levers = low + (high - low) * _LAYER_EDGES, [lever for _, lever, _ in rows]
    gross, first_moment = profile.between(edges)
    return Fibres(
        _in_the_plane(first_moment / gross),
        gross,
        lambda core: core.between(edges)[0],
        [(index, area) for index, _, area in rows],
        _in_the_plane(bar_levers),
        _displaced(first_moment / gross, bar_levers),
        _in_the_plane([low, high]),
    )


def cells_of(column: Column) -> Fibres:
    """At each bar there is one more, which has only the negative area of the concrete that the bar displaces."""
    corners, centroid = corners_of(column), column.geometry.section.centroid
    ys, zs = (row.min() + np.ptp(row) * _CELL_EDGES for row in corners)
    gross, *first_moments = profile_of(column).in_cells(ys, zs)
    bars = [(index, place) for index, bar in enumerate(column.bars) for place in column.bar_places(bar)]
    bar_places, is_solid = np.array([[it.y - centroid for _, it in bars], [it.z for _, it in bars]]), gross > 0

    def with_holes(areas: Floats) -> Floats:
        return np.concatenate([areas[is_solid], np.zeros(len(bars))])

    return Fibres(
        np.hstack([[each[is_solid] / gross[is_solid] for each in first_moments], bar_places]),
        with_holes(gross),
        lambda core: with_holes(np.minimum(core.in_cells(ys, zs)[0], gross)),
        [(index, place.area) for index, place in bars],
        bar_places,
        np.eye(len(bars), is_solid.sum() + len(bars), is_solid.sum()),
        corners,
    )
