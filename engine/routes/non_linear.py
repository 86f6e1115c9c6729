"""The verification of a member by analyses, its own or another program's, and by the code's checks beside them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import add
from typing import TYPE_CHECKING, Any, cast

from rcverify.engine.calibration.choice import ModelChoice, choose
from rcverify.engine.code_checks.cracked import cracked_checks
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.protocol import DesignLoads, Findings
from rcverify.engine.code_checks.stability.biaxial import biaxial_checks
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.assessment import Assessment, governing
from rcverify.engine.formats.protocol import Situation
from rcverify.engine.formats.study import Source, Study
from rcverify.engine.formats.table import formats_named, is_direct
from rcverify.engine.formats.target import target_beta, target_warnings
from rcverify.engine.loading.load_cases import LoadCase, load_cases
from rcverify.engine.materials.strategies import strategy_of
from rcverify.engine.member import AnalysedMember, Beam, Column, External
from rcverify.engine.member.material_sets import VALUE_SETS, Materials
from rcverify.engine.results.cases import Case
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import jsonable
from rcverify.engine.results.runs import Run
from rcverify.engine.verification.kinds import KINDS
from rcverify.standards.research.formats import R_d

if TYPE_CHECKING:
    from rcverify.engine.routes.commission import Brief

NON_LINEAR = "non-linear"
FAR_ABOVE = 1.3
"""A non-linear design resistance this many times a sectional one is worth a warning."""
NEXT_TO_NOTHING = 10


class NonLinear:
    def __init__(self, brief: Brief, source: Source, *, solves: bool = True) -> None:
        self._brief, self._trace = brief, brief.trace
        self._member = member = cast("AnalysedMember | External", brief.member)
        self._kind = KINDS[member.kind]
        self._choices: dict[frozenset[str], ModelChoice] = {}
        self._solves = solves and not isinstance(member, External)
        if self._solves:
            _refuse_upper_bound(cast("AnalysedMember", member))
        needs_sample = member.verification.approach == "III" and not {"gsf", "pm", "fpm", "all"} & set(brief.formats)
        formats = formats_named([*brief.formats, "pm"] if needs_sample else brief.formats)
        self.beta = target_beta(self._trace, member.verification)
        self.materials = Materials(member, self._trace)
        self._models = self._kind.models(self._trace, member)
        self.load_cases = load_cases(self._trace, self._models)
        self.study = Study(source, self.materials.named)
        self.assessment = Assessment(self.study, self.load_cases, formats, self.situation)

    def situation(self, case: LoadCase) -> Situation:
        return Situation(
            case=case.id,
            member=case.member,
            combination=case.combination,
            loading=case.loading,
            design_action=case.design_action,
            demand=case.demand,
            beta=self.beta,
            approach=self._member.verification.approach,
            model=lambda runs: self._model(frozenset(run.failure.mode for run in runs if run.failure)),
            value_set=self.materials.named,
            trace=self._trace,
            solves=self._solves,
        )

    def _model(self, modes: frozenset[str]) -> ModelChoice:
        if modes not in self._choices:
            brief = self._brief
            analysis = next((run.analysis for run in self.study.runs if run.analysis), None)
            made_with = (analysis.solver, analysis.strategy) if analysis else None
            self._choices[modes] = choose(
                self._member,
                sorted(modes),
                brief.calibrations,
                shipped=brief.shipped_calibrations,
                made_with=made_with,
                beta=self.beta,
            )
        return self._choices[modes]

    def consulted_calibrations(self) -> tuple[Mapping[str, Any], ...]:
        found: list[Mapping[str, Any]] = []
        for calibration in (*self._brief.calibrations, *(c for each in self._choices.values() for c in each.consulted)):
            if (stored := jsonable(calibration)) not in found:
                found.append(stored)
        return tuple(found)

    def verify(self) -> tuple[tuple[Case, ...], dict[str, FormatResult], Findings]:
        self.assessment.gather_needs()
        self.assessment.gather_crossed()
        cases = tuple(
            Case(case.id, case.title, case.combination, case.variant, case.design_action, self.assessment.results(case))
            for case in self.load_cases
        )
        formats = {name: governing(case.formats[name] for case in cases) for name in cases[0].formats}
        first = next(iter(formats.values()))
        checks = tuple(_as_check(result, counts=result is first) for result in formats.values())
        checks += self._biaxial(cases, first.format)
        by_settings = self._settings(cases, first.format)
        by_code = self._code_checks(cases, first)
        findings = Findings(checks) + self._notes(cases, formats) + by_settings + self._cracked(by_code) + by_code
        return cases, formats, findings

    def _settings(self, cases: Sequence[Case], format: str) -> Findings:
        if isinstance(self._member, External):
            return Findings()
        pairs = zip(self.load_cases, cases, strict=True)
        results = [(load_case, self.situation(load_case), case.formats[format]) for load_case, case in pairs]
        return settings_checks(self._member, self.study, results)

    def _cracked(self, by_code: Findings) -> Findings:
        """A solid beam that the code's rules find strong enough in bending may rest on tension in shear, as they do."""
        is_solid = isinstance(self._member, Beam) and not self._member.openings
        in_bending = all(check.verdict == "pass" for check in by_code.checks if check.name == "bending")
        return cracked_checks(self.study, self.load_cases, self.situation, shear_is_checked=is_solid and in_bending)

    def _biaxial(self, cases: Sequence[Case], format: str) -> tuple[Check, ...]:
        if not isinstance(self._member, Column):
            return ()
        planes: dict[str, list[FormatResult]] = {}
        for load_case, case in zip(self.load_cases, cases, strict=True):
            planes.setdefault(load_case.model, []).append(case.formats[format])
        planes = {label: planes[label] for label in ("across the height", "across the width") if label in planes}
        return biaxial_checks(self._trace, self._member, [governing(results) for results in planes.values()])

    def _notes(self, cases: Sequence[Case], formats: Mapping[str, FormatResult]) -> Findings:
        first = next(iter(formats.values()))
        used = {name for result in formats.values() for name in result.runs}
        leading = {name for result in formats.values() for name in result.runs[:1]}
        shown = (run for run in self.study.runs if run.id in leading or (run.id in used and run.name in VALUE_SETS))
        analyses = [run.analysis for run in shown if run.analysis]
        assumptions = [
            *self._kind.assumptions,
            *(line for model in self._models for line in model.assumptions),
            *self.materials.assumptions,
            *(line for analysis in analyses for line in analysis.assumptions),
            *(line for result in formats.values() for line in result.assumptions),
        ]
        warnings = [
            *(self._kind.warnings(self._member) if self._kind.warnings else ()),
            *self.materials.scatter_warnings(),
            *target_warnings(self._trace, self._member.verification, list(formats)),
            *(line for result in formats.values() for line in result.warnings),
            *(line for analysis in analyses for line in analysis.warnings),
            *(f"{name} has no result: {it.reason}." for name, it in formats.items() if it.reason and it is not first),
        ]
        if first.verdict == "pass" and (weak := self._below_action(first)):
            warnings.append(f"{first.format} passes, but these runs do not reach the design action: {weak}.")
        if (self._member.variables or self._member.verification.in_situ) and is_direct(first.format):
            warnings.append(f"{first.format} does not read [variables] or in_situ: only the sampled formats do.")
        if stopped := [run.id for run in self.study.runs if run.status == "stopped" and run.name in VALUE_SETS]:
            warnings.append(f"These runs stopped before a failure was shown: {', '.join(stopped)}.")
        unknown = [case for case in cases if case.formats[first.format].verdict == "inconclusive"]
        warnings += [
            f"Case {case.id} ({case.title}) is inconclusive: {case.formats[first.format].reason}."
            for case in unknown[:10]
            if case.id != first.case
        ]
        return Findings((), self._kind.not_checked, tuple(assumptions), tuple(warnings))

    def _below_action(self, result: FormatResult) -> str:
        runs = (run for run in self.study.runs if run.id in result.runs and run.name in VALUE_SETS)
        weak = (run for run in runs if run.resistance and run.resistance.value < result.design_action.value)
        return ", ".join(f"{run.name} ({run.resistance})" for run in weak)

    def _code_checks(self, cases: Sequence[Case], first: FormatResult) -> Findings:
        if not self._kind.code_checks:
            return Findings()
        runs = {run.id: run for run in self.study.runs}
        loads = [
            self._design_loads(load_case, [runs[name] for name in case.formats[first.format].runs])
            for load_case, case in zip(self.load_cases, cases, strict=True)
        ]
        found = reduce(add, (checks(self._trace, self._member, loads) for checks in self._kind.code_checks))
        checks = tuple(map(self._limiting_if_unproven, found.checks))
        warnings = [*(_far_above(check, first) for check in checks if not check.counts), _stricter(checks, first)]
        return replace(found, checks=checks, warnings=(*found.warnings, *filter(None, warnings)))

    def _design_loads(self, case: LoadCase, runs: Sequence[Run]) -> DesignLoads:
        analysis = next((run.analysis for run in runs if run.status == "converged"), None)
        return DesignLoads(case.id, cast("AnalysedMember", case.member), case.factors, case.design_action, analysis)

    def _limiting_if_unproven(self, check: Check) -> Check:
        """A crack model may overestimate shear, so the code limits it until tests show that this one does not."""
        if check.counts or not check.name.startswith("shear"):
            return check
        without_links = check.name.startswith("shear.no-links")
        seen = any(run.failure and run.failure.mode == "shear" for run in self.study.runs)
        if not (without_links or seen) or self._model(frozenset({"shear"})).covers_brittle_mode:
            return check
        subject = "shear without stirrups" if without_links else "the shear failure of this member"
        note = f"It limits the verdict, since no calibration shows the solver to be reliable for {subject}."
        return replace(check, counts=True, note=f"{check.note} {note}".lstrip())


