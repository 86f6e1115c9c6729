"""The sectional checks of any member, without an analysis beside them."""

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.beam import beam_sections
from rcverify.engine.code_checks.sections.column import column_checks
from rcverify.engine.code_checks.sections.wall import wall_sections


def sectional_checks(review: Review):
    return {"beam": beam_sections, "column": column_checks, "wall": wall_sections}[review.member.kind](review)
