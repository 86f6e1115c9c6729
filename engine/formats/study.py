"""The analyses of one verification: asked for by name, made once, and kept."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, cast

from rcverify.engine.formats.protocol import Request, Runs
from rcverify.engine.results.analysis import Analysis, Failure
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure, jsonable
from rcverify.engine.results.runs import Run, RunStatus
from rcverify.engine.solvers.job import Development, Job, Struts
from rcverify.engine.solvers.solver import Solver

if TYPE_CHECKING:
    from rcverify.engine.loading.load_cases import LoadCase, SharedLoading
    from rcverify.engine.member import AnalysedMember, External
    from rcverify.engine.runs import Progress, Runner


@dataclass(frozen=True)
class Order:
    """A request, bound to a loading and to its material values."""

    shared: SharedLoading
    request: Request
    materials: MaterialSet | None
    solver: Solver | None
    """None for another program."""
    developed: tuple[Development, ...] = ()
    struts: Struts | None = None

    @property
    def id(self) -> str:
        return f"{self.shared.id}/{self.request.name}"

    def job(self) -> Job:
        assert self.materials is not None and self.solver is not None
        member = self.request.member or cast("AnalysedMember", self.shared.member)
        return Job(
            self.solver, member, self.materials, self.shared.loading, developed=self.developed, struts=self.struts
        )

    def missing(self) -> Run:
        return Run(self.id, self.request.name, "missing", None, None, self.materials, varied=self.request.varied)


Source = Callable[[Sequence[Order]], Sequence[Run]]
"""Where results come from: the solver, the member file, or a saved report."""


def digest_of(analysis: Analysis | Mapping[str, object]) -> str:
    """The same for an analysis and for its JSON form."""
    return hashlib.sha256(json.dumps(jsonable(analysis), sort_keys=True).encode("ascii")).hexdigest()


def analysed_run(order: Order, analysis: Analysis) -> Run:
    applied, factor = order.shared.applied, analysis.load_factor
    status: RunStatus = "fails under held loads" if analysis.fails_under_held_loads else "stopped"
    resistance = None
    if analysis.in_service:
        status = "in service"
    if factor is not None and 0 < factor < float("inf") and not analysis.fails_under_held_loads:
        status, resistance = "converged", Measure(factor * applied.value, applied.unit)
    return replace(
        order.missing(),
        status=status,
        resistance=resistance,
        failure=analysis.failure,
        loading=order.shared.loading,
        applied=applied,
        analysis=analysis,
        digest=digest_of(analysis),
    )


def solver_source(runner: Runner, progress: Progress | None = None) -> Source:
    finished = 0

    def fetch(orders: Sequence[Order]) -> list[Run]:
        nonlocal finished
        report = (lambda done, total: progress(finished + done, finished + total)) if progress else None
        analyses = runner.run([order.job() for order in orders], report)
        finished += len(orders)
        return [analysed_run(order, analysis) for order, analysis in zip(orders, analyses, strict=True)]

    return fetch


def stored_source(analyses: Mapping[str, Analysis]) -> Source:
    """Analyses by the `id` of their run."""
    return lambda orders: [
        analysed_run(order, analyses[order.id]) if order.id in analyses else order.missing() for order in orders
    ]


def external_source(member: External) -> Source:
    given = member.results.runs()

    def run_of(order: Order) -> Run:
        stated = given.get(order.request.name)
        if stated is None:
            return order.missing()
        if stated.failed or stated.resistance is None:
            return replace(order.missing(), status="stopped")
        # Another program's failure has no coordinates: its place is in words.
        failure = Failure(stated.failure_mode, 0.0, 0.0, 0.0, stated.place or "") if stated.failure_mode else None
        return replace(
            order.missing(), status="converged", resistance=Measure.of(stated.resistance, "kN"), failure=failure
        )

    return lambda orders: [run_of(order) for order in orders]


class Study:
    def __init__(self, source: Source, value_set: Callable[[str], MaterialSet | None], solver: Solver | None) -> None:
        self._source, self.solver = source, solver
        self._value_set = value_set
        self._runs: dict[str, dict[str, Run]] = {}
        self.orders: dict[str, Order] = {}

    def gather(self, wanted: Iterable[tuple[LoadCase, Request]]) -> bool:
        """Make, in one go, those runs that are not yet known. Says whether there were any."""
        known = len(self.orders)
        self.made(
            [
                Order(case.shared, request, request.materials or self._value_set(request.name), self.solver)
                for case, request in wanted
            ]
        )
        return len(self.orders) > known

    def made(self, orders: Sequence[Order]) -> list[Run]:
        """The run of each order. These may be for another solver, or for a part of the member under its own loads."""
        new: dict[str, Order] = {}
        for order in orders:
            if order.id not in self.orders:
                new.setdefault(order.id, order)
        if new:
            for order, run in zip(new.values(), self._source(list(new.values())), strict=True):
                self._runs.setdefault(order.shared.id, {})[run.name] = run
        self.orders |= new
        return [self._runs[order.shared.id][order.request.name] for order in orders]

    def runs_of(self, case: LoadCase) -> Runs:
        return self._runs.get(case.shared.id, {})

    @property
    def runs(self) -> tuple[Run, ...]:
        return tuple(run for runs in self._runs.values() for run in runs.values())
