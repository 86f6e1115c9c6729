"""A problem on its mesh: all that does not depend on the material values, so that samples can share it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcverify.engine.member.base import UNIT_WEIGHT
from rcverify.engine.member.load_lines import LoadLine
from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.membrane.elements import Integration, integrate, line_points
from rcverify.engine.solvers.membrane.layout import Floats, Indices, Integers
from rcverify.engine.solvers.membrane.problem import Bar, BondedEnd, Problem, Support, Web
from rcverify.engine.solvers.meshing.mesh import Mesh, build_mesh, distance_to_outline, distance_to_segment


@dataclass(frozen=True)
class BarPoints:
    bar: Bar
    rows: slice
    """Among the springs."""
    cells: Integers
    places: Floats
    tangents: Floats
    lengths: Floats
    ratios: Floats
    """Per cell, the bar's area over that of the concrete whose cracks it controls."""
    directions: Floats
    """Per cell, the cosine and sine of twice the bar's angle there."""
    along: Floats
    """Of each place, from the bar's first end."""

    @cached_property
    def controlled(self) -> Integers:
        return np.flatnonzero(self.ratios)


class BondPoint(NamedTuple):
    surface: float
    end: BondedEnd
    links: float
    """K_tr of Model Code 2010."""
    tip: tuple[str, Point] | None = None
    """The key of the bar and the place, if it ends here."""


@dataclass(frozen=True, eq=False)
class Model:
    problem: Problem
    mesh: Mesh
    integration: Integration
    bars: tuple[BarPoints, ...]
    web_ratios: tuple[Floats, ...]
    spring_starts: Indices
    spring_unknowns: Indices
    spring_weights: Floats
    support_rows: tuple[slice, ...]
    loads: Floats
    """Nodal forces of each entry of `[[loads]]`, and last of the self-weight."""
    lowest_neighbour: Integers
    node_pairs: Integers
    """The place of each node among the pairs of unknowns. Any other pair holds slips."""
    bond_points: tuple[BondPoint, ...] = ()
    """The last of the springs."""

    def at_nodes(self, unknowns: Floats) -> Floats:
        """By node and direction."""
        return unknowns.reshape(-1, 2)[self.node_pairs]


class _SpringTable:
    def __init__(self) -> None:
        self.unknowns: list[Integers] = []
        self.weights: list[Floats] = []

    def add(self, nodes: Integers, weights: Floats) -> None:
        """A spring per row, from weights by row, node and direction."""
        self.unknowns.extend((2 * nodes[..., None] + np.arange(2)).reshape(len(nodes), 2 * nodes.shape[1]))
        self.weights.extend(weights.reshape(len(nodes), 2 * nodes.shape[1]))

    def __len__(self) -> int:
        return len(self.unknowns)


def _line_shares(mesh: Mesh, start: Point, end: Point) -> Floats:
    """Each node's share of something spread evenly along a line."""
    line = line_points(mesh, start, end, 2)
    shares = line.values * line.lengths[:, None] / math.dist(start, end)
    return np.bincount(mesh.cells[line.cells].ravel(), shares.ravel(), len(mesh.nodes)).astype(float)


def _nodal_forces(mesh: Mesh, loads: tuple[LoadLine, ...], *, is_whole: bool) -> Floats:
    """In a whole member, the concrete beside an opening takes what a line would put into it."""
    forces = np.zeros_like(mesh.nodes)
    for load in loads:
        shares = _line_shares(mesh, load.start, load.end)
        forces += np.outer(shares / shares.sum() if is_whole and shares.sum() < 1 - 1e-6 else shares, load.force)
    return forces.ravel()


def _nodes_on(mesh: Mesh, start: Point, end: Point) -> Integers:
    return np.flatnonzero(distance_to_segment(mesh.nodes, np.array(start), np.array(end)) < 1e-2)


def _nodes_along(mesh: Mesh, start: Point, end: Point) -> tuple[Integers, Floats]:
    """In order, each with its share of the way."""
    nodes = _nodes_on(mesh, start, end)
    shares = np.linalg.norm(mesh.nodes[nodes] - start, axis=1) / math.dist(start, end)
    return nodes[shares.argsort()], np.sort(shares)


def _add_rigid_edge(springs: _SpringTable, mesh: Mesh, start: Point, end: Point) -> None:
    (nodes, shares), (cos, sin) = _nodes_along(mesh, start, end), np.subtract(end, start) / math.dist(start, end)
    first, last, between = np.full_like(nodes, nodes[0]), np.full_like(nodes, nodes[-1]), slice(1, -1)
    springs.add(np.column_stack([nodes, first])[1:], np.tile(np.outer((1, -1), (cos, sin)), (len(nodes) - 1, 1, 1)))
    off_the_line = np.column_stack([np.ones_like(shares), shares - 1, -shares])[..., None] * (-sin, cos)
    springs.add(np.column_stack([nodes, first, last])[between], off_the_line[between])


