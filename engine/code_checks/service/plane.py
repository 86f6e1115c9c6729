"""A beam, wall, region or panel in service."""

from collections.abc import Sequence
from dataclasses import replace

from rcverify.engine.code_checks.bond.ends import developments
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.service.cracks import CrackChecks, State, unanswered
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.load_cases import SharedLoading
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.loading.service_cases import ServiceCase, service_cases
from rcverify.engine.member import AnalysedMember, Beam, Panel, Region, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import not_checked
from rcverify.engine.solvers.job import with_settings
from rcverify.engine.solvers.solver import SERVICE

_BOND_IN_SERVICE = 1.5
"""Over the design bond."""
NO_DEFLECTION = not_checked("no-deflection", "Deflections, which the code limits for beams only.")


def _loading(case: ServiceCase, weight: float) -> Loading:
    """`weight` is that of the member as it is, of which a narrowed one has less."""
    held, whole = case.for_cracks.plain, case.characteristic.plain
    held = replace(held, self_weight=held.self_weight * weight / (case.member.self_weight_total() or 1.0))
    rest = tuple(total - part for total, part in zip(whole.loads, held.loads, strict=True))
    return Loading(held, LoadFactors(rest, 0.0))


def analysed(review: Review[AnalysedMember], cases: Sequence[ServiceCase], unit: str) -> list[State] | Findings:
    """Findings, if a case has no state."""
    assert review.analyses and review.analyses.study.solver
    trace, member, study = review.trace, review.member, review.analyses.study
    materials = Materials(member, trace)
    mean, low = materials.value_set("mean"), materials.value_set("characteristic")
    values = replace(low, concrete=replace(mean.concrete, fct=low.concrete.fct))
    by_design = developments(trace.scratch(), member) if isinstance(member, Beam | Wall | Region) else ()
    developed = tuple(replace(it, stress=tuple(_BOND_IN_SERVICE * at for at in it.stress)) for it in by_design)
    solver, orders = SERVICE.posing(review.analyses.study.solver.pose), []
    for case in cases:
        total = sum(load.value.magnitude for load in case.characteristic.combination.loads)
        plain = with_settings(case.member, element_size=None, strategy=None)
        shared = SharedLoading(case.id, plain, _loading(case, member.self_weight_total()), Measure.of(total, unit))
        orders.append(Order(shared, Request("service"), values, solver, developed))
    states = []
    for case, run in zip(cases, study.made(orders), strict=True):
        if not (run.analysis and run.analysis.in_service):
            return unanswered(case, f"Run {run.id} found no equilibrium under the loads in service.")
        states.append(State(case, run.id, run.analysis.in_service))
    return states


def plane_in_service(review: Review[AnalysedMember], loads: LoadPatterns) -> Findings:
    trace, member = review.trace, review.member
    if not (member.serviceability and review.analyses):
        return Findings()
    states = analysed(review, service_cases(trace, member, loads), loads.unit)
    if isinstance(states, Findings):
        return states
    place = "" if isinstance(member, Panel) else "at x = {x:.0f} mm, y = {y:.0f} mm"
    return CrackChecks(trace, member, place).findings(states) + Findings(notices=(NO_DEFLECTION,))
