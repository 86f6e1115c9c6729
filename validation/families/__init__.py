"""The families of tests that the solvers can analyse."""

from typing import Any

from rcverify.database import families as database
from rcverify.validation.families import beam, bending_beam, column, corbel, deep_beam, panel, shear_column, wall
from rcverify.validation.families.family import Family

FAMILIES: dict[str, Family[Any]] = {
    module.FAMILY.name: module.FAMILY
    for module in (deep_beam, beam, bending_beam, corbel, wall, shear_column, column, panel)
}
STORED_AS: dict[str, database.Family] = database.FAMILIES | {
    name: database.FAMILIES[family.stored_as] for name, family in FAMILIES.items()
}
"""The database's family for every name that can be validated, with a solver or without."""
