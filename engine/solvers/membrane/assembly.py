"""Internal forces and the iteration matrix of the whole mesh."""

import numpy as np

from rcverify.engine.compiled import compiled
from rcverify.engine.materials.steel_law import steel_stress
from rcverify.engine.solvers.membrane import layout as at
from rcverify.engine.solvers.membrane.cracks import concrete_stress, crack_axes
from rcverify.engine.solvers.membrane.layout import (
    Axis,
    Cells,
    Concrete,
    Gauges,
    Memory,
    Outcome,
    Skyline,
    State,
    Traits,
)
from rcverify.engine.solvers.membrane.skyline import unsigned

YIELDED_MODULUS = 0.1
"""Share of the secant modulus with which steel is iterated while it yields."""
LEAST_MODULUS, LEAST_SHEAR_MODULUS = 1e-4, 2e-3
"""Shares of the concrete's modulus that keep loose pieces from flying off in an iteration. They carry no stress."""


@compiled
def _steel(strain: float, extreme: float, fy: float, fu: float, eps_u: float, modulus: float) -> tuple[float, float]:
    """Stress, and the modulus to iterate with."""
    stress = steel_stress(strain, extreme, fy, fu, eps_u, modulus)
    if abs(strain) * modulus <= fy or (abs(strain) < abs(extreme) and extreme <= eps_u):
        return stress, modulus
    hardening = (fu - fy) / eps_u if strain < eps_u else 1e-5 * modulus
    return stress, max(hardening, YIELDED_MODULUS * stress / strain)


@compiled
def evaluate_cells(concrete: Concrete, cells: Cells, past: State, trial: State, outcome: Outcome) -> None:
    """The forces of concrete and web steel at the trial displacements; fills the trial history."""
    corners, nodes, gradients, volumes, metric, elastic, traits, web, ties = cells
    u, old, new = trial.displacements, past.history, trial.history
    forces, points = outcome.forces, outcome.points
    count = len(corners)
    moved, pushed = np.empty((2, count)), np.empty((2, count))
    forces[:] = 0.0
    for e in range(len(nodes)):
        own = Traits(traits[e, 0], traits[e, 1], traits[e, 2])
        for n in range(count):
            moved[0, n], moved[1, n] = u[unsigned(2 * nodes[e, n])], u[unsigned(2 * nodes[e, n] + 1)]
            pushed[0, n] = pushed[1, n] = 0.0
        for g in range(volumes.shape[1]):
            ex = ey = gxy = 0.0
            for n in range(count):
                ex += gradients[e, g, 0, n] * moved[0, n]
                ey += gradients[e, g, 1, n] * moved[1, n]
                gxy += gradients[e, g, 1, n] * moved[0, n] + gradients[e, g, 0, n] * moved[1, n]
            if elastic[e] > 0.0:
                cos, sin, moduli = 1.0, 0.0, (elastic[e], elastic[e], 0.5 * elastic[e])
                sx, sy, txy = elastic[e] * ex, elastic[e] * ey, 0.5 * elastic[e] * gxy
            else:
                memory = Memory(old[e, g, 0], old[e, g, 1], old[e, g, 2], old[e, g, 3], old[e, g, 4], old[e, g, 5])
                cos, sin = crack_axes(concrete, memory, ex, ey, gxy)
                mean, half = 0.5 * (ex + ey), 0.5 * (ex - ey)
                radius = half * cos + 0.5 * gxy * sin
                skew = metric[e, 1] * cos + metric[e, 2] * sin
                reserve = reserve_along = clamping = 0.0
                for t in range(ties.shape[1]):
                    if ties[e, t, at.TIE_STRENGTH] > 0.0:
                        tie_cos, tie_sin = ties[e, t, at.TIE_COS], ties[e, t, at.TIE_SIN]
                        stretch = max(0.0, mean + half * tie_cos + 0.5 * gxy * tie_sin)
                        left = max(0.0, ties[e, t, at.TIE_STRENGTH] - ties[e, t, at.TIE_STIFFNESS] * stretch)
                        facing = 0.5 + 0.5 * (cos * tie_cos + sin * tie_sin)
                        reserve += left * facing
                        reserve_along += left * (1.0 - facing)
                        clamping += left * (0.5 + 0.5 * (memory.crack_cos * tie_cos + memory.crack_sin * tie_sin))
                across = Axis(mean + radius, metric[e, 0] + skew, reserve)
                along = Axis(mean - radius, metric[e, 0] - skew, reserve_along)
                stress, moduli, memory = concrete_stress(
                    concrete, own, memory, (cos, sin), across, along, gxy * cos - 2.0 * half * sin, clamping
                )
                new[e, g, 0], new[e, g, 1], new[e, g, 2], new[e, g, 3], new[e, g, 4], new[e, g, 5] = memory
                pressure, deviator = 0.5 * (stress[0] + stress[1]), 0.5 * (stress[0] - stress[1])
                difference = deviator * cos - stress[2] * sin
                sx, sy, txy = pressure + difference, pressure - difference, deviator * sin + stress[2] * cos
            points[e, g, at.EX], points[e, g, at.EY], points[e, g, at.GXY] = ex, ey, gxy
            points[e, g, at.SX], points[e, g, at.SY], points[e, g, at.TXY] = sx, sy, txy
            points[e, g, at.E1], points[e, g, at.E2], points[e, g, at.G12] = moduli
            points[e, g, at.COS], points[e, g, at.SIN] = cos, sin
            for axis in range(2):
                if web[e, axis, at.AMOUNT] > 0.0:
                    stretch, extreme = ey if axis else ex, old[e, g, at.WEB_X + axis]
                    fy, fu, eps_u = web[e, axis, at.FY], web[e, axis, at.FU], web[e, axis, at.EPS_U]
                    smeared = steel_stress(stretch, extreme, fy, fu, eps_u, web[e, axis, at.ES])
                    new[e, g, at.WEB_X + axis] = stretch if abs(stretch) > abs(extreme) else extreme
                    if axis:
                        sy += web[e, axis, at.AMOUNT] * smeared
                    else:
                        sx += web[e, axis, at.AMOUNT] * smeared
            sx, sy, txy = sx * volumes[e, g], sy * volumes[e, g], txy * volumes[e, g]
            for n in range(count):
                pushed[0, n] += gradients[e, g, 0, n] * sx + gradients[e, g, 1, n] * txy
                pushed[1, n] += gradients[e, g, 1, n] * sy + gradients[e, g, 0, n] * txy
        for n in range(count):
            forces[unsigned(2 * nodes[e, n])] += pushed[0, n]
            forces[unsigned(2 * nodes[e, n] + 1)] += pushed[1, n]


