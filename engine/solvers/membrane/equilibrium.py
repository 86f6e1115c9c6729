"""One step to equilibrium: quasi-Newton (L-BFGS) iterations on a factorised iteration matrix, with a line search.

Each iteration lowers the energy, so the search ends in a stable state, and passes over a snap-back to the branch below.
"""

import math

import numpy as np

from rcverify.engine.compiled import compiled
from rcverify.engine.solvers.membrane.assembly import add_spring_stiffness, set_cell_stiffness
from rcverify.engine.solvers.membrane.forces import add_spring_forces, set_cell_forces
from rcverify.engine.solvers.membrane.layout import Floats, Limits, Response, State, Structure
from rcverify.engine.solvers.membrane.skyline import factorise, substitute

PAIRS_KEPT = 8
ITERATIONS_PER_MATRIX = 8
SLOPE_LEFT = 0.9
"""The line search ends when no more than this share of the energy's slope remains."""


@compiled
def _dot(first: Floats, second: Floats) -> float:
    """Four running sums, so that no addition waits for the one before."""
    a = b = c = d = 0.0
    for quarter in range(len(first) // 4):
        i = 4 * quarter
        a += first[i] * second[i]
        b += first[i + 1] * second[i + 1]
        c += first[i + 2] * second[i + 2]
        d += first[i + 3] * second[i + 3]
    for i in range(len(first) // 4 * 4, len(first)):
        a += first[i] * second[i]
    return (a + b) + (c + d)


@compiled
def _add(target: Floats, factor: float, source: Floats) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@compiled
def _set(target: Floats, factor: float, source: Floats) -> None:
    for i in range(len(target)):
        target[i] = factor * source[i]


@compiled
def _evaluate(structure: Structure, past: State, trial: State, response: Response) -> None:
    set_cell_forces(structure.concrete, structure.cells, past, trial, response)
    add_spring_forces(structure.springs, past, trial, response)


@compiled
def equilibrate(
    structure: Structure,
    past: State,
    trial: State,
    response: Response,
    held: Floats,
    pattern: Floats,
    control: float,
    limits: Limits,
) -> tuple[float, float, int]:
    """Iterate `trial` from its displacements. Returns the load factor, the error and the iterations used.

    The work of `pattern` is kept at `control` and its load factor is found; if `control` is NaN, only `held` acts.
    An error up to 1 meets the limits on the unbalanced forces.
    """
    matrix, u, forces = structure.skyline, trial.displacements, response.forces
    size = len(u)
    residual, direction, compliance, before = np.empty(size), np.empty(size), np.zeros(size), np.empty(size)
    moves, changes = np.empty((PAIRS_KEPT, size)), np.empty((PAIRS_KEPT, size))
    curvatures, shares = np.empty(PAIRS_KEPT), np.empty(PAIRS_KEPT)
    is_controlled = not math.isnan(control)
    factor, flexibility, error = 0.0, 1.0, math.inf
    pairs, iterations, next_matrix = 0, 1, 0
    _evaluate(structure, past, trial, response)
    while True:
        if iterations >= next_matrix:
            next_matrix = iterations + ITERATIONS_PER_MATRIX
            set_cell_stiffness(structure.cells, past, response, structure.concrete.modulus, matrix)
            add_spring_stiffness(structure.springs, response.springs, matrix)
            factorise(matrix)
            if is_controlled:
                _set(compliance, 1.0, pattern)
                substitute(matrix, compliance)
                flexibility = _dot(compliance, pattern)
                gap = control - _dot(pattern, u)
                if abs(gap) > 1e-9 * abs(control):
                    _add(u, gap / flexibility, compliance)
                    _evaluate(structure, past, trial, response)
        _set(residual, 1.0, held)
        _add(residual, -1.0, forces)
        factor = -_dot(compliance, residual) / flexibility
        _add(residual, factor, pattern)

        _set(direction, 1.0, residual)
        oldest = max(0, pairs - PAIRS_KEPT)
        for pair in range(pairs - 1, oldest - 1, -1):
            k = pair % PAIRS_KEPT
            shares[k] = _dot(moves[k], direction) / curvatures[k]
            _add(direction, -shares[k], changes[k])
        substitute(matrix, direction)
        _add(direction, -_dot(pattern, direction) / flexibility, compliance)
        for pair in range(oldest, pairs):
            k = pair % PAIRS_KEPT
            _add(direction, shares[k] - _dot(changes[k], direction) / curvatures[k], moves[k])
        slope = _dot(direction, residual)
        error = math.sqrt(_dot(residual, residual)) / limits.force
        if factor > limits.collapsed_load:
            error = max(error, math.sqrt(abs(slope) / limits.energy))
        if math.isnan(slope) or math.isnan(error):
            return math.nan, math.inf, iterations
        if error <= 1.0 or iterations >= limits.iterations or (iterations > 8 and factor < limits.abandoned_load):
            return factor, error, iterations

        _set(before, 1.0, forces)
        length, taken, curvature = 1.0, 0.0, 0.0
        short, short_left, long, long_left = 0.0, 1.0, 0.0, 0.0
        for _ in range(5):
            _add(u, length - taken, direction)
            taken = length
            _evaluate(structure, past, trial, response)
            iterations += 1
            curvature = _dot(direction, forces) - _dot(direction, before)
            left = 1.0 - curvature / slope
            if abs(left) <= SLOPE_LEFT or (left > 0.0 and length >= 4.0):
                break
            if left > 0.0:
                short, short_left = length, left
            else:
                long, long_left = length, left
            if long == 0.0:
                length *= 2.0
            else:
                length = short + (long - short) * max(0.1, short_left / (short_left - long_left))
        if curvature > 0.2 * slope:
            k = pairs % PAIRS_KEPT
            _set(moves[k], taken, direction)
            _set(changes[k], 1.0, forces)
            _add(changes[k], -1.0, before)
            curvatures[k] = taken * curvature
            pairs += 1
