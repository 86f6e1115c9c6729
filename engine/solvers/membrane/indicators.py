"""A few mechanical quantities of the state at the peak, which tell how far tests on other shapes speak for it.

Each is a sum or a largest value over the whole member, so that it does not jump when the place of failure does.
"""

import numpy as np

from rcverify.engine.solvers.membrane.critical_crack import CriticalCrack
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Response, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.web_stress import web_stresses

LONGEST_SPAN = 20.0
"""In depths. It stands for a member without shear."""
_TINY = 1e-9


def _size(model: Model) -> float:
    mesh = model.mesh
    width, height = np.ptp(mesh.corners[~mesh.is_stiff].reshape(-1, 2), axis=0)
    return float(min(width * (1 if model.problem.mirror is None else 2), height))


def _of_the_stresses(model: Model, structure: Structure, response: Response) -> dict[str, float]:
    """A pull or a push is force times length. It follows from equilibrium, however far the steel has flowed.

    The work in a cell counts as shear as far as its principal stresses are inclined.
    """
    volumes, springs = model.integration.volumes * ~model.mesh.is_stiff[:, None], response.of_springs
    (major, minor, slope), (opening, shortening, _) = (
        principal(response.stresses, 1.0),
        principal(response.strains, 0.5),
    )
    rows, smeared = np.r_[(slice(0, 0), *(points.rows for points in model.bars))], web_stresses(structure, response)
    of_concrete, push = major.clip(0.0) * volumes, (-minor).clip(0.0) * volumes
    of_bars, of_web = (
        (springs.stress.clip(0.0) * structure.springs.volumes)[rows],
        smeared.clip(0.0) * volumes[..., None],
    )
    pull = of_concrete.sum() + of_bars.sum() + of_web.sum() + _TINY
    in_cells = of_concrete * opening.clip(0.0) + push * (-shortening).clip(0.0)
    in_cells += (of_web * response.strains[..., :2].clip(0.0)).sum(axis=-1)
    work = in_cells.sum() + of_bars @ (springs.strain - structure.springs.prestrains)[rows].clip(0.0) + _TINY
    if len(rows):
        uses = springs.stress[rows] / structure.springs.of_steel.fy[rows]
    else:
        uses = smeared / np.maximum(structure.cells.web_ratios * structure.cells.of_web_steel.fy, _TINY)[:, None]
    return {
        "steel_use": uses.max(initial=0.0),
        "tension_share": of_concrete.sum() / pull,
        "push_over_pull": push.sum() / pull,
        "work_shear": (in_cells * np.sin(2 * slope) ** 2).sum() / work,
    }


def _of_the_cuts(crack: CriticalCrack, response: Response, fc: float) -> dict[str, float]:
    rows = []
    for each, forces in zip(crack.directions, crack.forces(response, crack.directions), strict=True):
        cuts = each.cuts
        stresses = np.abs([forces.shear / cuts.solid, forces.moment / cuts.heights**2]) / cuts.widths * ~cuts.is_held
        rows.append([*stresses, each.links / cuts.widths, cuts.lengths * cuts.solid, each.utilisations(forces)])
    shear, bending, links, areas, uses = np.hstack(rows)
    weights = (shear / (shear.max() + _TINY)) ** 4 * areas + _TINY
    return {
        "span": min(bending.max() / (shear.max() + _TINY), LONGEST_SPAN),
        "links": weights @ links / weights.sum() / fc**0.5,
        "crack_use": uses.max(),
    }


def indicators_of(model: Model, structure: Structure, response: Response, crack: CriticalCrack) -> dict[str, float]:
    found = {"size": _size(model), **_of_the_stresses(model, structure, response)}
    found |= _of_the_cuts(crack, response, structure.concrete.fc)
    return {name: round(float(value), 4) for name, value in found.items()}
