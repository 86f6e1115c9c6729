"""The methods of reliability analysis, and what they need of a problem."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from rcverify.engine.probability.approximation import form, sorm
from rcverify.engine.probability.limit_state import Estimate, System
from rcverify.engine.probability.simulation import importance_sampling, monte_carlo, subset_sampling
from rcverify.engine.probability.variables import Variables
from rcverify.engine.results.notices import Notices


@dataclass(frozen=True)
class Account:
    """What a problem has to say of the work done on it, whether or not that gave a result."""

    details: Mapping[str, Any]
    notices: Notices


class Problem(Protocol):
    @property
    def variables(self) -> Variables: ...

    def system(self) -> System:
        """Limit states that are cheap to evaluate."""

    def surfaces(self) -> System:
        """A response surface for each limit state or failure mode."""

    def fitted(self, samples: int | None, seed: int) -> Estimate:
        """From a distribution fitted to a Latin hypercube sample."""

    def account(self) -> Account: ...


@dataclass(frozen=True)
class Method:
    estimate: Callable[[Problem, int | None, int], Estimate]
    """(problem, samples, seed)"""
    samples: tuple[int, int] | None = None
    """The fewest and the most that may be asked for. None for a method that takes no sample."""


METHODS = {
    "form": Method(lambda problem, samples, seed: form(problem.system())),
    "sorm": Method(lambda problem, samples, seed: sorm(problem.system())),
    "monte-carlo": Method(lambda problem, samples, seed: monte_carlo(problem.system(), samples, seed), (10, 10**9)),
    "importance": Method(
        lambda problem, samples, seed: importance_sampling(problem.system(), samples, seed), (10, 10**8)
    ),
    "subset": Method(lambda problem, samples, seed: subset_sampling(problem.system(), samples, seed), (100, 10**6)),
    "rsm-form": Method(lambda problem, samples, seed: form(problem.surfaces())),
    "lhs-fit": Method(lambda problem, samples, seed: problem.fitted(samples, seed), (10, 100_000)),
}
