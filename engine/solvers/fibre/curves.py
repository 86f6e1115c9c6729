"""The stress-strain curves of a column's concrete: one way to make them for each compression law."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from rcverify.engine.materials.crushing import CRUSHING_OVER_FRACTURE_ENERGY, tabulated_strains
from rcverify.engine.results.material_set import ConcreteValues, SteelValues

_LONGEST_SOFTENING = 0.006
"""The crushed zone of a small section is no shorter than that of a cylinder."""
_LARGEST_OPENING = 0.001
"""Cracks are fully open well before bars yield, so concrete in tension adds next to nothing to their moment."""
_SWELLING = 0.5
"""Lateral over axial strain at the peak, where concrete is back at its first volume."""
_LARGEST_PRESSURE = 0.3
"""Over the strength."""
_ANY_STRAIN = 0.2


@dataclass(frozen=True)
class Curve:
    """In the order of a row of `Sections.concrete`. Strains are magnitudes."""

    modulus: float
    strength: float
    linear_strain: float
    peak_strain: float
    softening_range: float
    """From the peak to no stress. Zero lets the rising formula go on instead."""
    crack_strain: float = 0.0
    open_strain: float = 0.0

    def row(self, creep: float) -> tuple[float, ...]:
        """Creep stretches every strain by 1 + the effective ratio. It does not widen a crack."""
        stretch = 1.0 + creep
        compression = (stretch * self.linear_strain, stretch * self.peak_strain, stretch * self.softening_range)
        tension = (stretch * self.crack_strain, self.open_strain + creep * self.crack_strain)
        return self.modulus / stretch, self.strength, *compression, *tension


@dataclass(frozen=True)
class CompressionLaw:
    curve: Callable[[ConcreteValues, float], Curve]
    """From the concrete and the length over which it softens."""
    crushing_strain: Callable[[ConcreteValues], float]
    """The strain that ends the analysis."""
    can_be_confined: bool
    assumption: str


def _peak_strain(concrete: ConcreteValues, modulus: float) -> float:
    """A curve cannot peak before its initial tangent has reached the strength."""
    return max(tabulated_strains(concrete.fcm)[0], 1.05 * concrete.fc / modulus)


def _softening_curve(concrete: ConcreteValues, hinge_length: float) -> Curve:
    energy = CRUSHING_OVER_FRACTURE_ENERGY * concrete.GF
    softening = min(1.5 * energy / (hinge_length * concrete.fcm), _LONGEST_SOFTENING)
    linear = concrete.fc / (3.0 * concrete.Ec)
    return Curve(concrete.Ec, concrete.fc, linear, _peak_strain(concrete, concrete.Ec), softening)


def _en1992_curve(concrete: ConcreteValues, hinge_length: float) -> Curve:
    modulus = 1.05 * concrete.Ec
    return Curve(modulus, concrete.fc, 0.0, _peak_strain(concrete, modulus), 0.0)


def _en1992_crushing_strain(concrete: ConcreteValues) -> float:
    return max(tabulated_strains(concrete.fcm)[1], _peak_strain(concrete, 1.05 * concrete.Ec))


COMPRESSION_LAWS = {
    "parabola": CompressionLaw(
        _softening_curve,
        lambda concrete: _ANY_STRAIN,
        True,
        "Concrete is linear to a third of its strength, peaks at the strain of EN 1992-1-1:2004 Table 3.1, "
        "and softens on a parabola that spends its crushing energy over one section depth.",
    ),
    "en1992": CompressionLaw(
        _en1992_curve,
        _en1992_crushing_strain,
        False,
        "Concrete follows EN 1992-1-1:2004 (3.14) up to the ultimate strain of Table 3.1, without confinement.",
    ),
}


def with_tension(curve: Curve, concrete: ConcreteValues, crack_spacing: float) -> Curve:
    """Linear softening that spends the fracture energy over one crack spacing."""
    crack = concrete.fct / curve.modulus
    opened = 2.0 * concrete.GF / (concrete.fct * crack_spacing) if concrete.fct > 0.0 else 0.0
    return replace(curve, crack_strain=crack, open_strain=max(min(opened, _LARGEST_OPENING), 2.0 * crack))


def confined(curve: Curve, effective_ratio: float, ties: SteelValues) -> Curve:
    """The core inside ties, after Mander, Priestley and Park 1988 (recalled, not confirmed).

    Strong or sparse ties have not yielded when the core peaks: they are stretched only as far as it has swollen.
    The work that they absorb before they rupture lengthens its softening.
    """
    stress, gain, peak = ties.fy, 1.0, curve.peak_strain
    for _ in range(12):
        ratio = min(effective_ratio * stress / curve.strength, _LARGEST_PRESSURE)
        gain = -1.254 + 2.254 * math.sqrt(1.0 + 7.94 * ratio) - 2.0 * ratio
        peak = curve.peak_strain * (1.0 + 5.0 * (gain - 1.0))
        stress = min(ties.fy, ties.Es * _SWELLING * peak)
    strength, work = gain * curve.strength, 2.0 * effective_ratio * ties.fy * ties.eps_u
    softening = curve.softening_range + 1.5 * work / strength
    return replace(curve, strength=strength, peak_strain=peak, softening_range=softening)
