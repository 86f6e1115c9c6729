"""Judging a calibration on test series that it has not seen."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from rcverify.engine.calibration.value import HeldOut
from rcverify.validation.statistics.updating import Belief

CHARACTERISTIC = 0.05
DESIGN = float(ndtr(-0.8 * 3.8))
FEWEST_SPECIMENS = 3


@dataclass(frozen=True)
class SeriesResult:
    series: str
    n: int
    mean: float
    cov: float | None
    lowest: float
    held_out: HeldOut | None
    """Against the fractiles of all other series. None if those are too few."""


def count_below(thetas: Sequence[float], belief: Belief) -> HeldOut:
    below = (sum(theta < belief.fractile(p) for theta in thetas) for p in (CHARACTERISTIC, DESIGN))
    return HeldOut(len(thetas), *below)


def total(counts: Sequence[HeldOut | None]) -> HeldOut | None:
    found = [each for each in counts if each]
    if not found:
        return None
    return HeldOut(
        sum(each.n for each in found),
        sum(each.below_characteristic for each in found),
        sum(each.below_design for each in found),
    )


def leave_each_series_out(
    thetas: Sequence[float], series: Sequence[str], specimens: Sequence[str]
) -> tuple[SeriesResult, ...]:
    values, groups, tests = np.asarray(thetas, dtype=float), np.asarray(series), np.asarray(specimens)
    found = []
    for name in sorted(set(series), key=str.lower):
        own, rest = values[groups == name], values[groups != name]
        count = len(set(tests[groups != name]))
        others = Belief.of_sample(rest.tolist(), count) if count >= FEWEST_SPECIMENS else None
        cov = float(own.std(ddof=1) / own.mean()) if len(own) > 1 else None
        held_out = count_below(own.tolist(), others) if others else None
        found.append(SeriesResult(name, len(own), float(own.mean()), cov, float(own.min()), held_out))
    return tuple(found)
