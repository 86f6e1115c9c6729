"""The probabilistic coefficients of an empirical formula f (Gino 2019, 3.2).

zeta_p is the fractile of Z = theta f(X) / f(x_rep). The formula at its representative values, times zeta_p, is the
fractile p of the true resistance.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.stats import qmc

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.distributions import Marginal, lognormal_parameters
from rcverify.validation.statistics.updating import Belief

Function = Callable[[Mapping[str, Any]], Any]
"""Of numbers or arrays, by name."""

SAMPLES_LOG2 = 19
_FEWEST_IN_TAIL = 20


@dataclass(frozen=True)
class RandomInput:
    cov: float
    partial_factor: float = 1.0
    distribution: str = "lognormal"

    def representative(self, level: str) -> float:
        """Over the mean."""
        characteristic = math.exp(-1.645 * self.cov)
        return {"mean": 1.0, "characteristic": characteristic, "design": characteristic / self.partial_factor}[level]


@dataclass(frozen=True)
class Zeta:
    fractile: str
    probability: float
    representative: str
    """The values that the formula is evaluated with: mean, characteristic or design."""
    sampled: float | None
    """None where the fractile lies beyond the reach of the sample."""
    closed_form: float
    """Exact for a product of powers of lognormal variables; otherwise of first order."""


def _positive(values: Any) -> Any:
    if not np.all(np.isfinite(values) & (np.asarray(values) > 0)):
        raise InputError([Fault("--random", "the formula is not positive for all values of its random inputs")])
    return values


def _sample(function: Function, means: Mapping[str, float], inputs: Mapping[str, RandomInput], theta: Belief) -> Any:
    points = qmc.Sobol(len(inputs) + 1, seed=0).random_base2(SAMPLES_LOG2).clip(1e-12, 1 - 1e-12)
    values: dict[str, Any] = dict(means)
    for column, (name, each) in enumerate(inputs.items(), 1):
        ratio = Marginal(each.distribution, 1.0, each.cov).from_normal(special.ndtri(points[:, column]))
        values[name] = means[name] * ratio
    scores = special.ndtri(points[:, 0]) if math.isinf(theta.dof) else special.stdtrit(theta.dof, points[:, 0])
    return theta.mean_ln + theta.scale * scores + np.log(_positive(function(values)))


def zeta_table(
    function: Function,
    means: Mapping[str, float],
    inputs: Mapping[str, RandomInput],
    theta: Belief,
    betas: Sequence[float] = (3.8,),
    alpha: float = 0.8,
) -> tuple[Zeta, ...]:
    """`means` holds every argument of the function; `inputs` are those of them that are random, and independent."""

    def log_f(ratios: Mapping[str, float]) -> float:
        return math.log(_positive(function({name: value * ratios.get(name, 1.0) for name, value in means.items()})))

    logs = {name: lognormal_parameters(1.0, each.cov) for name, each in inputs.items()}
    medians = {name: math.exp(mu) for name, (mu, _) in logs.items()}
    variance = 0.0
    for name, (mu, sigma) in logs.items():
        above, below = (log_f(medians | {name: math.exp(mu + step)}) for step in (sigma, -sigma))
        variance += ((above - below) / 2) ** 2
    sample = _sample(function, means, inputs, theta)
    levels = [
        ("median", 0.5),
        ("5 %", 0.05),
        *((f"beta {beta:g}", float(special.ndtr(-alpha * beta))) for beta in betas),
    ]
    found = []
    for fractile, p in levels:
        of_theta = special.stdtrit(theta.dof, p) * theta.scale
        closed = theta.mean_ln + log_f(medians) - math.sqrt(of_theta**2 + special.ndtri(p) ** 2 * variance)
        sampled = float(np.quantile(sample, p)) if p * len(sample) >= _FEWEST_IN_TAIL else None
        for level in ("mean", "characteristic", "design") if inputs else ("mean",):
            base = log_f({name: each.representative(level) for name, each in inputs.items()})
            found.append(
                Zeta(fractile, p, level, None if sampled is None else math.exp(sampled - base), math.exp(closed - base))
            )
    return tuple(found)
