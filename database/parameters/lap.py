"""Laps and anchorages."""

from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Lap(Parameters):
    kind: str | None = holds(replace(q.TEXT, choices=("lap", "anchorage")), "lap or anchorage")
    diameter: float | None = holds(q.DIAMETER, "Bar diameter")
    length: float | None = holds(replace(q.SPAN, usual=(40, 6000)), "Lap or anchorage length")
    fc: float | None = holds(q.CONCRETE, "Measured cylinder strength")
    c_min: float | None = holds(q.DETAIL, "Least of the covers and half the clear spacing")
    c_max: float | None = holds(q.DETAIL, "Larger of the side cover and half the clear spacing")
    Ktr: float | None = holds(replace(q.WEB_RATIO, possible=(1e-6, 1)), "Density of the links; 0 for none")
    km: float | None = holds(q.Quantity("number", "", (0, 12)), "Efficiency of the links: 0, 6 or 12")
    fy: float | None = holds(q.STEEL, "Yield stress of the bar")

    def missing(self, measure: str) -> list[str]:
        return self._absent("diameter", "length", "fc", "c_min", "c_max", "Ktr", *(["km"] if self.Ktr else []))

    def section(self) -> tuple[float | None, ...]:
        return self.diameter, self.length

    def plastic_bound(self, measure: str) -> float | None:
        return self.fy
