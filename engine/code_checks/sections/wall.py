"""The route `sections` for a wall, taken as a cantilever: bending with axial force, shear, and detailing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.anchored import AnchoredSteel
from rcverify.engine.code_checks.sections.beam_limits import SLENDER
from rcverify.engine.code_checks.sections.bending import Bending
from rcverify.engine.code_checks.sections.choice import Choice, Stretches, Web, choose
from rcverify.engine.code_checks.sections.shear import Sections, Webs
from rcverify.engine.code_checks.sections.stating import compared, counting, out_of_range
from rcverify.engine.code_checks.sections.steel import links_at, wall_chord, wall_links
from rcverify.engine.code_checks.sections.wall_detailing import wall_detailing
from rcverify.engine.code_checks.sections.ways import Beside
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.loading.wall_statics import load_levels, mean_forces, wall_forces
from rcverify.engine.member import Wall
from rcverify.engine.member.sections import Layer
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import assumption, not_checked
from rcverify.standards import RangeError, Trace
from rcverify.standards.en1992_2004.sections import e_0, theta_i
from rcverify.standards.provenance import derived, from_file

_LEVELS = 20
_SQUAT = 2
"""In lengths: a cantilever that is loaded lower than this carries its load by a direct strut."""
_OPENINGS = not_checked("openings", "The sections beside the openings: the sectional checks are those of a solid wall.")
_ASSUMED = assumption(
    "wall-sections",
    "The sectional moments of the wall include the shift rule, the code's inclination in its plane, and its minimum "
    "eccentricity.",
)


class _Levels:
    """What does not depend on the load case."""

    def __init__(self, trace: Trace, wall: Wall) -> None:
        self.web, geometry = Webs(trace, wall), wall.geometry
        height, length = geometry.height, geometry.length
        marks = [0.0, height, *load_levels(wall)]
        marks += [y for path in wall.bar_paths() for _, y in path] + [y for w in wall.web for y in w.span(0.0, height)]
        y = np.unique(
            np.r_[
                (np.arange(_LEVELS) + 0.5) / _LEVELS * height,
                np.add.outer(marks, [-1e-6 * height, 1e-6 * height]).ravel(),
            ]
        )
        self.y = y = y[(y > 0) & (y < height)]
        self.rows = AnchoredSteel(self.web, wall).rows(y)
        layers = [Layer(0.0, length, geometry.thickness)]
        if flanges := geometry.flanges:
            inner, width = (flanges.length, length - flanges.length), flanges.width
            layers = [Layer(0.0, inner[0], width), Layer(*inner, geometry.thickness), Layer(inner[1], length, width)]
        l_0 = np.full_like(y, height if geometry.top == "free" else height / 2)
        # A load towards the right stretches the left end, whose levels are the low ones.
        self.bending = [Bending(self.web, layers, self.rows, is_sagging, l_0) for is_sagging in (True, False)]
        self.N_Rd = self.bending[0].squash_load(trace.estimate) + 0 * y
        self.A_sl, self.d = wall_chord(wall, y)
        zones = wall_links(wall)
        self.rho_w, f_ywk = links_at(zones, [self.web.f_yk[zone.key] for zone in zones], y, self.d)
        self.f_ywk = np.where(f_ywk > 0, f_ywk, self.web.f_yk_main)
        self.tilt = trace.apply(theta_i, "wall", length=from_file("geometry.height", height))
        self.e_0 = trace.apply(e_0, "wall", h=from_file("geometry.length", length))


class _Case:
    def __init__(self, levels: _Levels, loads: DesignLoads, *, has_truss: bool) -> None:
        wall, y, self.levels, self.name, self.has_truss = loads.member, levels.y, levels, loads.case, has_truss
        assert isinstance(wall, Wall)
        V, self.lateral, self.N, eccentric, self.tilted = wall_forces(wall, loads.factors, y)
        if wall.geometry.top == "restrained":  # The top does not turn, so the moments have no mean.
            mean = mean_forces(wall, loads.factors)
            eccentric, self.tilted = eccentric - mean.lateral - mean.eccentric, np.abs(self.tilted - mean.tilted)
        self.M, self.stretches = self.lateral + eccentric, Stretches(y, -V)
        shear, b_w = np.abs(V), np.full_like(y, wall.web_thickness)
        steel = levels.d, levels.A_sl, levels.rho_w, levels.f_ywk
        sections = Sections(np.maximum(shear, 1e-3), np.abs(self.M), self.N, b_w, *steel)
        self.web = Web(levels.web, sections, Beside(), dict.fromkeys(("whole", "at d", "reduced"), shear), 0 * y)
        self.is_crushed = levels.N_Rd <= self.N
        N_Ed, estimate = np.where(self.is_crushed, 0.0, self.N), levels.web.trace.estimate
        self.M_Rd = np.array([bending.resistance(estimate, N_Ed=N_Ed) for bending in levels.bending])

    def moments(self, shift: Array, by_truss: bool) -> Array:
        levels, found = self.levels, []
        for sense in (1, -1):
            growth = self.stretches.growth(self.lateral, sense, shift * self.has_truss, by_truss=by_truss)
            moment = sense * self.M + growth + levels.tilt * self.tilted
            least = levels.e_0 * self.N - np.maximum(-sense * self.M, 0)
            found.append(np.maximum(moment, least))
        return np.array(found)

    def used(self, moments: Array) -> Array:
        """Unequal steel can make a resistance negative: the section then needs a moment of the other sense."""
        M_Rd = self.M_Rd.reshape(2, *[1] * (moments.ndim - 2), -1)
        excess = np.where(M_Rd < 0, moments - M_Rd, moments)
        return np.asarray(np.maximum(excess, 0) / np.maximum(M_Rd, 1.0) * ~self.is_crushed)

    @cached_property
    def choice(self) -> Choice:
        return choose(self.web, self.stretches, lambda *shift: self.used(self.moments(*shift)).max(axis=0))


def _worst(cases: Sequence[_Case], used: Sequence[Array]) -> tuple[_Case, int, str, str]:
    index, at = map(int, np.unravel_index(np.round(used, 9).argmax(), np.shape(used)))
    place = f"{cases[index].levels.y[at]:.0f} mm above the base"
    return cases[index], at, place, f"at {place}, case {cases[index].name}"


def _bending(trace: Trace, cases: Sequence[_Case]) -> Check:
    def moments(case: _Case) -> Array:
        return np.where(case.choice.is_truss, *(case.moments(case.choice.shift, each) for each in (True, False)))

    case, at, place, where = _worst(cases, [case.used(moments(case)).max(axis=0) for case in cases])
    sense = int(case.used(moments(case))[:, at].round(9).argmax())
    bending, N_Ed = case.levels.bending[sense], derived(f"design axial compression {where}", case.N[at])
    action = derived(f"design moment {where}", max(moments(case)[sense, at], 0.0), "kNm")
    resistance = derived("the compression alone crushes it", 0.0, "kNm")
    if not case.is_crushed[at]:
        resistance = bending.resistance(trace.apply, at, N_Ed=N_Ed)
    return compared(
        trace, "bending", action, resistance, str(bending.rule.citation), case.name, case.levels.y[at], place
    )


def _compression(trace: Trace, cases: Sequence[_Case]) -> Check:
    case, at, place, where = _worst(cases, [case.N / case.levels.N_Rd for case in cases])
    bending, action = case.levels.bending[0], derived(f"design axial compression {where}", case.N[at], "kN")
    resistance, clause = bending.squash_load(trace.apply, at), str(bending.rule.citation)
    check = compared(trace, "compression", action, resistance, clause, case.name, case.levels.y[at], place)
    return replace(check, failure_mode="crushing")


def _shear(trace: Trace, cases: Sequence[_Case]) -> Check:
    case, at, place, where = _worst(cases, [case.choice.shear_used for case in cases])
    web = case.levels.web
    section = case.web.sections.traced(at, where, {float(f_yk): f_yk for f_yk in web.f_yk.values()})
    resistance, cited, _ = case.choice.carried(web, section, Beside(), at).limits[int(case.choice.limit[at])]
    action = derived(f"design shear {where}", section.V, "kN")
    return compared(trace, "shear", action, resistance, str(cited.citation), case.name, case.levels.y[at], place)


def _obstacles(wall: Wall) -> Iterator[str]:
    geometry = wall.geometry
    if wall.openings:
        yield "Plane sections do not hold beside openings.0."
    lateral = load_levels(wall, only_lateral=True)
    ratio, least = (
        max(lateral, default=geometry.height) / geometry.length,
        _SQUAT if geometry.top == "free" else SLENDER,
    )
    if ratio < least * (1 - 1e-9):
        yield (
            f"The wall is loaded at a height of {ratio:.2f} times geometry.length. Below {least} it is a squat wall, "
            "in which plane sections do not hold."
        )


def _findings(review: Review[Wall]) -> Findings:
    trace, wall = review.trace, review.member
    levels, obstacles = _Levels(trace, wall), tuple(_obstacles(wall))
    cases = [_Case(levels, case, has_truss=not obstacles) for case in review.loads]
    checks = [_bending(trace, cases)]
    if any(load.direction == "horizontal" for load in wall.loads):
        checks.append(_shear(trace, cases))
    if obstacles:
        return Findings(tuple(checks), (_OPENINGS,) * bool(wall.openings), obstacles)
    if any(case.N.any() for case in cases):
        checks.append(_compression(trace, cases))
    return Findings(tuple(checks), (_ASSUMED,)) + wall_detailing(levels.web, wall, levels.rows, levels.y)


def wall_sections(review: Review[Wall]) -> Findings:
    try:
        return counting(_findings(review))
    except RangeError as error:
        return out_of_range("shear", review.loads[0].case, error)
