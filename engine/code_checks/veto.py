"""The solver's veto on the routes that rest on the code's partial factors."""

from dataclasses import replace

from rcverify.engine.code_checks.design_run import checked_run, worst_of
from rcverify.engine.code_checks.protocol import Analyses, Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.runs import Run
from rcverify.standards import Trace
from rcverify.standards.citation import RCVERIFY

_RUN, _TITLE = "characteristic", "Analysis with characteristic strengths"
_NOTE = "It does not reach the design load, so something fails that the code's rules do not see."


def _check(trace: Trace, case: LoadCase, run: Run) -> Check:
    check = replace(checked_run(trace, "veto", _TITLE, str(RCVERIFY.whole()), case.demand, run), case=case.id)
    return replace(check, note=f"{_NOTE} {run.failure.evidence}") if check.verdict == "fail" and run.failure else check


def characteristic_runs(analyses: Analyses) -> list[tuple[LoadCase, Run]]:
    analyses.study.gather((case, Request(_RUN)) for case in analyses.cases)
    return [(case, analyses.study.runs_of(case)[_RUN]) for case in analyses.cases]


def veto(review: Review[object]) -> Findings:
    """No factor at all is left on the resistance in this run. A rule that gives more than it cannot be right."""
    if not (analyses := review.analyses):
        return Findings()
    return Findings((worst_of(review.trace, _check, characteristic_runs(analyses)),))
