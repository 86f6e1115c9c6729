"""Following the load path past its peak, by control of the displacement that does work with the load pattern."""

import math
from dataclasses import dataclass, field

import numpy as np

from rcverify.engine.membrane import layout as at
from rcverify.engine.membrane.equilibrium import equilibrate
from rcverify.engine.membrane.layout import Floats, Outcome, State, Structure
from rcverify.engine.membrane.structure import OPT

FORCE_TOLERANCE = 0.01
FIRST_STRAIN = 2e-4
MOST_STEPS = 600
FAILURE_DROP = 0.85
PEAK_ACCURACY = 0.003


@dataclass(frozen=True)
class Station:
    """A state on the path. `load` is the sum of the magnitudes of the growing nodal forces."""

    state: State
    outcome: Outcome
    displacement: float = 0.0
    load: float = 0.0
    error: float = 0.0

    @property
    def is_balanced(self) -> bool:
        return self.error <= 1.0


@dataclass
class Effort:
    steps: int = 0
    iterations: int = 0
    cutbacks: int = 0
    largest_error: float = 0.0


@dataclass
class Path:
    curve: list[tuple[float, float]]
    peak: Station
    before_peak: Station
    last: Station
    at_target: Station | None = None
    """The first state that carries the target load."""
    before_target: Station | None = None
    has_failed: bool = False
    ending: str = ""


def unloaded(structure: Structure) -> Station:
    shape, unknowns = structure.cells.volumes.shape, 2 * len(structure.skyline.first)
    gauges = len(structure.gauges.steel)
    state = State(np.zeros(unknowns), np.zeros((*shape, at.HISTORY_SIZE)), np.zeros(gauges))
    return Station(state, Outcome(np.zeros(unknowns), np.zeros((*shape, at.OUTCOME_SIZE)), np.zeros((gauges, 3))))


def _blank(like: Station, past: State, guess: Floats) -> tuple[State, Outcome]:
    return State(guess, past.history.copy(), np.empty_like(past.extremes)), Outcome(*map(np.empty_like, like.outcome))


def under_forces(
    structure: Structure, past: Station, guess: Floats, forces: Floats, scale: tuple[float, float], effort: Effort
) -> Station:
    """The state that carries exactly `forces`. `scale` is a load and a displacement typical of it."""
    trial, outcome = _blank(past, past.state, guess)
    tolerance = OPT["tolf"] * scale[0], OPT["tole"] * scale[0] * scale[1]
    _, error, iterations = equilibrate(structure, past.state, trial, outcome, forces, forces, math.nan, tolerance, 400)
    effort.iterations += iterations
    return Station(trial, outcome, error=error)


def is_spent(structure: Structure, state: State) -> bool:
    """Has some concrete been crushed or some steel ruptured?"""
    web = structure.cells.web
    return bool(
        state.history[..., at.CRUSHED].max() > 2 * structure.concrete.peak_strain
        or (state.extremes > structure.gauges.steel[:, at.EPS_U]).any()
        or (state.history[..., at.WEB_X :] > web[:, None, :, at.EPS_U]).any()
    )


