"""From a column and its materials to the arrays of the kernels."""

import numpy as np

from rcverify.engine.loading.column_statics import ENDS, first_order
from rcverify.engine.materials.fibre_concrete.adjustments import with_creep, with_tension
from rcverify.engine.materials.fibre_concrete.confinement import confined
from rcverify.engine.materials.fibre_concrete.law import Constants, constants_of
from rcverify.engine.materials.fibre_concrete.table import CompressionLaw
from rcverify.engine.materials.steel import Steel, steel_of
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bar_rows, profile_of
from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.confinement import core_of
from rcverify.engine.solvers.fibre.layout import Chain, Floats, Sections
from rcverify.engine.solvers.records import zeros_of

LAYERS = 32
_EVEN = np.linspace(-1.0, 1.0, LAYERS + 1)
_LAYER_EDGES = 0.5 + 0.25 * (_EVEN + np.sin(np.pi / 2 * _EVEN))
"""Shares of the depth. Layers are thinner at the faces, where a shallow compression zone needs them."""


def _covers(span: tuple[float, float], x: Floats) -> Floats:
    """1 for each element that lies in the span, as [side, station]: the element below a station, and the one above."""
    middles = (x[1:] + x[:-1]) / 2
    inside = (middles >= span[0]) & (middles <= span[1])
    sides = np.empty((2, len(x)))
    sides[0, 1:], sides[0, 0], sides[1, :-1], sides[1, -1] = inside, inside[0], inside, inside[-1]
    return sides


def _bar_areas(column: Column, rows: list[tuple[int, float, float]], x: Floats) -> Floats:
    """[station, bar]. Where bars end, the station takes the side with less steel."""
    areas = np.empty((2, len(x), len(rows)))
    for place, (index, _, area) in enumerate(rows):
        bar = column.bars[index]
        areas[:, :, place] = area if bar.start is None and bar.end is None else area * _covers(bar.span(0.0, x[-1]), x)
    below, above = areas.sum(axis=2, keepdims=True)
    weaker: Floats = np.where(below <= above, areas[0], areas[1])
    return weaker


def _displaced(levers: Floats, bar_levers: list[float]) -> Floats:
    """[bar, layer]: the two layers that give up concrete to each bar, so that its first moment is kept."""
    shares = np.zeros((len(bar_levers), len(levers)))
    for bar, place in enumerate(np.interp(bar_levers, levers, np.arange(len(levers))).tolist()):
        lower = min(int(place), len(levers) - 2)
        shares[bar, lower], shares[bar, lower + 1] = lower + 1 - place, place - lower
    return shares


def build_sections(column: Column, materials: MaterialSet, law: CompressionLaw, x: Floats) -> Sections:
    profile, settings = profile_of(column), column.analysis
    low, high = profile.faces
    edges = low + (high - low) * _LAYER_EDGES
    gross, first_moment = profile.between(edges)
    levers = first_moment / gross
    rows = bar_rows(column)
    bar_levers, bar_areas = [lever for _, lever, _ in rows], _bar_areas(column, rows, x)
    displaced = bar_areas @ _displaced(levers, bar_levers)

    plain = law.curve(materials.concrete, high - low)
    if settings.tension != "none":
        plain = with_tension(plain, materials.concrete, (high - low) / 2)
    ties = column.web if settings.confinement and law.can_be_confined else ()
    cores = [(core, index) for index, entry in enumerate(ties) if (core := core_of(column, entry))]
    cores = sorted((pair for pair in cores if pair[0].effective_ratio > 0.0), key=lambda pair: pair[0].effective_ratio)
    areas = np.zeros((len(x), 2 if cores else 1, LAYERS))
    concrete = zeros_of(Constants, *areas.shape[:2])
    areas[:, at.COVER], concrete[:] = gross - displaced, constants_of(with_creep(plain, settings.creep))
    for core, index in cores:
        steel, inside = materials.steels[f"web.{index}"], core.profile.between(edges)[0]
        within = _covers(ties[index].span(0.0, x[-1]), x).min(axis=0) > 0.0
        areas[within, at.COVER], areas[within, at.CORE] = gross - inside, inside - displaced[within]
        curve = confined(plain, core.effective_ratio, steel)
        concrete[within, at.CORE] = constants_of(with_creep(curve, settings.creep))

    steels = [steel_of(materials.steels[f"bars.{index}"]) for index, _, _ in rows]
    return Sections(
        lever=levers,
        area=areas,
        concrete=concrete,
        bar_lever=np.array(bar_levers, dtype=float),
        bar_area=bar_areas,
        steel=np.array(steels, dtype=float).reshape(-1, len(Steel._fields)),
        faces=np.array([low, high]),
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
    free = np.ones(len(x) + 2)
    free[list(ENDS[column.geometry.ends].restrained)] = 0.0
    held, scaled = first_order(column, loading.held, x), first_order(column, loading.scaled, x)
    force, moment = np.array((held[0], scaled[0])), np.array((held[1], scaled[1]))
    return Chain(x, lengths, np.maximum(hinges, lengths), kink, free, force, moment)


def with_imperfection(column: Column, chain: Chain, imperfection: float) -> Chain:
    per_mm = [ENDS[column.geometry.ends].imperfection_moment(chain.x, force) for force in chain.force]
    return chain._replace(moment=chain.moment + imperfection * np.array(per_mm))
