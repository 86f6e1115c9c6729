"""Steel wherever statics needs a tie: every member must carry its design loads with no tension in the concrete.

Shrinkage, restraint or a joint may have cracked it anywhere before a load arrives. So every combination is analysed
once more, with design strengths and without tension. Only in shear do the codes count on tension.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, cast

from rcverify.engine.code_checks.bond.ends import developments
from rcverify.engine.code_checks.design_run import checked_run, plastic_design
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.beam_statics import Statics, weights
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import AnalysedMember, Beam, Column, Panel, Region, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reinforcement import Web
from rcverify.engine.results.checks import Check, Findings, most_severe
from rcverify.engine.results.material_set import MaterialSet, SteelValues
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notices, assumption, warning
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import Development, with_settings
from rcverify.engine.solvers.solver import STRESS_FIELD
from rcverify.standards import Trace
from rcverify.standards.citation import RCVERIFY
from rcverify.standards.classes import STEEL_MODULUS
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004.sections import rho_w_min
from rcverify.standards.provenance import assumed

CRACKED, _TITLE = "cracked", "Resistance without tension"
CODES_CURVE = "en1992"
_CLAUSE = str(RCVERIFY.whole())
_GRADE = assumed("the grade of the links that stand for the concrete", 500.0, "MPa")
_ASSUMED = assumption(
    "stress-field",
    "Without tension, struts are plastic at f_cd, steel is plastic at f_yd up to its limit of "
    "strain, and near its end a bar takes only the stress that bond can anchor. Web steel is closed at the faces, "
    "and lapped where two entries meet.",
)
_IN_SHEAR = assumption(
    "tension-in-shear",
    "Without tension, the share of the concrete in shear stands as the code's minimum links. They hang up "
    "nothing beside an opening or a support that pulls.",
)


def _worst(review: Review[object], order_of: Callable[[LoadCase], Order], notices: Notices = ()) -> Findings:
    """With design strengths no global factor follows, so holding a load would change nothing."""
    assert review.analyses
    cases = [case for case in review.analyses.cases if not case.holds_loads]
    pairs = list(zip(cases, review.analyses.study.made([order_of(case) for case in cases]), strict=True))

    def check(trace: Trace, case: LoadCase, run: Run) -> Check:
        found = replace(checked_run(trace, CRACKED, _TITLE, _CLAUSE, case.demand, run), case=case.id)
        if not run.failure or found.verdict != "fail":
            return found
        details = {"x": Measure(round(run.failure.x), "mm"), "y": Measure(round(run.failure.y), "mm")}
        return replace(found, note=f"{found.note} {run.failure.evidence}".lstrip(), details=details)

    trials = [check(review.trace.scratch(), *pair) for pair in pairs]
    return Findings((check(review.trace, *pairs[trials.index(most_severe(trials))]),), notices)


def column_without_tension(review: Review[Column]) -> Findings:
    """This is the code's general method, with its own curve in compression."""
    if not review.analyses:
        return Findings()
    design = plastic_design(review.trace, with_settings(review.member, strategy=CODES_CURVE))
    solver = review.analyses.study.solver

    def order_of(case: LoadCase) -> Order:
        member = with_settings(cast("Column", case.member), tension="none", strategy=CODES_CURVE)
        return Order(case.shared, Request(CRACKED, member=member), design, solver)

    return _worst(review, order_of)