@dataclass
class Follower:
    """Raises `forces` from the state `start`, in which `held` already acts."""

    structure: Structure
    start: Station
    held: Floats
    forces: Floats
    step_scale: float
    effort: Effort
    total: float = field(init=False)

    def __post_init__(self) -> None:
        self.total = float(np.hypot(self.forces[::2], self.forces[1::2]).sum())
        self._pattern = self.forces / self.total
        self._origin = float((self._pattern * self.start.state.displacements).sum())
        self.start = Station(self.start.state, self.start.outcome)

    def _iterate(self, past: State, guess: Floats, displacement: float, load: float, most: int) -> Station:
        """`load` is about what will be carried, and scales the tolerances."""
        trial, outcome = _blank(self.start, past, guess)
        tolerance = OPT["tolf"] * load, OPT["tole"] * load * displacement
        control = self._origin + displacement
        found, error, iterations = equilibrate(
            self.structure, past, trial, outcome, self.held, self._pattern, control, tolerance, most
        )
        self.effort.iterations += iterations
        return Station(trial, outcome, displacement, found, error)

    def _first_step(self) -> tuple[float, float]:
        """The displacement that about cracks the concrete, and its load, from a probe too small to do so."""
        small = 1e-5
        probe = self._iterate(self.start.state, self.start.state.displacements.copy(), small, 1.0, 1)
        strain = np.abs(probe.outcome.points[..., :3] - self.start.outcome.points[..., :3]).max()
        scale = FIRST_STRAIN * min(self.step_scale, 1.0) / strain
        return small * scale, abs(probe.load) * scale

    def _step(self, before: Station, last: Station, displacement: float, load: float) -> Station:
        """From `last`, guessing that the member goes on as it came from `before`."""
        guess = last.state.displacements.copy()
        if last.displacement > before.displacement:
            share = (displacement - last.displacement) / (last.displacement - before.displacement)
            guess += share * (guess - before.state.displacements)
        return self._iterate(last.state, guess, displacement, load, int(OPT["its"]))

    def _settle(self, station: Station, load: float) -> Station:
        """Let a sudden crack run: keep its damage and go on iterating, at the same displacement."""
        for _ in range(8):
            if station.is_balanced or math.isinf(station.error):
                break
            station = self._step(station, station, station.displacement, load)
        return station

    def follow(self, target: float = 1.0, stop_at_target: bool = False) -> Path:
        """To failure, or only until `target` times the forces are carried."""
        path = Path([(0.0, 0.0)], self.start, self.start, self.start)
        first, scale = self._first_step()
        before = last = self.start
        growth = full_growth = OPT["growth"] * self.step_scale
        unbalanced = 0
        for _ in range(MOST_STEPS):
            load = max(path.peak.load, scale if path.peak is self.start else 0.0)
            displacement = last.displacement + max(first * growth / full_growth, growth * last.displacement)
            station = self._step(before, last, displacement, load)
            drops = station.load < path.peak.load * (1 - PEAK_ACCURACY)
            if last is path.peak and (drops or not station.is_balanced) and self._could_gain(before, last, displacement):
                growth /= 2
                self.effort.cutbacks += 1
                continue
            station = self._settle(station, load)
            if math.isinf(station.error):
                path.ending = "The iterations diverged."
                return path
            has_snapped = station.load < 0.95 * last.load or not last.is_balanced
            before, last = (station if has_snapped else last), station
            growth = min(full_growth, growth * 1.5)
            unbalanced = 0 if station.is_balanced else unbalanced + 1
            if unbalanced > 5:
                path.ending = "No equilibrium was found in several steps running."
                return path
            if station.is_balanced and self._record(path, station, target, stop_at_target):
                return path
        path.ending = f"No failure was reached in {MOST_STEPS} steps."
        return path

    def _could_gain(self, before: Station, last: Station, displacement: float) -> bool:
        """Might the step have jumped over a peak that matters?"""
        if last.displacement == 0.0:
            return False
        slope = last.load / last.displacement
        if last.displacement > before.displacement:
            slope = min(slope, (last.load - before.load) / (last.displacement - before.displacement))
        if last.state.history[..., at.CRUSHED].max() < OPT.get("ripe", 0.3) * self.structure.concrete.peak_strain:
            return False
        return slope * (displacement - last.displacement) > OPT.get("acc", 0.01) * last.load * min(self.step_scale, 1.0)

    def _record(self, path: Path, station: Station, target: float, stop_at_target: bool) -> bool:
        """Add a state in equilibrium to the path, and say whether the path ends there."""
        self.effort.steps += 1
        self.effort.largest_error = max(self.effort.largest_error, station.error)
        path.curve.append((station.displacement, station.load / self.total))
        if path.at_target is None and station.load >= target * self.total:
            path.before_target, path.at_target = path.last, station
        if station.load > path.peak.load:
            path.before_peak, path.peak = path.last, station
        path.last = station
        if stop_at_target and path.at_target:
            return True
        if path.peak.load <= 0:
            path.has_failed, path.ending = True, "The member carries no further load."
            return True
        share = station.load / path.peak.load
        # Cracking alone may lower the load for a while, until the steel takes it up again.
        is_final = is_spent(self.structure, station.state) or station.displacement > 20 * path.peak.displacement
        if share < FAILURE_DROP and is_final:
            path.has_failed = True
            path.ending = f"The load fell to {max(share, 0):.0%} of its peak, in equilibrium."
        elif np.abs(station.outcome.points[..., :3]).max() > 5.0:
            path.ending = "The strains grew beyond all meaning before the load fell."
        return bool(path.ending)

    def exactly_at_target(self, path: Path) -> Station:
        """The state under the whole forces, between the two stations of `path` that enclose it."""
        low, high = path.before_target, path.at_target
        assert low is not None and high is not None
        share = (self.total - low.load) / (high.load - low.load)
        guess = low.state.displacements + share * (high.state.displacements - low.state.displacements)
        scale = self.total, low.displacement + share * (high.displacement - low.displacement)
        return under_forces(self.structure, low, guess, self.held + self.forces, scale, self.effort)
