"""The member in service."""

from collections.abc import Iterator

from rcverify.engine.member import Beam, Column, Member, Region, Wall
from rcverify.engine.results.check_result import CheckResult
from rcverify.report.charts import service as charts
from rcverify.report.charts.style import chart
from rcverify.report.details import InServiceDetails, viewed
from rcverify.report.document import Block, Figure, table
from rcverify.report.lookup import check_title
from rcverify.report.routes import bracketed
from rcverify.report.terminal.parts import amount, utilisation_text

_CRACKS = "{title} under {combination}. Each stroke is a place where the width was computed, and not a single crack."


def _pictures(result: CheckResult, member: Member) -> Iterator[Figure]:
    states = {run.id: run.analysis.in_service for run in result.runs if run.analysis}
    for check in result.checks:
        details = viewed(InServiceDetails, check.details)
        if check.resistance and any(width for *_, width in details.cracks):
            caption, limit = _CRACKS.format(title=check.title, combination=details.combination), check.resistance.value
            if isinstance(member, Column):
                yield Figure(chart(charts.column_crack_chart, member.geometry.length, details.cracks, limit), caption)
            elif isinstance(member, Beam | Wall | Region):
                yield Figure(chart(charts.crack_chart, member, details.cracks, limit), caption)
        if details.shape and isinstance(member, Beam):
            caption = f"The deflected shape, in the case of the largest final deflection: {details.combination}."
            yield Figure(chart(charts.deflection_chart, member, details.shape), caption)
        elif (state := states.get(details.run)) and state.outlines and isinstance(member, Wall | Region):
            caption = f"The deflected shape under {details.combination}, without tension in the concrete or creep."
            yield Figure(chart(charts.displaced_chart, member, state.outlines), caption)


def chapter(result: CheckResult, member: Member) -> list[Block]:
    rows = [
        (
            check_title(check),
            combination,
            amount(check.action),
            amount(check.resistance),
            utilisation_text(check.utilisation, check.verdict),
            bracketed(check.verdict, counts=check.counts),
        )
        for check in result.checks
        if (combination := viewed(InServiceDetails, check.details).combination)
    ]
    header = "Check", "Combination", "Value", "Limit", "Utilisation", "Verdict"
    return [*table(header, rows, "ttnnnv", "These hold on every route."), *_pictures(result, member)] if rows else []
