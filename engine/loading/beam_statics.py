"""Linear statics of a prismatic beam. Sagging moments are positive, and shear is their slope."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.member import Beam
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.results.load_factors import LoadFactors

Array = NDArray[np.float64]
_DIVISIONS = 120
_BESIDE = 1e-6  # Of the length: a station stands on each side of every change.


def _ramp(x: Array, start: Array, power: int) -> Array:
    """Macaulay's bracket, with a row for each x and a column for each start."""
    beyond = x[:, None] - start
    return np.where(beyond > 0, np.maximum(beyond, 0) ** power, 0.0)


def _flexibilities(beam: Beam, stiffnesses: Sequence[float | None]) -> Array:
    """Times the beam's own stiffness, which is that of its uncracked concrete with the mean modulus."""
    if not any(stiffnesses):
        return np.zeros(len(stiffnesses))
    bending = value_set(beam, "mean").concrete.Ec * beam.geometry.section.second_moment
    return np.array([bending / stiffness if stiffness else 0.0 for stiffness in stiffnesses])


class Statics:
    """The effects of each unfactored load, as columns. The last column is the self-weight."""

    def __init__(self, beam: Beam) -> None:
        self.length = length = beam.geometry.length
        self.starts, self.ends = np.array([*map(beam.load_span, beam.loads), (0.0, length)]).T
        self.totals = np.array([*beam.downward_totals(), beam.self_weight_total()])
        self.is_distributed = np.array([*(load.x is None for load in beam.loads), True])
        on_ends = [[each or 0.0 for each in (it.moment_left, it.moment_right, it.axial)] for it in beam.loads]
        *given, self.axial = np.array([*on_ends, [0.0] * 3]).T
        self.in_order = in_order = sorted(beam.supports, key=lambda support: support.x)
        self.supports, plates = np.array([(beam.place_of(each), beam.seat_length(each)) for each in in_order]).T
        self.left_faces, self.right_faces = self.supports - plates / 2, self.supports + plates / 2
        self._is_fixed = np.array([each.type == "fixed" for each in in_order])
        self._sinking = _flexibilities(beam, [each.stiffness for each in in_order])
        self._turning = _flexibilities(beam, [each.rotational_stiffness for each in in_order])
        is_inner = (self.supports > self.supports[0]) & (self.supports < self.supports[-1])
        self.redundant = np.flatnonzero(is_inner | self._is_fixed & (len(in_order) > 1))
        """The supports whose moments do not follow from equilibrium."""
        self.reactions, self._at_left = self._reactions(*given)

    def _of_loads(self, x: Array, power: int) -> Array:
        spread = _ramp(x, self.starts, power) - _ramp(x, self.ends, power)
        return np.asarray(spread * self.totals / (self.ends - self.starts))

    def _reactions(self, given_left: Array, given_right: Array) -> tuple[Array, Array]:
        """With the moment at the left end. Lengths are in units of the beam's, for conditioning.

        The unknowns are the reactions, the slope and the deflection at the left end, and the two end moments.
        """
        count, length = len(self.supports), self.length
        x, ones = self.supports / length, np.ones(count)
        matrix, known = np.zeros((count + 4, count + 4)), np.zeros((count + 4, len(self.totals)))
        matrix[:count, :-1] = np.column_stack(
            [_ramp(x, x, 3) / 6 + np.diag(self._sinking) / length**3, x, ones, x**2 / 2]
        )
        known[:count] = self._of_loads(self.supports, 4) / (24 * length**3)
        matrix[count, :count], known[count] = ones, self.totals
        matrix[count + 1] = *x, 0.0, 0.0, -1.0, 1.0
        known[count + 1] = self.totals * (self.starts + self.ends) / (2 * length)
        matrix[-2, -2] = matrix[-1, -1] = 1.0
        known[-2:] = given_left / length, given_right / length
        for place, turning in zip(x[self._is_fixed], self._turning[self._is_fixed] / length, strict=True):
            row, sense = (-1, 1) if place else (-2, -1)
            matrix[row] = *(np.maximum(place - x, 0) ** 2 / 2), 1.0, 0.0, place, 0.0
            matrix[row, row] += sense * turning
            known[row] = self._of_loads(np.array([place * length]), 3)[0] / (6 * length**2)
        solved = np.asarray(np.linalg.solve(matrix, known), dtype=float)
        return solved[:count], solved[-2] * length

    def shear(self, x: Array) -> Array:
        return _ramp(x, self.supports, 0) @ self.reactions - self._of_loads(x, 1)

    def moment(self, x: Array) -> Array:
        return np.asarray(self._at_left + _ramp(x, self.supports, 1) @ self.reactions - self._of_loads(x, 2) / 2)

    def _unit_moments(self) -> Array:
        return np.eye(len(self.supports))[:, self.redundant]

    def restraints(self) -> Array:
        """The reactions of a unit sagging moment at each redundant support: a column each."""
        shears = np.diff(self._unit_moments(), axis=0) / np.diff(self.supports)[:, None]
        return np.asarray(np.diff(np.pad(shears, ((1, 1), (0, 0))), axis=0))

    def work_in_springs(self) -> Array:
        """Of each of those restraints on each other, times the beam's stiffness."""
        forces, moments = self.restraints(), self._unit_moments()
        return np.asarray(forces.T * self._sinking @ forces + moments.T * self._turning @ moments)

    def on_bearings(self, x: Array, *, restraints: bool = False) -> tuple[Array, Array]:
        """Moments and shears, of the loads or of `restraints`, with each inner reaction spread over its bearing.

        That lowers the moment over a bearing of length t by R t / 8.
        """
        reactions, at_left = (
            (self.restraints(), self._unit_moments()[0]) if restraints else (self.reactions, self._at_left)
        )
        plates, away = (self.right_faces - self.left_faces)[1:-1], x[:, None] - self.supports[1:-1]
        inside = np.maximum(plates / 2 - np.abs(away), 0)
        moment = at_left + _ramp(x, self.supports, 1) @ reactions + inside**2 / (2 * plates) @ reactions[1:-1]
        shear = _ramp(x, self.supports, 0) @ reactions + np.where(away > 0, -inside, inside) / plates @ reactions[1:-1]
        return (moment, shear) if restraints else (moment - self._of_loads(x, 2) / 2, shear - self._of_loads(x, 1))

    def stations(self, changes: Sequence[float]) -> Array:
        marks = np.r_[changes, self.starts, self.ends, self.left_faces, self.right_faces]
        beside = _BESIDE * self.length
        even = np.linspace(0, self.length, _DIVISIONS + 1)
        under_loads = np.linspace(self.starts, self.ends, 9).ravel()
        x = np.unique(np.r_[even, under_loads, self.supports, marks - beside, marks + beside])
        return np.asarray(x[(x > 0) & (x < self.length)], dtype=float)

    def is_over_support(self, x: Array) -> NDArray[np.bool_]:
        return np.asarray(((x[:, None] >= self.left_faces) & (x[:, None] <= self.right_faces)).any(axis=1))

    def faces_around(self, x: Array) -> tuple[Array, Array]:
        """The nearest face of a support on the left and on the right; infinitely far on an overhang."""
        span = np.searchsorted(self.supports, x)
        return np.r_[-np.inf, self.right_faces][span], np.r_[self.left_faces, np.inf][span]


def weights(factors: LoadFactors) -> Array:
    """A load case, in the order of the columns of `Statics`."""
    return np.array([*factors.loads, factors.self_weight])
