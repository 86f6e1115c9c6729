"""Beams that fail in shear, and beams that fail in bending."""

from dataclasses import dataclass, replace

from rcverify.database import quantities as q
from rcverify.database.parameters.base import Parameters
from rcverify.database.quantities import holds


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
class BendingBeam(Beam):
    """`As`, `fy` and `fu` are those of the sound bars, also in a corroded beam."""

    shape: str | None = holds(q.TEXT, "R or empty for a rectangle; any other is stored only")
    length: float | None = holds(q.SPAN, "From end to end")
    loads: int | None = holds(q.Quantity("count", "", (1, 2)), "1 in three-point bending, 2 in four-point bending")
    d_top: float | None = holds(q.DETAIL, "Depth to the centre of the compression steel")
    fu: float | None = holds(q.STEEL, "Tensile strength of the tension steel")
    plain_bars: bool | None = holds(q.YES_NO, "The tension bars have no ribs", descriptive=True)
    bar_ends: str | None = holds(q.TEXT, "The source's code for the anchorage of the bars")
    bar_layout: str | None = holds(q.TEXT, "The source's code for the layers of bars")
    cement: str | None = holds(q.TEXT, "The source's code for the cement")
    configuration: str | None = holds(q.TEXT, "The source's code for the test set-up")
    sustained_load: float | None = holds(q.SHARE, "Held before the test, as a share of the capacity", descriptive=True)
    corrosion: str | None = holds(
        replace(q.TEXT, choices=("uncorroded", "artificial", "natural")), "uncorroded, artificial or natural"
    )
    corrosion_method: str | None = holds(q.TEXT, "The source's code for it")
    mass_loss: float | None = holds(q.SHARE, "Mean share of its mass that the tension steel lost")
    corroded_length: float | None = holds(q.DETAIL.or_zero, "Length of the corroded stretch", descriptive=True)
    fy_corroded: float | None = holds(q.STEEL, "The source's yield stress after corrosion", descriptive=True)
    fu_corroded: float | None = holds(q.STEEL, "The source's tensile strength after corrosion", descriptive=True)

    @property
    def is_corroded(self) -> bool:
        return bool(self.mass_loss) or self.corrosion in ("artificial", "natural")

    def missing(self, measure: str) -> list[str]:
        return [
            *self._absent("b", "h", "d", "a", "loads", "fc", "fy", "rho_v"),
            *(["As or rho"] if self.As is None and self.rho is None else []),
            *self._unknown_steel(fyh="rho_h"),
            *(["the spans of a continuous beam"] if self.continuous else []),
            *(["a rectangular section"] if self.shape not in (None, "R") else []),
        ]

    def plastic_bound(self, measure: str) -> float | None:
        """All bars at their strength, about the compressed edge."""
        strength = max(self.fy or 0.0, self.fu or 0.0)
        if not (self.steel_area and self.b and self.h and self.d and strength):
            return None
        top = (self.As_top or 0.0) * (self.d_top or self.h - self.d)
        web = (self.rho_h or 0.0) * self.b * self.h**2 / 2
        return (self.steel_area * self.d + top + web) * strength / 1e6
