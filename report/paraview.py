"""The state at failure as an unstructured grid, in mm, MPa, kN and kNm."""

from collections.abc import Sequence
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.analysis import BarStress, LineField, PlaneField
from rcverify.engine.results.analysis_result import AnalysisResult


def _in_space(points: Any) -> NDArray[np.float64]:
    flat = np.array(points, dtype=float).reshape(-1, 2)
    return np.column_stack([flat, np.zeros(len(flat))])


def _line(start: int, count: int) -> NDArray[np.int64]:
    return np.column_stack([np.arange(count - 1), np.arange(1, count)]) + start


def _column(field: LineField) -> Any:
    heights, zeros = field.stations, np.zeros(len(field.stations))
    data = {
        "displacement": _in_space(np.column_stack([field.deflection, zeros])),
        "moment": np.array(field.moment) / 1e6,
        "curvature": np.array(field.curvature),
        "shear": np.array(field.shear) / 1e3,
    }
    return meshio.Mesh(_in_space(np.column_stack([zeros, heights])), [("line", _line(0, len(heights)))], data)


def _displacements_at(points: NDArray[np.float64], nodes: NDArray[np.float64], moved: NDArray[np.float64]) -> Any:
    """Bars have no nodes of their own: they move with the nearest ones of the concrete."""
    from scipy.spatial import KDTree

    distances, nearest = KDTree(nodes).query(points, k=4)
    weights = 1 / (distances + 1e-9) ** 2
    return (moved[nearest] * weights[..., None]).sum(axis=1) / weights.sum(axis=1, keepdims=True)


def _plane(field: PlaneField, bars: Sequence[BarStress]) -> Any:
    nodes, moved, angles = _in_space(field.nodes), _in_space(field.displacements), np.array(field.angle)
    data = {
        "crack_width": [np.array(field.crack_width, dtype=float)],
        "compression": [np.array(field.compression, dtype=float)],
        "compression_direction": [_in_space(np.column_stack([np.cos(angles), np.sin(angles)]))],
        "bar_stress": [np.zeros(len(angles))],
    }
    points, displacements, cells = [nodes], [moved], [("quad", np.array(field.cells))]
    for bar in (bar for bar in bars if len(bar.points) > 1):
        places, stresses = _in_space(bar.points), np.array(bar.at_peak)
        cells.append(("line", _line(sum(map(len, points)), len(places))))
        points.append(places)
        displacements.append(_displacements_at(places, nodes, moved))
        for blocks in data.values():
            blocks.append(np.zeros((len(places) - 1, *blocks[0].shape[1:])))
        data["bar_stress"][-1] = (stresses[:-1] + stresses[1:]) / 2
    return meshio.Mesh(np.vstack(points), cells, {"displacement": np.vstack(displacements)}, data)


def grid_of(result: AnalysisResult) -> Any:
    if not result.picture:
        why = result.reason or "it was analysed without `picture=True`"
        raise InputError([Fault("", f"there is no state at failure to write: {why}")])
    field = result.picture.field
    bars = result.run.analysis.bars if result.run.analysis else ()
    return _column(field) if isinstance(field, LineField) else _plane(field, bars)
