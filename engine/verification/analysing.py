"""`analyse`: one analysis to failure with mean strengths and unfactored loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, cast

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.resistances import why_unusable
from rcverify.engine.formats.study import Order, analysed_run
from rcverify.engine.kinds.common import PERFECT_BOND
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.loading.load_cases import SharedLoading
from rcverify.engine.member import AnalysedMember
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.analysis import Analysis
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notices
from rcverify.engine.results.runs import Picture
from rcverify.engine.runs import Runner
from rcverify.engine.solvers.job import Job, strategy_of, with_settings
from rcverify.engine.verification.inputs import MemberOrPath, blamed_on, member_and_file, product_version, trace_for

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress

_AT_A_TIME = 256
"""Members whose analyses go to the workers together."""


@dataclass(frozen=True)
class Prepared:
    member: AnalysedMember
    file: str | None
    order: Order
    materials: Materials
    picture: bool
    notices: Notices = ()

    @property
    def job(self) -> Job:
        return replace(self.order.job(), keep_field=self.picture)

    def result(self, analysis: Analysis) -> AnalysisResult:
        field = analysis.field if self.picture else None
        run = analysed_run(self.order, replace(analysis, field=None))
        member, failure = self.member, analysis.failure if run.status != "stopped" else None
        result = AnalysisResult(
            name=member.name,
            file=self.file,
            kind=member.kind,
            resistance=run.resistance,
            failure_mode=failure.mode if failure else None,
            converged=run.resistance is not None,
            load_factor=analysis.load_factor if run.resistance else None,
            failure=failure,
            largest_steel_strain=analysis.largest_steel_strain if run.resistance else None,
            reason=why_unusable(run),
            warnings=(),
            assumptions=(),
            variants=(),
            run=run,
            picture=Picture(run.id, field) if field else None,
            input=member.to_mapping(),
            input_hash=member.digest(),
            versions={"rcverify": product_version(), "solver": analysis.solver, "strategy": analysis.strategy},
        )
        bond = () if strategy_of(member).bars_slip else (PERFECT_BOND,)
        return result.saying(*member.notices(), *self.notices, *bond, *self.materials.notices, *analysis.notices)


def service_loading(member: AnalysedMember) -> Loading:
    """Self-weight and constant loads are held at their stated values, and the other loads grow."""
    held = tuple(float(load.constant) for load in member.loads)
    return Loading(LoadFactors(held, 1.0), LoadFactors(tuple(1.0 - factor for factor in held)))


def strategies_for(member: AnalysedMember, names: Sequence[str]) -> list[str]:
    known = member.analysis.strategies
    if unknown := [name for name in names if name not in (*known, "all")]:
        mend = f"Choose from {', '.join(known)}."
        raise InputError([Fault("strategy", f"{name[:40]!r} is none for a {member.kind}", mend) for name in unknown])
    return list(dict.fromkeys(each for name in names for each in (known if name == "all" else [name])))


def prepare(
    source: MemberOrPath, *, strategy: str | None = None, picture: bool = False, file: str | None = None
) -> Prepared:
    member, file = member_and_file(source, file)
    with blamed_on(file):
        kind, member = kind_of(member, "analyse"), cast("AnalysedMember", member)
        if strategy:
            member = with_settings(member, strategy=strategies_for(member, [strategy])[0])
        if len(names := member.case_names()) > 1:
            mend = "Keep one, or let `check` verify them all."
            raise InputError([Fault("loads", f"one analysis cannot take {len(names)} load cases", mend)])
        standing, notices = kind.loads.standing(member)
        loading = service_loading(standing)
        sizes = zip(loading.scaled.loads, standing.load_sizes(loading.scaled.loads), strict=True)
        if not (size := sum(factor * size for factor, size in sizes)):
            raise InputError([Fault("loads", "no load is left to grow", "Take `constant = true` off one of them.")])
        materials = Materials(member, trace_for(member), extrapolate=True)
        shared = SharedLoading("L1", standing, loading, Measure.of(size, kind.loads.unit))
        order = Order(shared, Request("mean"), materials.value_set("mean"), kind.solver)
        return Prepared(member, file, order, materials, picture, notices)


def analyse(
    member: MemberOrPath,
    *,
    strategy: str | None = None,
    runner: Runner | None = None,
    picture: bool = False,
    file: str | None = None,
) -> AnalysisResult:
    """Analyse a member, or the member file at a path, to failure. Raises InputError if it cannot be used."""
    prepared = prepare(member, strategy=strategy, picture=picture, file=file)
    with blamed_on(prepared.file):
        return prepared.result((runner or Runner()).run([prepared.job])[0])


def analyse_each(
    sources: Sequence[MemberOrPath],
    runner: Runner,
    *,
    strategy: str | None = None,
    picture: bool = False,
    progress: Progress | None = None,
) -> Iterator[AnalysisResult | InputError]:
    """Many members side by side, in order. One that cannot be used never stops the others."""
    for start in range(0, len(sources), _AT_A_TIME):
        batch: list[Prepared | InputError] = []
        for source in sources[start : start + _AT_A_TIME]:
            try:
                batch.append(prepare(source, strategy=strategy, picture=picture))
            except InputError as error:
                batch.append(error)

        def report(done: int, _: int, start: int = start) -> None:
            if progress:
                progress(start + done, len(sources))

        try:
            analyses = iter(runner.run([each.job for each in batch if isinstance(each, Prepared)], report))
        except InputError:  # A solver refused one of them: find out which.
            yield from (_alone(each, runner) if isinstance(each, Prepared) else each for each in batch)
        else:
            yield from (each.result(next(analyses)) if isinstance(each, Prepared) else each for each in batch)


def _alone(prepared: Prepared, runner: Runner) -> AnalysisResult | InputError:
    try:
        return prepared.result(runner.run([prepared.job])[0])
    except InputError as error:
        return InputError(error.faults, prepared.file)
