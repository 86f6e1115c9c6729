"""Strains as the codes mean them: the mean over some cracks. That of one cell would grow as the mesh is refined."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.meshing.mesh import build_mesh
from rcverify.engine.solvers.meshing.shape import Shape

ALONG_STEEL, ACROSS_STRUTS, ALONG_STRUTS = 1.0, 2.0, 2.0
"""How far each mean reaches, in cells of the default mesh. Its weight falls to nothing at that distance."""


class Gauge:
    def __init__(self, centres: Floats, places: Floats, sizes: Floats, reach: float, groups: Any = None) -> None:
        """Each place has its mean taken about one of the `centres`, and within its own of the `groups`.

        `sizes` are the lengths or areas that the places stand for.
        """
        near = cKDTree(centres).sparse_distance_matrix(cKDTree(places), reach, output_type="ndarray")
        rows, columns = near["i"], near["j"]
        weights = (1 - near["v"] / reach) * sizes[columns] * (groups is None or groups[rows] == groups[columns])
        self._weights = sparse.csr_array((weights, (rows, columns)), shape=(len(places), len(places)))

    def mean(self, values: Floats, importance: Floats | None = None) -> Floats:
        """Of values by place, or by place and integration point."""
        values = values.reshape(self._weights.shape[0], -1) if len(values) else values.reshape(0, 1)
        importance = np.ones_like(values) if importance is None else importance.reshape(values.shape)
        total = self._weights @ importance.sum(axis=1)
        return np.asarray(self._weights @ (values * importance).sum(axis=1) / np.maximum(total, 1e-300))


class Gauges:
    """They lie about the cells of the default mesh, so that a finer one cannot move them onto a face."""

    def __init__(self, model: Model, default: Shape) -> None:
        mesh, bars, usual, default_size = model.mesh, model.bars, build_mesh(default, 4), default.element_size
        centres = usual.centres[~usual.is_stiff]
        centres = centres[cKDTree(centres).query(mesh.centres)[1]]
        areas = model.integration.volumes.sum(axis=1) / mesh.thickness * ~mesh.is_stiff
        self.web, self.across_struts, self.along_struts = (
            Gauge(centres, mesh.centres, areas, reach * default_size)
            for reach in (ALONG_STEEL, ACROSS_STRUTS, ALONG_STRUTS)
        )
        self.bar_places = np.vstack([np.empty((0, 2)), *(points.places for points in bars)])
        lengths = np.concatenate([[], *(points.lengths for points in bars)])
        entries = np.repeat(np.arange(len(bars)), [len(points.places) for points in bars])
        self.bars = Gauge(self.bar_places, self.bar_places, lengths, ALONG_STEEL * default_size, entries)
        self.default_size = default_size
