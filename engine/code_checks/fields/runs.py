"""Ordering the stress fields of a member, and judging a member by runs with design strengths."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from rcverify.engine.code_checks.bond.ends import developments
from rcverify.engine.code_checks.design_run import checked_run, worst_of
from rcverify.engine.code_checks.protocol import Analyses, Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.beam_statics import Statics, weights
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import AnalysedMember, Beam, Region, Wall
from rcverify.engine.member.polygons import signed_area
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import Struts, with_settings
from rcverify.engine.solvers.meshing.shape import Shape
from rcverify.engine.solvers.solver import STRESS_FIELD
from rcverify.standards import Trace

_LIFTED = "_lifted"
_CELLS_ACROSS, _MOST_CELLS = 16, 2500


class Way(NamedTuple):
    """One way for the member to carry a case."""

    member: AnalysedMember
    suffix: str = ""


def as_it_is(case: LoadCase) -> list[Way]:
    return [Way(cast("AnalysedMember", case.member))]


def pulling_supports(beam: Beam, case: LoadCase) -> dict[float, tuple[float, float]]:
    """The faces of each bearing that holds the beam down, by its place."""
    statics = Statics(beam)
    reactions = statics.reactions @ weights(case.factors)
    rows = np.column_stack([statics.supports, statics.left_faces, statics.right_faces])
    pulls = (reactions < -1e-6 * reactions.max()) & (statics.left_faces < statics.right_faces)
    return {x: (left, right) for x, left, right in rows[pulls].tolist()}


def hanging_or_lifted(case: LoadCase) -> list[Way]:
    """A beam may lift off the supports that pull, if two others remain."""
    beam = cast("Beam", case.member)
    pulling = pulling_supports(beam, case)
    others = tuple(support for support in beam.supports if support.x not in pulling)
    may_lift = bool(pulling) and len(others) > 1
    return [Way(beam), *[Way(beam.model_copy(update={"supports": others}), _LIFTED)] * may_lift]


def field_mesh(shape: Shape, struts: Struts) -> float:
    """The size of the cells, from the default `shape`. A coarse mesh is too strong where struts govern.

    They are counted across the mean depth, since the limbs of an outline are narrower than its box.
    """
    if not struts.do_soften:
        return shape.element_size
    area, length = abs(signed_area(shape.outline)), float(np.ptp(shape.outline, axis=0).max())
    return min(shape.element_size, max(area / length / _CELLS_ACROSS, math.sqrt(area / _MOST_CELLS)))


def field_orders(
    review: Review[AnalysedMember], name: str, struts: Struts
) -> Callable[[LoadCase, Way, MaterialSet], Order]:
    """The file's size of the cells counts only if it is finer."""
    assert review.analyses and review.analyses.study.solver
    member, pose = review.member, review.analyses.study.solver.pose
    assert pose
    developed = developments(review.trace, member) if isinstance(member, Beam | Wall | Region) else ()
    usual = field_mesh(pose(with_settings(member, element_size=None)).shape, struts)
    size = min(member.analysis.element_size or usual, usual)

    def order(case: LoadCase, way: Way, materials: MaterialSet) -> Order:
        request = Request(name + way.suffix, member=with_settings(way.member, element_size=size, strategy=None))
        return Order(case.shared, request, materials, STRESS_FIELD.posing(pose), developed, struts)

    return order


def _reached(run: Run) -> float:
    return max((factor for _, factor in run.analysis.curve), default=0.0) if run.analysis else 0.0


def _growing(analyses: Analyses) -> list[LoadCase]:
    return [case for case in analyses.cases if not case.holds_loads]


@dataclass(frozen=True)
class Carried:
    """A case, and the best of the runs that were made for it."""

    case: LoadCase
    run: Run

    @property
    def scale(self) -> float:
        """From the highest load of the run to the design load of the case. Zero if it carried nothing."""
        if not (self.run.applied and _reached(self.run) > 0):
            return 0.0
        return self.case.design_action.value / (_reached(self.run) * self.run.applied.value)


def carried(analyses: Analyses, name: str, cases: Sequence[LoadCase] | None = None) -> list[Carried]:
    """By the runs of that name which have been made. By default, of the cases in which every load grows."""
    found = [
        (case, [runs[each] for each in (name, name + _LIFTED) if each in runs])
        for case in (_growing(analyses) if cases is None else cases)
        for runs in [analyses.study.runs_of(case)]
    ]
    return [Carried(case, max(runs, key=_reached)) for case, runs in found if runs]


def _with_loads_held(analyses: Analyses, name: str, orders_of: Callable[[LoadCase], Sequence[Order]]) -> list[Carried]:
    """Gravity that helps would, by growing, make a member seem little used.

    A run that stops is left out, for its combination is known to be carried. One that shows a failure stays.
    """
    passing = {(each.case.model.label, each.case.factors) for each in carried(analyses, name) if 0 < each.scale <= 1}
    cases = [case for case in analyses.cases if case.holds_loads and (case.model.label, case.factors) in passing]
    analyses.study.made([order for case in cases for order in orders_of(case)])
    return [each for each in carried(analyses, name, cases) if each.run.status not in ("stopped", "missing")]


def by_runs(
    review: Review[object],
    name: str,
    title: str,
    clause: str,
    orders_of: Callable[[LoadCase], Sequence[Order]],
    *,
    is_resistance: bool = True,
) -> Findings:
    """The check of that name, from the runs of that name. One that is only a condition holds no loads."""
    assert review.analyses
    review.analyses.study.made([order for case in _growing(review.analyses) for order in orders_of(case)])
    held = _with_loads_held(review.analyses, name, orders_of) if is_resistance else []
    pairs = [(each.case, each.run) for each in (*carried(review.analyses, name), *held)]

    def check(trace: Trace, case: LoadCase, run: Run) -> Check:
        found = replace(checked_run(trace, name, title, clause, case.demand, run), case=case.id)
        if not run.failure or found.verdict != "fail":
            return found
        details = {"x": Measure(round(run.failure.x), "mm"), "y": Measure(round(run.failure.y), "mm")}
        return replace(found, note=f"{found.note} {run.failure.evidence}".lstrip(), details=details)

    by_case = tuple((case.id, check(review.trace.scratch(), case, run).utilisation) for case, run in pairs)
    return Findings((worst_of(review.trace, check, pairs),), by_case=by_case)
