"""Shear and chords of one load case together: the strut angles, and the ways, that use a member least."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from rcverify.engine.code_checks.sections.shear import Sections, Webs
from rcverify.engine.code_checks.sections.ways import Beside, Carried, Way, ways_of, with_token_links
from rcverify.engine.loading.beam_statics import Array
from rcverify.standards.provenance import Traced, derived

FINE, COARSE = np.geomspace(1, 3, 111), np.geomspace(1, 3, 19)
"""The values of cot theta that are tried as the flattest. The code's own limit holds beside them."""
_NEGLIGIBLE = 1e-6
_HOPELESS = 3.0
"""A chord that is used more than this is no reason to spoil the shear resistance by a steeper strut."""


class Stretches:
    """The lengths over which the shear keeps its sign. Each has one flattest strut, and one peak of the moment."""

    def __init__(self, x: Array, shear: Array) -> None:
        self.x, self.shear = x, shear
        self.sign = np.sign(shear) * (np.abs(shear) > _NEGLIGIBLE * np.abs(shear).max())
        is_first = np.r_[True, self.sign[1:] != self.sign[:-1]]
        self.firsts, self.of_station = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self._limits = x[self.firsts][self.of_station], x[np.r_[self.firsts[1:], 0] - 1][self.of_station]

    def highest(self, values: Array) -> Array:
        """For each station, over its stretch."""
        return np.asarray(np.maximum.reduceat(values, self.firsts, axis=-1)[..., self.of_station])

    def growth(self, moment: Array, sense: int, shift: Array, *, by_truss: bool) -> Array:
        """What the shift rule adds to the moment of this sense. A truss adds no more than V a_l."""
        there = np.interp(np.clip(self.x + sense * self.sign * shift, *self._limits), self.x, moment)
        growth = np.maximum(sense * (there - moment), 0)
        return np.asarray(np.minimum(growth, np.abs(self.shear) * shift) if by_truss else growth)


@dataclass(frozen=True)
class Web:
    """The sections of one load case, with the shears that the limits of `ways` name."""

    shared: Webs
    sections: Sections
    beside: Beside
    shears: Mapping[str, Array]
    by_tendons: Array
    """The shear that tendons carry, which is not in `shears`. It does not grow with the loads, so it is resistance."""

    def uses(self, carried: Carried) -> Array:
        """A row for each limit."""
        used = [
            (self.shears[limit.shear] + self.by_tendons) / np.maximum(limit.resistance + self.by_tendons, 1e-9)
            for limit in carried.limits
        ]
        return np.array(np.broadcast_arrays(*used))


@dataclass(frozen=True)
class Choice:
    """Arrays over the stations."""

    ways: tuple[Way, ...]
    flattest: Array
    shift: Array
    is_truss: Array
    limit: Array
    """Which of the way's limits governs."""
    shear_used: Array
    concrete_used: Array
    utilisation: float
    """The highest, of shear and chords."""

    def carried(self, web: Webs, section: Sections, beside: Beside, at: int) -> Carried:
        """At one station, through the trace."""
        flattest: Traced = derived("the flattest strut that suits both links and chords", self.flattest[at])
        return self.ways[at](web.trace.apply, web, section, beside, flattest)


def choose(web: Web, stretches: Stretches, chords_used: Callable[[Array, bool], Array], tried: Array = FINE) -> Choice:
    """`chords_used` takes shifts, and whether they are a truss's. Of equal choices, that with the least shear wins."""
    shared, shape = web.shared, (len(tried), len(stretches.x))
    ways, sections = ways_of(shared, web.sections, web.beside), with_token_links(web.sections)
    shear, used, shifts, limits = np.empty((4, len(ways), *shape))
    is_truss = np.zeros(len(ways))
    for index, (way, holds) in enumerate(ways):
        carried = way(shared.trace.estimate, shared, sections, web.beside, tried[:, None])
        uses, is_truss[index] = web.uses(carried).round(9), carried.cot_theta is not None
        shear[index], limits[index] = np.where(holds, uses.max(axis=0), np.inf), uses.argmax(axis=0)
        shifts[index] = carried.shift
        chords = np.minimum(chords_used(carried.shift, bool(is_truss[index])), _HOPELESS)
        used[index] = np.maximum(shear[index], chords.round(9))
    best = stretches.highest(used.min(axis=0)).min(axis=0)
    allowed = np.where(used <= best, shear, np.inf)
    strut = len(tried) - 1 - stretches.highest(allowed.min(axis=0))[::-1].argmin(axis=0)
    stations = np.arange(shape[1])
    chosen = allowed[:, strut, stations].argmin(axis=0)
    at = chosen, strut, stations
    by_station = tuple(ways[index][0] for index in chosen)
    found = tried[strut], shifts[at], is_truss[chosen], limits[at], shear[at], shear[0, 0]
    return Choice(by_station, *found, float(best.max()))
