"""One step: from an accepted state to the nearest STABLE equilibrium, by going downhill in potential energy.

Newton's method alone is as content with a saddle as with a minimum, and would carry a straight column past its
buckling load. Here a state counts only if its stiffness is positive definite.
"""

from typing import NamedTuple

import numpy as np

from rcverify.engine.compiled import compiled, in_place
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.layout import Chain, Floats, History, SectionResponse, Sections, State
from rcverify.engine.solvers.fibre.section import curvatures, face_strain, respond, share_of_limit, virgin_history
from rcverify.engine.solvers.fibre.stiffness import (
    Tangent,
    Vector,
    back_substitute,
    dot,
    factorise,
    kink_at,
    load_vector,
    new_vector,
    solve_with_spring,
    subtract_resistance,
)
from rcverify.engine.solvers.records import read, write

STABLE, UNSTABLE, RAN_AWAY, GAVE_UP = range(4)
MOST_ITERATIONS = 120
_RESPONSE_FIELDS = len(SectionResponse._fields)
_LEAST_SHIFT = 1e-9
"""Of the elastic stiffness, always added, so that a fully plastic or fully cracked section is not singular."""
_RUNAWAY = 2.0
"""Of the limiting strain. A descent that gets this far has found nothing to stop it."""


class Drive(NamedTuple):
    """The loads of a step: the load factor is `factor`, plus `push`, less `spring` times the displacement gained."""

    held: float
    factor: float
    push: float
    spring: float
    reference: float
    """The force against which the residual is measured."""


class Work(NamedTuple):
    """Everything that changes during an analysis."""

    history: History
    accepted: State
    trial: State
    lengths: Floats
    response: Floats
    """[station] A `SectionResponse`."""
    elastic: tuple[float, float, float]
    """Axial and bending stiffnesses of the unloaded section."""
    tangent: Tangent
    residual: Vector
    change: Vector
    change_of_curvature: Floats


@compiled
def new_work(sections: Sections, chain: Chain) -> Work:
    n, planes, size = len(chain.x), len(chain.sway), len(chain.free)
    history, response = virgin_history(sections), np.zeros((n, _RESPONSE_FIELDS))
    accepted = State(np.zeros(n), np.zeros(n * planes), np.zeros(size))
    trial = State(np.zeros(n), np.zeros(n * planes), np.zeros(size))
    respond(sections, history, trial, response)
    unloaded = read(SectionResponse, response, (0,))
    elastic = (unloaded.axial, unloaded.bending, unloaded.bending_z)
    band = np.zeros((size, 3 * planes))
    tangent = Tangent(np.zeros(n), np.zeros(n * planes), band, new_vector(chain), new_vector(chain))
    lengths, residual, change = chain.length.copy(), new_vector(chain), new_vector(chain)
    return Work(history, accepted, trial, lengths, response, elastic, tangent, residual, change, np.zeros(n * planes))


@in_place
def copy_state(source: State, target: State) -> None:
    for i in range(len(source.strain)):
        target.strain[i] = source.strain[i]
    for i in range(len(source.curvature)):
        target.curvature[i] = source.curvature[i]
    for i in range(len(source.unknowns)):
        target.unknowns[i] = source.unknowns[i]


@in_place
def balance(chain: Chain, work: Work, drive: Drive) -> float:
    """Fill the residual and the gradient at the trial state. Returns the load factor."""
    trial, accepted, gradient, residual = work.trial, work.accepted, work.tangent.gradient, work.residual
    load_vector(chain, work.lengths, trial, 0.0, 1.0, gradient)
    load_vector(chain, work.lengths, accepted, 0.0, 1.0, residual)
    # The displacement is quadratic in the unknowns, so the mean of the two gradients gives its change exactly.
    gained = 0.0
    for i in range(len(trial.strain)):
        gained += gradient.axial[i] * (trial.strain[i] - accepted.strain[i])
    for i in range(len(trial.unknowns)):
        gained += 0.5 * (gradient.lateral[i] + residual.lateral[i]) * (trial.unknowns[i] - accepted.unknowns[i])
    factor = drive.factor + drive.push - drive.spring * gained
    load_vector(chain, work.lengths, trial, drive.held, factor, residual)
    subtract_resistance(chain, work.lengths, work.response, residual)
    return factor


@in_place
def residual_force(chain: Chain, work: Work) -> float:
    (axial, lateral), planes, total = work.residual, len(chain.sway), 0.0
    for i in range(len(lateral)):
        total += abs(lateral[i]) if planes <= i < len(lateral) - planes else abs(lateral[i]) / chain.x[-1]
    for i in range(len(axial)):
        total += abs(axial[i]) / (work.lengths[i] * len(axial))
    return float(total)


@in_place
def stable_tangent(chain: Chain, work: Work, drive: Drive, factor: float) -> bool:
    """Factorise the stiffness, adding elastic stiffness until it is stable. True if it needed none."""
    shift, tangent = _LEAST_SHIFT, work.tangent
    while shift < 1e9:
        added = (shift * work.elastic[0], shift * work.elastic[1], shift * work.elastic[2])
        negative = factorise(chain, work.lengths, work.response, added, drive.held, factor, tangent)
        if negative <= 1:
            back_substitute(chain, tangent, tangent.gradient, tangent.flexibility)
            # The spring can hold one unstable mode, if the loads work on it.
            if negative == 0 or 1.0 + drive.spring * dot(tangent.gradient, tangent.flexibility) < 0.0:
                break
        shift = max(3.0 * shift, 1e-5)
    return shift == _LEAST_SHIFT


