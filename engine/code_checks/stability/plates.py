"""A region or a thin web out of its plane, as a plate with the code's nominal stiffness and no steel.

That can show it to be safe. Where it does not, only an analysis of second order could tell.
"""

from dataclasses import replace
from typing import cast

from rcverify.engine.code_checks.design_run import checked_run, worst_of
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.code_checks.stability.second_order import MEND, nominal_materials
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import Beam, Region
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import Notice, assumption
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import with_settings
from rcverify.engine.solvers.solver import PLATE
from rcverify.standards import Trace
from rcverify.standards.citation import RCVERIFY
from rcverify.standards.en1992_2004.sections import e_0
from rcverify.standards.provenance import derived

NAME, _TITLE = "buckling", "Buckling out of the plane"
THIN_WEB = 12
"""The height over the thickness beyond which a beam's web may buckle as a wall does."""
_LEAST_CORE = 0.1
_HELD_OUT_OF_PLANE = assumption(
    "held-out-of-plane",
    "Out of its plane the region is clamped at its fixed edges and hinged at its supports. "
    "Where it has no fixed edge, its loading plates hold it too.",
)
_HELD_BY_A_FLOOR = assumption(
    "held-by-a-floor", "Out of its plane the thin web is hinged at its supports and all along its top."
)


def _check(trace: Trace, case: LoadCase, run: Run) -> Check:
    check = replace(checked_run(trace, NAME, _TITLE, str(RCVERIFY.whole()), case.demand, run), case=case.id)
    if check.verdict != "fail":
        return check
    note = f"A cautious estimate gives it only {run.resistance}. {MEND}"
    return replace(check, verdict="inconclusive", utilisation=None, resistance=None, note=note, scales_with_load=False)


def _plate_checks(review: Review[Beam | Region], restraints: Notice) -> Findings:
    analyses, trace, thickness = review.analyses, review.trace, review.member.web_thickness
    if not (analyses and analyses.study.solver):
        return Findings()
    cases = [case for case in analyses.cases if not case.holds_loads]
    materials, notices = nominal_materials(trace, review.member, cases)
    # Only the core that is centred on the load at its least eccentricity bears it.
    core = 1 - 2 * float(trace.apply(e_0, _TITLE, h=derived("thickness of the web", thickness))) / thickness
    concrete = replace(materials.concrete, fc=max(core, _LEAST_CORE) * materials.concrete.fc)
    solver, materials = PLATE.posing(analyses.study.solver.pose), replace(materials, concrete=concrete)
    # A finer mesh would only find local buckles at the singular corners of the elastic stresses.
    requests = (Request("plate", member=with_settings(cast("Region", it.member), element_size=None)) for it in cases)
    orders = [Order(case.shared, request, materials, solver) for case, request in zip(cases, requests, strict=True)]
    runs = analyses.study.made(orders)
    return Findings((worst_of(trace, _check, list(zip(cases, runs, strict=True))),), (restraints, *notices))


def region_as_a_plate(review: Review[Region]) -> Findings:
    return _plate_checks(review, _HELD_OUT_OF_PLANE)


def thin_web_as_a_plate(review: Review[Beam]) -> Findings:
    beam = review.member
    return _plate_checks(review, _HELD_BY_A_FLOOR) if beam.box.height > THIN_WEB * beam.web_thickness else Findings()
