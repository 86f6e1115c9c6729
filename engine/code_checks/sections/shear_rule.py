"""A crack model may overestimate shear, so the code's rule takes over as far as tests do not vouch for it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcverify.engine.calibration.quantities import nearness_to_shear
from rcverify.engine.code_checks.protocol import Analyses
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.standards import Trace
from rcverify.standards.basics.evidence import shared_resistance, shear_rule_share
from rcverify.standards.provenance import Traced, assumed, derived

_NEGLIGIBLE = 1e-3


def _trust(analyses: Analyses, case: LoadCase) -> Traced:
    trust = analyses.situation(case).model(analyses.runs_behind(case)).trust
    if trust is not None:
        return trust
    is_shown = analyses.model(frozenset({"shear"})).covers_brittle_mode
    return derived("whether a calibration shows the solver to be reliable in shear", float(is_shown))


def _share(trace: Trace, analyses: Analyses, case: LoadCase, check: Check) -> Traced:
    if check.name == "shear.no-links":
        nearness = assumed("without links, shear may always govern", 1.0)
    else:
        found = (nearness_to_shear(run.analysis) for run in analyses.runs_behind(case) if run.analysis)
        nearness = derived("how near the analyses come to a failure in shear", max(found, default=0.0))
    return trace.apply(shear_rule_share, f"{case.id}: {check.title}", e=nearness, t=_trust(analyses, case))


def _in_part(trace: Trace, analyses: Analyses, check: Check, share: Traced) -> Check:
    """Both resistances are put in terms of the load on the case that governs the analysis."""
    result, title = analyses.governing, f"{check.title}, in part"
    assert result.design_resistance
    action, unit = result.design_action.magnitude, result.design_action.unit
    by_rule = action / check.utilisation if check.utilisation else 0.0
    resistance = trace.apply(
        shared_resistance,
        title,
        R_cautious=derived(f'the load at which the check "{check.name}" is just met', by_rule, unit),
        R_analysis=derived(f"R_d of {result.format}", result.design_resistance.magnitude, unit),
        k=share,
    )
    demand = derived(f"design action of case {result.case}", action, unit)
    note = (
        f"The code's rule has a share of {share:.0%} in the resistance, as the tests vouch for the solver only in part."
    )
    found = compare(trace, f"{check.name}.in-part", title, demand, resistance, trace.step_of(resistance).citation, unit)
    return replace(found, scales_with_load=True, case=result.case, place=check.place, note=note, failure_mode="shear")


def shear_limits(trace: Trace, analyses: Analyses, checks: Sequence[Check]) -> Iterator[Check]:
    """The checks that count on the non-linear route, from the sectional ones."""
    by_analysis = analyses.governing.utilisation
    for check in (check for check in checks if check.family == "shear"):
        share = max(_share(trace.scratch(), analyses, case, check) for case in analyses.cases)
        if share < _NEGLIGIBLE:
            continue
        if share > 1 - _NEGLIGIBLE or check.verdict == "inconclusive" or not by_analysis:
            failure = "shear without stirrups" if check.name == "shear.no-links" else "the shear failure of this member"
            note = f"It limits the verdict, since no calibration shows the solver to be reliable for {failure}."
            yield replace(check, counts=True, note=f"{check.note} {note}".lstrip())
        elif check.utilisation is None or check.utilisation > by_analysis:
            yield _in_part(trace, analyses, check, share)
