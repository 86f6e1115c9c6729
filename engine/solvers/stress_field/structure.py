"""The mesh of plane stress with the laws of a stress field."""

from typing import NamedTuple

import numpy as np

from rcverify.engine.materials.plane_concrete.struts import PLASTIC
from rcverify.engine.member.lines import Line
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.layout import Cells, Floats, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.structure import build_structure
from rcverify.engine.solvers.records import Columns
from rcverify.engine.solvers.stress_field.anchors import with_wide_anchors
from rcverify.engine.solvers.stress_field.steel_ends import anchored_web_ratios, loose_rows

STEEL_LIMIT = 0.9
"""Of the strain at the tensile strength."""
INWARD = 0.5
"""Of Gauss's distance from the middle of a cell, where its points lie if the struts soften."""
_NEVER = 1e3
"""A strain that nothing reaches."""


class FieldStructure(NamedTuple):
    structure: Structure
    spring_limits: Floats
    web_limits: Floats
    """The strains that the steel may reach. A bar that slips has no such limit."""


def _shape_the_bars(model: Model, structure: Structure, job: Job) -> None:
    """Near its end a bar slips at the stress that bond can give it, and a tendon's prestress builds up."""
    steel, depth = structure.springs.of_steel, np.ptp(model.mesh.nodes[:, 1])
    developed = {each.key: each for each in job.developed}
    for points in model.bars:
        line, rows = Line(points.bar.points), np.r_[points.rows]
        along = line.nearest(points.places)[0]
        if bond := developed.get(points.bar.key):
            # A spring has one stress all along it, which its end nearer to the tip must already anchor.
            anchored = np.min(
                [np.interp(along + side * points.lengths / 2, bond.along, bond.stress) for side in (-1, 1)], axis=0
            )
            slips = anchored < 0.999 * steel.fy[rows]
            steel.fy[rows[slips]] = steel.fu[rows[slips]] = anchored[slips]
            steel.eps_u[rows[slips]] = _NEVER
        transferred = np.minimum(np.minimum(along, line.length - along) / depth, 1.0)
        structure.springs.prestrains[rows] = transferred * points.bar.prestress / steel.modulus[rows]
        for loose in loose_rows(model, points):
            structure.springs.volumes[loose], steel.eps_u[loose] = 0.0, _NEVER


def _without_rupture(steel: Columns) -> None:
    """The hardening goes on at its slope, so that a step may pass the limit of strain and still find equilibrium."""
    is_real = steel.eps_u < 1
    fy, yield_strain = steel.fy[is_real], steel.fy[is_real] / steel.modulus[is_real]
    slope = (steel.fu[is_real] - fy) / (steel.eps_u[is_real] - yield_strain)
    steel.fu[is_real], steel.eps_u[is_real] = fy + slope * (_NEVER - yield_strain), _NEVER


def _unlocked(cells: Cells) -> Cells:
    """A cell cannot open along a slanting crack without straining Gauss's points in other ways too. It then resists,
    and hides the strain that softens a strut. Points at its very middle would let it warp freely."""
    volumes = cells.volumes[..., None, None]
    mean = (cells.gradients * volumes).sum(axis=1, keepdims=True) / volumes.sum(axis=1, keepdims=True)
    return cells._replace(gradients=mean + INWARD * (cells.gradients - mean))


def field_structure(model: Model, job: Job, default_size: float) -> FieldStructure:
    structure = build_structure(model, job.materials, PLASTIC)
    structure.cells.struts[:] = job.materials.concrete.fc
    _shape_the_bars(model, structure, job)
    structure = with_wide_anchors(model, structure, default_size)
    if job.struts and job.struts.do_soften:
        structure = structure._replace(cells=_unlocked(structure.cells))
    structure.cells.web_ratios[:] = anchored_web_ratios(model, {each.key: each.along[-1] for each in job.developed})
    springs, web = structure.springs.of_steel, structure.cells.of_web_steel
    web_limits = STEEL_LIMIT * np.where(structure.cells.web_ratios > 0, web.eps_u, _NEVER)
    found = FieldStructure(structure, STEEL_LIMIT * springs.eps_u, web_limits)
    _without_rupture(springs)
    _without_rupture(web)
    return found
