"""From a column and its materials to the arrays of the kernels."""

import numpy as np

from rcverify.engine.loading.column_planes import analysed_planes, bending_depth, is_in_space
from rcverify.engine.loading.column_statics import ENDS, effective_length, first_order
from rcverify.engine.materials.fibre_concrete.adjustments import with_creep, with_tension
from rcverify.engine.materials.fibre_concrete.confinement import confined
from rcverify.engine.materials.fibre_concrete.law import Constants, constants_of
from rcverify.engine.materials.fibre_concrete.table import CompressionLaw
from rcverify.engine.materials.steel import Steel, steel_of
from rcverify.engine.member import Column
from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.confinement import core_of
from rcverify.engine.solvers.fibre.fibres import cells_of, layers_of
from rcverify.engine.solvers.fibre.layout import Chain, Floats, Sections
from rcverify.engine.solvers.records import zeros_of


def _covers(span: tuple[float, float], x: Floats) -> Floats:
    """1 for each element that lies in the span, as [side, station]: the element below a station, and the one above."""
    middles = (x[1:] + x[:-1]) / 2
    inside = (middles >= span[0]) & (middles <= span[1])
    sides = np.empty((2, len(x)))
    sides[0, 1:], sides[0, 0], sides[1, :-1], sides[1, -1] = inside, inside[0], inside, inside[-1]
    return sides


def _bar_areas(column: Column, rows: list[tuple[int, float]], x: Floats) -> Floats:
    """[station, bar]. Where bars end, the station takes the side with less steel."""
    areas = np.empty((2, len(x), len(rows)))
    for place, (index, area) in enumerate(rows):
        bar = column.bars[index]
        areas[:, :, place] = area if bar.start is None and bar.end is None else area * _covers(bar.span(0.0, x[-1]), x)
    below, above = areas.sum(axis=2, keepdims=True)
    weaker: Floats = np.where(below <= above, areas[0], areas[1])
    return weaker


def build_sections(column: Column, materials: MaterialSet, law: CompressionLaw, x: Floats) -> Sections:
    fibres, settings = cells_of(column) if is_in_space(column) else layers_of(column), column.analysis
    gross, bar_areas, depth = fibres.gross, _bar_areas(column, fibres.bars, x), bending_depth(column)
    displaced = bar_areas @ fibres.displaced

    plain = law.curve(materials.concrete, depth)
    if settings.tension != "none":
        plain = with_tension(plain, materials.concrete, depth / 2)
    ties = column.web if settings.confinement and law.can_be_confined else ()
    cores = [(core, index) for index, entry in enumerate(ties) if (core := core_of(column, entry))]
    cores = sorted((pair for pair in cores if pair[0].effective_ratio > 0.0), key=lambda pair: pair[0].effective_ratio)
    areas = np.zeros((len(x), 2 if cores else 1, len(gross)))
    concrete = zeros_of(Constants, *areas.shape[:2])
    areas[:, at.COVER], concrete[:] = gross - displaced, constants_of(with_creep(plain, settings.creep))
    for core, index in cores:
        steel, inside = materials.steels[f"web.{index}"], fibres.area_within(core.profile)
        within = _covers(ties[index].span(0.0, x[-1]), x).min(axis=0) > 0.0
        areas[within, at.COVER], areas[within, at.CORE] = gross - inside, inside - displaced[within]
        curve = confined(plain, core.effective_ratio, steel)
        concrete[within, at.CORE] = constants_of(with_creep(curve, settings.creep))

    steels = [steel_of(materials.steels[f"bars.{index}"]) for index, _ in fibres.bars]
    return Sections(
        lever=fibres.places[0],
        lever_z=fibres.places[1],
        area=areas,
        concrete=concrete,
        bar_lever=fibres.bar_places[0],
        bar_lever_z=fibres.bar_places[1],
        bar_area=bar_areas,
        steel=np.array(steels, dtype=float).reshape(-1, len(Steel._fields)),
        faces=fibres.faces[0],
        faces_z=fibres.faces[1],
        depth=depth,
        crushing_strain=law.crushing_strain(materials.concrete) * (1.0 + settings.creep),
    )


def build_chain(column: Column, loading: Loading, x: Floats, hinge_length: float) -> Chain:
    """The perfect column."""
    sizes = x[1:] - x[:-1]
    lengths, kink = np.zeros(len(x)), np.empty((len(x), 3))
    lengths[1:] = sizes / 2
    lengths[:-1] += sizes / 2
    kink[1:, 0] = kink[:-1, 2] = 1.0 / sizes
    kink[:, 1] = 0.0
    kink[1:, 1] -= 1.0 / sizes
    kink[:-1, 1] -= 1.0 / sizes
    kink[0, 0], kink[-1, 2] = -1.0, 1.0
    # A hinge cannot reach beyond an end. Nor is it shorter than its station, so that it never stiffens the column.
    hinges = np.minimum(x + hinge_length / 2, x[-1]) - np.maximum(x - hinge_length / 2, 0.0)
    planes = analysed_planes(column)
    free, force = np.ones((len(x) + 2, len(planes))), np.empty((2, len(x)))
    moment = np.empty((2, len(x), len(planes)))
    for place, plane in enumerate(planes):
        free[list(ENDS[plane.ends].restrained), place] = 0.0
        for pattern, factors in ((at.HELD, loading.held), (at.SCALED, loading.scaled)):
            force[pattern], moment[pattern, :, place] = first_order(plane, factors, x)
    sway = np.array([(effective_length(plane) / ENDS[plane.ends].effective_length / x[-1]) ** 2 for plane in planes])
    return Chain(x, lengths, np.maximum(hinges, lengths), kink, free.ravel(), force, moment.reshape(2, -1), sway)


def with_imperfection(column: Column, chain: Chain, imperfection: float, place: int = 0) -> Chain:
    """In the plane at that place of the chain, which `column` is seen in."""
    moment = chain.moment.copy()
    for pattern, force in enumerate(chain.force):
        moment[pattern, place :: len(chain.sway)] += imperfection * ENDS[column.ends].imperfection_moment(
            chain.x, force
        )
    return chain._replace(moment=moment)
