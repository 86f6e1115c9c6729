"""Stressing the tendons, before any load grows."""

import numpy as np

from rcverify.engine.solvers.membrane.layout import Floats, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.stations import Effort, Station, under_forces

_STAGES = (0.25, 0.5, 0.75, 1.0, 1.0, 1.0)
ASSUMPTION = (
    "Tendons are bonded, and their prestress builds up over one depth of the beam from each end. "
    "Their anchorage and the stage of transfer are not checked."
)


def prestressed(model: Model, structure: Structure, start: Station, weight: Floats, effort: Effort) -> Station:
    """The state in which each tendon has its stated stress, while `weight` acts. Sets the structure's prestrains."""
    springs, depth = structure.springs, float(np.ptp(model.mesh.nodes[:, 1]))
    springs.prestrains[:] = 0.0
    wanted = np.zeros_like(springs.prestrains)
    for points in model.bars:
        ends = np.array([points.bar.points[0], points.bar.points[-1]])
        from_end = np.linalg.norm(points.places[:, None] - ends, axis=2).min(axis=1)
        strain = points.bar.prestress / springs.of_steel.modulus[points.rows]
        wanted[points.rows] = strain * np.minimum(1.0, from_end / depth)
    scale = 0.1 * sum(bar.area * bar.prestress for bar in model.problem.bars), 1e-3 * depth
    station, is_tendon = start, wanted > 0
    for share in _STAGES:
        # The stated stress is after all losses, so the shortening of the concrete is made good.
        shortening = station.response.of_springs.strain - springs.prestrains
        springs.prestrains[is_tendon] = (share * wanted - shortening)[is_tendon]
        station = under_forces(structure, station, station.state.displacements.copy(), share * weight, scale, effort)
        if not station.is_balanced:
            break
    return station
