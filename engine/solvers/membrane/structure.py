"""A model with one set of material values, in the form that the kernels take."""

import numpy as np

from rcverify.engine.materials import concrete_law as law
from rcverify.engine.materials.crushing import CRUSHING_OVER_FRACTURE_ENERGY, tabulated_strains
from rcverify.engine.materials.strategies import Strategy
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.membrane import layout as at
from rcverify.engine.solvers.membrane.layout import Cells, Concrete, Floats, Gauges, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.skyline import empty_skyline

LATERAL_SOFTENING, LEAST_STRUT_STRENGTH, DUCTILE_STRENGTH = 170.0, 0.5, 30.0
"""Cracks weaken the struts between them, and more so in concrete stronger than this."""
CLOSE_RATIO, CLOSE_SPACING, CLOSE_DECAY = 0.018, 100.0, 500.0
"""A closely reinforced web, its crack spacing, and the c of its tension stiffening fct / (1 + sqrt(c strain)).
Less steel has less bond, so both grow as the ratio falls."""
LEAST_DECAY = 200.0
STIFF_MODULUS = 1e6
SUPPORT_STIFFNESS = 1e9
"""Per mm of thickness: some ten thousand times that of the concrete beside it."""

_CRACKS = {
    "rotating": at.ROTATING,
    "fixed-constant": at.FIXED_CONSTANT,
    "fixed-variable": at.FIXED_VARIABLE,
    "fixed-interlock": at.FIXED_INTERLOCK,
}
_TENSION = {
    "brittle": law.BRITTLE,
    "linear": law.LINEAR,
    "exponential": law.EXPONENTIAL,
    "hordijk": law.HORDIJK,
    "plastic": law.PLASTIC,
}
_COMPRESSION = {"parabola": law.PARABOLA, "en1992": law.EN1992, "thorenfeldt": law.THORENFELDT}


def _concrete(values: ConcreteValues, strategy: Strategy) -> Concrete:
    peak_strain, ultimate_strain = tabulated_strains(values.fcm)
    # The factor 1.05 is that of EN 1992-1-1:2004, (3.14).
    modulus = values.Ec * (1.05 if strategy.compression == "en1992" else 1.0)
    peak_strain = max(peak_strain, 1.1 * values.fc / modulus)
    shape, curve_end = modulus * peak_strain / values.fc, 1.0
    if strategy.compression == "parabola" and shape > 2:
        shape, peak_strain = 2.0, 2 * values.fc / modulus
    if strategy.compression == "en1992":
        curve_end = min(max(ultimate_strain / peak_strain, 1.0), (1 + shape) / 2)
    energies = values.GF, CRUSHING_OVER_FRACTURE_ENERGY * values.GF
    numbers = values.fc, values.Ec, *energies, peak_strain, shape, curve_end, max(values.aggregate, 1e-3)
    brittleness = max(1.0, values.fc / DUCTILE_STRENGTH)
    softening = LATERAL_SOFTENING * brittleness**0.5, LEAST_STRUT_STRENGTH / brittleness ** (1 / 3)
    choices = _CRACKS[strategy.cracks], _TENSION[strategy.tension], _COMPRESSION[strategy.compression]
    return Concrete._make((*map(float, numbers + softening), *choices))


def _properties(steel: SteelValues) -> tuple[float, float, float, float]:
    return steel.fy, steel.fu, steel.eps_u, steel.Es


def _web_table(model: Model, materials: MaterialSet) -> Floats:
    """Where entries overlap, their steel acts as one, of mean strength and the least ductility."""
    table = np.zeros((len(model.mesh.cells), 2, 5))
    least_strain = np.ones(table.shape[:2])
    for web, ratios in zip(model.problem.webs, model.web_ratios, strict=True):
        steel = materials.steels[web.key]
        table[:, web.axis] += np.outer(ratios, (1.0, *_properties(steel)))
        least_strain[ratios > 0, web.axis] = np.minimum(least_strain[ratios > 0, web.axis], steel.eps_u)
    table[..., 1:] /= np.maximum(table[..., :1], 1e-30)
    table[..., at.EPS_U] = least_strain
    return table


def _tie_table(model: Model, materials: MaterialSet, web: Floats) -> Floats:
    """The steel that controls the cracks of each cell: along x, along y, and inclined."""
    table = np.zeros((len(web), 3, 4))
    table[:, :2, :2] = web[..., [at.AMOUNT]] * web[..., [at.FY, at.ES]]
    table[:, :2, at.TIE_COS] = 1.0, -1.0
    for points in model.bars:
        steel, cells = materials.steels[points.bar.key], points.controlled
        cos = points.directions[cells, 0]
        slots = np.select([cos > 0.999, cos < -0.999], [0, 1], 2)
        table[cells, slots, :2] += np.outer(points.ratios[cells], (max(steel.fy - points.bar.prestress, 0), steel.Es))
        inclined = cells[slots == 2]
        table[inclined, 2, 2:] += points.ratios[inclined, None] * points.directions[inclined]
    table[:, 2, 2:] /= np.maximum(np.linalg.norm(table[:, 2, 2:], axis=1, keepdims=True), 1e-30)
    return table if table[:, 2].any() else np.ascontiguousarray(table[:, :2])


def _gauge_table(model: Model, materials: MaterialSet) -> Floats:
    spring = 1.0, 1e30, 1e30, 1e30, SUPPORT_STIFFNESS * model.problem.shape.thickness, 0.0
    table = np.tile(spring, (len(model.gauge_starts) - 1, 1))
    for points in model.bars:
        table[points.rows, at.AMOUNT] = points.bar.area * points.lengths
        table[points.rows, at.FY : at.ES + 1] = _properties(materials.steels[points.bar.key])
    return table


def _trait_table(model: Model, concrete: ConcreteValues, web: Floats) -> Floats:
    metric = model.integration.metric
    widest = np.sqrt(metric[:, 0] + np.hypot(metric[:, 1], metric[:, 2]))
    # A coarse cell would store more energy at cracking than the crack can take, and snap back.
    fct = np.minimum(max(concrete.fct, 1e-3), np.sqrt(concrete.GF * concrete.Ec / widest))
    web_ratio = web[..., at.AMOUNT].sum(axis=1)
    ratio = np.maximum(web_ratio + sum(points.ratios for points in model.bars), 1e-9)
    sparseness = CLOSE_RATIO / np.maximum(web_ratio, 1e-9)
    spacing = np.where(web_ratio > 0, CLOSE_SPACING * np.maximum(sparseness, 1.0), 0.0)
    return np.stack([fct, np.maximum(CLOSE_DECAY * CLOSE_RATIO / ratio, LEAST_DECAY), spacing], axis=1)


def build_structure(model: Model, materials: MaterialSet, strategy: Strategy) -> Structure:
    mesh, integration = model.mesh, model.integration
    web = _web_table(model, materials)
    cells = Cells(
        tuple(range(mesh.cells.shape[1])),
        mesh.cells.astype(np.uint32),
        integration.gradients,
        integration.volumes,
        integration.metric,
        np.where(mesh.is_stiff, STIFF_MODULUS, 0.0),
        _trait_table(model, materials.concrete, web),
        web,
        _tie_table(model, materials, web),
    )
    gauges = Gauges(model.gauge_starts, model.gauge_unknowns, model.gauge_weights, _gauge_table(model, materials))
    return Structure(_concrete(materials.concrete, strategy), cells, gauges, empty_skyline(model.lowest_neighbour))
