"""A few mechanical quantities of the state at the peak, which tell how far tests on other shapes speak for it."""

import numpy as np

from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.membrane.critical_crack import CriticalCrack
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Response, Structure
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.web_stress import web_stresses


def indicators_of(
    model: Model, structure: Structure, materials: MaterialSet, response: Response, crack: CriticalCrack
) -> dict[str, float]:
    concrete, volumes = materials.concrete, model.integration.volumes * ~model.mesh.is_stiff[:, None]
    major, minor, angle = principal(response.stresses, 1.0)
    opening, shortening, _ = principal(response.strains, 0.5)
    rows = np.concatenate([[], *(np.r_[points.rows] for points in model.bars)]).astype(int)
    springs, steel = response.of_springs, structure.springs.of_steel
    stress, fy, modulus = springs.stress[rows], steel.fy[rows], steel.modulus[rows]
    bar_volumes, web = structure.springs.volumes[rows], structure.cells.of_web_steel
    smeared = web_stresses(structure, response)
    # By force times length, which follows from equilibrium and so does not depend on how far the steel has flowed.
    pull_bars = stress.clip(0.0) * bar_volumes
    pull_web = smeared.clip(0.0) * volumes[..., None]
    pull_concrete = major.clip(0.0) * volumes
    pull = pull_bars.sum() + pull_web.sum() + pull_concrete.sum() + 1e-9
    push = (-minor).clip(0.0) * volumes
    heavy = push * (minor / concrete.fc) ** 2 + 1e-30
    softening = 1 / (1 + 170 * opening.clip(0.0))
    work_tension = (pull_concrete * opening.clip(0.0)).sum()
    work_push = (push * (-shortening).clip(0.0)).sum()
    work_bars = (pull_bars * (springs.strain - structure.springs.prestrains)[rows].clip(0.0)).sum()
    work_web = (pull_web * response.strains[..., :2].clip(0.0)).sum()
    work = work_tension + work_push + work_bars + work_web + 1e-9
    strengths = structure.cells.web_ratios * web.fy
    web_use = (smeared / np.maximum(strengths, 1e-9)[:, None]).max(axis=(0, 1))
    extent = np.ptp(model.mesh.nodes[model.mesh.cells[~model.mesh.is_stiff]].reshape(-1, 2), axis=0)
    if model.problem.mirror is not None:
        extent[0] *= 2
    found = {
        "fc": concrete.fc,
        "size": extent.min(),
        "steel_use": max((stress / fy).max(initial=0.0), 0.0 if len(rows) else web_use.max()),
        "steel_strain": (springs.strain[rows] * modulus / fy).max(initial=0.0),
        "tension_share": pull_concrete.sum() / pull,
        "web_share": pull_web.sum() / pull,
        "push_over_pull": push.sum() / pull,
        "softening": (heavy * softening).sum() / heavy.sum(),
        "strut_stress": (heavy * -minor).sum() / heavy.sum() / concrete.fc,
        "strut_slant": (heavy * np.sin(2 * angle) ** 2).sum() / heavy.sum(),
        "work_tension": work_tension / work,
        "work_push": work_push / work,
        "work_bars": work_bars / work,
        "work_web": work_web / work,
        "work_shear": (response.stresses[..., 2] * response.strains[..., 2] * volumes).sum() / work,
        "web_least": (strengths.min(axis=1) * volumes.sum(axis=1)).sum() / volumes.sum() / concrete.fc,
        "web_most": (strengths.max(axis=1) * volumes.sum(axis=1)).sum() / volumes.sum() / concrete.fc,
        "crack_use": 0.0,
        "shear_use": 0.0,
        "span": 0.0,
        "links": 0.0,
        "shear_stress": 0.0,
        "depth": extent.min(),
    }
    best = 0.0
    for run, forces in zip(crack.runs, crack.forces(response, crack.runs), strict=True):
        cuts = run.cuts
        free = ~cuts.is_held
        if not free.any():
            continue
        of_concrete, of_links = run.resistances(forces)
        use = np.abs(forces.in_concrete) / (of_concrete + of_links) * free
        found["crack_use"] = max(found["crack_use"], run.utilisations(forces).max())
        tau = np.abs(forces.shear) / (cuts.widths * cuts.solid) * free
        if tau.max() > best:
            best, weights = tau.max(), (tau / tau.max()) ** 4 * cuts.lengths
            found["shear_use"] = use.max()
            found["shear_stress"] = best / concrete.fc**0.5
            found["span"] = (np.abs(forces.moment) / (cuts.widths * cuts.heights**2) * free).max() / best
            found["links"] = (weights * run.links / cuts.widths).sum() / weights.sum() / concrete.fc**0.5
            found["depth"] = (weights * cuts.heights).sum() / weights.sum()
    return {name: float(f"{value:.5g}") for name, value in found.items()}
