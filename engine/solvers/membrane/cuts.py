"""Straight cuts through a mesh, and the forces on them: the sections of a member, whatever its kind or shape.

The forces follow by virtual work, from moving the nodes beyond a cut as one body, so they are in equilibrium with the
loads on any mesh. A cut that crosses openings counts once as a whole, and once more for each chord.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.problem import Problem
from rcverify.engine.solvers.meshing.mesh import distance_to_segment

CLOSEST = 0.25
"""Of two cuts, in cells."""
_TOUCHING = 0.01


class Fibres(NamedTuple):
    """The steel of one entry, piece by piece."""

    key: str
    cuts: Integers
    levels: Floats
    """From the middle of the cut."""
    along: Floats
    """The area that acts square to the cut."""
    across: Floats
    """The area that acts in the direction of the cut, as a link does, times its length."""


@dataclass(frozen=True)
class Cuts:
    """All that are square to one direction. Those of a run follow each other, in that direction."""

    runs: Integers
    middles: Floats
    heights: Floats
    solid: Floats
    """The height less the openings."""
    widths: Floats
    """The least on each cut."""
    flange_areas: Floats
    flange_depths: Floats
    """Of the concrete beyond that width, by side (upper, lower) and cut."""
    lengths: Floats
    """Of the member that each one stands for."""
    clear_lengths: Floats
    """The part of that which has no plate on it."""
    is_held: NDArray[np.bool_]
    """It ends on a fixed edge."""
    steel: tuple[Fibres, ...]
    of_cells: sparse.csr_array
    of_bars: sparse.csr_array
    """From stresses to all the axial forces, then the shears, then the moments that stretch the lower side."""


class _Pieces(NamedTuple):
    """Where a cut crosses a cell."""

    cuts: Integers
    cells: Integers
    stations: Floats
    low: Floats
    high: Floats


def _directions(problem: Problem) -> list[Floats]:
    """x, y, and that of the longest edge if it is inclined."""
    outline = problem.shape.outline
    start, end = max(pairwise((*outline, outline[0])), key=lambda edge: math.dist(*edge))
    longest = np.subtract(end, start) / math.dist(start, end)
    return [*np.eye(2), *([longest] if abs(longest.prod()) > 0.01 else [])]


def _stations(centres: Floats, gap: float) -> Floats:
    kept = [-math.inf]
    for centre in np.unique(centres.round(4)).tolist():
        if centre - kept[-1] >= gap:
            kept.append(centre)
    return np.array(kept[1:])


def _whole_cuts(corners: Floats, cells: Integers, stations: Floats) -> _Pieces:
    """`corners` are in the axes of the cuts. The pieces come by cut, and from below."""
    places = corners[cells, :, 0]
    cuts, crossed = np.nonzero((places.min(axis=1) <= stations[:, None]) & (stations[:, None] < places.max(axis=1)))
    starts, at = corners[cells[crossed]], stations[cuts, None]
    edges = np.roll(starts, -1, axis=1) - starts
    is_cut = (starts[..., 0] <= at) != (np.roll(starts[..., 0], -1, axis=1) <= at)
    levels = starts[..., 1] + (at - starts[..., 0]) * edges[..., 1] / np.where(is_cut, edges[..., 0], 1.0)
    low, high = np.where(is_cut, levels, np.inf).min(axis=1), np.where(is_cut, levels, -np.inf).max(axis=1)
    order = np.lexsort((low, cuts))
    return _Pieces(cuts[order], cells[crossed][order], stations[cuts][order], low[order], high[order])


def _with_chords(whole: _Pieces) -> tuple[_Pieces, Integers, Integers]:
    """And by cut, its run and its station. A chord's run lasts for as long as it neither splits nor joins another."""
    is_first = np.r_[True, (np.diff(whole.cuts) > 0) | (whole.low[1:] > whole.high[:-1] + _TOUCHING)]
    firsts, count = np.flatnonzero(is_first), int(whole.cuts[-1]) + 1
    stations, low, high = whole.cuts[firsts], whole.low[firsts], np.maximum.reduceat(whole.high, firsts)
    chords = np.flatnonzero(np.bincount(stations)[stations] > 1)

    def touching(chord: int, step: int) -> Integers:
        return np.flatnonzero((stations == stations[chord] + step) & (low < high[chord]) & (high > low[chord]))

    runs: dict[int, int] = {}
    for chord in chords.tolist():
        before = touching(chord, -1)
        runs[chord] = chord + 1
        if len(before) == 1 and int(before[0]) in runs and len(touching(int(before[0]), 1)) == 1:
            runs[chord] = runs[int(before[0])]
    chords = np.array(sorted(runs, key=runs.__getitem__), dtype=int)
    numbers = np.full(len(firsts), -1)
    numbers[chords] = count + np.arange(len(chords))
    own = numbers[is_first.cumsum() - 1]
    pieces = _Pieces._make(np.r_[all_, part[own >= 0]] for all_, part in zip(whole, (own, *whole[1:]), strict=True))
    return pieces, np.r_[np.zeros(count, int), sorted(runs.values())].astype(int), np.r_[:count, stations[chords]]


