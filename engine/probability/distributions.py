"""Marginal distributions, given by mean and standard deviation."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, special, stats

Array = NDArray[np.float64]

_WEIBULL_SHAPES = (0.2, 2000.0)


def lognormal_parameters(mean: float, cov: float) -> tuple[float, float]:
    """Mean and standard deviation of ln X."""
    variance = math.log1p(cov * cov)
    return math.log(mean) - variance / 2, math.sqrt(variance)


def _lognormal(mean: float, std: float, lower: float) -> Any:
    mu, sigma = lognormal_parameters(mean - lower, std / (mean - lower))
    return stats.lognorm(sigma, loc=lower, scale=math.exp(mu))


def _gumbel_max(mean: float, std: float, lower: float) -> Any:
    scale = std * math.sqrt(6) / math.pi
    return stats.gumbel_r(mean - np.euler_gamma * scale, scale)


def _gumbel_min(mean: float, std: float, lower: float) -> Any:
    scale = std * math.sqrt(6) / math.pi
    return stats.gumbel_l(mean + np.euler_gamma * scale, scale)


def _weibull(mean: float, std: float, lower: float) -> Any:
    def cov_of(shape: float) -> float:
        return math.sqrt(math.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)))

    cov = std / (mean - lower)
    widest, narrowest = map(cov_of, _WEIBULL_SHAPES)
    if not narrowest < cov < widest:
        raise ValueError(f"std / (mean - lower) is {cov:.3g}; a Weibull variable needs {narrowest:.1g} to {widest:.0f}")
    shape = optimize.brentq(lambda shape: cov_of(shape) - cov, *_WEIBULL_SHAPES)
    return stats.weibull_min(shape, loc=lower, scale=(mean - lower) / math.gamma(1 + 1 / shape))


def _gamma(mean: float, std: float, lower: float) -> Any:
    return stats.gamma(((mean - lower) / std) ** 2, loc=lower, scale=std * std / (mean - lower))


@dataclass(frozen=True)
class Family:
    build: Callable[[float, float, float], Any]
    """(mean, standard deviation, lower bound) -> a frozen scipy distribution."""
    bounded_below: bool = False


FAMILIES = {
    "normal": Family(lambda mean, std, lower: stats.norm(mean, std)),
    "lognormal": Family(_lognormal, bounded_below=True),
    "gumbel": Family(_gumbel_max),
    "gumbel-max": Family(_gumbel_max),
    "gumbel-min": Family(_gumbel_min),
    "weibull": Family(_weibull, bounded_below=True),
    "gamma": Family(_gamma, bounded_below=True),
    "uniform": Family(lambda mean, std, lower: stats.uniform(mean - math.sqrt(3) * std, math.sqrt(12) * std)),
}


@dataclass(frozen=True)
class Marginal:
    """One random variable. Raises ValueError if no distribution of the family has these moments."""

    family: str
    mean: float
    std: float
    lower: float = 0.0
    dof: float | None = None
    """Makes a lognormal a prediction from few tests: ln X is Student's t with the same location and scale."""

    def __post_init__(self) -> None:
        if self.family not in FAMILIES:
            raise ValueError(f"unknown distribution {self.family!r}; choose from {', '.join(FAMILIES)}")
        if not all(abs(value) < 1e100 for value in (self.mean, self.std, self.lower)):
            raise ValueError("the mean and the scatter must be finite, and below 1e100")
        if self.std <= max(1e-9 * abs(self.mean), 1e-100):
            raise ValueError('the scatter must be positive; use distribution = "fixed" for a value without any')
        if FAMILIES[self.family].bounded_below and self.mean - self.lower <= 1e-6 * self.std:
            raise ValueError(f"the mean of a {self.family} variable must lie above its lower bound, by default 0")
        if self.lower and not FAMILIES[self.family].bounded_below:
            raise ValueError(f"a {self.family} variable has no lower bound")
        if self.family == "weibull":
            _ = self.distribution

    @cached_property
    def distribution(self) -> Any:
        return FAMILIES[self.family].build(self.mean, self.std, self.lower)

    def from_normal(self, z: ArrayLike) -> Array:
        """The values that have the same probabilities as the standard normal values `z`."""
        score = np.asarray(z, dtype=float)
        if self.family == "normal":
            return np.asarray(self.mean + self.std * score)
        with np.errstate(all="ignore"):
            if self.family == "lognormal":
                mu, sigma = lognormal_parameters(self.mean - self.lower, self.std / (self.mean - self.lower))
                if self.dof is not None:
                    score = -np.sign(score) * special.stdtrit(self.dof, special.ndtr(-np.abs(score)))
                return np.asarray(self.lower + np.exp(mu + sigma * score))
            # Each tail from its own side, because 1 - p rounds to 1 beyond eight standard deviations.
            tail, upper = special.ndtr(-np.abs(score)), score > 0
            values = np.empty_like(score)
            values[upper] = self.distribution.isf(tail[upper])
            values[~upper] = self.distribution.ppf(tail[~upper])
        return np.asarray(values)

    def fractile(self, probability: float) -> float:
        return float(self.from_normal([special.ndtri(probability)])[0])
