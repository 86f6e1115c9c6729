"""Corbels."""

from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Corbel(Parameters):
    b: float | None = holds(q.SIZE, "Width")
    h: float | None = holds(q.SIZE, "Height at the column's face")
    d: float | None = holds(q.SIZE, "Effective depth there")
    a: float | None = holds(replace(q.SPAN, usual=(40, 3000)), "Shear span, from the column's face to the load")
    column_width: float | None = holds(q.SIZE, "Of the column, along the corbel")
    rho: float | None = holds(q.MAIN_RATIO, "Area of the tie / (b d)")
    fy: float | None = holds(q.STEEL, "Its yield stress")
    rho_h: float | None = holds(q.WEB_RATIO, "Area of all horizontal links / (b d); 0 for none")
    fyh: float | None = holds(q.STEEL.or_zero, "Their yield stress")
    rho_v: float | None = holds(q.WEB_RATIO, "Ratio of the vertical links in the shear span; 0 for none")
    fyv: float | None = holds(q.STEEL.or_zero, "Their yield stress")
    fc: float | None = holds(q.CONCRETE, "Measured cylinder strength")
    horizontal_load: float | None = holds(q.SIGNED_FORCE, "On one corbel at failure, outwards positive; 0 for none")
    load_plate: float | None = holds(q.PLATE, "Length of the loading plate")
    aggregate: float | None = holds(q.DETAIL, "Largest aggregate")

    def missing(self, measure: str) -> list[str]:
        names = self._absent("b", "h", "d", "a", "column_width", "rho", "fy", "rho_h", "rho_v", "fc", "horizontal_load")
        return names + self._unknown_steel(fyh="rho_h", fyv="rho_v")

    def section(self) -> tuple[float | None, ...]:
        return self.b, self.h

    def plastic_bound(self, measure: str) -> float | None:
        if not (self.b and self.h and self.fc):
            return None
        shear = 0.5 * self.fc * self.b * self.h
        if self.d and self.a and self.rho and self.fy:
            steel = (self.rho * self.fy + (self.rho_h or 0.0) * (self.fyh or self.fy)) * self.b * self.d
            shear = min(shear, steel * self.d / self.a)
        return shear / 1e3
