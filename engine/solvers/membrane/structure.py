"""A model with one set of material values, in the form that the kernels take."""

import numpy as np

from rcverify.engine.materials.bond.constants import bond_of
from rcverify.engine.materials.bond.law import Bond
from rcverify.engine.materials.plane_concrete.constants import concrete_of
from rcverify.engine.materials.plane_concrete.law import Cracking
from rcverify.engine.materials.steel import Steel, steel_of
from rcverify.engine.materials.strategies import Strategy
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet
from rcverify.engine.solvers.membrane.layout import Cells, Floats, Springs, Structure, Tie
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.skyline import empty_skyline
from rcverify.engine.solvers.records import Columns, zeros_of

CLOSE_RATIO, CLOSE_SPACING, CLOSE_DECAY = 0.018, 100.0, 500.0
"""A closely reinforced web, its crack spacing, and the c of its tension stiffening fct / (1 + sqrt(c strain)).
Less steel has less bond, so both grow as the ratio falls."""
LEAST_DECAY = 200.0
MINIMUM_STEEL = 0.08
"""Ratio times fy over the root of fc: the least links of EN 1992-1-1:2004, (9.5N)."""
STIFF_MODULUS = 1e6
SUPPORT_STIFFNESS = 1e9
"""Per mm of thickness: some ten thousand times that of the concrete beside it."""


def _web(model: Model, materials: MaterialSet) -> tuple[Floats, Floats]:
    """Ratios and steel. Where entries overlap, their steel acts as one, of mean strength and the least ductility."""
    total, table = np.zeros((len(model.mesh.cells), 2)), zeros_of(Steel, len(model.mesh.cells), 2)
    least_strain = np.ones_like(total)
    for web, ratios in zip(model.problem.webs, model.web_ratios, strict=True):
        steel = materials.steels[web.key]
        total[:, web.axis] += ratios
        table[:, web.axis] += np.outer(ratios, steel_of(steel))
        least_strain[ratios > 0, web.axis] = np.minimum(least_strain[ratios > 0, web.axis], steel.eps_u)
    table /= np.maximum(total[..., None], 1e-30)
    Columns(Steel, table).eps_u[:] = least_strain
    return total, table


def _ties(model: Model, materials: MaterialSet, web_ratios: Floats, web_steel: Floats) -> Floats:
    """The steel that controls the cracks of each cell: along x, along y, and inclined."""
    table, slant = zeros_of(Tie, len(web_ratios), 3), np.zeros((len(web_ratios), 2))
    ties, web = Columns(Tie, table), Columns(Steel, web_steel)
    ties.strength[:, :2], ties.stiffness[:, :2] = web_ratios * web.fy, web_ratios * web.modulus
    ties.cos[:, :2] = 1.0, -1.0
    for points in model.bars:
        steel, cells = materials.steels[points.bar.key], points.controlled
        cos = points.directions[cells, 0]
        slots = np.select([cos > 0.999, cos < -0.999], [0, 1], 2)
        ties.strength[cells, slots] += points.ratios[cells] * max(steel.fy - points.bar.prestress, 0)
        ties.stiffness[cells, slots] += points.ratios[cells] * steel.Es
        inclined = cells[slots == 2]
        slant[inclined] += points.ratios[inclined, None] * points.directions[inclined]
    ties.cos[:, 2], ties.sin[:, 2] = slant.T / np.maximum(np.linalg.norm(slant, axis=1), 1e-30)
    return table if table[:, 2].any() else np.ascontiguousarray(table[:, :2])


def _bonds(model: Model, fc: float) -> Floats:
    kinds = [(point.end.diameter, point.end.cover, point.links, point.end.has_poor_bond) for point in model.bond_points]
    laws = {kind: bond_of(fc, *kind) for kind in set(kinds)}
    return np.array([laws[kind] for kind in kinds], dtype=float).reshape(-1, len(Bond._fields))


