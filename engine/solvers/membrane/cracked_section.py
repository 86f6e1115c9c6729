"""The strains of cuts as cracked elastic sections, under any axial force and moment. Flanges are left out."""

import numpy as np

from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.membrane.cuts import Cuts
from rcverify.engine.solvers.membrane.layout import Floats

RAYS = 96
TENSION_LEFT = 1e-4
"""Share of the modulus, so that a section without steel has strains too."""
_ANGLES = np.linspace(0.0, 2 * np.pi, RAYS + 1)
_STRAINS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
"""At the middle, and what the lower face has more."""


def _compressed_moments() -> Floats:
    """By ray, the integrals of 1, t and t^2 over the compressed part. t is 1 at the lower face and -1 at the upper."""
    middle, slope = _STRAINS
    neutral = np.clip(-middle / np.where(np.abs(slope) < 1e-12, 1e-12, slope), -1.0, 1.0)
    start, end = np.where(slope > -1e-12, -1.0, neutral), np.where(slope > -1e-12, neutral, 1.0)
    return np.array([(end**power - start**power) / power for power in (1, 2, 3)])


_CONCRETE = _compressed_moments() + TENSION_LEFT * np.array([[2.0], [0.0], [2 / 3]])


class CrackedSections:
    """Forces grow in proportion to strains, so a table over the directions of the strains holds every solution."""

    def __init__(self, cuts: Cuts, materials: MaterialSet) -> None:
        count, self._halves = len(cuts.runs), cuts.heights / 2
        steel, tension = np.zeros((3, count)), np.zeros((2, 2, count))
        for fibres in cuts.steel:
            lower, stiffness = (
                -fibres.levels / self._halves[fibres.cuts],
                fibres.along * materials.steels[fibres.key].Es,
            )
            steel += [np.bincount(fibres.cuts, stiffness * lower**power, count) for power in range(3)]
            for side, depths in enumerate(((1 + lower) / 2, (1 - lower) / 2)):
                weights = stiffness * (depths - 1 / 3).clip(0.0)
                tension[side] += [np.bincount(fibres.cuts, weights * depths**power, count) for power in range(2)]
        self.depths = cuts.heights * (tension[:, 1] + 0.9) / (tension[:, 0] + 1.0)
        """Effective, with the lower and with the upper side in tension. Steel counts by about its strain."""
        self.mean_depths = cuts.heights * (tension[:, 1].sum(axis=0) + 0.9) / (tension[:, 0].sum(axis=0) + 1.0)
        moments = steel[..., None] + (materials.concrete.Ec * cuts.widths * self._halves)[:, None] * _CONCRETE[:, None]
        self._forces = moments[:2] * _STRAINS[0] + moments[1:] * _STRAINS[1]

    def strains(self, axial: Floats, moment: Floats) -> Floats:
        """At the middle of each cut, and what its lower face has more."""
        bending, cuts = moment / self._halves, np.arange(len(axial))
        ahead = self._forces[0] * bending[:, None] - self._forces[1] * axial[:, None]
        ray = np.argmax((ahead[:, :-1] >= 0) & (ahead[:, 1:] <= 0), axis=1)
        first, second = self._forces[:, cuts, ray], self._forces[:, cuts, ray + 1]
        between = _STRAINS[:, ray + 1] * ahead[cuts, ray] - _STRAINS[:, ray] * ahead[cuts, ray + 1]
        return np.asarray(between / (first[0] * second[1] - first[1] * second[0]))
