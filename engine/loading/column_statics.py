"""First-order forces of a column. A positive moment compresses the face of larger y (or z)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import bends_across_width
from rcverify.engine.member.lines import Array
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.results.load_factors import LoadFactors


@dataclass(frozen=True)
class Ends:
    effective_length: float
    """Over the length."""
    restrained: tuple[int, ...]
    """Of the unknowns: the base's rotation is 0, its deflection 1, the top's deflection -2 and its rotation -1."""
    imperfection_moment: Callable[[Array, Array], Array]
    """From the heights and the axial forces, for an imperfection of 1 mm."""

    @property
    def is_braced(self) -> bool:
        return -2 in self.restrained


def _eccentric(x: Array, force: Array) -> Array:
    return force


def _inclined(x: Array, force: Array) -> Array:
    """Each end is offset by the imperfection from the point of contraflexure."""
    moment: Array = (force + force[-1]) * (1.0 - x / x[-1])
    return moment


ENDS = {
    "pinned": Ends(1.0, (1, -2), _eccentric),
    "cantilever": Ends(2.0, (0, 1), _eccentric),
    "fixed": Ends(1.0, (0, 1, -1), _inclined),
}


def effective_length(column: Column) -> float:
    return ENDS[column.geometry.ends].effective_length * column.geometry.length


def end_eccentricities(column: Column, load: ColumnLoad) -> tuple[float, float]:
    """At the base and at the top, in the plane that is analysed."""
    if bends_across_width(column):
        return load.eccentricity_z or 0.0, load.eccentricity_z or 0.0
    return load.end_eccentricities


def first_order(column: Column, factors: LoadFactors, x: Array) -> tuple[Array, Array]:
    """Axial force and moment without the imperfection. For fixed ends, the top's restraining moment is left out."""
    length, braced = column.geometry.length, ENDS[column.geometry.ends].is_braced
    above = 1.0 - x / length
    force, moment = factors.self_weight * column.self_weight_total() * above, np.zeros(len(x))
    for load, total, factor in zip(column.loads, column.load_totals(), factors.loads, strict=True):
        size = factor * total
        if size == 0.0:
            continue
        if load.direction == "axial":
            base, top = end_eccentricities(column, load)
            force += size
            moment += size * (top + (base - top) * above if braced else top)
        elif not bends_across_width(column):
            is_point = load.force is not None
            overhang = np.maximum(column.load_position(load) - x, 0.0) if is_point else length * above**2 / 2
            at_base = column.load_position(load) if is_point else length / 2
            moment += load.sign * size * (at_base * above - overhang if braced else overhang)
    return force, moment
