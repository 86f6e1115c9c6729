"""The built-in solvers. One is imported only when it runs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcverify.engine.solvers.membrane.problem import Problem


@dataclass(frozen=True)
class Solver:
    name: str
    version: int
    """Raised whenever a change moves a resistance, because calibrations are tied to it."""
    pose: Callable[[Any], Problem] | None = None
    """For plane stress, what makes a problem of one kind of member. It is a module's function, so that it pickles."""

    @property
    def label(self) -> str:
        return f"{self.name} {self.version}"

    @property
    def package(self) -> str:
        """Its module `solve` has the function `solve`, from a job to an analysis."""
        return f"{__package__}.{self.name}"

    def posing(self, pose: Callable[[Any], Problem] | None) -> Solver:
        return replace(self, pose=pose)


MEMBRANE = Solver("membrane", 3)
FIBRE = Solver("fibre", 1)
STRESS_FIELD = Solver("stress_field", 2)
BUCKLING = Solver("buckling", 1)
PLATE = Solver("plate", 1)
SERVICE = Solver("service", 1)
SOLVERS = MEMBRANE, FIBRE, STRESS_FIELD, BUCKLING, PLATE, SERVICE
