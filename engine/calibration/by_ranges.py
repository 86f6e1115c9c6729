"""Calibrations without a surface: each holds for one family, within the tested range of each parameter.

They are those of other programs, of given ratios, and the stored ones of format 1.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from rcverify.engine.calibration import trust
from rcverify.engine.calibration.documents import SHIPPED
from rcverify.engine.calibration.factor import GENERAL_CLAUSE, GENERAL_GAMMA_RD, PUBLISHED, ModelChoice
from rcverify.engine.calibration.question import Question, for_pin_ended_column, mismatch, published
from rcverify.engine.calibration.ranges import outside
from rcverify.engine.calibration.value import FEWEST_TESTS_OF_A_MODE, LEAST_GAMMA_RD, Calibration
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.notices import warning
from rcverify.standards.en1992_2023.annex_f import ANNEX_F
from rcverify.standards.provenance import assumed, from_file

FEW_SERIES = 3
_NEAREST_FAMILY = {"region": "deep-beam"}
_KEY = "verification.calibration"


@dataclass(frozen=True)
class _Match:
    """How the calibrations of one name and family fit the member."""

    whole: Calibration
    used: tuple[Calibration, ...]
    outside: tuple[str, ...]
    mismatch: str
    """Why they say nothing about this solver, if so."""

    @property
    def consulted(self) -> tuple[Calibration, ...]:
        return self.used if self.whole in self.used else (self.whole, *self.used)


def choose_by_ranges(question: Question, calibrations: Sequence[Calibration]) -> ModelChoice:
    """The whole choice, as it was made for the saved reports that know no surface."""
    named, stated = question.member.verification.calibration, question.member.verification.gamma_Rd
    if named in PUBLISHED:
        choice = published(question, named, "named in the member file")
    elif named not in (None, SHIPPED):
        choice = named_in_the_file(question, [each for each in calibrations if each.name == named])
    else:
        choice = automatic(question, calibrations)
    if stated is not None:
        choice = with_stated_factor(question, stated, choice)
    return replace(choice, profile=question.profile)


def with_stated_factor(question: Question, stated: float, otherwise: ModelChoice) -> ModelChoice:
    """Tests vouch for the solver only together with the factor that they give."""
    choice = ModelChoice("stated in the member file", "", from_file("verification.gamma_Rd", stated))
    if otherwise.extrapolated or not otherwise.calibrations:
        least = float(otherwise.floor) if question.made_with else LEAST_GAMMA_RD
        wording = "The stated gamma_Rd of {stated:g} is below {least:.2f}, and no calibration at hand supports it."
        notice = warning("low-stated-factor", wording, stated=stated, least=least)
        return replace(choice, notices=(notice,)) if stated < least else choice
    needed = max(each.gamma_Rd(0.32, question.beta) for each in otherwise.calibrations)
    if stated >= round(needed, 2):
        return replace(choice, covers_brittle_mode=otherwise.covers_brittle_mode, consulted=otherwise.consulted)
    wording = "The stated gamma_Rd of {stated:g} is below the {least:.2f} that tests give for this solver and member."
    notice = warning("low-stated-factor", wording, stated=stated, least=needed)
    return replace(choice, notices=(notice,), consulted=otherwise.consulted)


def named_in_the_file(question: Question, calibrations: Sequence[Calibration]) -> ModelChoice:
    name = question.member.verification.calibration
    if not calibrations:
        mend = "In Python, pass it to check() as `calibrations`; `rcverify calibrate --list` shows the stored ones."
        raise InputError([Fault(_KEY, f"the calibration {name!r} is not at hand", mend)])
    families = sorted({each.family for each in calibrations})
    wanted = question.profile.family if question.profile else None
    family = wanted if wanted in families else families[0] if len(families) == 1 else None
    if family is None:
        problem = f"{name!r} is for the families {', '.join(families)}, and none is this member's"
        raise InputError([Fault(_KEY, problem, "Name a calibration of one family.")])
    match = _match(question, [each for each in calibrations if each.family == family])
    if match.mismatch or (wanted and wanted != family):
        return _general(question, match)
    return _calibrated(match, "named in the member file")


def automatic(question: Question, calibrations: Sequence[Calibration]) -> ModelChoice:
    if question.profile is None:
        return _general(question, None)
    family = _NEAREST_FAMILY.get(question.profile.family, question.profile.family)
    groups: dict[tuple[str, str, str], list[Calibration]] = {}
    for each in calibrations:
        if each.family == family:
            groups.setdefault((each.name, each.solver, each.strategy), []).append(each)
    matches = [_match(question, group) for group in groups.values()]
    nearest = min(matches, key=lambda match: (bool(match.mismatch), len(match.outside)), default=None)
    if nearest and not nearest.mismatch and not nearest.outside:
        return _calibrated(nearest, "whose tests cover this member")
    if question.is_pin_ended:
        return for_pin_ended_column(question)
    if nearest and family == "beam" and question.profile.parameters["rho_v"]:
        nearest = _for_ductile_beam(nearest, question.modes, calibrations)
    return _general(question, nearest)


def _for_ductile_beam(nearest: _Match, modes: Collection[str], calibrations: Sequence[Calibration]) -> _Match:
    """Tests that failed in shear say little about a beam with stirrups that bends; deep beams that bend are nearer."""
    whole = nearest.whole
    if set(modes) != {"bending"} or any(each.mode for each in nearest.used):
        return nearest
    wanted = whole.name, whole.solver, whole.strategy, "deep-beam", "bending"
    found = [each for each in calibrations if (each.name, each.solver, each.strategy, each.family, each.mode) == wanted]
    return replace(nearest, used=(found[0],)) if found else nearest


def _match(question: Question, group: Sequence[Calibration]) -> _Match:
    """A mode with few tests takes its family's calibration. Beyond the tests of its mode, the worse of both counts."""
    whole = next((each for each in group if each.mode is None), group[0])
    by_mode = {each.mode: each for each in group if each.n >= FEWEST_TESTS_OF_A_MODE}
    used = [by_mode.get(mode, whole) for mode in question.modes] or [whole]
    if question.profile and any(outside(question.profile, each) for each in used):
        used.append(whole)
    used = [each for index, each in enumerate(used) if each not in used[:index]]
    apart = outside(question.profile, whole) if question.profile else ()
    if whole.mode is not None and set(question.modes) != {whole.mode}:
        apart += (f"the tests are only those that fail in {whole.mode}",)
    return _Match(whole, tuple(used), apart, mismatch(question, whole))


