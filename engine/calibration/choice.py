"""Which model factor a check uses, and why."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.calibration import by_ranges
from rcverify.engine.calibration.documents import SHIPPED
from rcverify.engine.calibration.evidence import ENOUGH, Evidence, SmoothChoice, evidence_for
from rcverify.engine.calibration.factor import MODEL_LABEL, PUBLISHED, ModelChoice
from rcverify.engine.calibration.far import far_from
from rcverify.engine.calibration.question import Question, for_pin_ended_column, mismatch, published
from rcverify.engine.results.notices import Notices, warning
from rcverify.standards.basics.evidence import trust_with_stated_factor
from rcverify.standards.basics.old_steel import corrosion_scatter
from rcverify.standards.en1992_2023.annex_f import ANNEX_F
from rcverify.standards.provenance import derived, from_file

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.standards import Trace

_FEWEST_FAR_TESTS = 30
"""Of an entry that bounds the factor far from the tests. That of a smaller one tells more of its size than of theta."""


def choose(
    trace: Trace, question: Question, given: Sequence[Calibration], shipped: Sequence[Calibration]
) -> ModelChoice:
    """Those that the user has `given` come before the `shipped` ones."""
    choice = _unstated(trace, question, given, shipped)
    if loss := getattr(question.member, "worst_corrosion", 0.0):
        reason = f"{choice.reason}; corrosion adds a scatter of {corrosion_scatter.plain(loss):.3f}"
        choice = replace(choice.corroded(loss), reason=reason)
    if (stated := question.member.verification.gamma_Rd) is not None:
        if isinstance(choice, SmoothChoice):
            choice = _with_stated_factor(trace.scratch(), question, stated, choice)
        else:
            choice = by_ranges.with_stated_factor(question, stated, choice)
    return replace(choice, profile=question.profile, takes_one_factor=choice.mean is not None)


def _unstated(
    trace: Trace, question: Question, given: Sequence[Calibration], shipped: Sequence[Calibration]
) -> ModelChoice:
    named = question.member.verification.calibration
    if named in PUBLISHED:
        return published(question, named, "named in the member file")
    if named not in (None, SHIPPED):
        own = [each for each in given if each.name == named]
        if question.made_with is None or not any(each.surface for each in own):
            return by_ranges.named_in_the_file(question, [each for each in own if not each.surface])
        nearest = min((each for each in own if each.surface), key=lambda each: bool(mismatch(question, each)))
        return _by_surface(trace, question, nearest, _far(question, [*own, *shipped]))
    smooth = {each.name for each in given if each.surface}
    ranged = by_ranges.automatic(question, [each for each in given if each.name not in smooth])
    if ranged.calibrations and not ranged.extrapolated:
        return ranged
    if entry := next((each for each in given if _serves(question, each)), None):
        own = [each for each in given if each.name == entry.name]
        return _by_surface(trace, question, entry, _far(question, [*own, *shipped], ranged.calibrations))
    if question.is_pin_ended:
        return for_pin_ended_column(question)
    far = _far(question, shipped, ranged.calibrations)
    if entry := next((each for each in shipped if each.surface and _is_of_the_solver(question, each)), None):
        return _by_surface(trace, question, entry, far)
    return _general(question, far, "")


def _serves(question: Question, entry: Calibration) -> bool:
    """A surface that is handed over without being named stands in for the shipped one only on the kinds it has seen."""
    kinds = {question.member.kind, "beam"} if question.member.kind == "region" else {question.member.kind}
    is_tested = entry.surface is not None and not kinds.isdisjoint(entry.surface.kinds)
    return is_tested and not question.is_pin_ended and not mismatch(question, entry)


def _is_of_the_solver(question: Question, entry: Calibration) -> bool:
    """In any version, and with any strategy."""
    return question.made_with is not None and entry.solver.split(" ")[0] == question.made_with[0].split(" ")[0]


def _far(question: Question, entries: Sequence[Calibration], nearest: Sequence[Calibration] = ()) -> ModelChoice:
    large = (each for each in entries if not each.surface and each.n >= _FEWEST_FAR_TESTS)
    return far_from((*nearest, *(each for each in large if _is_of_the_solver(question, each))), question.quantities)


def _general(question: Question, far: ModelChoice, why: str) -> ModelChoice:
    wording = "No calibration covers this member" + (", since {why}" if why else "") + ": gamma_Rd is {general}."
    return replace(
        far,
        reason=f"{far.reason}, as no calibration covers this member",
        one_approach=question.member.verification.approach not in ("auto", "I"),
        notices=(warning("no-calibration", wording, why=why, general=far.reason),),
        outside=(why,) if why else (),
    )


def _by_surface(trace: Trace, question: Question, entry: Calibration, far: ModelChoice) -> ModelChoice:
    assert entry.surface
    why = mismatch(question, entry).replace("it was", f"the calibration {entry.name} was", 1)
    if why or not entry.surface.knows(question.quantities):
        general = _general(question, far, why or "no analysis places it among the tests")
        return replace(general, consulted=(entry, *far.consulted))
    evidence = evidence_for(trace, entry, question.quantities)
    outside = evidence.far_out or (
        ("few tests have its combination of quantities",) if evidence.weight < ENOUGH else ()
    )
    choice = SmoothChoice(
        "",
        f"{ANNEX_F}, with the statistics of rcverify",
        notices=_little_evidence(evidence, outside),
        consulted=(entry, *far.consulted),
        outside=outside,
        trust=evidence.trust,
        evidence=evidence,
        far=far,
    )
    reason = (
        f"calibration {entry.name}: the tests near this member are worth {evidence.tests:.0f} tests and "
        f"{evidence.series:.1f} series, "
        f"with mean {choice.mean:.2f} and CoV {choice.cov:.3f}; evidence weight {evidence.weight:.2f}"
    )
    if round(evidence.weight, 2) < 1:
        reason += f"{', as ' if outside else ''}{' and '.join(outside)}; the rest goes to {far.reason}"
    return replace(choice, reason=reason)


def _little_evidence(evidence: Evidence, outside: Sequence[str]) -> Notices:
    wording = (
        "The tests of the calibration {name} say little about this member (weight {weight:.2f}): {why}. "
        "gamma_Rd is therefore near its value far from all tests, which may well exceed 1.30."
    )
    values = {"name": evidence.entry.name, "weight": round(evidence.weight, 2), "why": "; ".join(outside)}
    return (warning("little-evidence", wording, **values),) if evidence.weight < ENOUGH else ()


def _with_stated_factor(trace: Trace, question: Question, stated: float, tested: SmoothChoice) -> ModelChoice:
    """Tests vouch for the solver only together with the factor that they give."""
    factor, alpha = from_file("verification.gamma_Rd", stated), trace.parameters["en1990-2002.alpha_R_other"]
    needed = tested.gamma_Rd(trace, alpha, derived("target reliability index", question.beta))
    trust = trace.apply(
        trust_with_stated_factor, MODEL_LABEL, t_tests=tested.evidence.trust, gamma_stated=factor, gamma_Rd=needed
    )
    wording = "The stated gamma_Rd of {stated:g} is below the {least:.2f} that the calibration gives for this member."
    notice = warning("low-stated-factor", wording, stated=stated, least=round(needed, 2))
    notices = (notice,) if stated < round(needed, 2) else ()
    return ModelChoice(
        "stated in the member file", "", factor, notices=notices, consulted=tested.consulted, trust=trust
    )
