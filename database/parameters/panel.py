"""Panels in shear."""

import math
from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Panel(Parameters):
    size: float | None = holds(q.SIZE, "Side of the square panel")
    thickness: float | None = holds(q.SIZE, "Thickness")
    fc: float | None = holds(q.CONCRETE, "Measured cylinder strength")
    eps_c: float | None = holds(replace(q.STRAIN, possible=(1e-4, 0.02)), "Strain at that strength, as a magnitude")
    aggregate: float | None = holds(q.DETAIL, "Largest aggregate")
    rho_x: float | None = holds(q.WEB_RATIO, "Steel ratio along x")
    fy_x: float | None = holds(q.STEEL.or_zero, "Its yield stress")
    rho_y: float | None = holds(q.WEB_RATIO, "Steel ratio along y")
    fy_y: float | None = holds(q.STEEL.or_zero, "Its yield stress")
    cracking_stress: float | None = holds(q.SHEAR_STRESS, "Shear stress at first cracking", descriptive=True)

    def missing(self, measure: str) -> list[str]:
        return self._absent("thickness", "fc", "rho_x", "rho_y") + self._unknown_steel(fy_x="rho_x", fy_y="rho_y")

    def section(self) -> tuple[float | None, ...]:
        return (self.thickness,)

    def plastic_bound(self, measure: str) -> float | None:
        if not self.fc:
            return None
        if self.rho_x and self.fy_x and self.rho_y and self.fy_y:
            return min(self.fc / 2, math.sqrt(abs(self.rho_x * self.fy_x * self.rho_y * self.fy_y)))
        return self.fc / 2
