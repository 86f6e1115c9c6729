"""Series and parallel systems of linear limit states, and their bounds (Gino 2019, 1.3.5)."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np
from scipy import special, stats

from rcverify.engine.probability.limit_state import Plane, index_of, probability_of

Bounds = dict[str, tuple[float, float]]


def all_fail(planes: Sequence[Plane]) -> float:
    """The probability that every plane fails, by Genz's separation of variables.

    scipy's multinormal integral has an absolute error, which swamps probabilities as small as these.
    """
    planes = sorted(planes, key=lambda plane: -plane.beta)
    if len(planes) == 1:
        return probability_of(planes[0].beta)
    alphas = np.array([plane.alpha for plane in planes])
    lower = np.linalg.cholesky(alphas @ alphas.T + 1e-10 * np.eye(len(planes)))
    uniform = stats.qmc.Sobol(len(planes), seed=0).random_base2(14)
    scores, probability = np.zeros_like(uniform), np.ones(len(uniform))
    for i, plane in enumerate(planes):
        share = special.ndtr((-plane.beta - scores[:, :i] @ lower[i, :i]) / lower[i, i])
        probability *= share
        scores[:, i] = special.ndtri(np.clip(uniform[:, i] * share, 1e-300, 1 - 1e-16))
    return float(probability.mean())


def series_index(planes: Sequence[Plane]) -> float:
    ordered = sorted(planes, key=lambda plane: plane.beta)
    if len(ordered) == 1:
        return ordered[0].beta
    if ordered[0].beta < 0:
        return -index_of(all_fail([plane.opposite for plane in ordered]))
    # Each term is the chance that this one fails while those before it hold.
    holding = [plane.opposite for plane in ordered]
    return index_of(sum(all_fail([plane, *holding[:i]]) for i, plane in enumerate(ordered)))


def series_bounds(planes: Sequence[Plane]) -> Bounds:
    """Cornell's and Ditlevsen's bounds on the probability of failure."""
    ordered = sorted(planes, key=lambda plane: plane.beta)
    single = [probability_of(plane.beta) for plane in ordered]
    pairs = [[all_fail([plane, earlier]) for earlier in ordered[:i]] for i, plane in enumerate(ordered)]
    lower = sum(max(p - sum(both), 0) for p, both in zip(single, pairs, strict=True))
    upper = sum(p - max(both, default=0) for p, both in zip(single, pairs, strict=True))
    return {"cornell": (single[0], min(sum(single), 1)), "ditlevsen": (lower, min(upper, 1))}


def parallel_bounds(planes: Sequence[Plane]) -> Bounds:
    """Bounds from single components and from pairs. The product is a lower bound if no correlation is negative."""
    single = [probability_of(plane.beta) for plane in planes]
    pairs = list(itertools.combinations(planes, 2))
    lower = math.prod(single) if all(a.alpha @ b.alpha >= -1e-9 for a, b in pairs) else 0.0
    upper = min(map(all_fail, pairs))
    return {"cornell": (lower, min(single)), "ditlevsen": (upper if len(planes) == 2 else min(lower, upper), upper)}
