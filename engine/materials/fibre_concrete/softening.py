"""Linear to a third of the strength, and past the peak a parabola that spends the crushing energy over a hinge."""

from rcverify.engine.materials.crushing import CRUSHING_OVER_FRACTURE_ENERGY
from rcverify.engine.materials.fibre_concrete.adjustments import peak_strain
from rcverify.engine.materials.fibre_concrete.law import Curve
from rcverify.engine.results.material_set import ConcreteValues

_LONGEST_SOFTENING = 0.006
"""The crushed zone of a small section is no shorter than that of a cylinder."""
_ANY_STRAIN = 0.2


def curve(concrete: ConcreteValues, hinge_length: float) -> Curve:
    energy = CRUSHING_OVER_FRACTURE_ENERGY * concrete.GF
    softening = min(1.5 * energy / (hinge_length * concrete.fcm), _LONGEST_SOFTENING)
    linear = concrete.fc / (3.0 * concrete.Ec)
    return Curve(concrete.Ec, concrete.fc, linear, peak_strain(concrete, concrete.Ec), softening)


def crushing_strain(concrete: ConcreteValues) -> float:
    return _ANY_STRAIN
