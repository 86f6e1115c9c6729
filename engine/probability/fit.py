"""A lognormal distribution fitted to a sample, with tests of the fit and confidence intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from rcverify.engine.probability.distributions import Array

Interval = tuple[float, float]

TAIL_LEVEL = 0.01
"""Where a fit is rejected at this level, the sample's lower tail is used if it is less favourable."""


@dataclass(frozen=True)
class FitTest:
    name: str
    statistic: float
    p_value: float

    def rejects(self, level: float = 0.05) -> bool:
        return self.p_value < level


def anderson_darling(values: Array) -> FitTest | None:
    """Test of normality with estimated parameters. None for fewer than five values, or equal ones.

    The p-value is the approximation of D'Agostino and Stephens that statsmodels and R's nortest use too.
    """
    n = len(values)
    if n < 5 or np.ptp(values) == 0:
        return None
    z = np.sort((values - values.mean()) / values.std(ddof=1))
    weights = 2 * np.arange(1, n + 1) - 1
    statistic = float(-n - weights @ (special.log_ndtr(z) + special.log_ndtr(-z[::-1])) / n)
    a = min(statistic * (1 + 0.75 / n + 2.25 / n**2), 13.0)
    if a < 0.2:
        p_value = 1 - math.exp(-13.436 + 101.14 * a - 223.73 * a * a)
    elif a < 0.34:
        p_value = 1 - math.exp(-8.318 + 42.796 * a - 59.938 * a * a)
    elif a < 0.6:
        p_value = math.exp(0.9177 - 4.279 * a - 1.38 * a * a)
    else:
        p_value = math.exp(1.2937 - 5.709 * a + 0.0186 * a * a)
    return FitTest("Anderson-Darling", statistic, p_value)


def chi_square(values: Array) -> FitTest | None:
    """Pearson's test of normality on classes of equal probability. None unless four classes expect five values."""
    classes = min(len(values) // 5, math.ceil(2 * len(values) ** 0.4))
    if classes < 4 or np.ptp(values) == 0:
        return None
    probabilities = special.ndtr((values - values.mean()) / values.std(ddof=1))
    observed, _ = np.histogram(probabilities, bins=classes, range=(0, 1))
    statistic, p_value = stats.chisquare(observed, ddof=2)
    return FitTest("chi-square", float(statistic), float(p_value))


def lower_tail(values: Array) -> tuple[float, float]:
    """Mean and deviation of the normal distribution that follows the lowest quarter of a sample."""
    count = min(max(len(values) // 4, 4), len(values))
    scores = special.ndtri((np.arange(count) + 0.5) / len(values))
    slope, intercept = np.polyfit(scores, np.sort(values)[:count], 1)
    return float(intercept), float(slope)


def slopes(points: Array, values: Array) -> Array:
    """Of the plane that fits the values best."""
    return np.asarray(np.linalg.lstsq(points - points.mean(axis=0), values - values.mean(), rcond=None)[0], dtype=float)


def beta_interval(beta: float, n: int, alpha: float = 1.0) -> Interval:
    """About 95 %, where the variable with the sensitivity `alpha` has its mean and deviation from n values."""
    margin = 1.96 * abs(alpha) * math.sqrt(1 / n + (alpha * beta) ** 2 / (2 * (n - 1)))
    return beta - margin, beta + margin


@dataclass(frozen=True)
class LognormalFit:
    n: int
    mu_ln: float
    sigma_ln: float
    anderson_darling: FitTest | None = None
    chi_square: FitTest | None = None

    @property
    def median(self) -> float:
        return math.exp(self.mu_ln)

    @property
    def mean(self) -> float:
        return math.exp(self.mu_ln + self.sigma_ln**2 / 2)

    @property
    def cov(self) -> float:
        return math.sqrt(math.expm1(self.sigma_ln**2))

    def fractile(self, probability: float) -> float:
        return math.exp(self.mu_ln + float(special.ndtri(probability)) * self.sigma_ln)

    def fractile_interval(self, probability: float, confidence: float = 0.95) -> Interval:
        """Exact for independent values, from the non-central t distribution."""
        root = math.sqrt(self.n)
        low, high = stats.nct.interval(confidence, self.n - 1, special.ndtri(probability) * root)
        return math.exp(self.mu_ln + low * self.sigma_ln / root), math.exp(self.mu_ln + high * self.sigma_ln / root)

    def mean_interval(self, confidence: float = 0.95) -> Interval:
        """Cox's approximation, with Student's t."""
        error = math.sqrt(self.sigma_ln**2 / self.n + self.sigma_ln**4 / (2 * (self.n - 1)))
        margin = math.exp(stats.t.ppf((1 + confidence) / 2, self.n - 1) * error)
        return self.mean / margin, self.mean * margin

    def cov_interval(self, confidence: float = 0.95) -> Interval:
        """Exact for independent values, from the chi-square distribution of the variance of the logarithms."""
        low, high = stats.chi2.interval(confidence, self.n - 1)
        squares = (self.n - 1) * self.sigma_ln**2
        return math.sqrt(math.expm1(squares / high)), math.sqrt(math.expm1(min(squares / low, 700)))


def fit_lognormal(values: ArrayLike, ddof: int = 1) -> LognormalFit:
    """Fit by the moments of the logarithms; `ddof = 0` gives the maximum-likelihood estimate."""
    sample = np.asarray(values, dtype=float).ravel()
    if len(sample) < 2:
        raise ValueError(f"a lognormal fit needs at least two values, not {len(sample)}")
    if not np.all(np.isfinite(sample) & (sample > 0)):
        raise ValueError("a lognormal fit needs positive, finite values")
    logs = np.log(sample)
    deviation = float(logs.std(ddof=ddof)) if np.ptp(logs) else 0.0
    return LognormalFit(len(logs), float(logs.mean()), deviation, anderson_darling(logs), chi_square(logs))
