"""EN 1992-1-1:2004, (3.14), from no stress up to the ultimate strain of Table 3.1."""

from rcverify.engine.materials.compression.en1992 import TANGENT_OVER_SECANT
from rcverify.engine.materials.crushing import tabulated_strains
from rcverify.engine.materials.fibre_concrete.adjustments import peak_strain
from rcverify.engine.materials.fibre_concrete.law import Curve
from rcverify.engine.results.material_set import ConcreteValues


def curve(concrete: ConcreteValues, hinge_length: float) -> Curve:
    modulus = TANGENT_OVER_SECANT * concrete.Ec
    return Curve(modulus, concrete.fc, 0.0, peak_strain(concrete, modulus), 0.0)


def crushing_strain(concrete: ConcreteValues) -> float:
    return max(tabulated_strains(concrete.fcm)[1], peak_strain(concrete, TANGENT_OVER_SECANT * concrete.Ec))
