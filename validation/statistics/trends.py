"""Whether theta drifts with a parameter: a sign of missing physics, and of danger at the ends of its range."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

FEWEST_SERIES = 5
"""Fewer cannot give a standard error by series."""


@dataclass(frozen=True)
class Trend:
    """The straight line of ln theta against one parameter."""

    parameter: str
    n: int
    slope: float
    intercept: float
    correlation: float
    p_value: float
    """Of a slope of zero. Tests of one series count as one cluster, where there are enough series."""
    change: float
    """The relative change of theta from the 5 % to the 95 % value of the parameter."""

    @property
    def significant(self) -> bool:
        return self.p_value < 0.05


def trend(
    parameter: str, values: Sequence[float], thetas: Sequence[float], series: Sequence[str] | None = None
) -> Trend | None:
    """None if the parameter does not vary, or there are fewer than three tests."""
    x, y = np.asarray(values, dtype=float), np.log(thetas)
    if len(x) < 3 or np.ptp(x) <= 1e-9 * np.abs(x).max() or np.ptp(y) == 0:
        return None
    line = stats.linregress(x, y)
    p_value = float(line.pvalue)
    if series is not None and len(set(series)) >= FEWEST_SERIES:
        # The cluster-robust (sandwich) error: tests of one series share a rig and a mix, and err together.
        names, cluster = np.unique(series, return_inverse=True)
        centred, groups = x - x.mean(), len(names)
        scores = np.bincount(cluster, centred * (y - line.intercept - line.slope * x))
        error = math.sqrt(groups / (groups - 1) * float(scores @ scores)) / float(centred @ centred)
        p_value = float(2 * stats.t.sf(abs(line.slope) / error, groups - 1)) if error else 0.0
    low, high = np.quantile(x, [0.05, 0.95])
    change = math.expm1(line.slope * (high - low))
    return Trend(parameter, len(x), float(line.slope), float(line.intercept), float(line.rvalue), p_value, change)