class _Cutting:
    def __init__(self, model: Model, direction: Floats) -> None:
        mesh = model.mesh
        self.model, self.axes = model, np.array([direction, (-direction[1], direction[0])])
        self.nodes = mesh.nodes @ self.axes.T
        corners, cells = self.nodes[mesh.cells[:, :4]], np.flatnonzero(~mesh.is_stiff)
        stations = _stations(corners[cells, :, 0].mean(axis=1), CLOSEST * model.problem.shape.element_size)
        self.pieces, self.runs, places = _with_chords(_whole_cuts(corners, cells, stations))
        self.count = len(self.runs)
        bounds = [corners[cells, :, 0].min()]
        for station, following in pairwise(stations):  # On a grid, each cut lies in the middle of its cells.
            mirrored = 2 * station - bounds[-1]
            is_grid = np.abs(self.nodes[:, 0] - mirrored).min() < _TOUCHING and mirrored < following
            bounds.append(mirrored if is_grid else (station + following) / 2)
        edges = np.array([*bounds, corners[cells, :, 0].max()])
        self.stations, self.starts, self.ends = stations[places], edges[places], edges[places + 1]
        self.low, self.high = self.least(self.pieces.low), -self.least(-self.pieces.high)
        self.middles = (self.low + self.high) / 2
        self.is_beyond = self.nodes[mesh.cells[self.pieces.cells], 0] > self.pieces.stations[:, None] + 1e-6

    def least(self, values: Floats) -> Floats:
        found = np.full(self.count, np.inf)
        np.minimum.at(found, self.pieces.cuts, values)
        return found

    def _operator(self, cuts: Integers, columns: Integers, weights: Floats, size: int) -> sparse.csr_array:
        """`weights` are by force, and then as `cuts` and `columns`."""
        rows, columns, _ = np.broadcast_arrays(np.add.outer(self.count * np.arange(3), cuts), columns, weights)
        return sparse.csr_array((weights.ravel(), (rows.ravel(), columns.ravel())), shape=(3 * self.count, size))

    def of_cells(self) -> sparse.csr_array:
        cuts, cells, stations = self.pieces[:3]
        integration, nodes = self.model.integration, self.nodes[self.model.mesh.cells[cells]]
        moves = np.zeros((3, *nodes.shape))
        moves[0, ..., 0] = moves[1, ..., 1] = 1.0
        moves[2, ..., 0], moves[2, ..., 1] = self.middles[cuts, None] - nodes[..., 1], nodes[..., 0] - stations[:, None]
        slopes = integration.gradients[cells] @ ((moves * self.is_beyond[..., None]) @ self.axes)[:, :, None]
        strains = np.stack([slopes[..., 0, 0], slopes[..., 1, 1], slopes[..., 0, 1] + slopes[..., 1, 0]], axis=-1)
        columns = np.arange(integration.volumes.size * 3).reshape(*integration.volumes.shape, 3)
        weights = strains * integration.volumes[cells, :, None]
        return self._operator(cuts[:, None, None], columns[cells], weights, columns.size)

    def bars(self) -> tuple[sparse.csr_array, list[Fibres]]:
        model, pieces, found = self.model, self.pieces, []
        ramps = (model.integration.gradients[pieces.cells].mean(axis=1) * self.is_beyond[:, None]).sum(axis=2)
        operator = sparse.csr_array((3 * self.count, len(model.spring_starts) - 1))
        for bar in model.bars:
            piece, point = np.nonzero(pieces.cells[:, None] == bar.cells)
            cuts, volumes = pieces.cuts[piece], bar.bar.area * bar.lengths[point]
            (cos, sin), (places, levels) = self.axes @ bar.tangents[point].T, self.axes @ bar.places[point].T
            areas, levels = volumes * (ramps[piece] * bar.tangents[point]).sum(axis=1), levels - self.middles[cuts]
            weights = areas * np.array([cos, sin, (places - self.stations[cuts]) * sin - levels * cos])
            operator += self._operator(cuts, np.r_[bar.rows][point], weights, operator.shape[1])
            shares = (ramps[piece] @ self.axes[0]).clip(0.0) * (self.ends - self.starts)[cuts]
            found.append(Fibres(bar.bar.key, cuts, levels, (areas * cos**3).clip(0.0), volumes * sin**2 * shares))
        return operator, found

    def webs(self) -> list[Fibres]:
        cuts, cells, _, low, high = _Pieces._make(np.repeat(each, 2) for each in self.pieces)
        halves, found = (high - low) / 2, []
        levels = low + halves * (1 + np.resize([-1.0, 1.0], len(cuts)) / math.sqrt(3)) - self.middles[cuts]
        for web, ratios in zip(self.model.problem.webs, self.model.web_ratios, strict=True):
            areas, (cos, sin) = (ratios * self.model.mesh.thickness)[cells] * halves, self.axes[:, web.axis]
            found.append(
                Fibres(web.key, cuts, levels, areas * cos**4, areas * sin**2 * (self.ends - self.starts)[cuts])
            )
        return found

    def by_side(self, values: Floats) -> Floats:
        """The integrals of values by piece, over the upper and over the lower half of each cut."""
        cuts, _, _, low, high = self.pieces
        middles = self.middles[cuts].clip(low, high)
        return np.array([np.bincount(cuts, values * length) for length in (high - middles, middles - low)])

    def clear_lengths(self) -> Floats:
        covered = np.zeros(self.count)
        for plate in self.model.problem.plates:
            places, levels = self.axes @ np.transpose(plate)
            touches = (levels.max() > self.low - _TOUCHING) & (levels.min() < self.high + _TOUCHING)
            under = np.minimum(self.ends, places.max()) - np.maximum(self.starts, places.min())
            covered = np.maximum(covered, under * touches)
        return np.asarray(self.ends - self.starts - covered)

    def is_held(self) -> NDArray[np.bool_]:
        held = np.zeros(self.count, dtype=bool)
        for edge in self.model.problem.joined_edges:
            for levels in (self.low, self.high):
                tips = np.column_stack([self.stations, levels]) @ self.axes
                held |= distance_to_segment(tips, *np.array(edge)) < _TOUCHING
        return held


def _cuts_across(model: Model, direction: Floats) -> Cuts:
    cutting = _Cutting(model, direction)
    pieces, (of_bars, bars) = cutting.pieces, cutting.bars()
    widths = cutting.least(model.mesh.thickness[pieces.cells])
    wider = model.mesh.thickness[pieces.cells] - widths[pieces.cuts]
    return Cuts(
        runs=cutting.runs,
        middles=np.column_stack([cutting.stations, cutting.middles]) @ cutting.axes,
        heights=cutting.high - cutting.low,
        solid=np.bincount(pieces.cuts, pieces.high - pieces.low).astype(float),
        widths=widths,
        flange_areas=cutting.by_side(wider),
        flange_depths=cutting.by_side(np.sign(wider)),
        lengths=cutting.ends - cutting.starts,
        clear_lengths=cutting.clear_lengths(),
        is_held=cutting.is_held(),
        steel=(*bars, *cutting.webs()),
        of_cells=cutting.of_cells(),
        of_bars=of_bars,
    )


@lru_cache(maxsize=8)
def cuts_through(model: Model) -> tuple[Cuts, ...]:
    return tuple(_cuts_across(model, direction) for direction in _directions(model.problem))
