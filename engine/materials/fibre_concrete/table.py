"""The curves of a column's concrete, by the name that a strategy gives."""

from collections.abc import Callable
from dataclasses import dataclass

from rcverify.engine.materials.fibre_concrete import en1992, softening
from rcverify.engine.materials.fibre_concrete.law import Curve
from rcverify.engine.results.material_set import ConcreteValues


@dataclass(frozen=True)
class CompressionLaw:
    curve: Callable[[ConcreteValues, float], Curve]
    """From the concrete and the length over which it softens."""
    crushing_strain: Callable[[ConcreteValues], float]
    """The strain that ends the analysis."""
    can_be_confined: bool
    assumption: str


COMPRESSION_LAWS = {
    "parabola": CompressionLaw(
        softening.curve,
        softening.crushing_strain,
        True,
        "Concrete is linear to a third of its strength, peaks at the strain of EN 1992-1-1:2004 Table 3.1, "
        "and softens on a parabola that spends its crushing energy over one section depth.",
    ),
    "en1992": CompressionLaw(
        en1992.curve,
        en1992.crushing_strain,
        False,
        "Concrete follows EN 1992-1-1:2004 (3.14) up to the ultimate strain of Table 3.1, without confinement.",
    ),
}
