"""Walls under lateral load."""

from dataclasses import dataclass

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Wall(Parameters):
    length: float | None = holds(q.SIZE, "Overall length")
    height: float | None = holds(q.SPAN, "Height of the wall")
    thickness: float | None = holds(q.SIZE, "Thickness of the web")
    shape: str | None = holds(q.TEXT, "R rectangle, I flanged or barbell; any other is stored only")
    flange_length: float | None = holds(q.DETAIL, "Each flange of shape I, along the wall")
    flange_width: float | None = holds(q.DETAIL, "Each flange of shape I, across the wall")
    gross_area: float | None = holds(q.AREA, "Area of the section", descriptive=True)
    storeys: int | None = holds(q.COUNT, "Number of storeys", descriptive=True)
    fc: float | None = holds(q.CONCRETE, "Measured strength, on the coupon named")
    fc_values: tuple[float, ...] | None = holds(
        q.CONCRETE.listed, "The values that fc is the mean of", descriptive=True
    )
    coupon: str | None = holds(q.TEXT, "The source's code for the coupon; empty means a cylinder or not known")
    concrete_type: str | None = holds(q.TEXT, "N normal weight, L lightweight")
    bar_depths: tuple[float, ...] | None = holds(q.DETAIL.or_zero.listed, "Each layer of vertical bars, from one end")
    bar_areas: tuple[float, ...] | None = holds(q.AREA.or_zero.listed, "Area of each layer")
    bar_fy: tuple[float, ...] | None = holds(
        q.STEEL.or_zero.listed, "Yield stress of each layer, or one for all; without layers: boundary, then web"
    )
    bar_fu: tuple[float, ...] | None = holds(q.STEEL.or_zero.listed, "Tensile strengths, likewise", descriptive=True)
    bar_eps_u: tuple[float, ...] | None = holds(q.STRAIN.or_zero.listed, "Fracture strains, likewise", descriptive=True)
    rho_web_v: float | None = holds(q.WEB_RATIO, "Vertical steel ratio of the web")
    rho_boundary_v: float | None = holds(q.MAIN_RATIO.or_zero, "Vertical steel ratio of each boundary region")
    rho_web_h: float | None = holds(q.WEB_RATIO, "Horizontal steel ratio of the web")
    fy_h: float | None = holds(q.STEEL.or_zero, "Yield stress of the horizontal steel")
    fu_h: float | None = holds(q.STEEL.or_zero, "Its tensile strength", descriptive=True)
    eps_u_h: float | None = holds(q.STRAIN.or_zero, "Its fracture strain", descriptive=True)
    rho_confinement: float | None = holds(q.WEB_RATIO, "Volumetric ratio of the boundary hoops", descriptive=True)
    fy_confinement: float | None = holds(q.STEEL.or_zero, "Their yield stress", descriptive=True)
    confined_height: float | None = holds(q.DETAIL.or_zero, "Height over which they are given", descriptive=True)
    hoop_spacing_ratio: float | None = holds(q.NUMBER, "Their largest spacing / bar diameter", descriptive=True)
    cover: float | None = holds(q.DETAIL.or_zero, "Clear cover in the confined region", descriptive=True)
    splice_length: float | None = holds(q.DETAIL.or_zero, "Lap of the vertical bars", descriptive=True)
    protocol: str | None = holds(q.TEXT, "M monotonic, C cyclic")
    loading_directions: int | None = holds(q.COUNT, "1, or 2 if also loaded out of plane")
    loading_points: int | None = holds(q.COUNT, "Number of lateral loads")
    load_heights: tuple[float, ...] | None = holds(q.SPAN.listed, "Height of the lateral loads above the base")
    axial_load: float | None = holds(q.SIGNED_FORCE, "Constant vertical load, compression positive")
    top_moment: float | None = holds(q.MOMENT, "Moment applied at the top")
    shear_damage: bool | None = holds(q.YES_NO, "Shear damage was reported", descriptive=True)
    buckled: bool | None = holds(q.YES_NO, "Buckling out of plane was reported", descriptive=True)
    peak_displacement: float | None = holds(q.Quantity("number", "mm"), "At the largest load", descriptive=True)

    def missing(self, measure: str) -> list[str]:
        names = self._absent("length", "height", "thickness", "fc", "bar_fy", "rho_web_h", "axial_load")
        if self.bar_depths is None:
            names += self._absent("rho_web_v", "rho_boundary_v")
        elif len(self.bar_areas or ()) != len(self.bar_depths):
            names.append("an area for each layer of bars")
        elif self.bar_fy and len(self.bar_fy) not in (1, len(self.bar_depths)):
            names.append("a yield stress for each layer of bars")
        if self.shape == "I":
            names += self._absent("flange_length", "flange_width")
        elif self.shape != "R":
            names.append("a section of shape R or I")
        return names + self._unknown_steel(fy_h="rho_web_h") + (["the base shear"] if measure != "shear" else [])

    def section(self) -> tuple[float | None, ...]:
        return self.thickness, self.length, self.height

    def plastic_bound(self, measure: str) -> float | None:
        if not (self.length and self.thickness and self.fc):
            return None
        shear = 0.5 * self.fc * max(self.length * self.thickness, self.gross_area or 0)
        lever = min(self.load_heights) if self.load_heights else self.height
        if lever and self.bar_areas and self.bar_fy and not self.top_moment:
            steel = sum(self.bar_areas) * max(self.bar_fy)
            shear = min(shear, (steel + max(self.axial_load or 0, 0) * 1e3) * self.length / 2 / lever)
        return shear / 1e3
