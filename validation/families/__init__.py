"""The families of tests that the solvers can analyse."""

from typing import Any

from rcverify.validation.families import beam, column, deep_beam, panel, wall
from rcverify.validation.families.family import Family

FAMILIES: dict[str, Family[Any]] = {
    module.FAMILY.name: module.FAMILY for module in (deep_beam, beam, wall, column, panel)
}
