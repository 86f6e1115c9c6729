"""Steel wherever statics needs a tie: every member must carry its design loads with no tension in the concrete.

Shrinkage, restraint or a joint may have cracked it anywhere before a load arrives. So every combination is analysed
once more, with design strengths and without tension. Only in shear do the codes count on tension.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, cast

import numpy as np

from rcverify.engine.code_checks.bond.ends import developments
from rcverify.engine.code_checks.design_run import checked_run, plastic_design, worst_of
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.beam_statics import Statics, weights
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import AnalysedMember, Beam, Column, Panel, Region, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reinforcement import Web
from rcverify.engine.results.checks import Check, Findings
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

CRACKED, LIFTED, _TITLE = "cracked", "cracked_lifted", "Resistance without tension"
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


class _Model(NamedTuple):
    """One way for the member to carry a case."""

    name: str
    member: AnalysedMember
    stand_ins: Sequence[Web] = ()


def _as_it_is(case: LoadCase) -> list[_Model]:
    return [_Model(CRACKED, cast("AnalysedMember", case.member))]


def _strength(run: Run) -> float:
    return run.resistance.value if run.resistance else 0.0


def _worst(review: Review[object], orders_of: Callable[[LoadCase], list[Order]], notices: Notices = ()) -> Findings:
    """Each case by the best of its runs. No global factor follows, so holding a load would change nothing."""
    assert review.analyses
    orders = [(case, orders_of(case)) for case in review.analyses.cases if not case.holds_loads]
    runs = iter(review.analyses.study.made([order for _, own in orders for order in own]))
    pairs = [(case, max((next(runs) for _ in own), key=_strength)) for case, own in orders]

    def check(trace: Trace, case: LoadCase, run: Run) -> Check:
        found = replace(checked_run(trace, CRACKED, _TITLE, _CLAUSE, case.demand, run), case=case.id)
        if not run.failure or found.verdict != "fail":
            return found
        details = {"x": Measure(round(run.failure.x), "mm"), "y": Measure(round(run.failure.y), "mm")}
        return replace(found, note=f"{found.note} {run.failure.evidence}".lstrip(), details=details)

    by_case = tuple((case.id, check(review.trace.scratch(), case, run).utilisation) for case, run in pairs)
    return Findings((worst_of(review.trace, check, pairs),), notices, by_case=by_case)


def column_without_tension(review: Review[Column]) -> Findings:
    """This is the code's general method, with its own curve in compression."""
    if not review.analyses:
        return Findings()
    design = plastic_design(review.trace, with_settings(review.member, strategy=CODES_CURVE))
    solver = review.analyses.study.solver

    def orders_of(case: LoadCase) -> list[Order]:
        member = with_settings(cast("Column", case.member), tension="none", strategy=CODES_CURVE)
        return [Order(case.shared, Request(CRACKED, member=member), design, solver)]

    return _worst(review, orders_of)


def _by_stress_field(
    review: Review[AnalysedMember],
    developed: tuple[Development, ...] = (),
    models_of: Callable[[LoadCase], list[_Model]] = _as_it_is,
) -> Findings:
    """On the default mesh, unless the file's is finer."""
    if not (review.analyses and review.analyses.study.solver):
        return Findings()
    trace, member, pose = review.trace, review.member, review.analyses.study.solver.pose
    design, has_links = plastic_design(trace, member), models_of is not _as_it_is
    f_yd = float(trace.apply(CODES[member.verification.code].materials.f_yd, _TITLE, f_yk=_GRADE)) if has_links else 0.0
    assert pose
    usual = pose(with_settings(member, element_size=None)).shape.element_size
    size = member.analysis.element_size if (member.analysis.element_size or usual) < usual else None

    def order(case: LoadCase, model: _Model) -> Order:
        plain, links = with_settings(model.member, element_size=size, strategy=None), model.stand_ins
        tied = plain.model_copy(update={"web": (*plain.web, *links)})
        keys = (f"web.{len(plain.web) + index}" for index in range(len(links)))
        unbreakable = dict.fromkeys(keys, SteelValues(f_yd, f_yd, 1.0, STEEL_MODULUS))
        materials = MaterialSet(design.concrete, {**design.steels, **unbreakable})
        return Order(case.shared, Request(model.name, member=tied), materials, STRESS_FIELD.posing(pose), developed)

    notices = (_ASSUMED, *[_IN_SHEAR] * has_links)
    return _worst(review, lambda case: [order(case, model) for model in models_of(case)], notices)


def _solid_lengths(length: float, holes: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    start = 0.0
    for first, last in [*sorted(holes), (length, length)]:
        if first > start:
            yield start, first
        start = max(start, last)


def _ratio_for_concrete(review: Review[Beam | Wall]) -> float:
    f_ck = Materials(review.member, review.trace).f_ck
    return float(review.trace.apply(rho_w_min, _TITLE, f_ck=f_ck, f_yk=_GRADE))


def _links(
    direction: Literal["vertical", "horizontal"], ratio: float, lengths: Iterator[tuple[float, float]]
) -> list[Web]:
    return [Web.model_construct(direction=direction, ratio=ratio, start=start, end=end) for start, end in lengths]


def _pulling(beam: Beam, case: LoadCase) -> dict[float, tuple[float, float]]:
    """The faces of each support that holds the beam down, by its place."""
    statics = Statics(beam)
    reactions = statics.reactions @ weights(case.factors)
    rows = np.column_stack([statics.supports, statics.left_faces, statics.right_faces])
    return {x: (left, right) for x, left, right in rows[reactions < -1e-6 * reactions.max()].tolist()}


def beam_without_tension(review: Review[Beam]) -> Findings:
    """Near an opening, or a support that pulls, real steel must hang the shear up. Or the beam lifts off."""
    box, ratio = review.member.box, _ratio_for_concrete(review)
    openings = [(opening.box.left, opening.box.right) for opening in review.member.openings]

    def model(name: str, beam: Beam, case: LoadCase) -> _Model:
        bare = [*openings, *_pulling(beam, case).values()]
        holes = [(left - box.height / 2, right + box.height / 2) for left, right in bare]
        return _Model(name, beam, _links("vertical", ratio, _solid_lengths(box.width, holes)))

    def models_of(case: LoadCase) -> list[_Model]:
        beam = cast("Beam", case.member)
        pulling, models = _pulling(beam, case), [model(CRACKED, beam, case)]
        if pulling and len(others := tuple(each for each in beam.supports if each.x not in pulling)) > 1:
            models.append(model(LIFTED, beam.model_copy(update={"supports": others}), case))
        return models

    return _by_stress_field(review, developments(review.trace, review.member), models_of)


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
    links = _links("horizontal", _ratio_for_concrete(review), _solid_lengths(wall.box.height, holes))

    def models_of(case: LoadCase) -> list[_Model]:
        return [_Model(CRACKED, cast("Wall", case.member), links)]

    return _by_stress_field(review, developments(review.trace, wall), models_of) + _bridged_openings(wall)


def region_without_tension(review: Review[Region]) -> Findings:
    return _by_stress_field(review, developments(review.trace, review.member))


def panel_without_tension(review: Review[Panel]) -> Findings:
    return _by_stress_field(review)
