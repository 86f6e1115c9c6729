"""A stress field, read as a model of struts and ties. Every value is that at the design load."""

from dataclasses import dataclass

from rcverify.engine.results.measure import Measure


@dataclass(frozen=True)
class Part:
    """A tie, a strut or a node, at the place and in the case where it is used most."""

    key: str
    """Such as "bars.0", "web.1", "struts.0" or "supports.1"."""
    case: str
    x: Measure
    y: Measure
    stress: Measure
    strength: Measure
    utilisation: float
    force: Measure | None = None
    """Of a bar, a tendon or a plate, in kN; of web steel, in kN/m."""
    note: str = ""
    """Of a strut, its angle and softening; of a node, the ties that meet in it."""


@dataclass(frozen=True)
class StressField:
    case: str
    """The one that governs. The struts are those of this case."""
    run: str
    scale: float
    """From the stresses in that run's `bars` and picture, which are at its peak, to those at the design load."""
    ties: tuple[Part, ...]
    struts: tuple[Part, ...]
    nodes: tuple[Part, ...]
