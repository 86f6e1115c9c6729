"""The sectional checks of any member, without an analysis beside them."""

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.sections.beam import beam_checks
from rcverify.engine.code_checks.sections.column import column_checks
from rcverify.engine.code_checks.sections.wall import wall_checks


def sectional_checks(review: Review):
    return {"beam": beam_checks, "column": column_checks, "wall": wall_checks}[review.member.kind](review)
