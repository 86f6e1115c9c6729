"""States on the load path, and single steps from one to the next."""

import math
from dataclasses import dataclass

import numpy as np

from rcverify.engine.solvers.membrane import layout as at
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.layout import Floats, Limits, Outcome, State, Structure

FORCE_TOLERANCE = 0.01
"""Norm of the unbalanced forces over the largest load so far."""
ENERGY_TOLERANCE = 3e-5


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


def unloaded(structure: Structure) -> Station:
    shape, unknowns = structure.cells.volumes.shape, 2 * len(structure.skyline.first)
    gauges = len(structure.gauges.steel)
    state = State(np.zeros(unknowns), np.zeros((*shape, at.HISTORY_SIZE)), np.zeros(gauges))
    return Station(state, Outcome(np.zeros(unknowns), np.zeros((*shape, at.OUTCOME_SIZE)), np.zeros((gauges, 3))))


def between(low: Station, high: Station, share: float) -> tuple[Floats, float]:
    """Nodal displacements, and the controlled one, on the line through two stations."""
    moved = low.state.displacements + share * (high.state.displacements - low.state.displacements)
    return moved, low.displacement + share * (high.displacement - low.displacement)


def limits_for(load: float, displacement: float, iterations: int, abandoned_load: float = -math.inf) -> Limits:
    """`load` and `displacement` are about those of the state that is sought."""
    energy = ENERGY_TOLERANCE * load * displacement
    return Limits(float(FORCE_TOLERANCE * load), float(energy), iterations, float(0.7 * load), float(abandoned_load))


def iterate(
    structure: Structure,
    past: Station,
    guess: Floats,
    forces: tuple[Floats, Floats],
    control: float,
    limits: Limits,
    effort: Effort,
) -> Station:
    """`forces` are the held ones and the pattern whose work is kept at `control`."""
    trial = State(guess, past.state.history.copy(), np.empty_like(past.state.extremes))
    outcome = Outcome._make(map(np.empty_like, past.outcome))
    load, error, iterations = equilibrate(structure, past.state, trial, outcome, *forces, float(control), limits)
    effort.iterations += iterations
    return Station(trial, outcome, load=load, error=error)


def under_forces(
    structure: Structure, past: Station, guess: Floats, forces: Floats, scale: tuple[float, float], effort: Effort
) -> Station:
    """The state that carries exactly `forces`. `scale` is a load and a displacement typical of it."""
    limits = limits_for(*scale, 400)._replace(collapsed_load=-math.inf)
    return iterate(structure, past, guess, (forces, forces), math.nan, limits, effort)


def crushing(structure: Structure, station: Station) -> float:
    """The largest compressive strain so far, over that at the concrete's strength."""
    return float(station.state.history[..., at.CRUSHED : at.CRUSHED_ACROSS + 1].max()) / structure.concrete.peak_strain


def is_spent(structure: Structure, station: Station, margin: float = 1.0) -> bool:
    """Has some concrete been crushed or some steel ruptured, or reached the share `margin` of the strain for that?"""
    return bool(
        crushing(structure, station) > 2 * margin
        or (station.state.extremes > margin * structure.gauges.steel[:, at.EPS_U]).any()
        or (station.state.history[..., at.WEB_X :] > margin * structure.cells.web[:, None, :, at.EPS_U]).any()
    )


def steel_strain(structure: Structure, station: Station) -> float:
    """The largest in the bars or, where there are none, in the web steel."""
    steel = structure.gauges.steel
    if (is_bar := steel[:, at.EPS_U] < 1).any():
        return float((station.outcome.gauges[:, 0] - steel[:, at.PRESTRAIN])[is_bar].max())
    return float((station.outcome.points[..., :2] * (structure.cells.web[:, None, :, at.AMOUNT] > 0)).max())
