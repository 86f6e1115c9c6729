"""Following the load path past its peak, by control of the displacement that does work with the load pattern."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rcverify.engine.solvers.membrane.layout import Floats, Structure
from rcverify.engine.solvers.membrane.stations import (
    Effort,
    Station,
    between,
    is_spent,
    iterate,
    limits_for,
    steel_strain,
    under_forces,
)

FIRST_STRAIN = 2e-4
GROWTH = 0.15
"""A step is this share of the displacement so far, and at least as large as the first."""
ITERATIONS = 25
SETTLING_ROUNDS = 16
MOST_STEPS = 1000
FAILURE_DROP = 0.85
DEEP_FALL = 0.65
COLLAPSE = 0.3
PEAK_ACCURACY = 0.01
LIMIT_ACCURACY = 0.002


@dataclass
class Path:
    """Only states in equilibrium are on it, but `last` may be a collapse, which serves to name the failure."""

    curve: list[tuple[float, float]]
    peak: Station
    plateau_end: Station
    """The last state that still carries nearly the peak load."""
    last: Station
    around_whole_load: tuple[Station, Station] | None = None
    """The states before and after the load factor first reached 1."""
    has_fallen: bool = False
    """Some state since the peak carried markedly less."""
    has_failed: bool = False
    is_at_limit: bool = False
    ending: str = ""


class Follower:
    """Raises `forces` from the state `start`, in which `held` already acts.

    `limit` gives, of a state and its load factor, the utilisation of a limit that ends the path when it reaches 1.
    `so_far` is the curve up to `start`, where that state already carries a part of `forces`.
    """

    def __init__(
        self,
        structure: Structure,
        start: Station,
        held: Floats,
        forces: Floats,
        step_scale: float,
        effort: Effort,
        limit: Callable[[Station, float], float],
        so_far: Sequence[tuple[float, float]] = ((0.0, 0.0),),
    ) -> None:
        self.total = float(np.hypot(forces[::2], forces[1::2]).sum())
        self._structure, self._step_scale, self._effort, self._limit = structure, step_scale, effort, limit
        self._held, self._pattern = held, forces / self.total
        displacement, factor = so_far[-1]
        self._origin = float((self._pattern * start.state.displacements).sum()) - displacement
        self._start = start = Station(start.state, start.response, displacement, factor * self.total)
        self.path = Path(list(so_far), start, start, start)

    def _iterate(
        self, past: Station, guess: Floats, displacement: float, load: float, give_up: float = -math.inf
    ) -> Station:
        limits = limits_for(load, displacement, ITERATIONS, give_up)
        forces, control = (self._held, self._pattern), self._origin + displacement
        station = iterate(self._structure, past, guess, forces, control, limits, self._effort)
        return Station(station.state, station.response, displacement, station.load, station.error)

    def _first_step(self) -> tuple[float, float]:
        """The displacement that about cracks the concrete, and its load, from a probe too small to do so."""
        start, small = self._start, 1e-5
        forces, guess = (start.response.forces, self._pattern), start.state.displacements.copy()
        control = self._origin + start.displacement + small
        probe = iterate(self._structure, start, guess, forces, control, limits_for(1, 1, 1), self._effort)
        strain = np.abs(probe.response.strains - start.response.strains).max()
        scale = FIRST_STRAIN * min(self._step_scale, 1.0) / float(strain)
        return small * scale, abs(probe.load) * scale

    def _settle(self, station: Station, load: float, give_up: float = -math.inf) -> Station:
        """Let a sudden crack run: keep its damage and go on iterating, at the same displacement."""
        for rounds in range(SETTLING_ROUNDS):
            if station.is_balanced or not station.load > give_up:
                break
            if rounds >= 3 and self._has_collapsed(station):
                break
            station = self._iterate(station, station.state.displacements.copy(), station.displacement, load, give_up)
        return station

    def _has_collapsed(self, station: Station) -> bool:
        """A mechanism under held loads has no equilibrium to find. That counts as a failure only if a state in
        equilibrium announced it: by a fall of the load, by concrete past its strength, or by steel near rupture."""
        path = self.path
        is_lost = not station.is_balanced and station.load < COLLAPSE * path.peak.load
        return is_lost and (path.has_fallen or is_spent(self._structure, path.last, margin=0.5))

    def _could_gain(self, before: Station, last: Station, step: float) -> bool:
        """Might a step that ends lower have jumped over a peak that matters?"""
        if last is not self.path.peak:
            return False
        if last is self._start:
            return step > 1e-9
        slope = last.load / last.displacement
        if last is not before:
            slope = min(slope, (last.load - before.load) / (last.displacement - before.displacement))
        return slope * step > PEAK_ACCURACY * min(self._step_scale, 1.0) * last.load

    def follow(self, stop_at_whole_load: bool = False) -> Path:
        path, (first, first_load) = self.path, self._first_step()
        before = last = self._start
        size, unbalanced = 1.0, 0
        for _ in range(MOST_STEPS):
            load = path.peak.load or first_load
            step = size * max(first, GROWTH * self._step_scale * last.displacement)
            guess = last.state.displacements.copy()
            if last is not before:  # It probably goes on as it came.
                guess = between(before, last, 1 + step / (last.displacement - before.displacement))[0]
            may_cut = self._could_gain(before, last, step)
            # A first step that keeps less than half its elastic load has passed over a peak too.
            least = last.load or 0.5 * first_load * step / first
            give_up = 0.98 * least if may_cut else -math.inf
            station = self._settle(self._iterate(last, guess, last.displacement + step, load, give_up), load, give_up)
            if may_cut and not station.load > 0.997 * least:
                size /= 2
                self._effort.cutbacks += 1
                continue
            unbalanced = 0 if station.is_balanced else unbalanced + 1
            if self._has_collapsed(station):
                path.last, path.has_failed = station, True
                path.ending = "The member had begun to fail, and collapsed in the next step."
            elif unbalanced > 4 or math.isinf(station.error):
                path.ending = "No further state of equilibrium was found."
            elif station.is_balanced and self._usage(station) > 1:
                self._end_at_limit(station)
            elif station.is_balanced:
                self._add(station)
                self._end_if_failed(station)
            if path.ending or (stop_at_whole_load and path.around_whole_load):
                return path
            has_snapped = station.load < 0.95 * last.load or not last.is_balanced
            before, last, size = station if has_snapped else last, station, min(1.0, 1.5 * size)
        path.ending = f"No failure was reached in {MOST_STEPS} steps."
        return path

    def _usage(self, station: Station) -> float:
        return self._limit(station, station.load / self.total)

    def _end_at_limit(self, high: Station) -> None:
        """Close in from below on the state that just reaches the limit, by false position."""
        below, above = self._usage(self.path.last), self._usage(high)
        for _ in range(8):
            if below > 1 - LIMIT_ACCURACY:
                break
            low, share = self.path.last, (1 - LIMIT_ACCURACY / 2 - below) / (above - below)
            station = self._settle(self._iterate(low, *between(low, high, share), high.load), high.load)
            if not station.is_balanced:
                break
            if (usage := self._usage(station)) > 1:
                high, above = station, usage
            else:
                below = usage
                self._add(station)
        self.path.has_failed = True
        # On the way down from a peak, it is not the limit that the member failed by.
        self.path.is_at_limit = self.path.last.load > (1 - PEAK_ACCURACY) * self.path.peak.load
        self.path.ending = "The load reached a limit that the mesh cannot show: of shear across a crack, or of bearing."

    def _add(self, station: Station) -> None:
        path = self.path
        self._effort.steps += 1
        self._effort.largest_error = max(self._effort.largest_error, station.error)
        path.curve.append((station.displacement, station.load / self.total))
        if path.around_whole_load is None and station.load >= self.total:
            path.around_whole_load = path.last, station
        if station.load > path.peak.load:
            path.peak, path.has_fallen = station, False
        path.has_fallen |= station.load < FAILURE_DROP * path.peak.load
        if station.load > 0.95 * path.peak.load:
            path.plateau_end = station
        path.last = station

    def _may_recover(self, station: Station) -> bool:
        """Cracking may lower the load while the steel or an arch takes it over. A deep fall needs the steel to."""
        peak, structure = self.path.peak, self._structure
        is_taken_over = steel_strain(structure, station) > 1.5 * steel_strain(structure, peak)
        is_early = station.displacement < 50 * peak.displacement and not is_spent(structure, station)
        return is_early and (is_taken_over or station.load > DEEP_FALL * peak.load)

    def _end_if_failed(self, station: Station) -> None:
        path = self.path
        share = station.load / path.peak.load if path.peak.load else 0.0
        if share < FAILURE_DROP and not self._may_recover(station):
            path.has_failed = True
            path.ending = f"The load fell to {max(share, 0):.0%} of its peak, in equilibrium."
        elif np.abs(station.response.strains).max() > 5.0:
            path.ending = "The strains grew beyond all meaning before the load fell."

    def under_whole_load(self) -> Station:
        assert self.path.around_whole_load is not None
        low, high = self.path.around_whole_load
        guess, displacement = between(low, high, (self.total - low.load) / (high.load - low.load))
        forces = self._held + self.total * self._pattern
        return under_forces(self._structure, low, guess, forces, (self.total, displacement), self._effort)
