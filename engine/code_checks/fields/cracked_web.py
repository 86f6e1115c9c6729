"""A stress field may lay its struts so flat that a web with few links would break along one crack first."""

from dataclasses import replace

from rcverify.engine.code_checks.design_run import checked_run, worst_of
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.veto import characteristic_runs
from rcverify.engine.formats.resistances import resistance_of
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.runs import Run
from rcverify.standards import Trace
from rcverify.standards.basics.general import scaled
from rcverify.standards.citation import RCVERIFY
from rcverify.standards.provenance import derived

GAMMA_CRACK = 1.3
"""Between the partial factors of the links and of concrete in shear, which share the crack."""
_NOTABLE = 0.5
"""A crack that is used less than this cannot govern."""
_NAME, _TITLE, _CLAUSE = "critical-crack", "Shear across the critical crack", str(RCVERIFY.whole())


def _use(run: Run) -> float:
    return run.analysis.indicators.get("crack_use", 0.0) if run.analysis and run.resistance else 0.0


def _check(trace: Trace, case: LoadCase, run: Run) -> Check:
    if run.status == "stopped":  # Its crack is unknown, but was within the limit at every load on its curve.
        factor = derived("the margin on the critical crack", GAMMA_CRACK)
        action = trace.apply(scaled, _TITLE, factor=factor, x=case.demand)
        return replace(checked_run(trace, _NAME, _TITLE, _CLAUSE, action, run), case=case.id)
    wording = f"one over {GAMMA_CRACK:g} times the use of the critical crack's limit in {run.id}"
    factor = derived(wording, 1 / (GAMMA_CRACK * _use(run)))
    resistance = trace.apply(scaled, _TITLE, factor=factor, x=resistance_of(run))
    unit = case.design_action.unit
    check = compare(trace, _NAME, _TITLE, case.demand, resistance, _CLAUSE, unit)
    return replace(check, case=case.id, scales_with_load=True, failure_mode="shear")


def critical_crack(review: Review[object]) -> Findings:
    if not (analyses := review.analyses):
        return Findings()
    runs = characteristic_runs(analyses)
    pairs = [(case, run) for case, run in runs if run.status == "stopped" or _use(run) > _NOTABLE]
    return Findings((worst_of(review.trace, _check, pairs),) if pairs else ())
