"""Correlated variables by the Nataf model: the marginals, joined by a Gaussian copula."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.distributions import Array, Marginal
from rcverify.standards.spelling import similar

Correlation = tuple[str, str, float]


def gaussian_correlation(first: Marginal, second: Marginal, physical: float) -> float:
    """The correlation of the copula that gives two variables the correlation `physical`."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(48)
    weights = weights / weights.sum()

    def standardised(marginal: Marginal, z: Array) -> Array:
        # A Student-t prediction has no moments, so its correlation is that of the lognormal it stands for.
        return (replace(marginal, dof=None).from_normal(z) - marginal.mean) / marginal.std

    outer = weights * standardised(first, nodes)

    def correlation(gaussian: float) -> float:
        inner = gaussian * nodes[:, None] + np.sqrt(1 - gaussian**2) * nodes[None, :]
        return float(outer @ standardised(second, inner) @ weights)

    lowest, highest = correlation(-1), correlation(1)
    if not lowest < physical < highest:
        raise ValueError(f"these two distributions can only have a correlation between {lowest:.3f} and {highest:.3f}")
    return float(optimize.brentq(lambda gaussian: correlation(gaussian) - physical, -1, 1))


@dataclass(frozen=True, eq=False)
class Joint:
    """Maps independent standard normal coordinates u to the variables; z = L u are their correlated scores."""

    marginals: Mapping[str, Marginal]
    cholesky: Array

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.marginals)

    @property
    def size(self) -> int:
        return len(self.marginals)

    def values(self, u: Array) -> dict[str, Array]:
        """Each variable at the points that are the rows of `u`."""
        z = u @ self.cholesky.T
        return {name: marginal.from_normal(z[:, i]) for i, (name, marginal) in enumerate(self.marginals.items())}

    def point(self, u: Array) -> dict[str, float]:
        return {name: float(values[0]) for name, values in self.values(u[None, :]).items()}

    def sensitivities(self, alpha: Array) -> dict[str, float]:
        """A direction in u as a unit vector over the variables themselves, so that their order does not matter."""
        direction = np.linalg.solve(self.cholesky.T, alpha)
        return dict(zip(self.names, (direction / np.linalg.norm(direction)).tolist(), strict=True))


def join(marginals: Mapping[str, Marginal], correlations: Iterable[Correlation] = ()) -> Joint:
    """The joint distribution with these correlations of the physical variables."""
    index = {name: i for i, name in enumerate(marginals)}
    physical, gaussian = np.eye(len(index)), np.eye(len(index))
    seen: set[frozenset[str]] = set()
    faults = []
    for first, second, value in correlations:
        try:
            _check_pair(first, second, value, marginals, seen)
            copula = gaussian_correlation(marginals[first], marginals[second], value) if value else 0.0
        except ValueError as error:
            faults.append(Fault("correlations", f"{first} with {second}: {error}"))
            continue
        i, j = index[first], index[second]
        physical[i, j] = physical[j, i] = value
        gaussian[i, j] = gaussian[j, i] = copula
    if faults:
        raise InputError(faults)
    for matrix, which in ((physical, "the correlation matrix"), (gaussian, "the matrix of the Gaussian copula")):
        if index and (smallest := np.linalg.eigvalsh(matrix)[0]) < 1e-8:
            problem = f"{which} is not positive definite (its smallest eigenvalue is {smallest:.3g})"
            raise InputError([Fault("correlations", problem, "No variables can have all these correlations at once.")])
    return Joint(dict(marginals), np.asarray(np.linalg.cholesky(gaussian), dtype=float))


def _check_pair(first: str, second: str, value: float, known: Iterable[str], seen: set[frozenset[str]]) -> None:
    for name in (first, second):
        if name not in known:
            near = similar(name, known)
            raise ValueError(f"{name!r} is not a random variable" + (f"; did you mean {near[0]!r}?" if near else ""))
    if first == second:
        raise ValueError("a variable cannot be correlated with itself")
    if frozenset((first, second)) in seen:
        raise ValueError("this pair is given twice")
    seen.add(frozenset((first, second)))
    if not -1 < value < 1:
        raise ValueError(f"{value:g} must lie strictly between -1 and 1, or the matrix is not positive definite")
