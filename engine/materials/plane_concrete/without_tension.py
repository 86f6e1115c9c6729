"""Concrete for a stress field: no tension, and a plateau in compression. Its energy is convex, so it has no peak."""

from rcverify.engine.materials.plane_concrete.constants import concrete_of
from rcverify.engine.materials.plane_concrete.law import Concrete
from rcverify.engine.materials.strategies import Strategy
from rcverify.engine.results.material_set import ConcreteValues

TENSION_LEFT = 0.01
"""In MPa, a sixtieth of what minimum steel gives. With none at all, unstressed concrete would have no place."""
PLASTIC = Strategy("plastic struts", 1, "No tension, and no softening in compression", tension="plastic")


def without_tension(values: ConcreteValues) -> Concrete:
    """For cells whose tensile strength is `TENSION_LEFT`, and which no steel stiffens."""
    return concrete_of(values, PLASTIC)._replace(crushing_energy=1e30, lateral_softening=0.0)
