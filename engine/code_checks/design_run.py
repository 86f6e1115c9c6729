"""Runs with design strengths, which need no further factor."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.member import AnalysedMember
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, most_severe
from rcverify.engine.results.compare import compare
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Run
from rcverify.standards import Trace
from rcverify.standards.provenance import Traced, from_analysis

T = TypeVar("T")
U = TypeVar("U")
CODES_CURVE = "en1992"
"""The strategy of the general method."""


def plastic_design(trace: Trace, member: AnalysedMember) -> MaterialSet:
    """Design strengths, with steel that does not harden: the few bars at a single crack could not reach that."""
    design = Materials(member, trace).value_set("design")
    return replace(design, steels={key: replace(steel, fu=steel.fy) for key, steel in design.steels.items()})


def _carried(run: Run) -> Traced | None:
    """A run that stopped has still shown the member to carry the loads on its curve."""
    if not (run.analysis and run.applied and run.analysis.curve):
        return None
    most = max(factor for _, factor in run.analysis.curve) * run.applied.magnitude
    return from_analysis(f"{run.id}, before it stopped", most, run.applied.unit)


def checked_run(trace: Trace, name: str, title: str, clause: str, action: Traced, run: Run) -> Check:
    unit = action.unit or "kN"
    if run.resistance:
        check = compare(trace, name, title, action, resistance_of(run), clause, unit)
    elif (carried := _carried(run)) and carried >= action:
        check = compare(trace, name, title, action, carried, clause, unit, note="The run stopped at this load.")
    else:
        check = Check(name, title, "inconclusive", None, Measure.of(action, unit), None, clause, note=why_unusable(run))
        check = replace(check, verdict="fail") if run.status == "fails under held loads" else check
    return replace(check, scales_with_load=True, failure_mode=run.failure.mode if run.failure else None)


def worst_of(trace: Trace, check: Callable[[Trace, T, U], Check], pairs: Sequence[tuple[T, U]]) -> Check:
    """Only the most severe leaves its steps in the trace."""
    trials = [check(trace.scratch(), *pair) for pair in pairs]
    return check(trace, *pairs[trials.index(most_severe(trials))])
