"""The bars at each crack, and the depth of the concrete in tension around them."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from rcverify.engine.results.service import CrackedTie
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import BarPoints
from rcverify.engine.solvers.membrane.stations import Station
from rcverify.engine.solvers.meshing.mesh import boundary_sides
from rcverify.engine.solvers.service.states import NEAR, SLANTING, States

MOST_PLACES = 30
"""Of one entry of bars."""
LAYER_GAP = 120.0
"""In mm. Bars that lie closer than this share their concrete."""
_AS_SQUARE = 0.15
"""Of a cosine."""
_ALL_IN_TENSION = 10.0
"""In heights."""


def concrete_sides(states: States) -> Integers:
    """The two nodes of each side of the concrete's faces."""
    mesh = states.model.mesh
    return boundary_sides(replace(mesh, cells=mesh.cells[~mesh.is_stiff]))


class Ties:
    def __init__(self, states: States) -> None:
        self.states, self.mesh = states, states.model.mesh
        self.centres = self.mesh.centres
        self.tree, self.sides = cKDTree(self.centres), self.mesh.nodes[concrete_sides(states)]
        stresses = (each.response.of_springs.stress - states.prestresses for each in (states.held, states.whole))
        self.stresses = np.column_stack(list(stresses))

    def _to_face(self, place: Floats, ray: Floats) -> float:
        start, along = self.sides[:, 0] - place, self.sides[:, 1] - self.sides[:, 0]
        turn = ray[0] * along[:, 1] - ray[1] * along[:, 0]
        turn = np.where(np.abs(turn) > 1e-9, turn, np.nan)
        distance = (start[:, 0] * along[:, 1] - start[:, 1] * along[:, 0]) / turn
        share = (start[:, 0] * ray[1] - start[:, 1] * ray[0]) / turn
        return float(distance[(np.abs(share - 0.5) <= 0.5 + 1e-9) & (distance >= 0)].min(initial=np.inf))

    def _in_tension(self, station: Station, place: Floats, tangent: Floats, inward: Floats, far: float) -> float:
        """From the bar to where the strain along it vanishes, or would if the concrete went on."""
        cells = self.tree.query(place + np.outer(np.linspace(0, 0.99 * far, 40), inward))[1]
        cos, sin = tangent
        strains = station.response.strains[cells].mean(axis=1) @ (cos * cos, sin * sin, cos * sin)
        depths = (self.centres[cells] - place) @ inward
        last = int((strains <= 0).argmax()) if (strains <= 0).any() else -1
        first, most = max(last - 1, 0), _ALL_IN_TENSION * far
        if last == 0 or strains[first] <= strains[last]:
            return 0.0 if last == 0 else most
        share = strains[first] / (strains[first] - strains[last])
        return float(np.clip(depths[first] + share * (depths[last] - depths[first]), 0.0, most))

    def _together(self, place: Floats, tangent: Floats, inward: Floats) -> list[tuple[float, BarPoints, int]]:
        """The layers beside a place on a bar, each with its offset and its spring."""
        layers = []
        for points in self.states.model.bars:
            offsets = points.places - place
            is_beside = np.abs(offsets @ tangent) <= 0.501 * points.lengths.clip(self.states.size / 2)
            is_beside &= (np.abs(points.tangents @ tangent) > 0.95) & self._is_live(points)
            if is_beside.any():
                at = int(np.where(is_beside, np.linalg.norm(offsets, axis=1), np.inf).argmin())
                layers.append((float(offsets[at] @ inward), points, points.rows.start + at))
        layers.sort(key=lambda layer: layer[0])
        offsets = np.array([layer[0] for layer in layers])
        chains = np.r_[0, np.cumsum(np.diff(offsets) > LAYER_GAP)]
        return [layer for layer, chain in zip(layers, chains, strict=True) if chain == chains[np.abs(offsets).argmin()]]

    def _is_live(self, points: BarPoints) -> NDArray[np.bool_]:
        return np.asarray(self.states.structure.springs.volumes[points.rows] > 0)

    def _crack_near(self, place: Floats, tangent: Floats) -> int | None:
        """The cell that cracks first, of those whose crack this bar would cross. None where another bar beside it
        crosses that crack more squarely, and so controls it."""
        states = self.states
        cells = np.array(self.tree.query_ball_point(place, NEAR + states.size), dtype=int)
        cosines = np.abs(np.cos(states.crack_angles[cells] - math.atan2(tangent[1], tangent[0])))
        if (cracking := states.cracking[cells] * (cosines >= SLANTING)).max(initial=0.0) <= 1:
            return None
        first = int(cracking.round(6).argmax())
        squarest = states.squarest(place[None], states.crack_angles[cells[[first]]], NEAR)[0]
        return int(cells[first]) if cosines[first] >= squarest - _AS_SQUARE else None

    def _tie(self, points: BarPoints, at: int) -> CrackedTie | None:
        states, place, tangent = self.states, points.places[at], points.tangents[at]
        if (crack := self._crack_near(place, tangent)) is None:
            return None
        normal = np.array([-tangent[1], tangent[0]])
        (near, _), (far, sense) = sorted((self._to_face(place, sense * normal), sense) for sense in (-1, 1))
        if not math.isfinite(far):  # It lies in a loading beam.
            return None
        inward, angle = sense * normal, float(states.crack_angles[crack])
        layers = self._together(place, tangent, inward)
        depths = (near + self._in_tension(it, place, tangent, inward, far) for it in (states.held, states.uncracked))
        return CrackedTie(
            round(float(place[0]), 1),
            round(float(place[1]), 1),
            round(angle, 3),
            round(abs(math.cos(angle - math.atan2(tangent[1], tangent[0]))), 3),
            tuple(layer.bar.key for _, layer, _ in layers),
            tuple(round(near + offset, 1) for offset, _, _ in layers),
            tuple(round(layer.bar.area, 2) for _, layer, _ in layers),
            tuple(tuple(self.stresses[row].round(2).tolist()) for _, _, row in layers),
            float(self.mesh.thickness[points.cells[at]]),
            round(near + far, 1),
            round(next(depths), 1),
            round(next(depths), 1),
        )

    def along(self, points: BarPoints) -> Iterator[CrackedTie]:
        """The most stressed place of each stretch. Perfect bond would overstate the stress at a tip."""
        stresses = self.stresses[points.rows].sum(axis=1) * self._is_live(points)
        to_tip = np.minimum(points.along, points.lengths.sum() - points.along)
        places = np.flatnonzero((stresses > 0) & (to_tip > min(self.states.size, to_tip.max() / 2) / 2))
        for stretch in np.array_split(places, min(MOST_PLACES, len(places))) if len(places) else ():
            tried = (
                self._tie(points, int(at)) for at in stretch[np.argsort(-stresses[stretch].round(2), kind="stable")]
            )
            if found := next(filter(None, tried), None):
                yield found