@in_place
def strain_of_change(sections: Sections, chain: Chain, work: Work, change: Vector) -> float:
    """Fill in the curvatures of a change, and return the largest strain that it causes."""
    planes = len(chain.sway)
    for i in range(len(work.lengths)):
        for own in range(i * planes, (i + 1) * planes):
            work.change_of_curvature[own] = kink_at(chain.kink, change.lateral, i, own, planes) / work.lengths[i]
    return face_strain(sections, change.axial, work.change_of_curvature)


@compiled
def _buckling_mode(sections: Sections, chain: Chain, work: Work, spring: float) -> None:
    """Inverse iteration into `work.change`, from a start that has no symmetry."""
    n = len(work.lengths)
    forces, response = new_vector(chain), np.zeros((n, _RESPONSE_FIELDS))
    for i in range(n):
        work.change.axial[i] = 1.0 + 0.1 * np.cos(3.0 * i / n)
    for i in range(len(work.change_of_curvature)):
        work.change_of_curvature[i] = (2.0 - i / len(work.change_of_curvature)) / sections.depth
    for _ in range(12):
        size = face_strain(sections, work.change.axial, work.change_of_curvature)
        for i in range(n):
            force, bent = -work.elastic[0] * work.change.axial[i] / size, curvatures(work.change_of_curvature, n, i)
            moment, moment_z = -work.elastic[1] * bent[0] / size, -work.elastic[2] * bent[1] / size
            write(SectionResponse(force, moment, 0.0, 0.0, 0.0, moment_z, 0.0, 0.0, 0.0), response, (i,))
        forces.axial[:] = 0.0
        forces.lateral[:] = 0.0
        subtract_resistance(chain, work.lengths, response, forces)
        solve_with_spring(chain, work.tangent, spring, forces, work.change)
        strain_of_change(sections, chain, work, work.change)


@in_place
def _move(sections: Sections, chain: Chain, work: Work, drive: Drive, distance: float) -> float:
    trial, change = work.trial, work.change
    for i in range(len(trial.strain)):
        trial.strain[i] += distance * change.axial[i]
    for i in range(len(trial.curvature)):
        trial.curvature[i] += distance * work.change_of_curvature[i]
    for i in range(len(trial.unknowns)):
        trial.unknowns[i] += distance * change.lateral[i]
    respond(sections, work.history, trial, work.response)
    return balance(chain, work, drive)


@in_place
def _descend(sections: Sections, chain: Chain, work: Work, drive: Drive, first: float, furthest: float) -> float:
    """Move along `work.change` to near the lowest energy on that line. Returns the load factor there."""
    low, high, here = 0.0, np.inf, 0.0
    pull_low, pull_high = dot(work.residual, work.change), 0.0
    steepest = abs(pull_low)
    target, factor = min(first, furthest), 0.0
    for _ in range(20):
        factor = _move(sections, chain, work, drive, target - here)
        here, pull = target, dot(work.residual, work.change)
        steepest = max(steepest, pull)
        if abs(pull) <= 0.6 * steepest or (pull > 0.0 and here >= furthest):
            break
        if pull > 0.0:
            low, pull_low = here, pull
        else:
            high, pull_high = here, pull
        if high == np.inf:
            target = min(3.0 * here, furthest)
        else:
            target = low + (high - low) * min(max(pull_low / (pull_low - pull_high), 0.1), 0.9)
    return factor


@in_place
def find_equilibrium(
    sections: Sections, chain: Chain, work: Work, drive: Drive, may_branch: bool
) -> tuple[int, float, int]:
    """Start from `work.trial` and its response. Returns the outcome, the load factor and the iterations."""
    balance(chain, work, drive)
    factor = drive.factor  # Most of the push goes into the spring, so the first tangent leaves it out.
    for iteration in range(MOST_ITERATIONS):
        stable = stable_tangent(chain, work, drive, factor)
        balanced = iteration > 0 and residual_force(chain, work) <= at.TOLERANCE * drive.reference
        if balanced and stable:
            return STABLE, factor, iteration
        if not stable and not may_branch:
            return UNSTABLE, factor, iteration
        if balanced:
            _buckling_mode(sections, chain, work, drive.spring)
        else:
            solve_with_spring(chain, work.tangent, drive.spring, work.residual, work.change)
        size = strain_of_change(sections, chain, work, work.change)
        if not (0.0 < size < np.inf):
            return GAVE_UP, factor, iteration
        strain = face_strain(sections, work.trial.strain, work.trial.curvature)
        first = 0.01 * strain / size if balanced else 1.0
        factor = _descend(sections, chain, work, drive, first, max(0.5 * strain, 1e-3) / size)
        if share_of_limit(sections, work.trial) > _RUNAWAY:
            return RAN_AWAY, factor, iteration + 1
    return GAVE_UP, factor, MOST_ITERATIONS
