"""Solution strategies: named, versioned sets of modelling choices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from rcverify.engine.solution.solvers import MEMBRANE, SOLVERS

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember

Cracks = Literal["rotating", "fixed-constant", "fixed-variable", "fixed-interlock"]
Tension = Literal["brittle", "linear", "exponential", "hordijk", "plastic"]
Compression = Literal["parabola", "en1992", "thorenfeldt"]


@dataclass(frozen=True)
class Strategy:
    name: str
    version: int
    summary: str
    cracks: Cracks = "rotating"
    tension: Tension = "exponential"
    compression: Compression = "parabola"
    element_nodes: Literal[4, 8] = 4
    kinds: tuple[str, ...] = MEMBRANE.kinds

    @property
    def label(self) -> str:
        return f"{self.name} {self.version}"


_ALL_KINDS = tuple(SOLVERS)
DEFAULT = Strategy("default", 1, "The calibrated choice, which needs no expertise", kinds=_ALL_KINDS)
STRATEGIES = {
    strategy.name: strategy
    for strategy in (
        DEFAULT,
        Strategy("en1992", 1, "Compression by EN 1992-1-1:2004 (3.14)", compression="en1992", kinds=_ALL_KINDS),
    )
}


def strategy_of(member: AnalysedMember) -> Strategy:
    return STRATEGIES[member.analysis.strategy or DEFAULT.name]
