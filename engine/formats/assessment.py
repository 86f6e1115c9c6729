"""Every format on every load case, with no more analyses than can change the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.formats.crossed import CROSSED_REQUESTS, CROSSED_RUNS
from rcverify.engine.formats.protocol import Format, Situation
from rcverify.engine.formats.table import compared
from rcverify.engine.results.checks import severity
from rcverify.engine.results.formats import FormatResult

if TYPE_CHECKING:
    from rcverify.engine.formats.study import Study
    from rcverify.engine.loading.load_cases import LoadCase

_MOST_STAGES = 50


def governing(results: Iterable[FormatResult]) -> FormatResult:
    return max(results, key=lambda result: severity(result.verdict, result.utilisation))


class Assessment:
    def __init__(
        self,
        study: Study,
        cases: Sequence[LoadCase],
        formats: Sequence[Format],
        situation_of: Callable[[LoadCase], Situation],
    ) -> None:
        self.study, self.cases, self.formats = study, cases, formats
        self._situations = {case.id: situation_of(case) for case in cases}
        self._crossing = [format for format in formats if format.uses_crossed_runs]

    def gather_needs(self, *, all_crossed: bool = False) -> None:
        """A run with design strengths may fail under held loads, so such cases always get their crossed runs."""
        crossed = [case for case in self.cases if self._crossing and (all_crossed or case.holds_loads)]
        for _ in range(_MOST_STAGES):
            wanted = [
                (case, request)
                for case in self.cases
                for format in self.formats
                for request in format.needs(self._situations[case.id], self.study.runs_of(case))
            ]
            if not self.study.gather([*wanted, *((case, run) for case in crossed for run in CROSSED_REQUESTS)]):
                return
        raise RuntimeError("A safety format keeps asking for analyses.")

    def gather_crossed(self) -> None:
        """Without crossed runs a case has the larger gamma_FM. It needs none if it does not govern even so, and has
        the same verdict with either factor."""
        self._cross(max(self.cases, key=lambda case: self._utilisation(format, case)) for format in self._crossing)
        open_cases = []
        for format in self._crossing:
            found = [(self._utilisation(format, case), case) for case in self.cases]
            settled = max(utilisation for utilisation, case in found if self._is_crossed(case))
            open_cases += [case for utilisation, case in found if utilisation > settled]
            open_cases += [case for case in self.cases if self._fails_by_gamma_FM(format, case)]
        self._cross(open_cases)

    def results(self, case: LoadCase) -> Mapping[str, FormatResult]:
        situation, runs = self._situations[case.id], self.study.runs_of(case)
        return compared(situation, runs, {format.name: format.evaluate(situation, runs) for format in self.formats})

    def _trial(self, format: Format, case: LoadCase) -> FormatResult:
        situation = self._situations[case.id]
        return format.evaluate(replace(situation, trace=situation.trace.scratch()), self.study.runs_of(case))

    def _utilisation(self, format: Format, case: LoadCase) -> float:
        return self._trial(format, case).utilisation or 0.0

    def _fails_by_gamma_FM(self, format: Format, case: LoadCase) -> bool:
        if self._situations[case.id].is_of_release_0_1:
            return False
        result = self._trial(format, case)
        return 1 < (result.utilisation or 0.0) <= (result.gamma_FM or 1.0) * (1 + 1e-9)

    def _is_crossed(self, case: LoadCase) -> bool:
        return all(name in self.study.runs_of(case) for name in CROSSED_RUNS)

    def _cross(self, cases: Iterable[LoadCase]) -> None:
        self.study.gather([(case, request) for case in cases for request in CROSSED_REQUESTS])
