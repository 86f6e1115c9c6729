"""The forces that the tendons put on the sections of a beam."""

from dataclasses import dataclass

import numpy as np

from rcverify.engine.code_checks.sections.anchored import is_post_tensioned, to_ends
from rcverify.engine.code_checks.sections.steel import TRANSMISSION, crossing
from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.member import Beam

_POINTS = 2000


@dataclass(frozen=True)
class Prestress:
    compression: Array
    """As far as it has spread over the section."""
    hogging: Array
    """The moment of that compression."""
    shear: Array
    """The part of the loads' shear that the slope of the tendons carries."""
    moment: Array
    """The integral of that shear."""
    secondary: Array
    """The sagging moment at each redundant support, with which the supports hold the beam straight."""


def _primary(beam: Beam, x: Array, *, as_spread: bool = False) -> tuple[Array, Array, Array]:
    compression, hogging, shear = np.zeros((3, len(x)))
    for tendon, path in zip(beam.tendons, beam.tendon_paths(), strict=True):
        level, cosine = crossing(path, x)
        force = tendon.prestress * tendon.area * cosine
        if as_spread or not is_post_tensioned(path):
            force *= np.minimum(to_ends(path, x) / TRANSMISSION, 1)
        places, levels = np.transpose(sorted(path))
        before, after = (np.interp(x + step, places, levels) for step in (-1e-4, 1e-4))
        compression += force
        hogging += force * (beam.geometry.section.centroid - level)
        shear += force * (before - after) / 2e-4
    return compression, hogging, shear


def prestress_of(beam: Beam, statics: Statics, x: Array) -> Prestress:
    edges = np.linspace(0, statics.length, _POINTS + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    _, hogging, shear = _primary(beam, middles)
    unit = statics.on_bearings(middles, restraints=True)[0]
    flexibility = unit.T @ unit + statics.work_in_springs() * _POINTS / statics.length
    secondary = np.asarray(np.linalg.solve(flexibility, unit.T @ hogging), dtype=float)
    moment = np.interp(x, edges, np.r_[0.0, np.cumsum(shear * np.diff(edges))])
    return Prestress(*_primary(beam, x, as_spread=True)[:2], _primary(beam, x)[2], moment, secondary)