def support_stiffnesses(model: Model) -> Floats:
    """For every spring, as if it were no bar."""
    found = np.full(len(model.spring_starts) - 1, SUPPORT_STIFFNESS * model.problem.shape.thickness)
    for support, rows in zip(model.problem.supports, model.support_rows, strict=True):
        found[rows] = np.minimum(found[rows], support.stiffness or np.inf)
    return found


def _springs(model: Model, materials: MaterialSet) -> Springs:
    count = len(model.spring_starts) - 1
    volumes, steel = np.ones(count), np.tile(Steel(1e30, 1e30, 1e30, 0.0), (count, 1))
    Columns(Steel, steel).modulus[:] = support_stiffnesses(model)
    for points in model.bars:
        volumes[points.rows] = points.bar.area * points.lengths
        steel[points.rows] = steel_of(materials.steels[points.bar.key])
    volumes[count - len(model.bond_points) :] = [point.surface for point in model.bond_points]
    weighted = model.spring_starts, model.spring_unknowns, model.spring_weights
    return Springs(*weighted, np.zeros(count), volumes, steel, _bonds(model, materials.concrete.fc))


def _missing_steel(ties: Columns, fc: float) -> tuple[Floats, Floats, Floats]:
    """From the principal values of the steel's strength. Steel that is equal all round has no weak direction."""
    mean, cos, sin = (0.5 * (ties.strength * part).sum(axis=1) for part in (1.0, ties.cos, ties.sin))
    radius = np.hypot(cos, sin)
    wanted = np.minimum(MINIMUM_STEEL * fc**0.5, mean + radius)
    share = (wanted - (mean - radius)).clip(0.0) / np.maximum(wanted, 1e-30)
    return share, -cos / np.maximum(radius, 1e-30), -sin / np.maximum(radius, 1e-30)


def _cracking(model: Model, concrete: ConcreteValues, web_ratio: Floats, ties: Columns) -> Floats:
    table = zeros_of(Cracking, len(web_ratio))
    cells = Columns(Cracking, table)
    cells.band_mean[:], cells.band_cos[:], cells.band_sin[:] = model.integration.metric.T
    widest = np.sqrt(cells.band_mean + np.hypot(cells.band_cos, cells.band_sin))
    # A coarse cell would store more energy at cracking than the crack can take, and snap back.
    cells.fct[:] = np.minimum(max(concrete.fct, 1e-3), np.sqrt(concrete.GF * concrete.Ec / widest))
    ratio = np.maximum(web_ratio + sum(points.ratios for points in model.bars), 1e-9)
    cells.stiffening_decay[:] = np.maximum(CLOSE_DECAY * CLOSE_RATIO / ratio, LEAST_DECAY)
    sparseness = CLOSE_RATIO / np.maximum(web_ratio, 1e-9)
    cells.crack_spacing[:] = np.where(web_ratio > 0, CLOSE_SPACING * np.maximum(sparseness, 1.0), 0.0)
    cells.missing_steel[:], cells.missing_cos[:], cells.missing_sin[:] = _missing_steel(ties, concrete.fc)
    return table


def build_structure(model: Model, materials: MaterialSet, strategy: Strategy) -> Structure:
    mesh, integration = model.mesh, model.integration
    web_ratios, web_steel = _web(model, materials)
    ties = _ties(model, materials, web_ratios, web_steel)
    cells = Cells(
        corners=tuple(range(mesh.cells.shape[1])),
        nodes=model.node_pairs[mesh.cells].astype(np.uint32),
        gradients=integration.gradients,
        volumes=integration.volumes,
        elastic=np.where(mesh.is_stiff, STIFF_MODULUS, 0.0),
        struts=np.zeros(len(mesh.cells)),
        cracking=_cracking(model, materials.concrete, web_ratios.sum(axis=1), Columns(Tie, ties)),
        web_ratios=web_ratios,
        web_steel=web_steel,
        ties=ties,
    )
    concrete = concrete_of(materials.concrete, strategy)
    return Structure(concrete, cells, _springs(model, materials), empty_skyline(model.lowest_neighbour))
