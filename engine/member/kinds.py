"""The kinds of member."""

from rcverify.engine.member.bond import BondMember
from rcverify.engine.member.column import Column
from rcverify.engine.member.external import External
from rcverify.engine.member.formula import Formula
from rcverify.engine.member.panel import Panel
from rcverify.engine.member.plane import Beam, Region, Wall

AnalysedMember = Beam | Wall | Panel | Column | Region
VerifiedMember = AnalysedMember | BondMember | External
Member = VerifiedMember | Formula

KINDS: dict[str, type[Member]] = {
    "beam": Beam,
    "wall": Wall,
    "panel": Panel,
    "column": Column,
    "region": Region,
    "lap": BondMember,
    "anchorage": BondMember,
    "external": External,
    "formula": Formula,
}
