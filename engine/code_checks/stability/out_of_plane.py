"""A wall out of its plane: each strip as a pin-ended column, by the general method with design strengths."""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rcverify.engine.code_checks.design_run import CODES_CURVE, checked_run, plastic_design, worst_of
from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.stability.wall_strips import (
    Compression,
    Strip,
    compressions,
    openings_in,
    storeys,
    strips,
)
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.study import Order
from rcverify.engine.loading.creep import sustained_factors, web_creep
from rcverify.engine.loading.load_cases import SharedLoading
from rcverify.engine.member import Column, Wall
from rcverify.engine.member.column import ColumnGeometry
from rcverify.engine.member.loads import ColumnLoad
from rcverify.engine.member.reinforcement import ColumnBar
from rcverify.engine.member.sections import Rectangle
from rcverify.engine.member.settings import ColumnAnalysisSettings
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import MaterialSet, SteelValues
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notice, assumption
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import with_settings
from rcverify.engine.solvers.solver import FIBRE
from rcverify.standards import Trace
from rcverify.standards.citation import EN1992_2004
from rcverify.standards.en1992_2004.sections import e_0, e_i, theta_i
from rcverify.standards.en1992_2004.stability import braced_wall_length
from rcverify.standards.provenance import Traced, derived

NAME, _TITLE = "buckling", "Buckling out of the plane"
_CLAUSE = str(EN1992_2004.clause("5.8.6"))
AXIS_DISTANCE = 45.0
"""In mm, from a face to the centres of the upright bars."""
_FALLING_TO_NOTHING = math.pi**2 / 18.57
"""Euler's load over the 18.57 EI / l^2 that buckles a hinged column whose force falls evenly to nothing."""
_NO_STEEL = SteelValues(400.0, 400.0, 0.05, 200_000.0)


class _Steel(NamedTuple):
    key: str
    area: float
    is_at_faces: bool


def _effective_length(trace: Trace, wall: Wall, strip: Strip) -> Traced:
    """Under a force that is the same all the way up."""
    storey, shape = strip.storey, wall.geometry
    if not storey.is_held_on_top:
        # It sways on the storey below, whose hinged far end lets that turn. With no floor at all, the base is fixed.
        below = storeys(wall)[-2].height if storey.bottom else 0.0
        return derived("effective length of the free top storey", 2 * storey.height + below, "mm")
    height, flanges = derived("height of the storey", storey.height, "mm"), shape.flanges
    if (
        flanges is None
        or flanges.length < shape.thickness / 2
        or flanges.width - shape.thickness < storey.height / 5
        or openings_in(wall, storey)
    ):
        return height
    clear = derived("length of the web", shape.length - 2 * flanges.length, "mm")
    return trace.apply(braced_wall_length, _TITLE, l_w=height, b=clear)


def _length(trace: Trace, wall: Wall, strip: Strip, pressed: Compression) -> float:
    """A force that falls along a hinged strip buckles it later."""
    even, storey = float(_effective_length(trace, wall, strip)), strip.storey
    share = _FALLING_TO_NOTHING + (1 - _FALLING_TO_NOTHING) * pressed.far_end
    return min(even, storey.height * math.sqrt(share)) if storey.is_held_on_top else even


def _moment(trace: Trace, wall: Wall, strip: Strip, pressed: Compression) -> float:
    """Of first order. The imperfection acts on all the compression, and the least eccentricity on the axial force.

    That is the force which a floor can bring off the wall's middle. A couple in the plane has no resultant to shift.
    """
    inclination = trace.apply(theta_i, _TITLE, length=derived("height of the storey", strip.storey.height))
    least = trace.apply(e_0, _TITLE, h=derived("thickness of the wall", strip.thickness))
    imperfection = trace.apply(e_i, _TITLE, theta_i=inclination, l_0=_effective_length(trace, wall, strip))
    return max(float(imperfection) * pressed.force, float(least) * pressed.axial)


def _upright_steel(wall: Wall, strip: Strip) -> Iterator[tuple[tuple[float, float], _Steel]]:
    """With the levels between which it runs."""
    for index, bar in enumerate(wall.bars):
        if bar.x is not None and strip.left <= bar.x < strip.right:
            yield bar.span(0, wall.geometry.height), _Steel(f"bars.{index}", bar.total_area, (bar.count or 1) > 1)
    for index, web in enumerate(wall.web):
        box = wall.web_box(web)
        if web.direction == "vertical" and box.left < strip.left + 0.5 < box.right:
            area = web.ratio_in(wall.web_thickness) * wall.web_thickness * strip.width
            yield (box.bottom, box.top), _Steel(f"web.{index}", area, (web.legs or 1) > 1)


def _steel(wall: Wall, strip: Strip) -> list[_Steel]:
    """That of the weakest level. The first and last tenth of the storey are left out, where it hardly bends."""
    storey, entries = strip.storey, list(_upright_steel(wall, strip))
    low, high = storey.bottom + storey.height / 10, storey.top - storey.height / 10
    beside_ends = (end + side for span, _ in entries for end in span for side in (-0.5, 0.5))
    levels = [level for level in (low, *beside_ends, high) if low <= level <= high]
    sections = ([steel for (bottom, top), steel in entries if bottom <= level <= top] for level in levels)
    return min(sections, key=lambda found: (sum(s.area for s in found if s.is_at_faces), sum(s.area for s in found)))