@compiled
def evaluate_gauges(gauges: Gauges, past: State, trial: State, outcome: Outcome) -> None:
    """Add the forces of bars, tendons and supports."""
    starts, unknowns, weights, steel = gauges
    u, forces, found = trial.displacements, outcome.forces, outcome.gauges
    old, new = past.extremes, trial.extremes
    for i in range(len(steel)):
        strain = steel[i, at.PRESTRAIN]
        for k in range(starts[i], starts[i + 1]):
            strain += weights[k] * u[unknowns[k]]
        stress, modulus = _steel(strain, old[i], steel[i, at.FY], steel[i, at.FU], steel[i, at.EPS_U], steel[i, at.ES])
        new[i] = strain if abs(strain) > abs(old[i]) else old[i]
        found[i, 0], found[i, 1], found[i, 2] = strain, stress, modulus
        for k in range(starts[i], starts[i + 1]):
            forces[unknowns[k]] += weights[k] * stress * steel[i, at.AMOUNT]


@compiled
def assemble(cells: Cells, gauges: Gauges, past: State, outcome: Outcome, modulus: float, matrix: Skyline) -> None:
    """The iteration matrix: positive definite, and between the tangent and the secant stiffness."""
    corners, nodes, gradients, volumes, _, _, _, web, _ = cells
    points, history, offsets, values = outcome.points, past.history, matrix.offsets, matrix.values
    count = len(corners)
    least, least_shear = LEAST_MODULUS * modulus, LEAST_SHEAR_MODULUS * modulus
    block = np.empty((4, count, count))
    values[:] = 0.0
    for e in range(len(nodes)):
        block[:] = 0.0
        for g in range(volumes.shape[1]):
            cos, sin, volume = points[e, g, at.COS], points[e, g, at.SIN], volumes[e, g]
            across, along = max(points[e, g, at.E1], least), max(points[e, g, at.E2], least)
            shear = max(points[e, g, at.G12], least_shear)
            cc, ss, cs = 0.5 + 0.5 * cos, 0.5 - 0.5 * cos, 0.5 * sin
            d11 = across * cc * cc + along * ss * ss + shear * sin * sin
            d22 = across * ss * ss + along * cc * cc + shear * sin * sin
            d12 = ((across + along) * cc * ss - shear * sin * sin) * volume
            d13 = ((across * cc - along * ss) * cs - shear * sin * cos) * volume
            d23 = ((across * ss - along * cc) * cs + shear * sin * cos) * volume
            d33 = ((across + along) * cs * cs + shear * cos * cos) * volume
            for axis in range(2):
                if web[e, axis, at.AMOUNT] > 0.0:
                    stretch, extreme = points[e, g, at.EX + axis], history[e, g, at.WEB_X + axis]
                    fy, fu, eps_u = web[e, axis, at.FY], web[e, axis, at.FU], web[e, axis, at.EPS_U]
                    smeared = web[e, axis, at.AMOUNT] * _steel(stretch, extreme, fy, fu, eps_u, web[e, axis, at.ES])[1]
                    if axis:
                        d22 += smeared
                    else:
                        d11 += smeared
            d11, d22 = d11 * volume, d22 * volume
            for a in range(count):
                ax, ay = gradients[e, g, 0, a], gradients[e, g, 1, a]
                x1, x2, x3 = ax * d11 + ay * d13, ax * d12 + ay * d23, ax * d13 + ay * d33
                y1, y2, y3 = ay * d12 + ax * d13, ay * d22 + ax * d23, ay * d23 + ax * d33
                for b in range(count):
                    bx, by = gradients[e, g, 0, b], gradients[e, g, 1, b]
                    block[0, a, b] += x1 * bx + x3 * by
                    block[1, a, b] += x2 * by + x3 * bx
                    block[2, a, b] += y1 * bx + y3 * by
                    block[3, a, b] += y2 * by + y3 * bx
        for a in range(count):
            for b in range(count):
                if nodes[e, b] <= nodes[e, a]:
                    place = unsigned(offsets[nodes[e, a]] + 2 * nodes[e, b])
                    values[0, place] += block[0, a, b]
                    values[0, place + unsigned(1)] += block[1, a, b]
                    values[1, place] += block[2, a, b]
                    values[1, place + unsigned(1)] += block[3, a, b]
    starts, unknowns, weights, steel = gauges
    found = outcome.gauges
    for i in range(len(steel)):
        for k in range(starts[i], starts[i + 1]):
            row, stiffness = unknowns[k], weights[k] * found[i, 2] * steel[i, at.AMOUNT]
            for m in range(starts[i], starts[i + 1]):
                if unknowns[m] <= row:
                    values[row % 2, offsets[row // 2] + unknowns[m]] += stiffness * weights[m]
