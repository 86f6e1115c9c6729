"""The model factors of one verification: each is chosen once, and what it rests on is kept for the audit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from rcverify.engine.calibration import documents, quantities
from rcverify.engine.calibration.by_ranges import choose_by_ranges
from rcverify.engine.calibration.choice import choose
from rcverify.engine.calibration.question import Question
from rcverify.engine.results.measure import jsonable
from rcverify.engine.solvers.job import strategy_of

if TYPE_CHECKING:
    from rcverify.engine.calibration.factor import ModelChoice
    from rcverify.engine.calibration.ranges import Profile
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.formats.study import Study
    from rcverify.engine.member import AnalysedMember, External
    from rcverify.engine.results.runs import Run
    from rcverify.engine.routes.commission import Commission


class ModelFactors:
    def __init__(self, commission: Commission, study: Study, beta: float) -> None:
        self._commission, self._study, self._beta = commission, study, beta
        self._member = cast("AnalysedMember | External", commission.member)
        self._choices: dict[tuple[frozenset[str], tuple[str, ...]], ModelChoice] = {}

    def of_runs(self, runs: Sequence[Run]) -> ModelChoice:
        """The tests were analysed with mean strengths, so that run speaks for the others."""
        modes = frozenset(run.failure.mode for run in runs if run.failure)
        telling = [run for run in runs if run.name == "mean"] or runs
        return self._chosen(modes, () if self._commission.is_by_ranges else telling)

    def of_modes(self, modes: frozenset[str]) -> ModelChoice:
        """As far as it can be told without an analysis."""
        return self._chosen(modes, ())

    def _chosen(self, modes: frozenset[str], runs: Sequence[Run]) -> ModelChoice:
        commission, key = self._commission, (modes, tuple(sorted(run.id for run in runs)))
        if key not in self._choices:
            made_with, here = self._made_with(runs), self._quantities(runs)
            question = Question(self._member, sorted(modes), self._profile, made_with, self._beta, here)
            if commission.is_by_ranges:
                self._choices[key] = choose_by_ranges(question, commission.calibrations)
            else:
                self._choices[key] = choose(commission.trace, question, commission.calibrations, self._shipped)
        return self._choices[key]

    @cached_property
    def _profile(self) -> Profile | None:
        profile = self._commission.kind.profile
        return profile(self._member) if profile else None

    @cached_property
    def _shipped(self) -> tuple[Calibration, ...]:
        if self._commission.shipped is not None:
            return self._commission.shipped
        return documents.shipped_calibrations() if self._commission.kind.solver else ()

    def _quantities(self, runs: Sequence[Run]) -> dict[str, float]:
        solver = self._commission.kind.solver
        indicators = quantities.of_analyses([run.analysis for run in runs if run.analysis])
        if not (solver and indicators):
            return {}
        order = self._study.orders[runs[0].id]
        member = order.request.member if len(runs) == 1 and order.request.member else order.shared.member
        return indicators | quantities.of_member(cast("AnalysedMember", member), solver)

    def _made_with(self, runs: Sequence[Run]) -> tuple[str, str] | None:
        """The solver and strategy of the analyses, which in a saved report may not be today's."""
        if analysis := next((run.analysis for run in (*runs, *self._study.runs) if run.analysis), None):
            return analysis.solver, analysis.strategy
        solver = self._commission.kind.solver
        return (solver.label, strategy_of(cast("AnalysedMember", self._member)).label) if solver else None

    def consulted(self) -> tuple[Mapping[str, Any], ...]:
        """Those that the user supplied, and then the shipped ones that any choice looked at."""
        given, shipped = self._commission.calibrations, () if self._commission.is_by_ranges else self._shipped
        used = {id(each) for choice in self._choices.values() for each in choice.consulted}
        return tuple(map(jsonable, (*given, *(each for each in shipped if id(each) in used))))
