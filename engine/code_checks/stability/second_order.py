"""Second-order effects of a member in plane stress, which its analyses leave out.

They are estimated from the elastic buckling load, with the code's nominal stiffness for cracked and creeping concrete.
That can show a member to be safe. Where it does not, only an analysis of second order could tell.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from rcverify.engine.code_checks.design_run import worst_of
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.creep import effective_creep, sustained_factors, web_creep
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import Beam, Region, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notices, assumption
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.solver import BUCKLING
from rcverify.standards import Trace
from rcverify.standards.basics.general import utilisation
from rcverify.standards.basics.non_linear import magnified_utilisation
from rcverify.standards.en1992_2004.stability import nominal_modulus
from rcverify.standards.provenance import derived

NAME, _TITLE = "second-order", "Second-order effects"
NEGLIGIBLE = 0.1
"""Of the first-order effects: EN 1992-1-1:2004, 5.8.2(6), from memory."""
MEND = 'Make it stockier, or verify it as kind = "column" or "wall"'
_HELD_SIDEWAYS = assumption("held-sideways", "A floor holds the beam sideways, so its axial force cannot buckle it so.")


def nominal_materials(
    trace: Trace, member: Beam | Wall | Region, cases: Sequence[LoadCase]
) -> tuple[MaterialSet, Notices]:
    """With the creep of the case whose loads are the most lasting."""
    materials = Materials(member, trace)
    design = materials.value_set("design")
    creep, notices = web_creep(trace, member)

    def total(case: LoadCase, factors: LoadFactors) -> float:
        sizes = zip(factors.loads, case.member.load_totals(), strict=True)
        return sum(factor * size for factor, size in sizes) + factors.self_weight * case.member.self_weight_total()

    totals = [(total(c, sustained_factors(trace, c.member, c.factors)), total(c, c.factors)) for c in cases]
    ratio = effective_creep(trace, _TITLE, creep, *max(totals, key=lambda pair: pair[0] / pair[1]), "kN")
    E_cd = derived("design modulus", design.concrete.Ec)
    modulus = trace.apply(nominal_modulus, _TITLE, E_cd=E_cd, f_ck=materials.f_ck, phi_ef=ratio)
    return replace(design, concrete=replace(design.concrete, Ec=float(modulus))), notices


def _first_order(found: Findings, cases: Sequence[LoadCase], case: LoadCase) -> float:
    """The largest utilisation of its combination on this route. Sectional bending is known only for the worst case."""
    alike = {other.id for other in cases if (other.model.label, other.factors) == (case.model.label, case.factors)}
    bending = (check.utilisation for check in found.checks if check.counts and check.name == "bending")
    return max(used or 0.0 for used in (*bending, *(used for name, used in found.by_case if name in alike)))


def _check(first_order_of: Callable[[LoadCase], float], trace: Trace, case: LoadCase, run: Run) -> Check:
    first_order = first_order_of(case)
    clause, action, label = str(nominal_modulus.citation), case.design_action, f"{case.id}: {_TITLE}"
    check = Check(NAME, _TITLE, "inconclusive", None, action, None, clause, case=case.id, failure_mode="instability")
    if not (run.resistance and run.failure):
        return replace(check, note=why_unusable(run))
    buckling, details = resistance_of(run), {"buckling_load": run.resistance}
    if case.demand / buckling <= NEGLIGIBLE * min(first_order, 1.0):
        used = float(trace.apply(utilisation, label, E_d=case.demand, R_d=buckling))
        return replace(check, verdict="pass", utilisation=used, resistance=run.resistance, details=details)
    u_1 = derived(f"first-order utilisation of case {case.id}", first_order)
    used = float(trace.apply(magnified_utilisation, label, u_1=u_1, F_d=case.demand, F_B=buckling))
    found = f"{run.failure.evidence.rstrip('.')} at {run.resistance}, with the nominal stiffness"
    if used > 1:
        note = f"{found}. That would raise the utilisation from {first_order:.2f} to {used:.2f}. {MEND}"
        return replace(check, note=note, details=details)
    resistance = Measure(action.value / used, action.unit)
    note = f"{found}. That raises the utilisation from {first_order:.2f}."
    return replace(
        check,
        verdict="pass",
        utilisation=used,
        resistance=resistance,
        scales_with_load=True,
        note=note,
        details=details,
    )


def second_order_checks(review: Review[Beam | Wall | Region]) -> Findings:
    analyses = review.analyses
    if not (analyses and analyses.study.solver):
        return Findings()
    cases = [case for case in analyses.cases if not case.holds_loads]
    materials, notices = nominal_materials(review.trace, review.member, cases)
    solver = BUCKLING.posing(analyses.study.solver.pose)
    runs = analyses.study.made([Order(case.shared, Request("buckling"), materials, solver) for case in cases])
    pairs = list(zip(cases, runs, strict=True))
    check = partial(_check, partial(_first_order, review.earlier, analyses.cases))
    return Findings((worst_of(review.trace, check, pairs),), notices)


def second_order_of_a_beam(review: Review[Beam]) -> Findings:
    """A solid beam's own tension balances its compression. An axial force, or a chord beside an opening, is not so."""
    if any(load.axial for load in review.member.loads):
        return second_order_checks(review) + Findings(notices=(_HELD_SIDEWAYS,))
    return second_order_checks(review) if review.member.openings else Findings()
