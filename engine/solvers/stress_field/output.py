"""The ties, struts and plates of a stress field, for the whole member."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rcverify.engine.results.analysis import BarStress, PlaneField, Spot
from rcverify.engine.solvers.membrane.bearing import Bearing
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.output import along_bar, plane_field
from rcverify.engine.solvers.membrane.stations import Station
from rcverify.engine.solvers.stress_field.field import Field, pressures

MOST_STRUTS, APART = 4, 5.0
"""So many struts are stated, each that many cells of the default mesh from the others."""
_TELLING = 0.2
"""Of the highest compression. Less than that is the edge of a strut."""


def web_stresses(field: Field, station: Station) -> Floats:
    """By cell and axis."""
    cells = field.structure.cells
    steel = cells.of_web_steel
    stress = (station.response.strains[..., :2] * steel.modulus[:, None]).clip(-steel.fy[:, None], steel.fy[:, None])
    return np.asarray(stress.mean(axis=1) * (cells.web_ratios > 0))


def bars_of(field: Field, station: Station) -> tuple[BarStress, ...]:
    stress = station.response.of_springs.stress * (field.structure.springs.volumes > 0)
    return tuple(along_bar(field.model, points, stress) for points in field.model.bars)


def _struts(field: Field, station: Station) -> Iterator[Spot]:
    gauge, centres, at_points = field.gauges.across_struts, field.model.mesh.centres, pressures(station)
    strengths = field.strengths(field.transverse_strains(station))
    stress = np.minimum(gauge.mean(at_points, at_points), strengths) * ~field.model.mesh.is_stiff
    use = stress / strengths * (at_points.mean(axis=1) >= 0.5 * stress) * (stress >= _TELLING * stress.max())
    angles = principal(station.response.stresses.mean(axis=1), 1.0)[2]
    for _ in range(MOST_STRUTS):
        if use[cell := int(use.argmax())] > 0:
            x, y = centres[cell].tolist()
            yield Spot("strut", x, y, float(stress[cell]), float(strengths[cell]), float(angles[cell]))
            use *= np.linalg.norm(centres - centres[cell], axis=1) > APART * field.gauges.default_size


def _webs(field: Field, station: Station) -> Iterator[Spot]:
    model, strains = field.model, station.response.strains.mean(axis=1)
    for web, ratios in zip(model.problem.webs, model.web_ratios, strict=True):
        if len(cells := np.flatnonzero(ratios)):
            cell, steel = cells[strains[cells, web.axis].argmax()], field.job.materials.steels[web.key]
            stress = float(np.clip(steel.Es * strains[cell, web.axis], 0.0, steel.fy))
            x, y = model.mesh.centres[cell].tolist()
            yield Spot(web.key, x, y, stress, steel.fy)


def _plates(field: Field, station: Station) -> Iterator[Spot]:
    """A load on a short end, which the field does not carry, still presses on its seat."""
    model, factor = field.model, station.load / field.total
    bearing, axis = Bearing(model, 1.0), model.problem.mirror
    found = bearing.pressures(station.response, factor * field.factors)
    seats = np.flatnonzero([y == 0 for _, y, _ in bearing.plates])
    if model.problem.is_beam and len(seats):
        places = np.array([bearing.plates[seat][0] for seat in seats])
        nearest = seats[np.abs(model.mesh.nodes[:, :1] - places).argmin(axis=1)]
        left_out = factor * (field.loads - field.factors @ model.loads)[1::2]
        found = found + np.bincount(nearest, left_out, len(found)).clip(0.0) / bearing.areas
    for (x, y, _), area, pressure in zip(bearing.plates, bearing.areas.tolist(), found.tolist(), strict=True):
        images = [x] if axis is None else [x, 2 * axis - x]
        is_halved = axis is not None and abs(x - axis) < 1e-3
        yield from (
            Spot("plate", at, y, pressure, force=pressure * area * (1 + is_halved)) for at in dict.fromkeys(images)
        )


def spots_of(field: Field, station: Station) -> tuple[Spot, ...]:
    return (*_struts(field, station), *_webs(field, station), *_plates(field, station))


def picture_of(field: Field, station: Station) -> PlaneField:
    model = field.model
    struts = (pressures(station).mean(axis=1) / field.strengths(field.transverse_strains(station))).clip(0.0, 1.0)
    webs = web_stresses(field, station) / np.maximum(field.structure.cells.of_web_steel.fy, 1.0)
    uses = np.column_stack([struts, webs])[~model.mesh.is_stiff].round(3)
    rows = np.tile(uses, (1 if model.problem.mirror is None else 2, 1)).tolist()
    whole = plane_field(model, field.structure, station)
    return replace(whole, strut_use=tuple(row[0] for row in rows), web_use=tuple((x, y) for _, x, y in rows))
