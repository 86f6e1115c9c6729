"""The discretisation against closed forms: patch tests, convergence rates and dissipated energy."""

import math

import numpy as np
import pytest

from rcverify.engine.errors import InputError
from rcverify.engine.materials.strategies import DEFAULT, STRATEGIES
from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.membrane import model as models
from rcverify.engine.solvers.membrane import skyline
from rcverify.engine.solvers.membrane.elements import integrate
from rcverify.engine.solvers.membrane.problem import Bar, Problem, Support
from rcverify.engine.solvers.membrane.stations import Effort, iterate, limits_for, unloaded
from rcverify.engine.solvers.membrane.structure import build_structure
from rcverify.engine.solvers.meshing.mesh import Mesh, build_mesh
from rcverify.engine.solvers.meshing.shape import Circle, Shape, rectangle

X, Y = (1.0, 0.0), (0.0, 1.0)
E, FC, FCT, GF, THICKNESS = 30_000.0, 30.0, 3.0, 0.1, 100.0
MATERIALS = MaterialSet(ConcreteValues(FC, FCT, E, GF, 16.0, FC), {"bars.0": SteelValues(500.0, 550.0, 0.05, 200e3)})
QUADRATIC = STRATEGIES["quadratic"]


def strip(length, depth, size, force, bars=(), circles=()):
    """Held along its left edge, and loaded evenly along its right one."""
    left = (0.0, 0.0), (0.0, depth)
    shape = Shape(rectangle(0, 0, length, depth), THICKNESS, size, circles=circles)
    load = LoadLine((length, 0.0), (length, depth), force)
    return Problem(shape, bars, (), (Support(*left, X, "all"), Support(*left, Y)), ((load,),))


def elastic(model, strategy=DEFAULT, load=None):
    structure = build_structure(model, MATERIALS, strategy)
    structure.cells.elastic[:] = E
    start, forces = unloaded(structure), model.loads[0] if load is None else load
    limits = limits_for(1e-4, 1e-9, 20)
    return iterate(structure, start, start.state.displacements.copy(), (forces, forces), math.nan, limits, Effort())


@pytest.mark.parametrize("strategy", [DEFAULT, QUADRATIC], ids=["four nodes", "eight nodes"])
def test_patch_of_distorted_elements_holds_a_constant_stress(monkeypatch, strategy):
    def distorted(shape, element_nodes):
        mesh = build_mesh(shape, element_nodes)
        nodes, corners = mesh.nodes.copy(), np.unique(mesh.cells[:, :4])
        inner = corners[((nodes[corners] > 1) & (nodes[corners] < (399, 299))).all(axis=1)]
        nodes[inner] += np.random.default_rng(0).uniform(-30, 30, (len(inner), 2))
        if element_nodes == 8:
            nodes[mesh.cells[:, 4:]] = (nodes[mesh.cells[:, :4]] + nodes[np.roll(mesh.cells[:, :4], -1, axis=1)]) / 2
        return Mesh(nodes, mesh.cells, mesh.thickness, mesh.is_stiff)

    monkeypatch.setattr(models, "build_mesh", distorted)
    model = models.build_model.__wrapped__(strip(400, 300, 100, (300 * THICKNESS, 0.0)), strategy.element_nodes)
    stresses = elastic(model, strategy).response.stresses
    assert np.abs(stresses - (1.0, 0.0, 0.0)).max() < 1e-4  # The supports are springs 1e4 times as stiff as a cell.


def test_a_bar_anywhere_in_the_mesh_takes_the_strain_along_it():
    bar = Bar("bars.0", ((17.0, 31.0), (260.0, 285.0), (391.0, 200.0)), 1e-6)
    model = models.build_model(strip(400, 300, 70, (300 * THICKNESS, 0.0), (bar,)))
    (points,) = model.bars
    assert points.lengths.sum() == pytest.approx(math.hypot(243, 254) + math.hypot(131, 85))
    strains = elastic(model).response.of_springs.strain[points.rows]
    assert strains == pytest.approx(points.tangents[:, 0] ** 2 / E, rel=1e-4)


def test_deflection_converges_with_the_square_of_the_element_size():
    """Pure bending, for which beam theory is exact in plane stress: the tip deflects by M L^2 / (2 E I)."""
    length, depth, moment, errors = 1600.0, 400.0, 1e6, []
    for size in (100, 50, 25):
        model = models.build_model(strip(length, depth, size, X))
        x, y = model.mesh.nodes.T
        tip = np.flatnonzero(x == length)
        # The consistent nodal forces of a stress that is linear over the edge.
        levers = y[tip] - depth / 2
        shares = np.where(np.abs(levers) == depth / 2, (levers - np.sign(levers) * size / 3) / 2, levers)
        load = np.zeros(model.mesh.nodes.size)
        load[2 * tip] = shares * moment / (shares @ levers)
        deflection = -elastic(model, load=load).state.displacements[2 * tip + 1].mean()
        errors.append(1 - deflection / (moment * length**2 / (2 * E * THICKNESS * depth**3 / 12)))
    assert errors[-1] < 0.003
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([2, 2], abs=0.1)


