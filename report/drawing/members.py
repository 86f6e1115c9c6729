"""The drawing of a member of any kind."""

from rcverify.engine.member import Member
from rcverify.report.presentations import presentation_of


def member_drawing(member: Member) -> str | None:
    """A dimensioned drawing as standalone SVG. None for external results and formulas, which have no shape."""
    draw = presentation_of(member.kind).drawing
    return draw(member) if draw else None