def _refuse_upper_bound(member: AnalysedMember) -> None:
    if not (strategy := strategy_of(member)).is_for_design:
        problem = f'"{strategy.name}" gives an upper bound of the resistance, which cannot show a member to be safe'
        raise InputError([Fault("analysis.strategy", problem, "Leave it out, or use it with `rcverify analyse`.")])


def _as_check(result: FormatResult, *, counts: bool) -> Check:
    return Check(
        name=NON_LINEAR if counts else f"{NON_LINEAR}.{result.format}",
        title=f"Non-linear resistance, {result.format}",
        verdict=result.verdict,
        utilisation=result.utilisation,
        action=result.design_action,
        resistance=result.design_resistance,
        clause=result.factors[0].clause if result.factors else str(R_d.citation),
        counts=counts,
        scales_with_load=True,
        case=result.case,
        note=result.reason,
    )


def _far_above(sectional: Check, non_linear: FormatResult) -> str:
    if not non_linear.utilisation or not sectional.scales_with_load or sectional.verdict == "inconclusive":
        return ""
    ratio = None if sectional.utilisation is None else sectional.utilisation / non_linear.utilisation
    if sectional.verdict == "fail" and (ratio is None or ratio > NEXT_TO_NOTHING):
        return (
            f'The sectional check "{sectional.title}" finds next to no resistance ({sectional.place}). '
            "Make sure that bars lie where the member is in tension."
        )
    if ratio is not None and ratio > FAR_ABOVE:
        return (
            f"The non-linear design resistance is {ratio:.2f} times that of the sectional check "
            f'"{sectional.title}". Make sure that the member can develop the mechanism that the analysis found.'
        )
    if sectional.verdict == "fail" and non_linear.verdict == "pass":
        return f'The sectional check "{sectional.title}" is not met: the verdict rests on the non-linear analysis.'
    return ""


def _stricter(checks: Sequence[Check], non_linear: FormatResult) -> str:
    """Why a beam that was designed by the sectional rules can fail here."""
    is_met = all(check.verdict == "pass" for check in checks) and any(check.name == "bending" for check in checks)
    if not (is_met and non_linear.verdict == "fail" and non_linear.failure_mode == "bending" and non_linear.gamma_Rd):
        return ""
    return (
        f"The code's sectional checks are met. The non-linear verdict is stricter: it carries gamma_Rd = "
        f"{non_linear.gamma_Rd:.2f} for the uncertainty of the analysis. Where plane sections hold, the code asks for "
        "no non-linear analysis."
    )
