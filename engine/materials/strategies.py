"""Solution strategies: named, versioned sets of modelling choices."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Strategy:
    name: str
    version: int
    summary: str
    cracks: str = "rotating"
    tension: str = "exponential"
    compression: str = "parabola"
    """These three are names in the tables of crack_shear/, tension/ and compression/. Only fixed cracks need a law."""
    element_nodes: Literal[4, 8] = 4
    is_for_fibres: bool = False
    """Whether the solver of columns has it too."""
    is_for_design: bool = True
    bars_slip: bool = False
    poisson: float = 0.0
    """Of concrete that has not cracked."""

    @property
    def label(self) -> str:
        return f"{self.name} {self.version}"


DEFAULT = Strategy("default", 1, "The calibrated choice, which needs no expertise", is_for_fibres=True)
STRATEGIES = {
    strategy.name: strategy
    for strategy in (
        DEFAULT,
        Strategy("en1992", 1, "Compression by EN 1992-1-1:2004 (3.14)", compression="en1992", is_for_fibres=True),
        Strategy("thorenfeldt", 1, "Compression by Thorenfeldt et al.", compression="thorenfeldt"),
        Strategy("fixed", 1, "Fixed cracks with a shear retention of 0.2", cracks="fixed-constant"),
        Strategy("fixed-variable", 1, "Fixed cracks whose shear retention falls as they open", cracks="fixed-variable"),
        Strategy("fixed-interlock", 1, "Fixed cracks with Gambarova's interlock", "fixed-interlock", "hordijk"),
        Strategy("brittle", 1, "No tension after cracking", tension="brittle"),
        Strategy("linear", 1, "Linear softening in tension", tension="linear"),
        Strategy("hordijk", 1, "Hordijk's softening in tension", tension="hordijk"),
        Strategy("plastic", 1, "Full tension after cracking: an upper bound", tension="plastic", is_for_design=False),
        Strategy("quadratic", 1, "Elements with eight nodes", element_nodes=8),
        Strategy("bond-slip", 1, "Bars slip, by the bond law of Model Code 2010", bars_slip=True),
        Strategy("poisson", 1, "A Poisson's ratio of 0.2, which fades as cracks open", poisson=0.2),
    )
}
