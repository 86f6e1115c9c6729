"""How far the resistance depends on modelling choices: other strategies, and other meshes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from rcverify.engine.errors import InputError
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import AnalysedMember, parse_member
from rcverify.engine.results.analysis_result import AnalysisResult, Variant
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import warning
from rcverify.engine.solvers.job import with_settings
from rcverify.engine.verification.analysing import analyse_each, strategies_for
from rcverify.engine.verification.inputs import blamed_on

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress, Runner

MESH_SCALES = (2.0, 1.0, 0.5)
MESH_TOLERANCE = 0.05


def _variant(result: AnalysisResult, main: AnalysisResult) -> Variant:
    analysis = result.run.analysis
    assert analysis is not None
    ratio = result.resistance.value / main.resistance.value if result.resistance and main.resistance else None
    size, elements = Measure(analysis.convergence.element_size, "mm"), analysis.convergence.elements
    return Variant(analysis.strategy, size, elements, result.resistance, result.failure_mode, ratio)


def _with_variants(
    main: AnalysisResult, members: Sequence[AnalysedMember], runner: Runner, progress: Progress | None
) -> AnalysisResult:
    results = list(analyse_each(members, runner, progress=progress))
    variants = [_variant(result, main) for result in results if isinstance(result, AnalysisResult)]
    errors = (error for error in results if isinstance(error, InputError))
    refusals = (warning("variant-left-out", "A variant was left out: {error}", error=error) for error in errors)
    return replace(main, variants=(*main.variants, *variants)).saying(*refusals)


def compare_strategies(
    main: AnalysisResult, names: Sequence[str], runner: Runner, progress: Progress | None = None
) -> AnalysisResult:
    member = cast("AnalysedMember", parse_member(main.input))
    with blamed_on(main.file):
        members = [with_settings(member, strategy=name) for name in strategies_for(member, names)]
    return _with_variants(main, members, runner, progress)


def study_mesh(main: AnalysisResult, runner: Runner, progress: Progress | None = None) -> AnalysisResult:
    """With elements of twice and of half the size."""
    assert main.run.analysis is not None
    size = main.run.analysis.convergence.element_size
    member = cast("AnalysedMember", parse_member(main.input))
    if not (kind_of(member).has_mesh and size):
        return main.saying(warning("no-mesh", "There is no mesh to study."))
    members = [member if scale == 1 else with_settings(member, element_size=scale * size) for scale in MESH_SCALES]
    result = _with_variants(main, members, runner, progress)
    finest = result.variants[-1]
    if finest.ratio is not None and abs(finest.ratio - 1) > MESH_TOLERANCE:
        wording = "The resistance depends on the mesh: halving the elements moves it by {change:+.0%}."
        return result.saying(warning("mesh-dependence", wording, change=finest.ratio - 1))
    return result
