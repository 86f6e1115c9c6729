"""The verification of a member by analyses, its own or another program's, and by the code's checks beside them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from rcverify.engine.code_checks.fields.parts import stress_field_of
from rcverify.engine.code_checks.protocol import Analyses, DesignLoads
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.assessment import Assessment, governing
from rcverify.engine.formats.geometry import NOMINAL
from rcverify.engine.formats.protocol import Situation
from rcverify.engine.formats.screening import without_needless_holding
from rcverify.engine.formats.study import Source, Study
from rcverify.engine.formats.table import formats_named, is_direct
from rcverify.engine.formats.target import target_beta, target_notices
from rcverify.engine.loading.load_cases import LoadCase, load_cases
from rcverify.engine.member import AnalysedMember, External
from rcverify.engine.member.material_sets import VALUE_SETS, Materials
from rcverify.engine.results.cases import Case
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import Notice, not_checked, warning
from rcverify.engine.results.routes import NON_LINEAR, STRESS_FIELD
from rcverify.engine.results.runs import Run
from rcverify.engine.routes.commission import Commission, Verified
from rcverify.engine.routes.every_route import EveryRoute
from rcverify.engine.routes.model_factors import ModelFactors
from rcverify.engine.solvers.job import strategy_of
from rcverify.standards.research.formats import R_d

_BEYOND_SERVICE = not_checked(
    "other-limit-states",
    "Vibration, fatigue, fire, accidental and seismic situations, and any rule of detailing that no check names.",
)


class NonLinear:
    def __init__(self, commission: Commission, source: Source, *, solves: bool = True) -> None:
        self._commission, self._trace, self._kind = commission, commission.trace, commission.kind
        self._member = member = cast("AnalysedMember | External", commission.member)
        self._solves = solves and self._kind.solver is not None
        if self._solves:
            _refuse_upper_bound(cast("AnalysedMember", member))
        names = commission.formats
        needs_sample = member.verification.approach == "III" and not {"gsf", "pm", "fpm", "all"} & set(names)
        formats = formats_named([*names, "pm"] if needs_sample else names)
        self.beta = target_beta(self._trace, member.verification)
        self.materials = Materials(member, self._trace)
        stated = self._kind.stated_runs
        self.study = Study(stated(member) if stated else source, self.materials.named, self._kind.solver)
        self._factors = ModelFactors(commission, self.study, self.beta)
        self.load_cases = load_cases(self._trace, member, self._kind.loads)
        if self._solves:
            self.load_cases = without_needless_holding(self.study, self.load_cases)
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
            model=self._factors.of_runs,
            value_set=self.materials.named,
            trace=self._trace,
            geometry=self._kind.geometry or NOMINAL,
            solves=self._solves,
            is_of_release_0_1=self._kind.is_of_release_0_1,
            is_by_ranges=self._commission.is_by_ranges,
        )

    def verify(self) -> Verified:
        self.assessment.gather_needs()
        self.assessment.gather_crossed()
        cases = tuple(
            Case(case.id, case.title, case.combination, case.variant, case.design_action, self.assessment.results(case))
            for case in self.load_cases
        )
        formats = {name: governing(case.formats[name] for case in cases) for name in cases[0].formats}
        first = next(iter(formats.values()))
        checks = tuple(_as_check(result, counts=result is first) for result in formats.values())
        results = {case.id: case.formats[first.format] for case in cases}
        by_case = tuple((name, result.utilisation) for name, result in results.items())
        runs = {run.id: run for run in self.study.runs}
        loads = [_design_loads(case, [runs[name] for name in results[case.id].runs]) for case in self.load_cases]
        is_by_ranges, of_modes = self._commission.is_by_ranges, self._factors.of_modes
        analyses = Analyses(self.study, self.load_cases, self.situation, results, first, of_modes, is_by_ranges)
        routes, shown = EveryRoute(self._commission, loads, analyses).findings(Findings(checks, by_case=by_case))
        routes[NON_LINEAR] += Findings(notices=(*self._of_the_formats(formats), *self._doubts(cases, first)))
        beside = Findings(notices=(*self._of_the_model(), *self._of_the_runs(formats))) + shown
        representative = self.study.orders[first.runs[0]] if first.runs else None
        field = stress_field_of(analyses, routes[STRESS_FIELD])
        consulted = self._factors.consulted()
        return Verified(self.beta, cases, formats, beside, self.study.runs, consulted, representative, routes, field)

    def _of_the_model(self) -> Iterator[Notice]:
        bars_slip = self._kind.solver and strategy_of(cast("AnalysedMember", self._member)).bars_slip
        for notice in self._kind.notices:
            if notice.code == _BEYOND_SERVICE.code and getattr(self._member, "serviceability", None):
                yield _BEYOND_SERVICE
            elif not (bars_slip and notice.code == "perfect-bond"):
                yield notice
        yield from (notice for case in self.load_cases for notice in case.model.notices)
        yield from self.materials.notices
        yield from self.materials.scatter_notices()

    def _of_the_runs(self, formats: Mapping[str, FormatResult]) -> Iterator[Notice]:
        used = {name for result in formats.values() for name in result.runs}
        leading = {name for result in formats.values() for name in result.runs[:1]}
        for run in self.study.runs:
            if run.analysis and (run.id in leading or (run.id in used and run.name in VALUE_SETS)):
                yield from run.analysis.notices

    def _of_the_formats(self, formats: Mapping[str, FormatResult]) -> Iterator[Notice]:
        yield from target_notices(self._trace, self._member.verification, list(formats))
        yield from (notice for result in formats.values() for notice in result.notices)
        for result in list(formats.values())[1:]:
            if result.reason:
                wording = "{format} has no result: {reason}."
                yield warning("format-without-result", wording, format=result.format, reason=result.reason)

    def _doubts(self, cases: Sequence[Case], first: FormatResult) -> Iterator[Notice]:
        if first.verdict == "pass" and (weak := self._below_action(first)):
            wording = "{format} passes, but these runs do not reach the design action: {runs}."
            yield warning("runs-below-action", wording, format=first.format, runs=weak)
        if (self._member.variables or self._member.verification.in_situ) and is_direct(first.format):
            wording = "{format} does not read [variables] or in_situ: only the sampled formats do."
            yield warning("variables-unused", wording, format=first.format)
        if stopped := [run.id for run in self.study.runs if run.status == "stopped" and run.name in VALUE_SETS]:
            wording = "These runs stopped before a failure was shown: {runs}."
            yield warning("runs-stopped", wording, runs=", ".join(stopped))
        for case in [case for case in cases if case.formats[first.format].verdict == "inconclusive"][:10]:
            if case.id != first.case:
                wording, reason = "Case {case} ({title}) is inconclusive: {reason}.", case.formats[first.format].reason
                yield warning("case-inconclusive", wording, case=case.id, title=case.title, reason=reason)

    def _below_action(self, result: FormatResult) -> str:
        runs = (run for run in self.study.runs if run.id in result.runs and run.name in VALUE_SETS)
        weak = (run for run in runs if run.resistance and run.resistance.value < result.design_action.value)
        return ", ".join(f"{run.name} ({run.resistance})" for run in weak)


def by_analyses(commission: Commission, source: Source) -> Verified:
    return NonLinear(commission, source).verify()


def _design_loads(case: LoadCase, runs: Sequence[Run]) -> DesignLoads:
    analysis = next((run.analysis for run in runs if run.status == "converged"), None)
    return DesignLoads(case.id, cast("AnalysedMember", case.member), case.factors, case.design_action, analysis)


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
        failure_mode=result.failure_mode,
    )
