"""A column that its loads bend about both axes at once, which analyses in one plane cannot settle alone."""

from collections.abc import Sequence

from rcverify.engine.member import Column
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.standards.basics.non_linear import biaxial_utilisation
from rcverify.standards.provenance import derived
from rcverify.standards.trace import Trace


def biaxial_checks(trace: Trace, column: Column, planes: Sequence[FormatResult]) -> tuple[Check, ...]:
    """`planes` holds the worst result of each plane. The interaction can show safety, but never failure."""
    from rcverify.engine.loading.column_planes import is_biaxial

    if not is_biaxial(column):
        return ()
    title, clause = "Bending about both axes", str(biaxial_utilisation.citation)
    parts = [derived(f"utilisation of case {plane.case}", plane.utilisation) for plane in planes if plane.utilisation]
    if len(parts) < 2:
        note = "The loads bend the column about both axes, and one of the planes has no result"
    elif (utilisation := float(trace.apply(biaxial_utilisation, title, u_i=parts))) <= 1:
        note = "The utilisations of the two planes are added."
        return (Check("biaxial", title, "pass", utilisation, None, None, clause, note=note),)
    else:
        note = (
            f"The loads bend the column about both axes, and the utilisations of the two planes add to "
            f"{utilisation:.2f}: only an analysis in three dimensions can tell whether it is safe"
        )
    return (Check("biaxial", title, "inconclusive", None, None, None, clause, note=note),)
