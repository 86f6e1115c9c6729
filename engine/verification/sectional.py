"""The code's sectional checks that stand beside a non-linear analysis."""

from collections.abc import Sequence

from rcverify.engine.code_checks.protocol import DesignLoads, Findings
from rcverify.engine.member import Beam, Column, Wall
from rcverify.standards import Trace


def sectional_checks(trace: Trace, member: Beam | Column | Wall, loads: Sequence[DesignLoads]) -> Findings:
    """Each check at its worst place and load case. Only a column's shear counts in the verdict by itself."""
    if not loads:
        return Findings()
    if isinstance(member, Column):
        from rcverify.engine.code_checks.sections.column import column_checks

        return column_checks(trace, member, loads)
    if isinstance(member, Wall):
        from rcverify.engine.code_checks.sections.wall import wall_checks

        return wall_checks(trace, member, loads)
    from rcverify.engine.code_checks.sections.beam import beam_checks

    return beam_checks(trace, member, loads)