def test_stress_beside_a_circular_opening_is_kirschs():
    """Kirsch's solution for an infinite plate, at every integration point within three radii of the centre."""
    model = models.build_model(strip(2000, 2000, 100, (2000 * THICKNESS, 0.0), circles=(Circle(1000, 1000, 100),)), 8)
    x, y = np.moveaxis(model.integration.values @ model.mesh.nodes[model.mesh.cells] - 1000, -1, 0)
    near, angle = 100**2 / (x**2 + y**2), np.arctan2(y, x)
    kirsch = 1 - near * (1.5 * np.cos(2 * angle) + np.cos(4 * angle)) + 1.5 * near**2 * np.cos(4 * angle)
    found = elastic(model, QUADRATIC).response.stresses[..., 0]
    assert kirsch.max() > 2.5
    assert found.max() == pytest.approx(kirsch.max(), rel=0.05)
    assert np.abs(found - kirsch)[near > 1 / 9].mean() < 0.05
    assert model.integration.volumes.sum() / THICKNESS == pytest.approx(
        2000**2 - math.pi * 100**2, abs=0.03e4 * math.pi
    )
    assert model.integration.volumes.min() > 0


def work_to_break(strategy, size, sign, displacements):
    """Of a guided prism with one weak cell, pulled or pushed through the given displacements, per area."""
    a, b, c, d = corners = rectangle(0, 0, size, 100)
    guides = Support(a, d, X, "all"), Support(b, c, X, "all"), Support(d, c, Y, "rotation")
    load = LoadLine(d, c, (0.0, sign))
    model = models.build_model(
        Problem(Shape(corners, THICKNESS, size), (), (), (Support(a, b, Y, "all"), *guides), ((load,),))
    )
    structure = build_structure(model, MATERIALS, strategy)
    structure.cells.elastic[1:] = E
    station, loads = unloaded(structure), [0.0]
    for displacement in displacements[1:]:
        forces, limits = (0 * model.loads[0], model.loads[0]), limits_for(10.0, displacement, 200)
        station = iterate(
            structure, station, station.state.displacements.copy(), forces, displacement, limits, Effort()
        )
        assert station.is_balanced
        loads.append(station.load / (size * THICKNESS))
    return float(np.sum(np.diff(displacements) * (np.array(loads[1:]) + loads[:-1]) / 2))


@pytest.mark.parametrize("size", [100, 50, 12.5])
@pytest.mark.parametrize("name", ["default", "linear", "hordijk"])
def test_a_crack_dissipates_the_fracture_energy_at_any_element_size(name, size):
    openings = np.r_[np.linspace(0, 0.1, 101), np.linspace(0.105, 0.4, 60)]
    assert work_to_break(STRATEGIES[name], size, 1.0, openings) == pytest.approx(GF, rel=0.01)


@pytest.mark.parametrize("size", [100, 50, 12.5])
def test_crushing_dissipates_its_energy_at_any_element_size(size):
    """250 times the fracture energy after the peak, and 2/3 fc times the peak strain before it in the one cell."""
    before = 2 / 3 * FC * (2 * FC / E) * size
    assert work_to_break(DEFAULT, size, -1.0, np.linspace(0, 1.8, 181)) - before == pytest.approx(250 * GF, rel=0.01)


def test_skyline_solves_as_numpy_does():
    random = np.random.default_rng(1)
    lowest = np.maximum(0, np.arange(30) - random.integers(0, 7, 30))
    matrix, dense = skyline.empty_skyline(lowest), np.zeros((60, 60))
    for row in range(60):
        for column in range(2 * lowest[row // 2], row + 1):
            dense[row, column] = dense[column, row] = 30.0 if row == column else random.uniform(-1, 1)
            matrix.values[row % 2, matrix.offsets[row // 2] + column] = dense[row, column]
    vector = random.normal(size=60)
    expected = np.linalg.solve(dense, vector)
    skyline.factorise(matrix)
    skyline.substitute(matrix, vector)
    assert vector == pytest.approx(expected)


def test_a_mesh_has_lines_at_the_edges_of_plates_and_no_slivers():
    marks = (130.0, 0.0), (280.0, 0.0), (995.0, 0.0)
    mesh = build_mesh(Shape(rectangle(0, 0, 1000, 400), THICKNESS, 50, marks=marks))
    lines = np.unique(mesh.nodes[:, 0])
    assert {130.0, 280.0} <= set(lines)
    assert np.diff(lines).min() > 15 and np.diff(lines).max() <= 60
    assert integrate(mesh).volumes.sum() == pytest.approx(1000 * 400 * THICKNESS)


def test_an_absurd_mesh_is_refused_before_it_is_built():
    with pytest.raises(InputError, match="element_size"):
        build_mesh(Shape(rectangle(0, 0, 10_000, 1000), THICKNESS, 1.0))
