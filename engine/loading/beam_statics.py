"""Linear statics of a prismatic beam on rigid supports. Sagging moments are positive, and shear is their slope."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.member import Beam
from rcverify.engine.results.load_factors import LoadFactors

Array = NDArray[np.float64]
_DIVISIONS = 120
_BESIDE = 1e-6  # Of the length: a station stands on each side of every change.


def _ramp(x: Array, start: Array, power: int) -> Array:
    """Macaulay's bracket, with a row for each x and a column for each start."""
    beyond = x[:, None] - start
    return np.where(beyond > 0, np.maximum(beyond, 0) ** power, 0.0)


class Statics:
    """The effects of each unfactored load, as columns. The last column is the self-weight."""

    def __init__(self, beam: Beam) -> None:
        self.length = length = beam.geometry.length
        self.starts, self.ends = np.array([*map(beam.load_span, beam.loads), (0.0, length)]).T
        self.totals = np.array([*beam.load_totals(), beam.self_weight_total()])
        self.is_distributed = np.array([*(load.x is None for load in beam.loads), True])
        self.supports, plates = np.array(sorted((each.x, beam.plate_length(each.plate)) for each in beam.supports)).T
        self.left_faces, self.right_faces = self.supports - plates / 2, self.supports + plates / 2
        self.reactions = self._reactions()

    def _of_loads(self, x: Array, power: int) -> Array:
        spread = _ramp(x, self.starts, power) - _ramp(x, self.ends, power)
        return np.asarray(spread * self.totals / (self.ends - self.starts))

    def _reactions(self) -> Array:
        """No deflection at any support, and equilibrium. Lengths are in units of the beam's, for conditioning."""
        count, length = len(self.supports), self.length
        x = self.supports / length
        matrix = np.zeros((count + 2, count + 2))
        matrix[:count] = np.column_stack([_ramp(x, x, 3) / 6, x, np.ones(count)])
        matrix[count:, :count] = np.ones(count), x
        centres = (self.starts + self.ends) / (2 * length)
        known = np.vstack([self._of_loads(self.supports, 4) / (24 * length**3), self.totals, self.totals * centres])
        return np.asarray(np.linalg.solve(matrix, known)[:count], dtype=float)

    def shear(self, x: Array) -> Array:
        return _ramp(x, self.supports, 0) @ self.reactions - self._of_loads(x, 1)

    def moment(self, x: Array) -> Array:
        return _ramp(x, self.supports, 1) @ self.reactions - self._of_loads(x, 2) / 2

    def restraints(self) -> Array:
        """The self-balanced reactions of a unit sagging moment over each inner support: a column each."""
        moments = np.eye(len(self.supports))[:, 1:-1]
        shears = np.diff(moments, axis=0) / np.diff(self.supports)[:, None]
        return np.asarray(np.diff(np.pad(shears, ((1, 1), (0, 0))), axis=0))

    def on_bearings(self, x: Array, *, restraints: bool = False) -> tuple[Array, Array]:
        """Moments and shears, of the loads or of `restraints`, with each inner reaction spread over its bearing.

        That lowers the moment over a bearing of length t by R t / 8.
        """
        reactions = self.restraints() if restraints else self.reactions
        plates, away = (self.right_faces - self.left_faces)[1:-1], x[:, None] - self.supports[1:-1]
        inside = np.maximum(plates / 2 - np.abs(away), 0)
        moment = _ramp(x, self.supports, 1) @ reactions + inside**2 / (2 * plates) @ reactions[1:-1]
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
