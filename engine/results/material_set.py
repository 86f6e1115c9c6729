"""The material values of one analysis, in N and mm."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class ConcreteValues:
    fc: float
    fct: float
    Ec: float
    GF: float
    """Fracture energy in N/mm."""
    aggregate: float
    fcm: float
    """The mean strength that sets the shape of the curve (peak and ultimate strain), whatever `fc` is."""


@dataclass(frozen=True)
class SteelValues:
    fy: float
    fu: float
    eps_u: float
    Es: float


@dataclass(frozen=True)
class MaterialSet:
    concrete: ConcreteValues
    steels: Mapping[str, SteelValues]
    """One for each entry that holds steel, keyed as in the member file: "bars.0", "web.1", "tendons.0"."""