def _by_stress_field(
    review: Review[AnalysedMember],
    developed: tuple[Development, ...] = (),
    stand_ins: Callable[[LoadCase], Sequence[Web]] | None = None,
) -> Findings:
    """On the default mesh, unless the file's is finer."""
    if not (review.analyses and review.analyses.study.solver):
        return Findings()
    trace, member, pose = review.trace, review.member, review.analyses.study.solver.pose
    design = plastic_design(trace, member)
    f_yd = float(trace.apply(CODES[member.verification.code].materials.f_yd, _TITLE, f_yk=_GRADE)) if stand_ins else 0.0
    assert pose
    usual = pose(with_settings(member, element_size=None)).shape.element_size
    size = member.analysis.element_size if (member.analysis.element_size or usual) < usual else None

    def order_of(case: LoadCase) -> Order:
        plain = with_settings(cast("AnalysedMember", case.member), element_size=size, strategy=None)
        links = stand_ins(case) if stand_ins else ()
        tied = plain.model_copy(update={"web": (*plain.web, *links)})
        keys = (f"web.{len(plain.web) + index}" for index in range(len(links)))
        unbreakable = dict.fromkeys(keys, SteelValues(f_yd, f_yd, 1.0, STEEL_MODULUS))
        materials = MaterialSet(design.concrete, {**design.steels, **unbreakable})
        return Order(case.shared, Request(CRACKED, member=tied), materials, STRESS_FIELD.posing(pose), developed)

    return _worst(review, order_of, (_ASSUMED, *[_IN_SHEAR] * bool(stand_ins)))


def _solid_lengths(length: float, holes: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    start = 0.0
    for first, last in [*sorted(holes), (length, length)]:
        if first > start:
            yield start, first
        start = max(start, last)


def _concrete_in_shear(
    review: Review[Beam | Wall],
    direction: Literal["vertical", "horizontal"],
    lengths: Callable[[LoadCase], Iterator[tuple[float, float]]],
) -> Callable[[LoadCase], list[Web]]:
    f_ck = Materials(review.member, review.trace).f_ck
    ratio = float(review.trace.apply(rho_w_min, _TITLE, f_ck=f_ck, f_yk=_GRADE))
    return lambda case: [
        Web.model_construct(direction=direction, ratio=ratio, start=start, end=end) for start, end in lengths(case)
    ]


def _pulling_supports(case: LoadCase) -> list[tuple[float, float]]:
    statics = Statics(cast("Beam", case.member))
    reactions = statics.reactions @ weights(case.factors)
    pulls = reactions < -1e-6 * reactions.max()
    return list(zip(statics.left_faces[pulls].tolist(), statics.right_faces[pulls].tolist(), strict=True))


def beam_without_tension(review: Review[Beam]) -> Findings:
    """Within half a depth of an opening, or of a support that pulls, the shear must be hung up by real steel."""
    beam, margin = review.member, review.member.box.height / 2
    openings = [(opening.box.left, opening.box.right) for opening in beam.openings]

    def lengths(case: LoadCase) -> Iterator[tuple[float, float]]:
        holes = [(left - margin, right + margin) for left, right in openings + _pulling_supports(case)]
        return _solid_lengths(beam.box.width, holes)

    stand_ins = _concrete_in_shear(review, "vertical", lengths)
    return _by_stress_field(review, developments(review.trace, beam), stand_ins)


def _bridged_openings(wall: Wall) -> Findings:
    """Those with no room above them for an arch."""
    boxes = {f"openings.{index}": opening.box for index, opening in enumerate(wall.openings)}
    keys = ", ".join(key for key, box in boxes.items() if wall.box.top - box.top < box.width / 2)
    wording = (
        "The stiff beam on the top carries the loads over {keys}, and is not verified. If the wall has no such beam, "
        'verify its lintel as kind = "beam" or "region".'
    )
    return Findings(notices=(warning("bridged-openings", wording, keys=keys),) if keys else ())


def wall_without_tension(review: Review[Wall]) -> Findings:
    """Above and below an opening, as far as it is wide, lintels and sills need real ties."""
    wall = review.member
    holes = [(box.bottom - box.width, box.top + box.width) for box in (opening.box for opening in wall.openings)]
    stand_ins = _concrete_in_shear(review, "horizontal", lambda case: _solid_lengths(wall.box.height, holes))
    return _by_stress_field(review, developments(review.trace, wall), stand_ins) + _bridged_openings(wall)


def region_without_tension(review: Review[Region]) -> Findings:
    return _by_stress_field(review, developments(review.trace, review.member))


def panel_without_tension(review: Review[Panel]) -> Findings:
    return _by_stress_field(review)
