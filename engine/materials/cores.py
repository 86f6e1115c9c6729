"""The strength of the concrete in an existing structure, updated by measured cores."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

# A convention: what was assumed before weighs as three cores for the mean, and as ten for the scatter.
PRIOR_CORES = 3
PRIOR_DEGREES = 10


@dataclass(frozen=True)
class Prediction:
    """ln f_c is Student's t with this location, scale and number of degrees of freedom."""

    location: float
    scale: float
    dof: float

    @property
    def mean(self) -> float:
        """Of the lognormal distribution with the same location and scale."""
        return math.exp(self.location + self.scale**2 / 2)

    @property
    def cov(self) -> float:
        return math.sqrt(math.expm1(self.scale**2))

    @property
    def characteristic(self) -> float:
        from scipy.special import stdtrit

        return math.exp(self.location + self.scale * stdtrit(self.dof, 0.05))


def updated_by_cores(mean: float, cov: float, cores: Sequence[float]) -> Prediction:
    """The conjugate normal-inverse-gamma update of ln f_c, from a lognormal prior with this mean and scatter."""
    prior_variance = math.log1p(cov**2)
    prior_location = math.log(mean) - prior_variance / 2
    logs = [math.log(core) for core in cores]
    measured, weight, dof = fmean(logs), PRIOR_CORES + len(logs), PRIOR_DEGREES + len(logs)
    squares = PRIOR_DEGREES * prior_variance + sum((value - measured) ** 2 for value in logs)
    squares += PRIOR_CORES * len(logs) / weight * (measured - prior_location) ** 2
    location = (PRIOR_CORES * prior_location + len(logs) * measured) / weight
    # A class on a drawing must not lift the strength above what was measured.
    return Prediction(min(location, measured), math.sqrt(squares / dof * (1 + 1 / weight)), dof)
