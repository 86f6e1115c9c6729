"""A few mechanical quantities of a column at its peak, which tell how far tests on other columns speak for it."""

import math

import numpy as np

from rcverify.engine.materials.fibre_concrete.law import Constants
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.failure import Evidence, in_each_plane
from rcverify.engine.solvers.fibre.layout import Chain, Path, Sections
from rcverify.engine.solvers.records import Columns


def indicators_of(sections: Sections, chain: Chain, path: Path, state: int, evidence: Evidence) -> dict[str, float]:
    planes = in_each_plane(sections, chain, path)
    i = int(np.argmax(np.hypot(path.curvature[state], path.curvature_z[state]) + 1e-9 * path.strain[state]))
    force = (chain.force[at.HELD] + path.load_factor[state] * chain.force[at.SCALED])[i]
    curves, areas = Columns(Constants, sections.concrete[i]), sections.area[i].sum(axis=1)
    strengths = curves.modulus * curves.linear_strain + curves.rise
    fc, size = strengths[at.COVER], sections.depth
    squash = fc * areas.sum()
    found = {
        "size": size,
        "axial": force / squash,
        "bending": math.hypot(*(own.moment[state, i] / depth for _, own, depth in planes)) / squash,
        "confinement": strengths @ areas / squash - 1,
        "second_order": evidence.second_order,
    }
    return {name: round(float(value), 4) for name, value in found.items()}
