"""Out-of-balance forces of the chain, its tangent stiffness, and whether that is stable.

The scaled loads act through a stiff spring, as in a testing machine, so the stiffness is K + k g g', where g is
the gradient of the displacement on which they work. Axial strains are condensed out; the rest is a narrow band.
"""

from typing import NamedTuple

import numpy as np

from rcverify.engine.compiled import compiled, in_place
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
    """[station and plane] The axial strain lost per unit of kink, at constant force."""
    band: Floats
    """[unknown, three for each plane] D, and the entries of L below it."""
    gradient: Vector
    flexibility: Vector
    """The inverse of K times the gradient."""


@compiled
def new_vector(chain: Chain) -> Vector:
    return Vector(np.zeros(len(chain.x)), np.zeros(len(chain.free)))


@in_place
def dot(first: Vector, second: Vector) -> float:
    total = 0.0
    for i in range(len(first.axial)):
        total += first.axial[i] * second.axial[i]
    for i in range(len(first.lateral)):
        total += first.lateral[i] * second.lateral[i]
    return total


@in_place
def kink_at(kink: Floats, unknowns: Floats, i: int, first: int, planes: int) -> float:
    """Of station i, in the plane whose unknowns begin there with `first`."""
    middle, last = first + planes, first + 2 * planes
    return float(kink[i, 0] * unknowns[first] + kink[i, 1] * unknowns[middle] + kink[i, 2] * unknowns[last])


@in_place
def load_vector(chain: Chain, lengths: Floats, state: State, held: float, scaled: float, out: Vector) -> None:
    """The loads on the deflected chain."""
    force, moment, kink, x, unknowns = chain.force, chain.moment, chain.kink, chain.x, state.unknowns
    (axial, lateral), planes = out, len(chain.sway)
    lateral[:] = 0.0
    for p in range(planes):
        below, sway = 0.0, chain.sway[p]
        for i in range(len(x)):
            here, own = held * force[at.HELD, i] + scaled * force[at.SCALED, i], i * planes + p
            axial[i] = lengths[i] * here
            bending = held * moment[at.HELD, own] + scaled * moment[at.SCALED, own]
            for a in range(3):
                lateral[own + a * planes] += kink[i, a] * bending
            if i > 0:
                push = 0.5 * sway * (below + here) * (unknowns[own + planes] - unknowns[own]) / (x[i] - x[i - 1])
                lateral[own + planes] += push
                lateral[own] -= push
            below = here
    for i in range(len(lateral)):
        lateral[i] *= chain.free[i]


@in_place
def subtract_resistance(chain: Chain, lengths: Floats, response: Floats, out: Vector) -> None:
    kink, free, planes = chain.kink, chain.free, len(chain.sway)
    axial, lateral = out
    for i in range(len(lengths)):
        section = read(SectionResponse, response, (i,))
        axial[i] -= lengths[i] * section.force
        for p in range(planes):
            for a in range(3):
                row = (i + a) * planes + p
                lateral[row] -= free[row] * kink[i, a] * (section.moment_z if p else section.moment)


@in_place
def _eliminate(band: Floats, free: Floats) -> int:
    """Turn the band into its factors. Returns the number of negative pivots."""
    (size, width), negative = band.shape, 0
    for i in range(size):
        if free[i] == 0.0:
            band[i, 0] = 1.0
        negative += band[i, 0] < 0.0
        for k in range(1, min(width, size - i)):
            ratio = band[i, k] / band[i, 0]
            for m in range(k, width):
                band[i + k, m - k] -= ratio * band[i, m]
            band[i, k] = ratio
    return negative


@in_place
def factorise(
    chain: Chain,
    lengths: Floats,
    response: Floats,
    added: tuple[float, float, float],
    held: float,
    scaled: float,
    to: Tangent,
) -> int:
    """Factorise K, with `added` axial and bending stiffnesses in every section. Returns its negative eigenvalues."""
    band, kink, free, force, x, planes = to.band, chain.kink, chain.free, chain.force, chain.x, len(chain.sway)
    band[:] = 0.0
    negative = 0
    below = 0.0
    for i in range(len(lengths)):
        section = read(SectionResponse, response, (i,))
        axial, here = section.axial + added[0], held * force[at.HELD, i] + scaled * force[at.SCALED, i]
        negative += axial < 0.0
        to.axial[i] = axial * lengths[i]
        for p in range(planes):
            own, ratio = i * planes + p, (section.coupling_z if p else section.coupling) / axial
            to.coupling[own] = ratio / lengths[i]
            for q in range(planes):
                direct = section.bending_z + added[2] if p else section.bending + added[1]
                bending = direct if p == q else section.between_planes
                bending = (bending - ratio * (section.coupling_z if q else section.coupling)) / lengths[i]
                for a in range(3):
                    for b in range(a + (q < p), 3):
                        row, column = own + a * planes, (i + b) * planes + q
                        band[row, column - row] += bending * kink[i, a] * kink[i, b] * free[row] * free[column]
            if i > 0:
                geometric = 0.5 * chain.sway[p] * (below + here) / (x[i] - x[i - 1])
                band[own, 0] -= geometric * free[own]
                band[own + planes, 0] -= geometric * free[own + planes]
                band[own, planes] += geometric * free[own] * free[own + planes]
        below = here
    return negative + _eliminate(band, free)


@in_place
def back_substitute(chain: Chain, tangent: Tangent, forces: Vector, out: Vector) -> None:
    """Solve with K alone."""
    band, kink, coupling, planes = tangent.band, chain.kink, tangent.coupling, len(chain.sway)
    (axial, lateral), (size, width) = out, band.shape
    for i in range(size):
        lateral[i] = forces.lateral[i]
    for i in range(len(axial)):
        for own in range(i * planes, (i + 1) * planes):
            for a in range(3):
                row = own + a * planes
                lateral[row] -= chain.free[row] * kink[i, a] * coupling[own] * forces.axial[i]
    for i in range(size):
        for k in range(1, min(width, size - i)):
            lateral[i + k] -= band[i, k] * lateral[i]
    for i in range(size - 1, -1, -1):
        value = lateral[i] / band[i, 0]
        for k in range(1, min(width, size - i)):
            value -= band[i, k] * lateral[i + k]
        lateral[i] = value
    for i in range(len(axial)):
        axial[i] = forces.axial[i] / tangent.axial[i]
        for own in range(i * planes, (i + 1) * planes):
            axial[i] -= coupling[own] * kink_at(kink, lateral, i, own, planes)


@in_place
def solve_with_spring(chain: Chain, tangent: Tangent, spring: float, forces: Vector, out: Vector) -> None:
    """Solve with K + k g g', by the formula of Sherman and Morrison."""
    back_substitute(chain, tangent, forces, out)
    flexibility = tangent.flexibility
    share = spring * dot(tangent.gradient, out) / (1.0 + spring * dot(tangent.gradient, flexibility))
    for i in range(len(out.axial)):
        out.axial[i] -= share * flexibility.axial[i]
    for i in range(len(out.lateral)):
        out.lateral[i] -= share * flexibility.lateral[i]