def _described(calibrations: Sequence[Calibration]) -> str:
    return " and ".join(
        f"{each.subject}: {each.n} tests, mean {each.mean:.2f}, CoV {each.cov:.3f}" for each in calibrations
    )


def _calibrated(match: _Match, why: str) -> ModelChoice:
    name = match.whole.name
    notices = []
    if match.outside:
        wording = "The member lies outside the tests of the calibration {name}: {how}."
        notices.append(warning("outside-calibration", wording, name=name, how="; ".join(match.outside)))
    if any(0 < each.series < FEW_SERIES for each in match.used):
        wording = "The calibration {name} rests on fewer than {least} test series, so it may understate the scatter."
        notices.append(warning("few-series", wording, name=name, least=FEW_SERIES))
    return ModelChoice(
        f"calibration {name}, {why} ({'the worse of ' if len(match.used) > 1 else ''}{_described(match.used)})",
        str(ANNEX_F),
        calibrations=match.used,
        notices=tuple(notices),
        covers_brittle_mode=not match.outside and not any(map(trust.doubts, match.used)),
        consulted=match.consulted,
        outside=match.outside,
    )


def _general(question: Question, nearest: _Match | None) -> ModelChoice:
    general = f"the general value of {GENERAL_GAMMA_RD:.2f}"
    floor = assumed("the general model factor, as no calibration covers this member", GENERAL_GAMMA_RD)
    if nearest is None:
        notice = warning("no-calibration", "No calibration covers this member: gamma_Rd is {general}.", general=general)
        return ModelChoice(f"{general}, as no calibration covers this member", GENERAL_CLAUSE, floor, notices=(notice,))
    notice = warning(
        "no-calibration",
        "The calibration {name} ({family}) does not cover this member: {why}. "
        "gamma_Rd is {general}, or the factor of the nearest tests ({tests}) if that is larger.",
        name=nearest.whole.name,
        family=nearest.whole.family,
        why=nearest.mismatch or "; ".join(nearest.outside),
        general=general,
        tests=" and ".join(each.subject for each in nearest.used),
    )
    return ModelChoice(
        f"the larger of {general} and the factor of the nearest calibration, {nearest.whole.name}, which does not "
        f"cover this member ({_described(nearest.used)})",
        GENERAL_CLAUSE,
        floor,
        calibrations=nearest.used,
        extrapolated=True,
        one_approach=question.member.verification.approach not in ("auto", "I"),
        notices=(notice,),
        consulted=nearest.consulted,
        outside=(nearest.mismatch,) if nearest.mismatch else nearest.outside,
    )
