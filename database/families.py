"""The families of specimens."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from rcverify.database import quantities as q
from rcverify.database.parameters import Beam, BendingBeam, Column, Corbel, DeepBeam, Lap, Panel, Parameters, Wall
from rcverify.standards.sheets.errors import unknown


@dataclass(frozen=True)
class Family:
    name: str
    parameters: type[Parameters]
    resistance: q.Quantity
    measures: tuple[str, ...]  # What the resistance may be a measure of; the first is the default.

    @property
    def table(self) -> str:
        return f"{self.name.replace('-', '_')}_parameters"

    @property
    def view(self) -> str:
        return f"{self.name.replace('-', '_')}s"

    @cached_property
    def quantities(self) -> dict[str, q.Quantity]:
        """All that a row of this family may give, in the order of its template."""
        return {
            "label": replace(q.TEXT, meaning="Name of the specimen"),
            "series": replace(q.TEXT, meaning="Authors of the test series"),
            **q.quantities_of(self.parameters),
            "resistance": replace(self.resistance, meaning="Largest value reached in the test"),
            "measure": replace(q.TEXT, choices=self.measures, meaning=f"What that is: {' or '.join(self.measures)}"),
            "failure_mode": replace(q.TEXT, meaning="As reported"),
            "reference": replace(q.TEXT, meaning="The test report"),
            "note": replace(q.TEXT, meaning="Any remark"),
        }


FAMILIES = {
    family.name: family
    for family in (
        Family("beam", Beam, q.FORCE, ("shear", "load")),
        Family("deep-beam", DeepBeam, q.FORCE, ("shear", "load")),
        Family("bending-beam", BendingBeam, q.BENDING_RESISTANCE, ("moment",)),
        Family("corbel", Corbel, q.FORCE, ("shear",)),
        Family("wall", Wall, q.FORCE, ("shear", "load")),
        Family("panel", Panel, q.SHEAR_STRESS, ("shear stress",)),
        Family("column", Column, q.FORCE, ("shear", "axial")),
        Family("lap", Lap, q.BAR_STRESS, ("bar stress",)),
    )
}


def proper_name(name: str, families: Collection[str]) -> str:
    """Whatever the case, the separator and the number."""
    key = "-".join(name.lower().replace("_", " ").split()).removesuffix("s")
    if key not in families:
        raise unknown("family", name, families)
    return key


def family_named(name: str) -> Family:
    return FAMILIES[proper_name(name, FAMILIES)]
