"""Steel wherever statics needs a tie: every member must carry its design loads with no tension in the concrete.

Shrinkage, restraint or a joint may have cracked it anywhere before a load arrives. So every combination is analysed
once more, with design strengths and without tension. Only in shear do the codes count on tension.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Literal, cast

import numpy as np

from rcverify.engine.code_checks.design_run import CODES_CURVE, plastic_design
from rcverify.engine.code_checks.fields.runs import (
    Way,
    as_it_is,
    by_runs,
    field_orders,
    hanging_or_lifted,
    pulling_supports,
)
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.load_cases import LoadCase
from rcverify.engine.member import AnalysedMember, Beam, Column, Wall
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reinforcement import Web
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.material_set import MaterialSet, SteelValues
from rcverify.engine.results.notices import assumption, warning
from rcverify.engine.solvers.job import Struts, with_settings
from rcverify.standards.citation import EN1992_2004, RCVERIFY
from rcverify.standards.classes import STEEL_MODULUS
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004.sections import rho_w_min
from rcverify.standards.provenance import assumed

CRACKED, _TITLE = "cracked", "Resistance without tension"
_STRUTS = Struts(do_soften=False, crushing_strain=0.02)
"""Each route judges the struts itself."""
_GRADE = assumed("the grade of the links that stand for the concrete", 500.0, "MPa")
_LINK_REACH = 0.7
"""Of the depth. Shorter web steel is no link."""
_ASSUMED = assumption(
    "stress-field",
    "In a stress field, struts and steel are plastic up to their limits of strain, and near its end a bar takes only "
    "the stress that bond can anchor. Web steel is closed at the faces, and lapped where two entries meet.",
)
_IN_SHEAR = assumption(
    "tension-in-shear",
    "Without tension, the concrete stands in for the code's minimum links where they are missing. It hangs up "
    "nothing beside an opening, a load below the top face, or a support that pulls.",
)


def column_without_tension(review: Review[Column]) -> Findings:
    """This is the code's general method, with its own curve in compression."""
    if not review.analyses:
        return Findings()
    design = plastic_design(review.trace, with_settings(review.member, strategy=CODES_CURVE))
    solver = review.analyses.study.solver

    def orders_of(case: LoadCase) -> list[Order]:
        member = with_settings(cast("Column", case.member), tension="none", strategy=CODES_CURVE)
        return [Order(case.shared, Request(CRACKED, member=member), design, solver)]

    return by_runs(review, CRACKED, "General method, without tension", str(EN1992_2004.clause("5.8.6")), orders_of)


def without_tension(
    review: Review[AnalysedMember],
    ways_of: Callable[[LoadCase], list[Way]] = as_it_is,
    stand_ins: Callable[[LoadCase, Way], list[Web]] | None = None,
) -> Findings:
    """`stand_ins` are the links that stand for the concrete's share in shear."""
    if not review.analyses:
        return Findings()
    trace, member = review.trace, review.member
    design, order = plastic_design(trace, member), field_orders(review, CRACKED, _STRUTS)
    f_yd = float(trace.apply(CODES[member.verification.code].materials.f_yd, _TITLE, f_yk=_GRADE)) if stand_ins else 0.0

    def tied(case: LoadCase, way: Way) -> Order:
        own, links = way.member.web, stand_ins(case, way) if stand_ins else []
        keys = (f"web.{len(own) + index}" for index in range(len(links)))
        unbreakable = dict.fromkeys(keys, SteelValues(f_yd, f_yd, 1.0, STEEL_MODULUS))
        way = way._replace(member=way.member.model_copy(update={"web": (*own, *links)}))
        return order(case, way, MaterialSet(design.concrete, {**design.steels, **unbreakable}))

    def orders_of(case: LoadCase) -> list[Order]:
        return [tied(case, way) for way in ways_of(case)]

    found = by_runs(review, CRACKED, _TITLE, str(RCVERIFY.whole()), orders_of, is_resistance=False)
    return found + Findings(notices=(_ASSUMED, _IN_SHEAR) if stand_ins else (_ASSUMED,))


class _MissingLinks:
    """What a beam or wall lacks of the code's minimum. More than that would relieve its ties at their anchorages."""

    def __init__(self, review: Review[Beam | Wall], direction: Literal["vertical", "horizontal"]) -> None:
        member, materials = review.member, Materials(review.member, review.trace)
        box, self._direction = member.box, direction
        self._length, depth = (box.width, box.height) if direction == "vertical" else (box.height, box.width)
        self._least = float(review.trace.apply(rho_w_min, _TITLE, f_ck=materials.f_ck, f_yk=_GRADE))
        self._own = [
            (*web.span(0.0, self._length), web.ratio_in(member.web_thickness) * materials.f_yk(f"web.{index}") / _GRADE)
            for index, web in enumerate(member.web)
            if web.direction == direction and np.ptp(web.across or (0, depth)) >= _LINK_REACH * depth
        ]

    def outside(self, holes: Sequence[tuple[float, float]]) -> list[Web]:
        limits = {0.0, self._length, *(limit for part in (*holes, *self._own) for limit in part[:2])}
        found: list[Web] = []
        for start, end in pairwise(sorted(limit for limit in limits if 0 <= limit <= self._length)):
            middle = (start + end) / 2
            ratio = self._least - sum(ratio for first, last, ratio in self._own if first < middle < last)
            if ratio > 0 and not any(first < middle < last for first, last in holes):
                found.append(Web.model_construct(direction=self._direction, ratio=float(ratio), start=start, end=end))
        return found


def beam_without_tension(review: Review[Beam]) -> Findings:
    """Near an opening, a hung load or a support that pulls, real steel must hang the shear up."""
    box, missing = review.member.box, _MissingLinks(review, "vertical")
    openings = [(opening.box.left, opening.box.right) for opening in review.member.openings]

    def stand_ins(case: LoadCase, way: Way) -> list[Web]:
        beam = cast("Beam", way.member)
        acting = (load for load, factor in zip(beam.loads, case.factors.loads, strict=True) if factor)
        hung = (beam.load_span(load) for load in acting if beam.hangs(load))
        bare = [*openings, *hung, *pulling_supports(beam, case).values()]
        holes = [(left - box.height / 2, right + box.height / 2) for left, right in bare]
        return missing.outside(holes)

    return without_tension(review, hanging_or_lifted, stand_ins)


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
    links = _MissingLinks(review, "horizontal").outside(holes)
    return without_tension(review, stand_ins=lambda case, way: links) + _bridged_openings(wall)
