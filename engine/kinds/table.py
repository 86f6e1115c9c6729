"""The descriptor of each kind. It is imported on demand, so that a member loads only the checks of its own kind."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from rcverify.engine.errors import InputError

if TYPE_CHECKING:
    from rcverify.engine.calibration.ranges import Profile
    from rcverify.engine.member import AnalysedMember, Member
    from rcverify.engine.routes.kind import Kind, Use
    from rcverify.engine.solvers.solver import Solver

DESCRIPTORS = {
    "beam": "beam.BEAM",
    "wall": "wall.WALL",
    "panel": "panel.PANEL",
    "column": "column.COLUMN",
    "region": "region.REGION",
    "lap": "bond.LAP",
    "anchorage": "bond.ANCHORAGE",
    "external": "external.EXTERNAL",
    "formula": "formula.FORMULA",
}


def kind_of(member: Member, use: Use | None = None) -> Kind:
    """Raises InputError if the kind does not have that `use`."""
    module, _, name = DESCRIPTORS[member.kind].partition(".")
    kind: Kind = getattr(import_module(f"{__package__}.{module}"), name)
    if use and use in kind.refusals:
        raise InputError([kind.refusals[use]])
    return kind


def solver_of(member: AnalysedMember) -> Solver:
    solver = kind_of(member).solver
    assert solver is not None
    return solver


def profile_of(member: AnalysedMember) -> Profile:
    profile = kind_of(member).profile
    assert profile is not None
    return profile(member)
