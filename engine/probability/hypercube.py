"""Latin hypercube samples of independent standard normal coordinates.

Correlation is controlled by simulated annealing, and a sample is extended by splitting each stratum in three
(Vořechovský and Novák, as Cosma 2018, 5.3 describes them).
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from scipy import special

from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.joint import Joint

_SWAPS_PER_VALUE = 20
_MOST_SWAPS = 20_000


def sample_sizes(count: int) -> tuple[int, ...]:
    """The nested samples inside one of `count` points: 270 holds those of 10, 30 and 90."""
    sizes = [count]
    while sizes[0] % 3 == 0 and sizes[0] >= 30:
        sizes.insert(0, sizes[0] // 3)
    return tuple(sizes)


def latin_hypercube(joint: Joint, count: int, seed: int = 0) -> Array:
    """`count` points u, as rows, such that each variable takes the median of each of its `count` strata once.

    The first rows of a sample three times as large are these, bit for bit, so no analysis is lost by extending.
    """
    target = joint.cholesky @ joint.cholesky.T
    scores = _scores(tuple(map(tuple, target.round(12).tolist())), count, seed)
    # Substitution column by column: a matrix product would round differently for different numbers of rows.
    u = np.zeros_like(scores)
    for i in range(joint.size):
        u[:, i] = (scores[:, i] - sum(joint.cholesky[i, j] * u[:, j] for j in range(i))) / joint.cholesky[i, i]
    return u


@lru_cache(maxsize=32)
def _scores(target: tuple[tuple[float, ...], ...], count: int, seed: int) -> Array:
    """Normal scores whose columns are stratified and have the correlations `target`."""
    if not target:
        return np.zeros((count, 0))
    sizes = sample_sizes(count)
    kept = _scores(target, sizes[-2], seed) if len(sizes) > 1 else np.zeros((0, len(target)))
    strata = np.arange(count)
    if len(kept):
        strata = strata[strata % 3 != 1]  # The middle third of each old stratum holds the old point.
    medians = special.ndtri((strata + 0.5) / count)
    random = np.random.default_rng([seed, count])
    # Ranks of a correlated normal sample start the annealing near its goal.
    start = random.standard_normal((len(strata), len(target))) @ np.linalg.cholesky(np.array(target)).T
    scores = np.vstack([kept, medians[start.argsort(axis=0).argsort(axis=0)]])
    if len(target) > 1 and len(strata) > 2:
        _anneal(scores, len(kept), np.array(target), random)
    return scores


def _anneal(scores: Array, kept: int, target: Array, random: np.random.Generator) -> None:
    """Swap values within columns, below the first `kept` rows, towards the target correlations."""
    count, size = scores.shape
    norm = float(scores[:, 0] @ scores[:, 0])
    error = scores.T @ scores / norm - target
    np.fill_diagonal(error, 0)
    swaps = min(max(_SWAPS_PER_VALUE * (count - kept) * size, 2000), _MOST_SWAPS)
    temperatures = np.geomspace(1, 1e-4, swaps) * size / count**2
    columns = random.integers(size, size=swaps).tolist()
    rows = random.integers(kept, count, size=(swaps, 2)).tolist()
    for column, (a, b), temperature, chance in zip(columns, rows, temperatures, random.random(swaps), strict=True):
        change = (scores[b, column] - scores[a, column]) / norm * (scores[a] - scores[b])
        change[column] = 0
        rise = float(change @ (2 * error[column] + change))
        if rise < 0 or chance < math.exp(-rise / temperature):
            error[column] += change
            error[:, column] += change
            scores[a, column], scores[b, column] = scores[b, column], scores[a, column]
