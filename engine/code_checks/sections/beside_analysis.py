"""How the sectional checks stand to a non-linear analysis: when they limit it, and what their difference tells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcverify.engine.code_checks.protocol import Analyses, Review
from rcverify.engine.code_checks.sections.shear_rule import shear_limits
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import Notice, warning

FAR_ABOVE = 1.3
"""A non-linear design resistance this many times a sectional one is worth a warning."""
NEXT_TO_NOTHING = 10
_SECTIONAL = ("bending", "shear")


def _limiting(analyses: Analyses, check: Check) -> Check:
    without_links = check.name == "shear.no-links"
    own = (run for run in analyses.study.runs if analyses.study.orders[run.id].solver == analyses.study.solver)
    seen = any(run.failure and run.failure.mode == "shear" for run in own)
    if not (without_links or seen) or analyses.model(frozenset({"shear"})).covers_brittle_mode:
        return check
    failure = "shear without stirrups" if without_links else "the shear failure of this member"
    note = f"It limits the verdict, since no calibration shows the solver to be reliable for {failure}."
    return replace(check, counts=True, note=f"{check.note} {note}".lstrip())


def limiting_if_unproven(review: Review[object], checks: Sequence[Check]) -> tuple[Check, ...]:
    """In full or not at all, as in the saved results that know no surface."""
    analyses = review.analyses
    return tuple(_limiting(analyses, check) if analyses and check.family == "shear" else check for check in checks)


def _far_above(sectional: Check, non_linear: FormatResult) -> Iterator[Notice]:
    if not non_linear.utilisation or sectional.verdict == "inconclusive":
        return
    ratio = None if sectional.utilisation is None else sectional.utilisation / non_linear.utilisation
    if sectional.verdict == "fail" and (ratio is None or ratio > NEXT_TO_NOTHING):
        wording = (
            'The sectional check "{check}" finds next to no resistance ({place}). '
            "Make sure that bars lie where the member is in tension."
        )
        yield warning("no-sectional-resistance", wording, check=sectional.title, place=sectional.place)
    elif ratio is not None and ratio > FAR_ABOVE:
        wording = (
            "The non-linear design resistance is {ratio:.2f} times that of the sectional check "
            '"{check}". Make sure that the member can develop the mechanism that the analysis found.'
        )
        yield warning("far-above-sectional", wording, ratio=ratio, check=sectional.title)
    elif sectional.verdict == "fail" and non_linear.verdict == "pass":
        wording = 'The sectional check "{check}" is not met: the verdict rests on the non-linear analysis.'
        yield warning("sectional-not-met", wording, check=sectional.title)


def _stricter(checks: Sequence[Check], non_linear: FormatResult) -> Iterator[Notice]:
    """Why a beam that was designed by the sectional rules can fail here."""
    by_code = [check for check in checks if check.family in (*_SECTIONAL, "anchorage", "joint")]
    is_met = all(check.verdict == "pass" for check in by_code) and any(check.name == "bending" for check in by_code)
    if is_met and non_linear.verdict == "fail" and non_linear.failure_mode == "bending" and non_linear.gamma_Rd:
        wording = (
            "The code's sectional checks are met. The non-linear verdict is stricter: it carries gamma_Rd = "
            "{gamma_Rd:.2f} for the uncertainty of the analysis. Where plane sections hold, the code asks for "
            "no non-linear analysis."
        )
        yield warning("stricter-than-sectional", wording, gamma_Rd=non_linear.gamma_Rd)


def differences_from_sections(review: Review[object]) -> Findings:
    if not review.analyses:
        return Findings()
    checks, non_linear = review.earlier.checks, review.analyses.governing
    beside = (check for check in checks if check.family in _SECTIONAL and not check.counts)
    far_above = [notice for check in beside for notice in _far_above(check, non_linear)]
    return Findings(notices=(*far_above, *_stricter(checks, non_linear)))


def limited_by_sections(review: Review[object]) -> Findings:
    """What the checks of the route `sections` mean for the non-linear route, whether or not their own applies."""
    sectional = [replace(check, counts=False) for check in review.earlier.checks if check.family in _SECTIONAL]
    if review.analyses and not review.analyses.is_by_ranges:
        limits = tuple(shear_limits(review.trace, review.analyses, sectional))
    else:
        limits = tuple(check for check in limiting_if_unproven(review, sectional) if check.counts)
    checks = {check.name: check for check in (*sectional, *limits)}
    return Findings(limits) + differences_from_sections(replace(review, earlier=Findings(tuple(checks.values()))))
