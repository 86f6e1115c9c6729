"""The resistance on the route `stress-field`: that of the best struts and ties, with the code's partial factors."""

from collections.abc import Callable
from dataclasses import replace

from rcverify.engine.code_checks.design_run import plastic_design
from rcverify.engine.code_checks.fields.runs import Way, as_it_is, by_runs, field_orders, hanging_or_lifted
from rcverify.engine.code_checks.fields.without_tension import CRACKED
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import AnalysedMember, Beam
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.results.notices import assumption
from rcverify.engine.results.routes import STRESS_FIELD
from rcverify.engine.solvers.job import Struts
from rcverify.standards import Trace
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2023.struts import nu_by_strain, plastic_strength
from rcverify.standards.provenance import derived

_TITLE, _OWN_CODE = "Stress field", "en1992-2023"
_BORROWED = assumption(
    "struts-of-2023",
    "The struts of the stress field follow EN 1992-1-1:2023, by their strains. They may be flatter and stronger than "
    "this code's rules for sections allow.",
)


def _materials(trace: Trace, member: AnalysedMember) -> MaterialSet:
    """The softening is that of 2023, and so must be the strength that it starts from."""
    design = plastic_design(trace, member)
    if member.verification.code == _OWN_CODE:
        return design
    f_cd, f_ck = derived("design compressive strength", design.concrete.fc), Materials(member, trace).f_ck
    strength = trace.apply(plastic_strength, _TITLE, f_cd=f_cd, f_ck=f_ck)
    return replace(design, concrete=replace(design.concrete, fc=float(strength)))


def field_resistance(review: Review[AnalysedMember], ways_of: Callable[[LoadCase], list[Way]] = as_it_is) -> Findings:
    if not review.analyses:
        return Findings()
    trace, member = review.trace, review.member
    limit = trace.apply(CODES[member.verification.code].materials.eps_cu2, _TITLE, f_ck=Materials(member, trace).f_ck)
    materials = _materials(trace, member)
    order = field_orders(review, STRESS_FIELD, Struts(do_soften=True, crushing_strain=float(limit)))
    clause = str(nu_by_strain.citation)
    found = by_runs(
        review, STRESS_FIELD, _TITLE, clause, lambda case: [order(case, way, materials) for way in ways_of(case)]
    )
    # The nodes and anchorages take their forces from the field without tension, and are unchecked if that is unknown.
    unknown = (check for check in review.earlier.checks if check.name == CRACKED and check.verdict == "inconclusive")
    return found + Findings(tuple(unknown), () if member.verification.code == _OWN_CODE else (_BORROWED,))


def beam_field_resistance(review: Review[Beam]) -> Findings:
    return field_resistance(review, hanging_or_lifted)
