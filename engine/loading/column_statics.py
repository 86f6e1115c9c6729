"""First-order forces of a column. A positive moment compresses the face of larger y (or z)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcverify.engine.member import Column
from rcverify.engine.member.lines import Array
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
    geometry = column.geometry
    stated = geometry.effective_length_z if column.plane == "width" else geometry.effective_length
    return stated or ENDS[column.ends].effective_length * geometry.length


def first_order(column: Column, factors: LoadFactors, x: Array) -> tuple[Array, Array]:
    """Axial force and moment without the imperfection. For fixed ends, the top's restraining moment is left out."""
    length, braced, plane = column.geometry.length, ENDS[column.ends].is_braced, column.plane
    above = 1.0 - x / length
    force, moment = factors.self_weight * column.self_weight_total() * above, np.zeros(len(x))
    for load, total, factor in zip(column.loads, column.load_totals(), factors.loads, strict=True):
        size = factor * total
        if size == 0.0:
            continue
        base, top = load.end_moments(plane)
        if load.direction == "axial":
            force += size
            if not braced:  # The eccentricity at the top holds all the way down.
                lower, upper = load.eccentricities(plane)
                base += total * (upper - lower)
        if base or top:
            moment += factor * (top + (base - top) * above)
        if load.pushes_across(plane):
            is_point = load.force is not None
            overhang = np.maximum(column.load_position(load) - x, 0.0) if is_point else length * above**2 / 2
            at_base = column.load_position(load) if is_point else length / 2
            moment += load.sign * size * (at_base * above - overhang if braced else overhang)
    return force, moment
