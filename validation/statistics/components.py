"""Splitting the scatter of theta: within and between groups, and the part that belongs to the tests themselves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcverify.engine.errors import Fault, InputError


def cov_of(variance_ln: float) -> float:
    return math.sqrt(math.expm1(variance_ln))


@dataclass(frozen=True)
class Components:
    """Coefficients of variation, by a one-way analysis of variance of ln theta with random effects."""

    groups: int
    within: float
    between: float
    total: float


def variance_components(thetas: Sequence[float], groups: Sequence[str]) -> Components | None:
    """The groups are models or series, of any sizes. None without two groups and a group of two."""
    logs = np.log(thetas)
    _, member_of, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    n, k = len(logs), len(sizes)
    if k < 2 or n == k:
        return None
    means = np.bincount(member_of, logs) / sizes
    within = float(((logs - means[member_of]) ** 2).sum()) / (n - k)
    among = float(sizes @ (means - logs.mean()) ** 2) / (k - 1)
    typical_size = (n - float(sizes @ sizes) / n) / (k - 1)
    between = max(0.0, (among - within) / typical_size)
    return Components(k, cov_of(within), cov_of(between), cov_of(within + between))


def without_test_uncertainty(mean_ln: float, std_ln: float, test_cov: float) -> tuple[float, float]:
    """The mean and deviation of ln theta, once an independent lognormal test error of mean 1 is taken out."""
    error = math.log1p(test_cov**2)
    if error >= std_ln**2:
        problem = f"{test_cov:g} is not less than the observed CoV of {cov_of(std_ln**2):.3f}, so no scatter is left"
        raise InputError([Fault("--test-cov", problem, "Give the uncertainty of the tests alone.")])
    return mean_ln + error / 2, math.sqrt(std_ln**2 - error)
