"""The axial forces and moments that one section of a column can carry, with the curve of the general method."""

import numpy as np
from shapely import MultiPoint

from rcverify.engine.materials.compression.en1992 import curve
from rcverify.engine.materials.fibre_concrete import en1992
from rcverify.engine.member import Column
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.fibre.fibres import cells_of
from rcverify.engine.solvers.fibre.layout import Floats

_DIRECTIONS = 48
_DEPTHS = np.geomspace(0.02, 200, 70)
"""Of the compression zone, over that of the section."""


def _hull(points: Floats) -> Floats:
    hull = MultiPoint(points).convex_hull
    return np.array(hull.exterior.coords) if hull.geom_type == "Polygon" else np.empty((0, 2))


class Interaction:
    """Each outline is closed, in N and mm. Compression is positive, and the steel does not harden."""

    def __init__(self, column: Column, materials: MaterialSet, height: float, creep: float) -> None:
        self._fibres = fibres = cells_of(column.seen_across("height"))
        self._curve, self._creep = en1992.curve(materials.concrete, 0.0), creep
        spans = np.array([column.bars[index].span(0.0, column.geometry.length) for index, _ in fibres.bars])
        self._bars = np.array([area for _, area in fibres.bars]) * (spans[:, 0] <= height) * (height <= spans[:, 1])
        self._steels = [materials.steels[f"bars.{index}"] for index, _ in fibres.bars]
        # The curve falls before its end, so the most may be carried sooner.
        strains = (1 + creep) * np.linspace(self._curve.peak_strain, en1992.crushing_strain(materials.concrete), 3)
        angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
        self._forces = np.array([[self._states(angle, strain) for strain in strains] for angle in angles])
        """[direction, strain, depth, force]"""

    def _states(self, angle: float, face_strain: float) -> Floats:
        fibres, direction = self._fibres, np.array([np.cos(angle), np.sin(angle)])
        faces = direction @ fibres.faces

        def shortening(places: Floats) -> Floats:
            return np.asarray(face_strain * (1 - (faces.max() - direction @ places) / np.ptp(faces) / _DEPTHS[:, None]))

        modulus, strength, _, peak, *_ = self._curve
        ratio = shortening(fibres.places).clip(0.0) / ((1 + self._creep) * peak)
        in_concrete = strength * np.clip(curve(ratio, modulus * peak / strength)[0], 0.0, None)
        fy, moduli = np.array([(steel.fy, steel.Es) for steel in self._steels]).T
        in_steel = (moduli * shortening(fibres.bar_places)).clip(-fy, fy)
        areas = fibres.gross - self._bars @ fibres.displaced
        forces, places = (
            np.hstack([in_concrete * areas, in_steel * self._bars]),
            np.hstack([fibres.places, fibres.bar_places]),
        )
        return np.column_stack([forces.sum(axis=1), forces @ places.T])

    def in_plane(self, plane: int) -> Floats:
        """Moment and axial force, across the height (0) or the width (1)."""
        states = self._forces[plane * _DIRECTIONS // 4 :: _DIRECTIONS // 2].reshape(-1, 3)
        return _hull(states[:, [1 + plane, 0]])

    def at_force(self, force: float) -> Floats:
        """The moments across the height and across the width."""
        series = (states for states in self._forces.reshape(-1, len(_DEPTHS), 3) if states[:, 0].max() >= force)
        moments = [
            [np.interp(force, np.maximum.accumulate(states[:, 0]), states[:, axis]) for axis in (1, 2)]
            for states in series
        ]
        return _hull(np.reshape(moments, (-1, 2)))
