"""Out-of-balance forces of the chain, its tangent stiffness, and whether that is stable.

The scaled loads act through a stiff spring, as in a testing machine, so the stiffness is K + k g g', where g is
the gradient of the displacement on which they work. Axial strains are condensed out; the rest has five diagonals.
"""

from typing import NamedTuple

import numpy as np

from rcverify.engine.compiled import compiled
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.layout import Chain, Floats, SectionResponse, State
from rcverify.engine.solvers.records import read


class Vector(NamedTuple):
    """Forces that work on the axial strains and on the unknowns, or changes of those."""

    axial: Floats
    lateral: Floats


class Tangent(NamedTuple):
    """The factors L D L' of the stiffness."""

    axial: Floats
    """[station] The pivot of its axial strain."""
    coupling: Floats
    """[station] The axial strain lost per unit of kink, at constant force."""
    band: Floats
    """[unknown, 3] D, and the two entries of L below it."""
    gradient: Vector
    flexibility: Vector
    """The inverse of K times the gradient."""


@compiled
def new_vector(stations: int) -> Vector:
    return Vector(np.zeros(stations), np.zeros(stations + 2))


@compiled
def dot(first: Vector, second: Vector) -> float:
    total = 0.0
    for i in range(len(first.axial)):
        total += first.axial[i] * second.axial[i]
    for i in range(len(first.lateral)):
        total += first.lateral[i] * second.lateral[i]
    return total


@compiled
def kink_at(kink: Floats, unknowns: Floats, i: int) -> float:
    return float(kink[i, 0] * unknowns[i] + kink[i, 1] * unknowns[i + 1] + kink[i, 2] * unknowns[i + 2])


@compiled
def load_vector(chain: Chain, lengths: Floats, state: State, held: float, scaled: float, out: Vector) -> None:
    """The loads on the deflected chain."""
    force, moment, kink, x, unknowns = chain.force, chain.moment, chain.kink, chain.x, state.unknowns
    axial, lateral = out
    lateral[:] = 0.0
    below = 0.0
    for i in range(len(x)):
        here = held * force[at.HELD, i] + scaled * force[at.SCALED, i]
        axial[i] = lengths[i] * here
        for a in range(3):
            lateral[i + a] += kink[i, a] * (held * moment[at.HELD, i] + scaled * moment[at.SCALED, i])
        if i > 0:
            push = 0.5 * (below + here) * (unknowns[i + 1] - unknowns[i]) / (x[i] - x[i - 1])
            lateral[i + 1] += push
            lateral[i] -= push
        below = here
    for i in range(len(lateral)):
        lateral[i] *= chain.free[i]


@compiled
def subtract_resistance(chain: Chain, lengths: Floats, response: Floats, out: Vector) -> None:
    kink, free = chain.kink, chain.free
    axial, lateral = out
    for i in range(len(lengths)):
        section = read(SectionResponse, response, (i,))
        axial[i] -= lengths[i] * section.force
        for a in range(3):
            lateral[i + a] -= free[i + a] * kink[i, a] * section.moment


@compiled
def factorise(
    chain: Chain, lengths: Floats, response: Floats, added: tuple[float, float], held: float, scaled: float, to: Tangent
) -> int:
    """Factorise K, with `added` axial and bending stiffness in every section. Returns its negative eigenvalues."""
    band, kink, free, force, x = to.band, chain.kink, chain.free, chain.force, chain.x
    band[:] = 0.0
    negative = 0
    below = 0.0
    for i in range(len(lengths)):
        section = read(SectionResponse, response, (i,))
        axial = section.axial + added[0]
        negative += axial < 0.0
        ratio = section.coupling / axial
        to.axial[i] = axial * lengths[i]
        to.coupling[i] = ratio / lengths[i]
        bending = (section.bending + added[1] - ratio * section.coupling) / lengths[i]
        for a in range(3):
            for b in range(a, 3):
                band[i + a, b - a] += bending * kink[i, a] * kink[i, b] * free[i + a] * free[i + b]
        here = held * force[at.HELD, i] + scaled * force[at.SCALED, i]
        if i > 0:
            geometric = 0.5 * (below + here) / (x[i] - x[i - 1])
            band[i, 0] -= geometric * free[i]
            band[i + 1, 0] -= geometric * free[i + 1]
            band[i, 1] += geometric * free[i] * free[i + 1]
        below = here
    size = len(free)
    for i in range(size):
        if free[i] == 0.0:
            band[i, 0] = 1.0
        negative += band[i, 0] < 0.0
        first, second = band[i, 1] / band[i, 0], band[i, 2] / band[i, 0]
        if i + 1 < size:
            band[i + 1, 0] -= first * band[i, 1]
            band[i + 1, 1] -= first * band[i, 2]
        if i + 2 < size:
            band[i + 2, 0] -= second * band[i, 2]
        band[i, 1], band[i, 2] = first, second
    return negative


@compiled
def back_substitute(chain: Chain, tangent: Tangent, forces: Vector, out: Vector) -> None:
    """Solve with K alone."""
    band, kink, coupling = tangent.band, chain.kink, tangent.coupling
    axial, lateral = out
    size = len(lateral)
    for i in range(size):
        lateral[i] = forces.lateral[i]
    for i in range(size - 2):
        for a in range(3):
            lateral[i + a] -= chain.free[i + a] * kink[i, a] * coupling[i] * forces.axial[i]
    for i in range(size - 1):
        lateral[i + 1] -= band[i, 1] * lateral[i]
        if i + 2 < size:
            lateral[i + 2] -= band[i, 2] * lateral[i]
    for i in range(size - 1, -1, -1):
        lateral[i] /= band[i, 0]
        if i + 1 < size:
            lateral[i] -= band[i, 1] * lateral[i + 1]
        if i + 2 < size:
            lateral[i] -= band[i, 2] * lateral[i + 2]
    for i in range(size - 2):
        axial[i] = forces.axial[i] / tangent.axial[i] - coupling[i] * kink_at(kink, lateral, i)


@compiled
def solve_with_spring(chain: Chain, tangent: Tangent, spring: float, forces: Vector, out: Vector) -> None:
    """Solve with K + k g g', by the formula of Sherman and Morrison."""
    back_substitute(chain, tangent, forces, out)
    flexibility = tangent.flexibility
    share = spring * dot(tangent.gradient, out) / (1.0 + spring * dot(tangent.gradient, flexibility))
    for i in range(len(out.axial)):
        out.axial[i] -= share * flexibility.axial[i]
    for i in range(len(out.lateral)):
        out.lateral[i] -= share * flexibility.lateral[i]
