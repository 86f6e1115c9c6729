"""Concrete and steel, as the file states them. What is left out is derived later, by the chosen code."""

from collections.abc import Callable
from typing import Annotated

from pydantic import AfterValidator, Field

from rcverify.engine.member.fields import Bare, InUnit, Scatter, Table, Text, refuse
from rcverify.standards.basics.old_steel import corroded_strain
from rcverify.standards.classes import DUCTILITY, concrete_class, steel_class

SteelStrength = Annotated[float, InUnit("MPa", "500 MPa", 100, 2500)]
SteelModulus = Annotated[float, InUnit("MPa", "200 GPa", 1e5, 2.5e5)]
UltimateStrain = Annotated[float, Bare(0.002, 0.5, hint="Give a fraction: 0.05 for 5 %.")]
CoreStrength = Annotated[float, InUnit("MPa", "31 MPa", 2, 200)]

# Typical of strand, and the least elongation asked of it.
STRAND_MODULUS = 195_000.0
STRAND_ULTIMATE_STRAIN = 0.035


def _known_to(lookup: Callable[[str], object]) -> AfterValidator:
    def known(name: str) -> str:
        try:
            lookup(name)
        except ValueError as error:
            problem, _, mend = str(error).rpartition(". ")
            refuse(problem, mend)
        return name

    return AfterValidator(known)


ConcreteClass = Annotated[Text, _known_to(concrete_class)]
SteelClass = Annotated[Text, _known_to(steel_class)]


class Concrete(Table):
    """Concrete, by its class or by a cylinder strength."""

    class_: ConcreteClass | None = Field(None, alias="class", description='Strength class, such as "C30/37"')
    fck: Annotated[float, InUnit("MPa", "30 MPa", 4, 122)] | None = Field(None, description="Characteristic strength")
    fcm: Annotated[float, InUnit("MPa", "38 MPa", 8, 130)] | None = Field(None, description="Mean strength")
    fctm: Annotated[float, InUnit("MPa", "2.9 MPa", 0.05, 12)] | None = Field(None, description="Mean tensile strength")
    Ec: Annotated[float, InUnit("MPa", "33 GPa", 3e3, 8e4)] | None = Field(None, description="Mean modulus")
    GF: Annotated[float, InUnit("N/mm", "140 N/m", 0.005, 2)] | None = Field(None, description="Fracture energy")
    aggregate: Annotated[float, InUnit("mm", "16 mm", 0, 150)] | None = Field(None, description="Largest aggregate")
    cov: Scatter | None = Field(None, description="Coefficient of variation of the strength")
    cores: tuple[CoreStrength, ...] = Field((), max_length=1000, description="Measured in-situ strengths")


class Steel(Table):
    """Reinforcing steel, by its class or by a yield strength."""

    class_: SteelClass | None = Field(None, alias="class", description='Grade and ductility class, such as "B500B"')
    fyk: SteelStrength | None = Field(None, description="Characteristic yield strength")
    fym: SteelStrength | None = Field(None, description="Mean yield strength")
    fuk: SteelStrength | None = Field(None, description="Characteristic tensile strength")
    fum: SteelStrength | None = Field(None, description="Mean tensile strength")
    eps_u: UltimateStrain | None = Field(None, description="Strain at the tensile strength")
    Es: SteelModulus | None = Field(None, description="Modulus")
    cov: Scatter | None = Field(None, description="Coefficient of variation of the yield strength")

    @property
    def has_strength(self) -> bool:
        return not (self.class_ is None and self.fyk is None and self.fym is None)

    def over(self, general: "Steel | None") -> "Steel":
        """This steel of one entry. With a strength of its own it stands alone; otherwise it amends `general`."""
        if self.has_strength or general is None:
            return self
        return general.model_copy(update={name: value for name, value in self if value is not None})


class CorrodedSteel(Steel):
    """That of an entry with `corrosion`. Its strengths are those of the sound steel, and its strain is what is left."""

    loss: float

    @classmethod
    def of(cls, sound: Steel, loss: float) -> "CorrodedSteel":
        strain = sound.eps_u or (steel_class(sound.class_).eps_uk if sound.class_ else DUCTILITY["B"][1])
        left = {"eps_u": float(corroded_strain.plain(strain, loss)), "loss": loss}
        return cls.model_construct(**dict(sound)).model_copy(update=left)


class PrestressingSteel(Table):
    """Prestressing steel, by its 0.1 % proof stress and its tensile strength."""

    fp01k: SteelStrength | None = Field(None, description="Characteristic 0.1 % proof stress")
    fpk: SteelStrength | None = Field(None, description="Characteristic tensile strength")
    fp01m: SteelStrength | None = Field(None, description="Mean 0.1 % proof stress")
    fpm: SteelStrength | None = Field(None, description="Mean tensile strength")
    eps_u: UltimateStrain = Field(STRAND_ULTIMATE_STRAIN, description="Strain at the tensile strength")
    Ep: SteelModulus = Field(STRAND_MODULUS, description="Modulus")
    cov: Scatter | None = Field(None, description="Coefficient of variation of the proof stress")

    def as_steel(self) -> Steel:
        """The same in the terms of reinforcing steel, with the proof stress for the yield strength."""
        return Steel.model_construct(
            fyk=self.fp01k, fuk=self.fpk, fym=self.fp01m, fum=self.fpm, eps_u=self.eps_u, Es=self.Ep, cov=self.cov
        )
