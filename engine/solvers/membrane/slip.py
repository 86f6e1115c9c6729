"""Bars that slip. The slip s is unknown at both ends of each of a bar's springs, and linear in between.

The bar's strain is that of the concrete plus ds/dl, and a spring of bond resists each s. Two slips make one pair of
unknowns, as a node's displacements do. A pair is numbered beside its cell, so that the skyline stays narrow.
"""

from dataclasses import replace

import numpy as np

from rcverify.engine.member.lines import Line
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import BarPoints, BondPoint, Model

HELD = -1
"""In place of the number of a slip that is zero."""
_REACH = 0.6
"""No end of a spring is further from its point than this share of its length."""
_TOUCHING = 0.1


def _slips_of(points: BarPoints, first: int, mirror: float | None) -> tuple[Integers, tuple[bool, bool]]:
    """By spring, the numbers of its two slips; and whether each end of the bar is in the mesh and free to move.

    Where the mesh ends and the bar goes on, across the axis of symmetry or an opening, the bar is held.
    """
    bar, reach = points.bar, _REACH * points.lengths + _TOUCHING
    is_first_free, is_last_free = (
        not bar.ends[side].is_held and (mirror is None or bar.points[side][0] < mirror + _TOUCHING) for side in (0, -1)
    )
    slips = np.r_[is_first_free, np.diff(points.along) < reach[:-1] + reach[1:], is_last_free]
    numbers = np.where(slips, first + slips.cumsum() - 1, HELD)
    return np.column_stack([numbers[:-1], numbers[1:]]), (is_first_free, is_last_free)


def _links(model: Model, points: BarPoints) -> Floats:
    """By spring, the area of the web steel that crosses the bar, per length."""
    found = np.zeros(len(points.cells))
    for web, ratios in zip(model.problem.webs, model.web_ratios, strict=True):
        found += (ratios * model.mesh.thickness)[points.cells] * points.tangents[:, 1 - web.axis] ** 2
    return found


def _bond_points(model: Model, points: BarPoints, are_free: tuple[bool, bool]) -> list[BondPoint]:
    """Two for each spring. Each half of a bar has the cover and the bond condition of its end."""
    bar, middle, found = points.bar, Line(points.bar.points).length / 2, []
    for along, length, links in zip(points.along, points.lengths, _links(model, points), strict=True):
        end = bar.ends[int(along > middle)]
        perimeter = 4 * bar.area / end.diameter
        found += 2 * [BondPoint(perimeter * length / 2, end, round(float(np.pi * links / perimeter), 6))]
    for side in (0, -1):
        if are_free[side]:
            surface = found[side].surface + 4 * bar.area / bar.ends[side].diameter * bar.ends[side].bend
            found[side] = found[side]._replace(surface=surface, tip=(bar.key, bar.points[side]))
    return found


def _nearest_nodes(model: Model, points: BarPoints) -> Integers:
    """To both ends of each spring."""
    ends = points.places[:, None] + np.multiply.outer(points.lengths, (-0.5, 0.5))[..., None] * points.tangents[:, None]
    nodes = model.mesh.cells[points.cells]
    distances = np.linalg.norm(ends[:, :, None] - model.mesh.nodes[nodes][:, None], axis=3)
    return np.take_along_axis(nodes, distances.argmin(axis=2), axis=1)


def _numbered(nodes: int, beside: Integers) -> tuple[Integers, Integers]:
    """The pair of unknowns of each node, and the unknown of each slip. `beside` is a node for each slip."""
    order = np.argsort(beside, kind="stable")
    pairs = np.argsort(np.argsort(np.r_[np.arange(nodes), beside[order[1::2]]], kind="stable"))
    unknowns = np.empty_like(order)
    unknowns[order] = (2 * pairs[nodes:, None] + np.arange(2)).ravel()
    return pairs[:nodes], unknowns


def with_slips(model: Model) -> Model:
    """The same model if no bar slips."""
    slipping = [points for points in model.bars if points.bar.ends and len(points.cells)]
    if not slipping:
        return model
    tables, bond_points, count = [], [], 0
    for points in slipping:
        table, are_free = _slips_of(points, count, model.problem.mirror)
        tables.append(table)
        bond_points += _bond_points(model, points, are_free)
        count = max(count, int(table.max()) + 1)
    slips = np.vstack(tables)
    moves = slips != HELD
    beside = np.zeros(count + count % 2, dtype=np.int64)
    beside[slips[moves]] = np.vstack([_nearest_nodes(model, points) for points in slipping])[moves]
    pairs, of_slip = _numbered(len(model.mesh.nodes), beside)
    of_node = (2 * pairs[:, None] + np.arange(2)).ravel()

    unknowns = np.split(of_node[model.spring_unknowns], model.spring_starts[1:-1])
    weights = np.split(model.spring_weights, model.spring_starts[1:-1])
    rows = np.concatenate([np.r_[points.rows] for points in slipping])
    lengths = np.concatenate([points.lengths for points in slipping])
    for row, length, own, is_moving in zip(rows, lengths, slips, moves, strict=True):
        unknowns[row] = np.concatenate([unknowns[row], of_slip[own[is_moving]]])
        weights[row] = np.concatenate([weights[row], np.array([-1.0, 1.0])[is_moving] / length])
    # An odd slip leaves half a pair over. A spring that is no bar and no bond is a support, and holds it.
    added = np.r_[of_slip[count:], of_slip[slips[moves]]]
    unknowns += list(added[:, None])
    sizes, flat = np.array(list(map(len, unknowns))), np.concatenate(unknowns)
    starts = np.r_[0, sizes.cumsum()]

    lowest = np.arange(len(pairs) + len(of_slip) // 2)
    lowest[pairs] = pairs[model.lowest_neighbour]
    np.minimum.at(lowest, flat // 2, np.repeat(np.minimum.reduceat(flat, starts[:-1]), sizes) // 2)
    loads = np.zeros((len(model.loads), 2 * len(lowest)))
    loads[:, of_node] = model.loads
    return replace(
        model,
        # The springs of bond now give the tension between cracks, so these bars must not stiffen the concrete too.
        bars=tuple(replace(each, ratios=0 * each.ratios) if each.bar.ends else each for each in model.bars),
        spring_starts=starts.astype(np.uint32),
        spring_unknowns=flat.astype(np.uint32),
        spring_weights=np.concatenate([*weights, np.ones(len(added))]),
        loads=loads,
        lowest_neighbour=lowest,
        node_pairs=pairs,
        bond_points=tuple(point for point, is_moving in zip(bond_points, moves.ravel(), strict=True) if is_moving),
    )
