"""States on the load path, and single steps from one to the next."""

import math
from dataclasses import dataclass

import numpy as np

from rcverify.engine.materials import steel
from rcverify.engine.materials.plane_concrete import law
from rcverify.engine.materials.plane_concrete.axes import Stiffness, Strain, Stress
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.layout import Floats, Limits, Response, SpringResponse, State, Structure
from rcverify.engine.solvers.records import zeros_of

FORCE_TOLERANCE = 0.01
"""Norm of the unbalanced forces over the largest load so far."""
ENERGY_TOLERANCE = 3e-5


@dataclass(frozen=True)
class Station:
    """A state on the path. `load` is the sum of the magnitudes of the growing nodal forces."""

    state: State
    response: Response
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
    points, springs = structure.cells.volumes.shape, len(structure.springs.volumes)
    unknowns = 2 * len(structure.skyline.first)
    memories = zeros_of(law.Memory, *points), zeros_of(steel.Memory, *points, 2), zeros_of(steel.Memory, springs)
    at_points = zeros_of(Strain, *points), zeros_of(Stress, *points), zeros_of(Stiffness, *points)
    response = Response(np.zeros(unknowns), *at_points, zeros_of(SpringResponse, springs))
    return Station(State(np.zeros(unknowns), *memories), response)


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
    trial = State(guess, past.state.concrete.copy(), past.state.web.copy(), np.empty_like(past.state.springs))
    response = Response._make(map(np.empty_like, past.response))
    load, error, iterations = equilibrate(structure, past.state, trial, response, *forces, float(control), limits)
    effort.iterations += iterations
    return Station(trial, response, load=load, error=error)


def under_forces(
    structure: Structure, past: Station, guess: Floats, forces: Floats, scale: tuple[float, float], effort: Effort
) -> Station:
    """The state that carries exactly `forces`. `scale` is a load and a displacement typical of it."""
    limits = limits_for(*scale, 400)._replace(collapsed_load=-math.inf)
    return iterate(structure, past, guess, (forces, forces), math.nan, limits, effort)


def crushing(structure: Structure, station: Station) -> float:
    """The largest compressive strain so far, over that at the concrete's strength."""
    memory = station.state.of_concrete
    return abs(float(min(memory.least_along.min(), memory.least_across.min()))) / structure.concrete.peak_strain


def is_spent(structure: Structure, station: Station, margin: float = 1.0) -> bool:
    """Has some concrete been crushed or some steel ruptured, or reached the share `margin` of the strain for that?"""
    return bool(
        crushing(structure, station) > 2 * margin
        or (station.state.of_springs.extreme > margin * structure.springs.of_steel.eps_u).any()
        or (station.state.of_web.extreme > margin * structure.cells.of_web_steel.eps_u[:, None]).any()
    )


def steel_strain(structure: Structure, station: Station) -> float:
    """The largest in the bars or, where there are none, in the web steel."""
    if (is_bar := structure.springs.of_steel.eps_u < 1).any():
        return float((station.response.of_springs.strain - structure.springs.prestrains)[is_bar].max())
    return float((station.response.strains[..., :2] * (structure.cells.web_ratios[:, None] > 0)).max())
