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


def _descriptor(kind: str) -> Kind:
    module, _, name = DESCRIPTORS[kind].partition(".")
    found: Kind = getattr(import_module(f"{__package__}.{module}"), name)
    return found


def refuses(kind: object, use: Use) -> bool:
    """Of the `kind` that a file states, before the file is read as a member."""
    return isinstance(kind, str) and kind in DESCRIPTORS and use in _descriptor(kind).refusals


def kind_of(member: Member, use: Use | None = None) -> Kind:
    """Raises InputError if the kind does not have that `use`."""
    kind = _descriptor(member.kind)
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