@dataclass(frozen=True)
class _Column:
    """A strip, as far as it decides the resistance."""

    width: float
    thickness: float
    length: float
    eccentricity: float
    creep: float
    steel: tuple[_Steel, ...]

    def order(self, name: str, wall: Wall, design: MaterialSet) -> Order:
        edge = min(AXIS_DISTANCE, self.thickness / 2)
        rows = [
            (design.steels[key], area / len(levels), y)
            for key, area, at_faces in self.steel
            for levels in [(edge, self.thickness - edge) if at_faces else (self.thickness / 2,)]
            for y in levels
            if area
        ] or [(_NO_STEEL, 1e-3, self.thickness / 2)]
        squash = self.width * self.thickness * design.concrete.fc
        section = Rectangle.model_construct(width=self.width, height=self.thickness)
        column = Column.model_construct(
            format=1,
            kind="column",
            concrete=wall.concrete,
            geometry=ColumnGeometry.model_construct(length=self.length, section=section, ends="pinned"),
            bars=tuple(ColumnBar.model_construct(area=area, y=y) for _, area, y in rows),
            loads=(ColumnLoad.model_construct(action="design", force=squash),),
            analysis=ColumnAnalysisSettings.model_construct(
                self_weight=False,
                strategy=CODES_CURVE,
                imperfection=self.eccentricity,
                tension="none",
                creep=self.creep,
                planes="height",
            ),
        )
        materials = MaterialSet(design.concrete, {f"bars.{index}": row[0] for index, row in enumerate(rows)})
        shared = SharedLoading(
            name, column, Loading(LoadFactors((0.0,)), LoadFactors((1.0,))), Measure.of(squash, "kN")
        )
        return Order(shared, Request("strip", varied=self._shown()), materials, FIBRE)

    def _shown(self) -> dict[str, Measure | float]:
        sizes = {name: Measure(getattr(self, name), "mm") for name in ("width", "thickness", "length", "eccentricity")}
        return {**sizes, "creep": self.creep}


class _Loaded(NamedTuple):
    column: _Column
    pressed: Compression
    strip: Strip
    case: str

    @property
    def demands(self) -> tuple[float, ...]:
        return round(self.pressed.force, 3), self.column.length, self.column.eccentricity, self.column.creep

    def stands_for(self, other: "_Loaded") -> bool:
        """It has the same section, and is nowhere better off."""
        mine, theirs = ((each.column.width, each.column.thickness, each.column.steel) for each in (self, other))
        return mine == theirs and all(map(operator.ge, self.demands, other.demands))


def _loaded(trace: Trace, cut: Sequence[Strip], case: DesignLoads, creep: float) -> Iterator[_Loaded]:
    """Each strip under compression. Its sizes are rounded, so that like strips share a run."""
    wall = case.member
    assert isinstance(wall, Wall)
    lasting = compressions(wall, cut, sustained_factors(trace, wall, case.factors))
    for strip, pressed, sustained in zip(cut, compressions(wall, cut, case.factors), lasting, strict=True):
        if round(pressed.force, 3) > 0:
            moment, lasting_moment = (_moment(trace, wall, strip, each) for each in (pressed, sustained))
            ratio = creep * min(lasting_moment / moment, 1.0)
            sizes = strip.width, strip.thickness, _length(trace, wall, strip, pressed), moment / pressed.force, ratio
            width, thickness, length, eccentricity, ratio = (round(size, 3) for size in sizes)
            steel = tuple(each._replace(area=round(each.area, 6)) for each in _steel(wall, strip))
            yield _Loaded(_Column(width, thickness, length, eccentricity, ratio, steel), pressed, strip, case.case)


def _assumed(wall: Wall) -> Notice:
    held = "its base and its top" if wall.geometry.floors is None else "its base and its floors"
    wording = (
        "Out of its plane the wall is hinged at {held}, and has no load but its imperfection, or an eccentricity of "
        "at least 20 mm of its axial force. Upright steel with two legs or bars lies {distance:g} mm from the faces, "
        "and any other in the middle."
    )
    return assumption("wall-restraints", wording, held=held, distance=AXIS_DISTANCE)


def out_of_plane_checks(review: Review[Wall]) -> Findings:
    trace, wall, scratch = review.trace, review.member, review.trace.scratch()
    if not review.analyses:
        return Findings()
    design = plastic_design(trace, with_settings(wall, strategy=CODES_CURVE))
    creep, notices = web_creep(trace, wall)
    cuts = filter(None, (list(strips(wall, storey)) for storey in storeys(wall)))
    loaded = [each for cut in cuts for case in review.loads for each in _loaded(scratch, cut, case, creep)]
    needed: list[_Loaded] = []
    for each in sorted(loaded, key=lambda each: each.demands, reverse=True):
        if not any(other.stands_for(each) for other in needed):
            needed.append(each)
    runs = review.analyses.study.made([each.column.order(f"S{n}", wall, design) for n, each in enumerate(needed, 1)])

    def check(trace: Trace, loaded: _Loaded, run: Run) -> Check:
        _, pressed, strip, case = loaded
        _moment(trace, wall, strip, pressed)
        action = derived(f"design compression of the strip at {strip.place}, case {case}", pressed.force, "kN")
        return replace(
            checked_run(trace, NAME, _TITLE, _CLAUSE, action, run), case=case, place=f"strip at {strip.place}"
        )

    if not needed:
        return Findings()
    return Findings((worst_of(trace, check, list(zip(needed, runs, strict=True))),), (_assumed(wall), *notices))
