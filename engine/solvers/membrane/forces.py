"""The internal forces at trial displacements u: the strain is B u, a law gives the stress, and f = sum B' stress dV."""

import numpy as np

from rcverify.engine.compiled import compiled, inlined
from rcverify.engine.materials import steel
from rcverify.engine.materials.bond import law as bond
from rcverify.engine.materials.plane_concrete import law, poisson, struts
from rcverify.engine.materials.plane_concrete.axes import Direction, Stiffness, Strain, Stress
from rcverify.engine.materials.plane_concrete.reserve import Reserve, with_tie
from rcverify.engine.solvers.membrane.layout import Cells, Floats, Response, SpringResponse, Springs, State, Tie
from rcverify.engine.solvers.membrane.skyline import unsigned
from rcverify.engine.solvers.records import read, write


@inlined
def _strain(gradients: Floats, e: int, g: int, moved: Floats, count: int) -> Strain:
    x = y = xy = 0.0
    for n in range(count):
        by_x, by_y = gradients[e, g, 0, n], gradients[e, g, 1, n]
        x += by_x * moved[0, n]
        y += by_y * moved[1, n]
        xy += by_y * moved[0, n] + by_x * moved[1, n]
    return Strain(x, y, xy)


@inlined
def _push(gradients: Floats, e: int, g: int, stress: Stress, volume: float, pushed: Floats, count: int) -> None:
    x, y, xy = stress.x * volume, stress.y * volume, stress.xy * volume
    for n in range(count):
        by_x, by_y = gradients[e, g, 0, n], gradients[e, g, 1, n]
        pushed[0, n] += by_x * x + by_y * xy
        pushed[1, n] += by_y * y + by_x * xy


@inlined
def _reserve(ties: Floats, e: int, strain: Strain, normal: Direction, memory: law.Memory) -> Reserve:
    """The sum of ratio (fy - stress) over the ties, each in its direction."""
    mean, half = 0.5 * (strain.x + strain.y), 0.5 * (strain.x - strain.y)
    reserve, first_crack = Reserve(0.0, 0.0, 0.0, 0.0), Direction(memory.crack_cos, memory.crack_sin)
    for t in range(ties.shape[1]):
        tie = read(Tie, ties, (e, t))
        if tie.strength > 0.0:
            stretch = max(0.0, mean + half * tie.cos + 0.5 * strain.xy * tie.sin)
            left = max(0.0, tie.strength - tie.stiffness * stretch)
            reserve = with_tie(reserve, left, Direction(tie.cos, tie.sin), normal, first_crack)
    return reserve


@inlined
def _elastic(modulus: float, strain: Strain) -> tuple[Stress, Stiffness]:
    stress = Stress(modulus * strain.x, modulus * strain.y, 0.5 * modulus * strain.xy)
    return stress, Stiffness(modulus, modulus, 0.5 * modulus, 1.0, 0.0)


@compiled
def set_cell_forces(concrete: law.Concrete, cells: Cells, past: State, trial: State, response: Response) -> None:
    """Of concrete and web steel. Fills in their trial memory, and the response at each point g of each cell e."""
    corners, nodes, gradients, volumes, elastic, strengths, cracking, web_ratios, web_steel, ties = cells
    _, old_concrete, old_web, _ = past
    u, new_concrete, new_web, _ = trial
    forces, strains, stresses, stiffnesses, _ = response
    count = len(corners)
    moved, pushed = np.empty((2, count)), np.empty((2, count))
    forces[:] = 0.0
    for e in range(len(nodes)):
        own = read(law.Cracking, cracking, (e,))
        for n in range(count):
            moved[0, n], moved[1, n] = u[unsigned(2 * nodes[e, n])], u[unsigned(2 * nodes[e, n] + 1)]
            pushed[0, n] = pushed[1, n] = 0.0
        for g in range(volumes.shape[1]):
            strain = _strain(gradients, e, g, moved, count)
            if elastic[e] > 0.0:
                stress, stiffness = _elastic(elastic[e], strain)
            elif strengths[e] > 0.0:
                stress, stiffness = struts.response(concrete.modulus, strengths[e], strain)
            else:
                memory = read(law.Memory, old_concrete, (e, g))
                normal = law.crack_normal(concrete, memory, strain)
                reserve = _reserve(ties, e, strain, normal, memory)
                felt = poisson.uniaxial(concrete, own.fct, memory, strain, normal) if concrete.poisson else strain
                stress, stiffness, memory = law.response(concrete, own, memory, felt, normal, reserve)
                write(memory, new_concrete, (e, g))
            write(strain, strains, (e, g))
            write(stress, stresses, (e, g))
            write(stiffness, stiffnesses, (e, g))
            x, y = stress.x, stress.y
            for axis in range(2):
                if web_ratios[e, axis] > 0.0:
                    stretch, before = strain.y if axis else strain.x, read(steel.Memory, old_web, (e, g, axis))
                    web = read(steel.Steel, web_steel, (e, axis))
                    smeared = web_ratios[e, axis] * steel.stress_at(web, before, stretch)
                    write(steel.remember(before, stretch), new_web, (e, g, axis))
                    x, y = (x, y + smeared) if axis else (x + smeared, y)
            _push(gradients, e, g, Stress(x, y, stress.xy), volumes[e, g], pushed, count)
        for n in range(count):
            forces[unsigned(2 * nodes[e, n])] += pushed[0, n]
            forces[unsigned(2 * nodes[e, n] + 1)] += pushed[1, n]


@compiled
def add_spring_forces(springs: Springs, past: State, trial: State, response: Response) -> None:
    """Of bars, tendons, supports and bond. Fills in their trial memory and their response."""
    starts, unknowns, weights, prestrains, volumes, steels, bonds = springs
    u, forces, found, old, new = trial.displacements, response.forces, response.springs, past.springs, trial.springs
    first_bond = len(volumes) - len(bonds)
    for i in range(len(volumes)):
        strain = prestrains[i]
        for k in range(starts[i], starts[i + 1]):
            strain += weights[k] * u[unknowns[k]]
        memory = read(steel.Memory, old, (i,))
        if i < first_bond:
            own = read(steel.Steel, steels, (i,))
            stress = steel.stress_at(own, memory, strain)
            modulus = steel.iteration_modulus(own, memory, strain, stress)
        else:
            stress, modulus = bond.response(read(bond.Bond, bonds, (i - first_bond,)), memory.extreme, strain)
        write(steel.remember(memory, strain), new, (i,))
        write(SpringResponse(strain, stress, modulus), found, (i,))
        for k in range(starts[i], starts[i + 1]):
            forces[unknowns[k]] += weights[k] * stress * volumes[i]
