"""How a column fails, from its state at the peak load."""

import math
from dataclasses import dataclass

import numpy as np

from rcverify.engine.materials.fibre_concrete.law import Constants
from rcverify.engine.materials.steel import Steel
from rcverify.engine.results.analysis import Failure, FailureMode
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.layout import Chain, Floats, Path, Sections
from rcverify.engine.solvers.records import Columns

_REACHED = 0.95
"""A peak often lies at the very kink where bars yield, so a strain counts as reached a little early."""
_MOSTLY, _NOTABLY = 0.5, 0.2
"""Shares of the moment that are of second order."""
_TIE = 1e-3


@dataclass(frozen=True)
class Evidence:
    """Of the critical section at the peak. Each strain is a share of the one named."""

    yielding: float
    rupture: float
    crushing: float
    cracking: bool
    second_order: float

    @property
    def mode(self) -> FailureMode:
        if self.rupture >= _REACHED:
            return "rupture"
        if self.yielding >= _REACHED:
            return "instability" if self.second_order > _MOSTLY else "bending"
        if self.crushing >= _REACHED:
            return "crushing"
        return "bending" if self.cracking and self.second_order < _NOTABLY else "instability"

    @property
    def rests_on_tension(self) -> bool:
        """The load fell as the concrete cracked, and the bars never made it good."""
        return self.mode == "bending" and self.yielding < _REACHED

    def __str__(self) -> str:
        return (
            f"At the peak the concrete is at {self.crushing:.2f} times its peak strain, the bars in tension are at "
            f"{self.yielding:.2f} times their yield strain, "
            f"and {self.second_order:.0%} of the moment is of second order."
        )


def _shortening(path: Path, state: int, ys: Floats, zs: Floats) -> Floats:
    """[station, place]"""
    curvature, curvature_z = path.curvature[state], path.curvature_z[state]
    return np.asarray(path.strain[state][:, None] + curvature[:, None] * ys + curvature_z[:, None] * zs)


def bar_tension(sections: Sections, path: Path, state: int) -> Floats:
    """[station, bar]: tensile strain, or zero."""
    strain = _shortening(path, state, sections.bar_lever, sections.bar_lever_z)
    return np.where((strain < 0.0) & (sections.bar_area > 0.0), -strain, 0.0)


def in_each_plane(sections: Sections, chain: Chain, path: Path) -> list[tuple[Chain, Path, float]]:
    """With the depth of the section in it."""
    faces = (sections.faces, sections.faces_z)[: len(chain.sway)]
    return [(chain.of_plane(p), path.of_plane(p), float(each.max() - each.min())) for p, each in enumerate(faces)]


def _second_order_moment(chain: Chain, path: Path, state: int) -> Floats:
    """What the axial force adds on the deflected shape."""
    force = chain.force[at.HELD] + path.load_factor[state] * chain.force[at.SCALED]
    deflection = path.deflection[state]
    below = np.zeros(len(force))
    below[1:] = np.cumsum((force[1:] + force[:-1]) / 2 * (deflection[1:] - deflection[:-1]))
    moment: Floats = below[-1] - below
    if chain.free[0]:
        moment -= moment[0] * (1.0 - chain.x / chain.x[-1])
    elif not chain.free[-1]:
        moment -= moment[0] / 2
    return moment


def _lowest_of_largest(values: Floats) -> int:
    """Of stations that are alike, always the same one."""
    return int(np.argmax(values >= (1.0 - _TIE) * values.max()))


def diagnose(sections: Sections, chain: Chain, path: Path, state: int) -> tuple[Failure, Evidence]:
    faces, planes = _shortening(path, state, sections.faces, sections.faces_z), in_each_plane(sections, chain, path)
    tension = bar_tension(sections, path, state)
    steel = Columns(Steel, sections.steel)
    yielding = (tension * steel.modulus / steel.fy).max(axis=1, initial=0.0)
    cover = Constants._make(sections.concrete[0, at.COVER].tolist())
    crushing = faces.max(axis=1) / cover.peak_strain
    severity = np.maximum(yielding, crushing)
    i = _lowest_of_largest(severity)

    def second_order(state: int) -> Floats:
        """Over the depth, so that both planes count alike."""
        return np.asarray(
            np.sqrt(sum((_second_order_moment(one, own, state) / depth) ** 2 for one, own, depth in planes))
        )

    moment = math.hypot(*(own.moment[state, i] / depth for _, own, depth in planes))
    evidence = Evidence(
        yielding=float(yielding[i]),
        rupture=float((tension[i] / steel.eps_u).max(initial=0.0)),
        crushing=float(crushing[i]),
        cracking=bool(faces[i].min() < -cover.crack_strain),
        second_order=min(float(second_order(state)[i]) / moment, 1.0) if moment * sections.depth > 1.0 else 0.0,
    )
    length = float(chain.x[-1])
    # Buckling belongs to the whole column, and so does a failure that no section is spared from.
    is_everywhere = evidence.mode == "instability" or severity.min() >= 0.8 * severity.max()
    reach = length if is_everywhere else max(sections.depth, length / 4)
    if evidence.mode == "instability":  # A column may still be straight at the peak; its buckle shows afterwards.
        i = _lowest_of_largest(second_order(-1))
    return Failure(evidence.mode, float(chain.x[i]), 0.0, reach, str(evidence)), evidence
