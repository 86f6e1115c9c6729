"""The iteration matrix K = sum B' D B dV: positive definite, and between the tangent and the secant stiffness."""

from typing import NamedTuple

import numpy as np

from rcverify.engine.compiled import compiled, inlined
from rcverify.engine.materials import steel
from rcverify.engine.materials.plane_concrete.axes import Stiffness
from rcverify.engine.solvers.membrane.layout import Cells, Floats, Response, Skyline, SpringResponse, Springs, State
from rcverify.engine.solvers.membrane.skyline import unsigned
from rcverify.engine.solvers.records import read

LEAST_MODULUS, LEAST_SHEAR_MODULUS = 1e-4, 2e-3
"""Shares of the concrete's modulus that keep loose pieces from flying off in an iteration. They carry no stress."""


class _Rigidity(NamedTuple):
    """The symmetric matrix D dV, for the strains in x (1), in y (2) and in shear (3)."""

    d11: float
    d22: float
    d33: float
    d12: float
    d13: float
    d23: float


@compiled
def _rigidity(concrete: Stiffness, modulus: float, web_x: float, web_y: float, volume: float) -> _Rigidity:
    """The concrete's moduli, turned out of the axes of its crack, and those of the web steel."""
    across, along = max(concrete.across, LEAST_MODULUS * modulus), max(concrete.along, LEAST_MODULUS * modulus)
    shear, cos, sin = max(concrete.shear, LEAST_SHEAR_MODULUS * modulus), concrete.cos, concrete.sin
    cc, ss, cs = 0.5 + 0.5 * cos, 0.5 - 0.5 * cos, 0.5 * sin
    return _Rigidity(
        (across * cc * cc + along * ss * ss + shear * sin * sin + web_x) * volume,
        (across * ss * ss + along * cc * cc + shear * sin * sin + web_y) * volume,
        ((across + along) * cs * cs + shear * cos * cos) * volume,
        ((across + along) * cc * ss - shear * sin * sin) * volume,
        ((across * cc - along * ss) * cs - shear * sin * cos) * volume,
        ((across * ss - along * cc) * cs + shear * sin * cos) * volume,
    )


@inlined
def _add_point(gradients: Floats, e: int, g: int, d: _Rigidity, block: Floats, count: int) -> None:
    """B' D B dV, as the parts xx, xy, yx and yy for each pair of nodes a and b."""
    for a in range(count):
        ax, ay = gradients[e, g, 0, a], gradients[e, g, 1, a]
        x1, x2, x3 = ax * d.d11 + ay * d.d13, ax * d.d12 + ay * d.d23, ax * d.d13 + ay * d.d33
        y1, y2, y3 = ay * d.d12 + ax * d.d13, ay * d.d22 + ax * d.d23, ay * d.d23 + ax * d.d33
        for b in range(count):
            bx, by = gradients[e, g, 0, b], gradients[e, g, 1, b]
            block[0, a, b] += x1 * bx + x3 * by
            block[1, a, b] += x2 * by + x3 * bx
            block[2, a, b] += y1 * bx + y3 * by
            block[3, a, b] += y2 * by + y3 * bx


@compiled
def set_cell_stiffness(cells: Cells, past: State, response: Response, modulus: float, matrix: Skyline) -> None:
    corners, nodes, gradients, volumes, _, _, _, web_ratios, web_steel, _ = cells
    strains, stiffnesses, old_web = response.strains, response.stiffness, past.web
    offsets, values, count = matrix.offsets, matrix.values, len(corners)
    block = np.empty((4, count, count))
    values[:] = 0.0
    for e in range(len(nodes)):
        block[:] = 0.0
        for g in range(volumes.shape[1]):
            web_x = web_y = 0.0
            for axis in range(2):
                if web_ratios[e, axis] > 0.0:
                    web, memory = read(steel.Steel, web_steel, (e, axis)), read(steel.Memory, old_web, (e, g, axis))
                    stress = steel.stress_at(web, memory, strains[e, g, axis])
                    smeared = web_ratios[e, axis] * steel.iteration_modulus(web, memory, strains[e, g, axis], stress)
                    web_x, web_y = (web_x, smeared) if axis else (smeared, web_y)
            rigidity = _rigidity(read(Stiffness, stiffnesses, (e, g)), modulus, web_x, web_y, volumes[e, g])
            _add_point(gradients, e, g, rigidity, block, count)
        for a in range(count):
            for b in range(count):
                if nodes[e, b] <= nodes[e, a]:
                    place = unsigned(offsets[nodes[e, a]] + 2 * nodes[e, b])
                    values[0, place] += block[0, a, b]
                    values[0, place + unsigned(1)] += block[1, a, b]
                    values[1, place] += block[2, a, b]
                    values[1, place + unsigned(1)] += block[3, a, b]


@compiled
def add_spring_stiffness(springs: Springs, found: Floats, matrix: Skyline) -> None:
    """`found` holds a `SpringResponse` by spring."""
    starts, unknowns, weights, _, volumes, _, _ = springs
    offsets, values = matrix.offsets, matrix.values
    for i in range(len(volumes)):
        modulus = read(SpringResponse, found, (i,)).modulus
        for k in range(starts[i], starts[i + 1]):
            row, stiffness = unknowns[k], weights[k] * modulus * volumes[i]
            for m in range(starts[i], starts[i + 1]):
                if unknowns[m] <= row:
                    values[row % 2, offsets[row // 2] + unknowns[m]] += stiffness * weights[m]
