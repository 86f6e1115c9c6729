"""Columns under lateral or eccentric load."""

import math
from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Column(Parameters):
    b: float | None = holds(q.SIZE, "Width, across the lateral load")
    h: float | None = holds(q.SIZE, "Depth, along the lateral load")
    d: float | None = holds(q.SIZE, "Depth to the outer layer of tension bars")
    cover: float | None = holds(q.DETAIL, "Clear cover to the ties")
    clear_length: float | None = holds(q.SPAN, "Clear length")
    shear_span: float | None = holds(q.SPAN, "From the critical section to the point of zero moment")
    eccentricity: float | None = holds(q.DETAIL.or_zero, "Of the load on a pin-ended column (measure axial)")
    bars_first: int | None = holds(q.COUNT, "Bars along the first face across the load")
    diameter_first: float | None = holds(q.DIAMETER, "Their diameter")
    bars_second: int | None = holds(q.COUNT, "Bars along the opposite face")
    diameter_second: float | None = holds(q.DIAMETER, "Their diameter")
    middle_layers: int | None = holds(q.COUNT, "Layers of bars between those faces")
    bars_per_middle_layer: int | None = holds(q.COUNT, "Bars in each of them")
    diameter_middle: float | None = holds(q.DIAMETER, "Their diameter")
    rho: float | None = holds(q.MAIN_RATIO, "All longitudinal steel / (b h)")
    fy: float | None = holds(q.STEEL, "Yield stress of the longitudinal bars")
    tie_legs_across: float | None = holds(q.NUMBER, "Tie legs across the load; inclined legs count in part")
    tie_legs_along: float | None = holds(q.NUMBER, "Tie legs along the load")
    tie_diameter: float | None = holds(q.DIAMETER, "Diameter of the ties")
    tie_spacing: float | None = holds(q.DETAIL, "Spacing of the ties")
    fy_tie: float | None = holds(q.STEEL, "Yield stress of the ties")
    rho_volumetric: float | None = holds(replace(q.WEB_RATIO, usual=(1e-4, 0.12)), "Volume of ties / volume of core")
    rho_v: float | None = holds(q.WEB_RATIO, "Tie legs along the load / (b s)")
    seismic_hoops: bool | None = holds(q.YES_NO, "The ties are shaped as seismic hoops", descriptive=True)
    fc: float | None = holds(q.CONCRETE, "Measured cylinder strength")
    axial_load: float | None = holds(q.SIGNED_FORCE, "Constant axial load, compression positive")
    spliced: bool | None = holds(q.YES_NO, "The longitudinal bars are lapped")
    splice_length: float | None = holds(q.DETAIL, "Length of the lap")
    splice_height: float | None = holds(q.DETAIL.or_zero, "Start of the lap above the base", descriptive=True)
    configuration: str | None = holds(q.TEXT, "The source's code for the test set-up")
    protocol: str | None = holds(q.TEXT, "M monotonic, C cyclic")
    loading_directions: int | None = holds(q.COUNT, "1, or 2 for biaxial loading")
    peak_drift: float | None = holds(q.NUMBER, "Drift ratio at the largest load", descriptive=True)
    Vp: float | None = holds(q.FORCE, "The source's shear at the plastic moment", descriptive=True)
    Vo: float | None = holds(q.FORCE, "The source's shear capacity", descriptive=True)
    Vp_over_Vo: float | None = holds(q.NUMBER, "Their ratio; low values fail in bending", descriptive=True)
    shape: str | None = holds(q.TEXT, "R or empty for a rectangle; any other is stored only")
    bars: int | None = holds(q.COUNT, "All longitudinal bars; with a spiral, their diameter is diameter_first")
    fu: float | None = holds(q.STEEL, "Tensile strength of the longitudinal bars", descriptive=True)
    fu_tie: float | None = holds(q.STEEL, "Tensile strength of the ties", descriptive=True)
    p_delta: str | None = holds(
        q.TEXT, "What the lateral load is: shear (as applied; the default), effective (with P-delta added) or other"
    )

    @property
    def is_rectangular(self) -> bool:
        return self.shape in (None, "R")

    @property
    def placed_bars(self) -> int:
        middle = (self.middle_layers or 0) * (self.bars_per_middle_layer or 0)
        return (self.bars_first or 0) + (self.bars_second or 0) + middle

    def missing(self, measure: str) -> list[str]:
        if not self.is_rectangular:
            return ["a rectangular section"]
        return [
            *(["a place for each bar"] if self.bars and self.bars != self.placed_bars else []),
            *self._absent("b", "h", "d", "fc", "fy", "bars_first", "diameter_first", "bars_second", "diameter_second"),
            *(self._absent("bars_per_middle_layer", "diameter_middle") if self.middle_layers else []),
            *self._absent(*(("clear_length", "eccentricity") if measure == "axial" else ("shear_span", "axial_load"))),
        ]

    def section(self) -> tuple[float | None, ...]:
        return self.b, self.h

    def hallmarks(self) -> tuple[float | None, ...]:
        return self.fc, self.b, self.h, self.shear_span, self.axial_load, self.fy

    def plastic_bound(self, measure: str) -> float | None:
        layers = (
            (self.bars_first, self.diameter_first),
            (self.bars_second, self.diameter_second),
            ((self.middle_layers or 0) * (self.bars_per_middle_layer or 0), self.diameter_middle),
        )
        area = sum(count * math.pi * diameter**2 / 4 for count, diameter in layers if count and diameter)
        if not (self.b and self.h and self.fc and self.fy and area):
            return None
        if measure == "axial":
            return (self.fc * self.b * self.h + area * self.fy) / 1e3
        force = area * self.fy / 1e3 + max(self.axial_load or 0, 0)
        return force * self.h / 2 / self.shear_span if self.shear_span else None
