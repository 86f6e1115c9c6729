"""What is known of ln theta, as a normal-inverse-gamma distribution, and how new tests change it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from rcverify.engine.probability.distributions import lognormal_parameters


@dataclass(frozen=True)
class Belief:
    mean_ln: float
    std_ln: float
    weight: float
    """The number of tests that the mean is worth."""
    dof: float
    """The degrees of freedom of the deviation."""

    @classmethod
    def of_sample(cls, thetas: Sequence[float], specimens: int | None = None) -> Belief:
        """Ratios of one specimen under several models are not independent, so only `specimens` count as tests."""
        logs, count = np.log(thetas), specimens or len(thetas)
        return cls(float(logs.mean()), math.sqrt(logs.var() * count / max(count - 1, 1)), count, count - 1)

    @classmethod
    def of_moments(cls, mean: float, cov: float, weight: float) -> Belief:
        return cls(*lognormal_parameters(mean, cov), weight, weight - 1)

    def worth_at_most(self, weight: float) -> Belief:
        return replace(self, weight=min(self.weight, weight), dof=min(self.dof, weight - 1))

    def updated(self, tests: Belief) -> Belief:
        """The conjugate posterior: what one sample made of both would give."""
        weight, dof = self.weight + tests.weight, self.dof + tests.dof + 1
        shift = self.weight * tests.weight / weight * (tests.mean_ln - self.mean_ln) ** 2
        squares = self.dof * self.std_ln**2 + tests.dof * tests.std_ln**2 + shift
        mean = (self.weight * self.mean_ln + tests.weight * tests.mean_ln) / weight
        return Belief(mean, math.sqrt(squares / dof), weight, dof)

    @property
    def scale(self) -> float:
        """Of the Student's t that the next ln theta follows."""
        return self.std_ln * math.sqrt(1 + 1 / self.weight)

    def fractile(self, probability: float) -> float:
        """Of the next theta."""
        return math.exp(self.mean_ln + float(stdtrit(self.dof, probability)) * self.scale)