def _add_support(springs: _SpringTable, mesh: Mesh, support: Support) -> slice:
    first = len(springs)
    if support.holds == "all":
        nodes = _nodes_on(mesh, support.start, support.end)[:, None]
        springs.add(nodes, np.tile(support.direction, (len(nodes), 1, 1)))
    elif support.holds == "tilt":
        nodes = _nodes_along(mesh, support.start, support.end)[0][[0, -1]]
        springs.add(nodes[None], np.outer((-1, 1), support.direction)[None])
    else:
        shares = _line_shares(mesh, support.start, support.end)
        nodes = np.flatnonzero(np.abs(shares) > 1e-9)
        weights = shares[nodes] / shares.sum()
        if support.holds == "rotation":
            weights *= np.sign(mesh.nodes[nodes, 0] - (support.start[0] + support.end[0]) / 2 + 1e-6)
            weights[weights > 0] *= -weights[weights < 0].sum() / weights[weights > 0].sum()
        springs.add(nodes[None], np.outer(weights, support.direction)[None])
    return slice(first, len(springs))


def _controlled_depth(problem: Problem, bar: Bar) -> float:
    """How far to each side a bar controls cracks: to 2.5 times its distance from the face, within 7.5 diameters."""
    longest = max(pairwise(bar.points), key=lambda ends: math.dist(*ends))
    middle = np.mean(longest, axis=0, keepdims=True)
    if problem.mirror is not None:  # The cut is no face.
        middle[0, 0] = problem.mirror / 2
    cover = float(distance_to_outline(middle, problem.shape.outline)[0])
    return min(1.5 * cover, 7.5 * math.sqrt(2 * bar.area / math.pi))


def _add_bar(springs: _SpringTable, problem: Problem, mesh: Mesh, volumes: Floats, bar: Bar) -> BarPoints:
    first, centres = len(springs), mesh.centres
    lines, tangents, along, passed = [], [], [], 0.0
    nearest, directions = np.full(len(centres), np.inf), np.zeros((len(centres), 2))
    for start, end in pairwise(bar.points):
        cos, sin = tangent = np.subtract(end, start) / math.dist(start, end)
        line = line_points(mesh, start, end, 1 if mesh.cells.shape[1] == 4 and abs(cos * sin) < 1e-9 else 2)
        springs.add(mesh.cells[line.cells], (tangent @ line.gradients)[..., None] * tangent)
        lines.append(line)
        along.append(passed + (line.places - start) @ tangent)
        passed += math.dist(start, end)
        tangents.append(np.tile(tangent, (len(line.cells), 1)))
        distance = distance_to_segment(centres, np.array(start), np.array(end))
        distance[line.cells] = 0.0
        directions[distance < nearest] = cos * cos - sin * sin, 2 * cos * sin
        nearest = np.minimum(nearest, distance)
    cells, lengths = np.concatenate([n.cells for n in lines]), np.concatenate([n.lengths for n in lines])
    is_controlled = (nearest <= _controlled_depth(problem, bar) + 1e-6) & ~mesh.is_stiff
    ratios = is_controlled * bar.area * lengths.sum() / max(volumes[is_controlled].sum(), 1e-9)
    places = np.concatenate([line.places for line in lines])
    rows = slice(first, len(springs))
    return BarPoints(bar, rows, cells, places, np.vstack(tangents), lengths, ratios, directions, np.concatenate(along))


def _web_ratios(mesh: Mesh, web: Web) -> Floats:
    low, high = mesh.corners.min(axis=1), mesh.corners.max(axis=1)
    overlap = (np.minimum(high, web.box[2:]) - np.maximum(low, web.box[:2])).clip(0.0) / (high - low)
    return np.asarray(overlap.prod(axis=1) * web.area_per_length / mesh.thickness * ~mesh.is_stiff)


@lru_cache(maxsize=8)
def build_model(problem: Problem, element_nodes: int = 4) -> Model:
    mesh = build_mesh(problem.shape, element_nodes)
    integration = integrate(mesh)
    springs = _SpringTable()
    bars = tuple(_add_bar(springs, problem, mesh, integration.volumes.sum(axis=1), bar) for bar in problem.bars)
    support_rows = tuple(_add_support(springs, mesh, support) for support in problem.supports)
    for edge in problem.rigid_edges:
        _add_rigid_edge(springs, mesh, *edge)

    weights = UNIT_WEIGHT * (integration.volumes * ~mesh.is_stiff[:, None]) @ integration.values
    weight = np.outer(np.bincount(mesh.cells.ravel(), weights.ravel(), len(mesh.nodes)), (0.0, -1.0)).ravel()
    loads = np.array(
        [*(_nodal_forces(mesh, entry, is_whole=problem.mirror is None) for entry in problem.loads), weight]
    )

    lowest = np.arange(len(mesh.nodes))
    np.minimum.at(lowest, mesh.cells, mesh.cells.min(axis=1, keepdims=True))
    for unknowns in springs.unknowns[support_rows[0].start :]:
        np.minimum.at(lowest, unknowns // 2, unknowns.min() // 2)
    return Model(
        problem,
        mesh,
        integration,
        bars,
        tuple(_web_ratios(mesh, web) for web in problem.webs),
        np.cumsum([0, *map(len, springs.unknowns)]).astype(np.uint32),
        np.concatenate(springs.unknowns).astype(np.uint32),
        np.concatenate(springs.weights),
        support_rows,
        loads,
        lowest,
        np.arange(len(mesh.nodes)),
    )
