"""What is asked of a solver."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from rcverify.engine.materials.strategies import DEFAULT, STRATEGIES, Strategy
from rcverify.engine.results.analysis import Analysis
from rcverify.engine.results.load_factors import Loading
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.solver import Solver

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember


_loading_solver = threading.Lock()


@dataclass(frozen=True)
class Development:
    """The stress that bond lets a bar take, at distances from its first end; or web steel, from any open end."""

    key: str
    along: tuple[float, ...]
    stress: tuple[float, ...]


@dataclass(frozen=True)
class Struts:
    """The concrete of a stress field."""

    do_soften: bool
    """Whether the cracks that cross a strut weaken it."""
    crushing_strain: float


@dataclass(frozen=True)
class Job:
    """Everything that decides one analysis. Equal jobs give equal results on any worker."""

    solver: Solver
    member: AnalysedMember
    materials: MaterialSet
    loading: Loading
    step_scale: float = 1.0
    """Multiplies the size of the steps along the path; a retry halves it."""
    keep_field: bool = False
    developed: tuple[Development, ...] = ()
    """For a stress field. A bar that is not named has its strength up to its ends."""
    struts: Struts | None = None


def strategy_of(member: AnalysedMember) -> Strategy:
    return STRATEGIES[member.analysis.strategy or DEFAULT.name]


def with_settings(member: AnalysedMember, **settings: object) -> AnalysedMember:
    """With other values in its `[analysis]`."""
    return member.model_copy(update={"analysis": member.analysis.model_copy(update=settings)})


def solve(job: Job) -> Analysis:
    """Run one analysis in this process."""
    with _loading_solver:  # Declaring kernels changes numba's global settings for a moment.
        module = import_module(f"{job.solver.package}.solve")
    analysis: Analysis = module.solve(job)
    return analysis
