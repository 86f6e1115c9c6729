"""How far the shear on a cut has to travel, which decides whether a straight strut can carry it above a crack."""

import numpy as np

from rcverify.engine.solvers.membrane.cuts import Cuts
from rcverify.engine.solvers.membrane.layout import Floats

SHORT_SPAN, SLENDER_SPAN = 0.75, 2.25
"""Clear spans in effective depths. Shear that leaves again within the first goes by a straight strut; from the second
on, all of it must cross the crack. Between them the share grows with the cube, so that the limit falls evenly."""
BEYOND_CONTRAFLEXURE = 1 / 3
"""So much counts of a span's part that is cracked from the other face."""
_TINY = 1e-9


def _both_sides(by_side: Floats) -> Floats:
    return np.hstack([by_side[0], by_side[1, :, 1:]])


class Spans:
    def __init__(self, cuts: Cuts, depths: Floats) -> None:
        self._cuts, self._spans = cuts, cuts.clear_lengths / depths * ~cuts.is_held
        self.are_short = np.bincount(cuts.runs, self._spans).max() <= SHORT_SPAN
        own, reached = np.arange(len(depths)), self._spans.cumsum()
        furthest = np.searchsorted(reached, reached + SLENDER_SPAN / BEYOND_CONTRAFLEXURE) - own
        steps = np.arange(furthest.max() + 2)
        near = own[:, None] + np.array([-steps, steps])[:, None]
        self._sides = np.where((near == near % len(own)) & (cuts.runs[near % len(own)] == cuts.runs[:, None]), near, -1)
        """By side and cut: itself and the next ones of its run, as far as they can matter, and then -1."""
        self._near = _both_sides(self._sides).astype(int)

    def per_length(self, amounts: Floats) -> Floats:
        """The mean over the reach of a crack, which is a height to each side."""
        cuts, near = self._cuts, self._near
        places = cuts.lengths.cumsum() - cuts.lengths / 2
        weights = (1 - np.abs(places[near] - places[:, None]) / cuts.heights[:, None]).clip(0.0) * (near >= 0)
        return np.asarray((weights * amounts[near]).sum(axis=1) / (weights * cuts.lengths[near]).sum(axis=1))

    def crossing_share(self, shear: Floats, moment: Floats) -> Floats:
        """Each layer of the diagram of shear has its own span, from where it enters to where it leaves."""
        along = np.append(shear * ~self._cuts.is_held, 0.0)[self._sides] * np.sign(shear)[:, None]
        levels = _both_sides(np.minimum.accumulate(along, axis=2).clip(0.0))
        order = np.arange(len(shear))[:, None], np.argsort(-levels, axis=1, kind="stable")
        near = self._near[order]
        to_contraflexure = moment / (np.abs(shear) * self._cuts.lengths + _TINY)
        beyond = (0.5 - np.sign(moment)[:, None] * to_contraflexure[near]).clip(0.0, 1.0)
        spans = (self._spans[near] * (1 - (1 - BEYOND_CONTRAFLEXURE) * beyond)).cumsum(axis=1)
        slender = ((spans**3 - SHORT_SPAN**3) / (SLENDER_SPAN**3 - SHORT_SPAN**3)).clip(0.0, 1.0)
        return np.asarray((np.diff(slender, prepend=0.0) * levels[order]).sum(axis=1) / (np.abs(shear) + _TINY))
