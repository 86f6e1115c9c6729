"""Which solver takes which kind of member. A solver is imported only when it runs."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from rcverify.engine.results.analysis import Analysis

if TYPE_CHECKING:
    from rcverify.engine.solvers.job import Job


@dataclass(frozen=True)
class Solver:
    name: str
    version: int
    """Raised whenever a change moves a resistance, because calibrations are tied to it."""
    kinds: tuple[str, ...]

    @property
    def label(self) -> str:
        return f"{self.name} {self.version}"


MEMBRANE = Solver("membrane", 1, ("beam", "wall", "panel", "region"))
FIBRE = Solver("fibre", 1, ("column",))
SOLVERS = {kind: solver for solver in (MEMBRANE, FIBRE) for kind in solver.kinds}


def solve(job: Job) -> Analysis:
    """Run one analysis in this process."""
    package = SOLVERS[job.member.kind].name
    analysis: Analysis = import_module(f"rcverify.engine.solvers.{package}.solve").solve(job)
    return analysis
