"""Quadrilateral meshes: a graded grid for rectilinear shapes and circular openings, gmsh for the rest."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.meshing.shape import Circle, Polygon, Shape

MOST_CELLS = 25_000
SLIVER = 0.3
"""A mark nearer than this share of a cell to another mesh line gets no line of its own."""


@dataclass(frozen=True)
class Mesh:
    nodes: Floats
    cells: Integers
    """Four corners anticlockwise; then, with eight nodes, the middles of the sides."""
    thickness: Floats
    is_stiff: NDArray[np.bool_]

    @property
    def corners(self) -> Floats:
        return self.nodes[self.cells[:, :4]]

    @property
    def centres(self) -> Floats:
        return np.asarray(self.corners.mean(axis=1))


def is_inside(points: Floats, polygon: Polygon) -> NDArray[np.bool_]:
    x, y = points.T
    inside = np.zeros(len(points), dtype=bool)
    for (x0, y0), (x1, y1) in pairwise((*polygon, polygon[0])):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def distance_to_segment(points: Floats, start: Floats, end: Floats) -> Floats:
    along = end - start
    share = np.clip((points - start) @ along / max(float(along @ along), 1e-30), 0.0, 1.0)
    return np.asarray(np.linalg.norm(points - start - share[:, None] * along, axis=1))


def distance_to_outline(points: Floats, polygon: Polygon) -> Floats:
    edges = pairwise(np.array((*polygon, polygon[0])))
    return np.asarray(np.min([distance_to_segment(points, start, end) for start, end in edges], axis=0))


def _polygons(shape: Shape) -> tuple[Polygon, ...]:
    return shape.outline, *shape.holes, *(zone.outline for zone in shape.zones)


def _is_rectilinear(polygon: Polygon) -> bool:
    return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-6 for a, b in pairwise((*polygon, polygon[0])))


def _merged(values: Iterable[float], gap: float) -> list[float]:
    """Values nearer than `gap` to the next become their mean, which treats left and right alike."""
    groups: list[list[float]] = []
    for value in sorted(values):
        if groups and value - groups[-1][-1] < gap:
            groups[-1].append(value)
        else:
            groups.append([value])
    return [(group[0] + group[-1]) / 2 for group in groups]


def _grid_lines(shape: Shape, axis: int) -> Floats:
    size = shape.element_size
    low, high = (pick(point[axis] for point in shape.outline) for pick in (min, max))
    squares = [((c.x, c.y)[axis], c.radius / math.sqrt(2)) for c in shape.circles]
    edges = [point[axis] for polygon in _polygons(shape) for point in polygon]
    edges += [centre + side * half for centre, half in squares for side in (-1, 1)]
    edges = _merged((min(max(edge, low), high) for edge in edges), 1e-3)
    marks = _merged((mark[axis] for mark in shape.marks), SLIVER * size)
    marks = [mark for mark in marks if low < mark < high and min(abs(mark - edge) for edge in edges) >= SLIVER * size]
    lines = [np.array([low])]
    for start, end in pairwise(sorted(edges + marks)):
        # A circle needs four cells along each quarter to look like one.
        finest = min([size] + [half / 2 for centre, half in squares if abs((start + end) / 2 - centre) < half])
        lines.append(np.linspace(start, end, max(1, math.ceil((end - start) / finest - 0.2001)) + 1)[1:])
    return np.concatenate(lines)


def grid_cell_count(shape: Shape) -> int:
    return (len(_grid_lines(shape, 0)) - 1) * (len(_grid_lines(shape, 1)) - 1)


def _clearance(shape: Shape, circle: Circle) -> float:
    """How far beyond a circle the nodes may be moved."""
    centre = np.array([[circle.x, circle.y]])
    gaps = [distance_to_outline(centre, polygon)[0] - circle.radius for polygon in _polygons(shape)]
    others = (other for other in shape.circles if other != circle)
    gaps += [(max(abs(o.x - circle.x), abs(o.y - circle.y)) - o.radius - circle.radius) / 2 for o in others]
    return float(min([0.5 * circle.radius] + [gap for gap in gaps if gap > 1e-6]))


def _grid(shape: Shape) -> tuple[Floats, Integers]:
    xs, ys = _grid_lines(shape, 0), _grid_lines(shape, 1)
    nodes = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    first = (np.arange(len(xs) - 1)[:, None] * len(ys) + np.arange(len(ys) - 1)).ravel()
    cells = first[:, None] + np.array([0, len(ys), len(ys) + 1, 1])
    centres = nodes[cells].mean(axis=1)
    keep = is_inside(centres, shape.outline)
    for hole in shape.holes:
        keep &= ~is_inside(centres, hole)
    shift = np.zeros_like(nodes)
    for circle in shape.circles:  # Cut out the inscribed square, then push its sides out to the circle.
        half, outer = circle.radius / math.sqrt(2), circle.radius + _clearance(shape, circle)
        keep &= np.abs(centres - (circle.x, circle.y)).max(axis=1) > half
        offset = nodes - (circle.x, circle.y)
        ring = np.maximum(np.abs(offset).max(axis=1), 1e-9)
        push = circle.radius / np.maximum(np.linalg.norm(offset, axis=1), 1e-9) - half / ring
        shift += offset * (push * np.clip((outer - ring) / (outer - half), 0.0, 1.0))[:, None]
    return nodes + shift, cells[keep]


def _free_mesh(shape: Shape) -> tuple[Floats, Integers]:
    from rcverify.engine.solvers.meshing.quads import mesh_outline

    turns = [2 * math.pi * side / 16 for side in range(16)]
    rounds = [tuple((c.x + c.radius * math.cos(a), c.y + c.radius * math.sin(a)) for a in turns) for c in shape.circles]
    nodes, cells = mesh_outline(shape.outline, (*shape.holes, *rounds), shape.marks, shape.element_size)
    return np.asarray(nodes, dtype=float), np.asarray(cells, dtype=np.int64)


def _with_middle_nodes(nodes: Floats, cells: Integers) -> tuple[Floats, Integers]:
    sides = np.sort(np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
    unique, middles = np.unique(sides, axis=0, return_inverse=True)
    return np.vstack([nodes, nodes[unique].mean(axis=1)]), np.hstack([cells, len(nodes) + middles.reshape(-1, 4)])


def _renumbered(nodes: Floats, cells: Integers, orders: list[Integers]) -> tuple[Floats, Integers]:
    """With the order of nodes that makes the factorisation cheapest."""
    ranks = [np.argsort(order) for order in orders]
    best = int(np.argmin([(np.ptp(rank[cells], axis=1).astype(float) ** 2).sum() for rank in ranks]))
    return nodes[orders[best]], ranks[best][cells]


def _bandwidth_order(cells: Integers) -> Integers:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    rows, columns = np.repeat(cells, cells.shape[1], axis=1).ravel(), np.tile(cells, cells.shape[1]).ravel()
    graph = csr_array((np.ones(len(rows)), (rows.astype(np.int32), columns.astype(np.int32))))
    return np.asarray(reverse_cuthill_mckee(graph, symmetric_mode=True), dtype=np.int64)


def build_mesh(shape: Shape, element_nodes: int = 4) -> Mesh:
    if (count := grid_cell_count(shape)) > MOST_CELLS:
        problem = f"The mesh would have about {count:,} elements, and the limit is {MOST_CELLS:,}"
        raise InputError(
            [Fault("analysis.element_size", problem, "Use larger elements, or fewer plates and openings.")]
        )
    is_grid = all(map(_is_rectilinear, _polygons(shape)))
    nodes, cells = _grid(shape) if is_grid else _free_mesh(shape)
    used, cells = np.unique(cells, return_inverse=True)
    nodes, cells = nodes[used], cells.reshape(-1, 4)
    if element_nodes == 8:
        nodes, cells = _with_middle_nodes(nodes, cells)
    x, y = nodes.round(6).T
    orders = [np.lexsort((y, x)), np.lexsort((x, y))]
    if not is_grid or shape.circles:
        orders.append(_bandwidth_order(cells))
    nodes, cells = _renumbered(nodes, cells, orders)
    centres = nodes[cells[:, :4]].mean(axis=1)
    thickness, is_stiff = np.full(len(cells), shape.thickness), np.zeros(len(cells), dtype=bool)
    for zone in shape.zones:
        inside = is_inside(centres, zone.outline)
        thickness[inside], is_stiff[inside] = zone.thickness, zone.is_stiff
    return Mesh(nodes, cells, thickness, is_stiff)


def boundary_sides(mesh: Mesh) -> Integers:
    """The two corner nodes of each side that only one cell has, with the member on their left."""
    corners = mesh.cells[:, :4]
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2)
    _, first, counts = np.unique(np.sort(sides, axis=1), axis=0, return_index=True, return_counts=True)
    return np.asarray(sides[first[counts == 1]])
