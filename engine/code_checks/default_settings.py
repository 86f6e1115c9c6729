"""Another strategy, or a coarser mesh, may lower a design resistance but not raise it.

The model factor comes from tests that were analysed with the default settings. Fixed cracks, or few elements across a
chord, can give half as much again, which no such factor covers.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, cast

from rcverify.engine.calibration.evidence import SmoothChoice
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.materials.strategies import DEFAULT
from rcverify.engine.results.checks import Check, Findings, severity
from rcverify.engine.results.compare import compare
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import warning
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import strategy_of, with_settings
from rcverify.standards.basics.evidence import shared_resistance
from rcverify.standards.basics.non_linear import with_default_settings
from rcverify.standards.provenance import Traced, derived

if TYPE_CHECKING:
    from rcverify.engine.formats.protocol import Situation
    from rcverify.engine.member import AnalysedMember

NAME, _TITLE = "default-settings", "Resistance with the default strategy and mesh"
_RUN = "default_settings"
_ALIKE = 1.02
_NOTE = "The model factor holds for the default settings, so the design resistance is lowered to what they give."


def _is_only_finer(member: AnalysedMember, own: Run, usual: Run) -> bool:
    if strategy_of(member) is not DEFAULT or not (own.analysis and usual.analysis):
        return False
    return own.analysis.convergence.element_size <= usual.analysis.convergence.element_size


def _is_covered(result: FormatResult) -> bool:
    """By a calibration without a surface, which is then one with these very settings."""
    return bool(result.model and result.model["covered"] and "evidence" not in result.model)


def _comparable(situation: Situation, result: FormatResult, own: Run, usual: Run) -> Traced:
    """The peak with the default settings. Where a surface gives the factor, the settings can move that as well."""
    peak = resistance_of(usual)
    model = situation.model([own]) if "evidence" in (result.model or {}) else None
    if not isinstance(model, SmoothChoice):
        return peak
    trace = situation.trace
    if not cast("AnalysedMember", situation.member).analysis.element_size:
        untested = derived("the share that the tests with this strategy do not vouch for", 1 - model.evidence.weight)
        return trace.apply(
            shared_resistance, situation.case, R_cautious=peak, R_analysis=resistance_of(own), k=untested
        )
    dominant = sensitivities(trace)[0]
    factors = [each.gamma_Rd(trace.scratch(), dominant, situation.beta) for each in (model, situation.model([usual]))]
    lowered = f"peak of {usual.id}, lowered as far as its model factor is the larger"
    return peak if factors[0] >= factors[1] else derived(lowered, peak * factors[0] / factors[1], peak.unit)


def _check(situation: Situation, result: FormatResult, own: Run, usual: Run) -> Check | None:
    trace, action, clause = situation.trace, situation.design_action, str(with_default_settings.citation)
    if usual.resistance is None:
        check = Check(NAME, _TITLE, "inconclusive", None, action, None, clause, note=why_unusable(usual))
    elif resistance_of(own) <= _ALIKE * (by_default := _comparable(situation, result, own, usual)):
        return None
    else:
        assert result.design_resistance
        resistance = trace.apply(
            with_default_settings,
            f"{situation.case}: default settings",
            R_own_d=derived(f"R_d of {result.format}", result.design_resistance.magnitude, action.unit),
            R_own=resistance_of(own),
            R_default=by_default,
        )
        check = compare(trace, NAME, _TITLE, situation.demand, resistance, clause, action.unit, note=_NOTE)
    return replace(check, scales_with_load=True, case=situation.case, failure_mode=result.failure_mode)


def settings_checks(review: Review[AnalysedMember], *, has_mesh: bool = True) -> Findings:
    """A stated gamma_Rd may allow for the settings, so then it warns."""
    member, analyses = review.member, review.analyses
    if not analyses or (strategy_of(member) is DEFAULT and not (has_mesh and member.analysis.element_size)):
        return Findings()
    study = analyses.study
    results = [(case, analyses.situation(case), analyses.results[case.id]) for case in analyses.cases]
    doubted = [row for row in results if row[2].design_resistance and not _is_covered(row[2])]
    orders = [study.orders[result.runs[0]] for _, _, result in doubted]
    study.gather(
        (case, Request(_RUN, order.materials, with_settings(order.job().member, strategy=None, element_size=None)))
        for (case, _, _), order in zip(doubted, orders, strict=True)
    )
    checks = []
    for (case, situation, result), order in zip(doubted, orders, strict=True):
        own, usual = study.runs_of(case)[order.request.name], study.runs_of(case)[_RUN]
        is_exempt = "evidence" not in (result.model or {}) and _is_only_finer(member, own, usual)
        if own.resistance and not is_exempt:
            checks.append(_check(situation, result, own, usual))
    worst = max(filter(None, checks), key=lambda check: severity(check.verdict, check.utilisation), default=None)
    if worst is None or member.verification.gamma_Rd is None:
        return Findings((worst,) if worst else ())
    found = f"a design resistance of only {worst.resistance}" if worst.resistance else "no result"
    wording = "The default strategy and mesh give {found}. Make sure that the stated gamma_Rd covers these settings."
    return Findings((replace(worst, counts=False, note=""),), (warning("unusual-settings", wording, found=found),))
