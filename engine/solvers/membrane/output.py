"""Bar stresses and fields of the whole member, mirrored where only a half was analysed."""

import numpy as np

from rcverify.engine.materials.plane_concrete.law import Cracking
from rcverify.engine.member.lines import Line
from rcverify.engine.results.analysis import BarStress, PlaneField, Point
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats, Structure
from rcverify.engine.solvers.membrane.model import BarPoints, Model
from rcverify.engine.solvers.membrane.path import Path
from rcverify.engine.solvers.membrane.stations import Station
from rcverify.engine.solvers.records import Columns


def _points(rows: Floats) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in rows.tolist())


def _mirrored(places: Floats, axis: float) -> Floats:
    return np.asarray((2 * axis, 0.0) + places * (-1.0, 1.0))


def _twin(model: Model, points: BarPoints, axis: float) -> BarPoints:
    """The entry that is the mirror image of this one; often itself."""
    image = np.sort(_mirrored(np.array(points.bar.points), axis), axis=0)
    alike = (other for other in (points, *model.bars) if len(other.bar.points) == len(image))
    alike = (other for other in alike if other.bar.area == points.bar.area)
    return min(alike, key=lambda other: float(np.abs(np.sort(other.bar.points, axis=0) - image).max().round(2)))


def _at_cracks(model: Model, structure: Structure, station: Station) -> Floats:
    """The stress of each spring at a crack, where its bar also carries the tension of the concrete around it.

    A bar that slips has that stress already.
    """
    stress = station.response.of_springs.stress.copy()
    x, y, shear = station.response.stresses.mean(axis=1).T
    ratios = sum(points.ratios for points in model.bars)
    centres, volumes = model.mesh.centres, model.integration.volumes.sum(axis=1)
    for points in (points for points in model.bars if len(points.controlled)):
        cells = points.controlled
        cos, sin = points.directions[cells].T
        tension = ((x + y)[cells] / 2 + (x - y)[cells] / 2 * cos + shear[cells] * sin).clip(0.0)
        distances = np.linalg.norm(centres[cells] - points.places[:, None], axis=2)
        reach = distances.min(axis=1, keepdims=True) + 1.5 * model.problem.shape.element_size
        weights = (distances < reach) * volumes[cells]
        added = (weights * tension).sum(axis=1) / (weights * np.asarray(ratios)[cells]).sum(axis=1)
        mean, strength = stress[points.rows], structure.springs.of_steel.fy[points.rows]
        stress[points.rows] = np.where(mean > 0, np.maximum(mean, np.minimum(mean + added, strength)), mean)
    return stress


def along_bar(model: Model, points: BarPoints, at_peak: Floats, at_nominal: Floats | None = None) -> BarStress:
    """Of stresses by spring."""
    places, rows, axis = points.places, np.r_[points.rows], model.problem.mirror
    if axis is not None:
        twin = _twin(model, points, axis)
        places, rows = np.vstack([places, _mirrored(twin.places, axis)]), np.r_[points.rows, twin.rows]
    order = np.argsort(Line(points.bar.points).nearest(places)[0])
    nominal = None if at_nominal is None else tuple(at_nominal[rows[order]].tolist())
    return BarStress(points.bar.key, _points(places[order]), tuple(at_peak[rows[order]].tolist()), nominal)


def bar_stresses(model: Model, structure: Structure, path: Path, nominal_load: float) -> tuple[BarStress, ...]:
    at_peak, at_nominal = _at_cracks(model, structure, path.peak), None
    if path.around_whole_load:
        low, high = path.around_whole_load
        share = (nominal_load - low.load) / (high.load - low.load)
        at_nominal = (1 - share) * low.response.of_springs.stress + share * high.response.of_springs.stress
    return tuple(along_bar(model, points, at_peak, at_nominal) for points in model.bars if not points.bar.prestress)


def plane_field(model: Model, structure: Structure, station: Station) -> PlaneField:
    mesh, metric = model.mesh, model.integration.metric
    is_shown = ~mesh.is_stiff
    used, cells = np.unique(mesh.cells[is_shown, :4], return_inverse=True)
    cells, nodes, moved = cells.reshape(-1, 4), mesh.nodes[used], model.at_nodes(station.state.displacements)[used]
    opening, shortening, angle = principal(station.response.strains.mean(axis=1), 0.5)
    opening += structure.concrete.poisson * shortening.clip(-structure.concrete.peak_strain, 0.0)
    minor = principal(station.response.stresses.mean(axis=1), 1.0)[1]
    band = np.sqrt(metric[:, 0] - metric[:, 1] * np.cos(2 * angle) - metric[:, 2] * np.sin(2 * angle))
    width = (opening - Columns(Cracking, structure.cells.cracking).fct / structure.concrete.modulus).clip(0.0) * band
    width, pressure, angle = width[is_shown], (-minor[is_shown]).clip(0.0), angle[is_shown]
    if (axis := model.problem.mirror) is not None:
        cells = np.vstack([cells, cells[:, ::-1] + len(nodes)])
        nodes, moved = np.vstack([nodes, _mirrored(nodes, axis)]), np.vstack([moved, moved * (-1.0, 1.0)])
        width, pressure, angle = np.tile(width, 2), np.tile(pressure, 2), np.concatenate([angle, -angle])
    return PlaneField(
        _points(nodes.round(3)),
        tuple(map(tuple, cells.tolist())),
        _points(moved.round(4)),
        tuple(width.round(4).tolist()),
        tuple(pressure.round(3).tolist()),
        tuple(angle.round(4).tolist()),
    )
