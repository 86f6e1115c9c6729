"""The member file: its schema and its reading. Dimensional fields are floats in N and mm."""

from rcverify.engine.member.bond import BondMember
from rcverify.engine.member.column import Column
from rcverify.engine.member.external import External
from rcverify.engine.member.formula import Formula
from rcverify.engine.member.json_schema import member_schema
from rcverify.engine.member.kinds import AnalysedMember, Member
from rcverify.engine.member.panel import Panel
from rcverify.engine.member.plane import Beam, Region, Wall
from rcverify.engine.member.reading.files import parse_member, read_member
from rcverify.engine.member.reading.overrides import override

__all__ = [
    "AnalysedMember",
    "Beam",
    "BondMember",
    "Column",
    "External",
    "Formula",
    "Member",
    "Panel",
    "Region",
    "Wall",
    "member_schema",
    "override",
    "parse_member",
    "read_member",
]
