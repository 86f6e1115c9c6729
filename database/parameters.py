"""The typed parameters of each family, in mm, MPa, kN and kNm. Ratios are fractions; None is "not given".

The tables of the store, the templates, the gates and the reference page all come from these classes.
"""

import math
from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.quantities import holds


@dataclass(frozen=True, slots=True)
class Parameters:
    def missing(self, measure: str) -> list[str]:
        """What an analysis of the specimen needs and the source does not give."""
        raise NotImplementedError

    def section(self) -> tuple[float | None, ...]:
        """The main dimensions, by which two entries of one test are recognised."""
        raise NotImplementedError

    def plastic_bound(self, measure: str) -> float | None:
        """A simple estimate from above of the resistance, in its unit. It screens data and predicts nothing."""
        raise NotImplementedError

    def _absent(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is None]

    def _unknown_steel(self, **ratio_of: str) -> list[str]:
        return [fy for fy, ratio in ratio_of.items() if getattr(self, ratio) and not getattr(self, fy)]


@dataclass(frozen=True, slots=True)
class Beam(Parameters):
    b: float | None = holds(q.SIZE, "Width of the web")
    h: float | None = holds(q.SIZE, "Height")
    d: float | None = holds(q.SIZE, "Effective depth")
    a: float | None = holds(q.SPAN, "Shear span")
    span: float | None = holds(q.SPAN, "Distance between the supports")
    As: float | None = holds(q.AREA, "Area of the tension steel; give this or rho")
    rho: float | None = holds(q.MAIN_RATIO, "As / (b d)")
    As_top: float | None = holds(q.AREA.or_zero, "Area of the compression steel")
    fc: float | None = holds(q.CONCRETE, "Measured cylinder strength")
    fy: float | None = holds(q.STEEL, "Yield stress of the tension steel")
    rho_v: float | None = holds(q.WEB_RATIO, "Ratio of vertical web steel; 0 for none")
    fyv: float | None = holds(q.STEEL.or_zero, "Its yield stress")
    rho_h: float | None = holds(q.WEB_RATIO, "Ratio of horizontal web steel")
    fyh: float | None = holds(q.STEEL.or_zero, "Its yield stress")
    load_plate: float | None = holds(q.PLATE, "Length of the loading plate")
    support_plate: float | None = holds(q.PLATE, "Length of the support plate")
    aggregate: float | None = holds(q.DETAIL, "Largest aggregate")
    continuous: bool | None = holds(q.YES_NO, "Continuous over a support, which these parameters cannot describe")

    @property
    def steel_area(self) -> float | None:
        """The area of the tension steel, however it was given."""
        if self.As is None and self.rho and self.b and self.d:
            return self.rho * self.b * self.d
        return self.As

    def missing(self, measure: str) -> list[str]:
        return [
            *self._absent("b", "d", "a", "fc", "rho_v"),
            *(["As or rho"] if self.As is None and self.rho is None else []),
            *self._unknown_steel(fyv="rho_v", fyh="rho_h"),
            *(["the spans of a continuous beam"] if self.continuous else []),
            *(["the shear at failure"] if measure != "shear" else []),
        ]

    def section(self) -> tuple[float | None, ...]:
        return self.b, self.h or self.d

    def plastic_bound(self, measure: str) -> float | None:
        if not (self.b and self.d and self.fc) or measure != "shear":
            return None
        shear = 0.5 * self.fc * self.b * (self.h or self.d)
        if self.steel_area and self.fy and self.a:
            tie = self.steel_area * self.fy
            block = min(tie / (0.85 * self.fc * self.b), self.d)
            shear = min(shear, tie * (self.d - block / 2) / self.a)
        return shear / 1e3


@dataclass(frozen=True, slots=True)
class DeepBeam(Beam):
    def missing(self, measure: str) -> list[str]:
        return [*self._absent("h", "fy"), *Beam.missing(self, measure)]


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

    def missing(self, measure: str) -> list[str]:
        return [
            *self._absent("b", "h", "d", "fc", "fy", "bars_first", "diameter_first", "bars_second", "diameter_second"),
            *(self._absent("bars_per_middle_layer", "diameter_middle") if self.middle_layers else []),
            *self._absent(*(("clear_length", "eccentricity") if measure == "axial" else ("shear_span", "axial_load"))),
        ]

    def section(self) -> tuple[float | None, ...]:
        return self.b, self.h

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
