"""The limit on the shear that a beam can carry across its critical inclined crack.

Smeared rotating cracks turn until no shear crosses them, so they let a slender beam without stirrups arch over a
crack that would in truth cut the arch. How far they overshoot depends on the mesh. The criterion of the critical
shear crack theory, in which the roughness of the crack carries less as the section's strain opens it, is therefore
watched along the path, on the section forces of the analysis. It can only lower a resistance.
"""

from itertools import pairwise

import numpy as np

from rcverify.engine.results.analysis import Failure
from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.membrane.layout import Floats, Response
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.problem import Problem

STIRRUP_REACH = 2.25
"""In effective depths: the run of the flattest crack, at cot(theta) = 2.5, whose stirrups add to the limit."""
SHORT_SPAN, SLENDER_SPAN = 1.5, 2.25
"""Clear shear spans in effective depths. Up to the first a load struts straight to its support; from the second on
all its shear must cross the crack."""
LARGEST_STRAIN = 0.007
"""No steel is elastic beyond this. The section is then uncracked or fails in bending, which the mesh shows."""
STATIONS_PER_DEPTH = 8


def _cut_bars(problem: Problem, xs: Floats) -> list[tuple[int, Floats, Floats, float, float]]:
    """Per straight piece of bar: its entry, whether it crosses each station, its level there, and its direction."""
    pieces = []
    for index, bar in enumerate(problem.bars):
        for (x0, y0), (x1, y1) in map(sorted, pairwise(bar.points)):
            if x1 > x0:
                length = float(np.hypot(x1 - x0, y1 - y0))
                level = y0 + (xs - x0) * (y1 - y0) / (x1 - x0)
                crosses = ((x0 <= xs) & (xs < x1)).astype(float)
                pieces.append((index, crosses, level, (x1 - x0) / length, (y1 - y0) / length))
    return pieces


def _chords(problem: Problem, materials: MaterialSet, xs: Floats, height: float) -> tuple[Floats, Floats]:
    """Effective depth and axial stiffness of the tension steel, by side (sagging, hogging) and station."""
    stiffness, moment = np.zeros((2, len(xs))), np.zeros((2, len(xs)))
    for index, crosses, level, cos, _ in _cut_bars(problem, xs):
        depths = np.array([height - level, level])
        share = crosses * (depths >= height / 2) * problem.bars[index].area * cos**3
        stiffness += share * materials.steels[problem.bars[index].key].Es
        moment += share * materials.steels[problem.bars[index].key].Es * depths
    return np.where(stiffness > 0, moment / np.maximum(stiffness, 1e-9), 0.9 * height), stiffness


def _stirrup_force(problem: Problem, materials: MaterialSet, xs: Floats, depth: Floats, height: float) -> Floats:
    force = np.zeros_like(depth)
    for web in (web for web in problem.webs if web.axis == 1):
        length = (np.minimum(xs + depth / 2, web.box[2]) - np.maximum(xs - depth / 2, web.box[0])).clip(0.0)
        force += length * web.area_per_length * materials.steels[web.key].fy * (web.box[3] - web.box[1]) / height
    for bar in (bar for bar in problem.bars if not bar.prestress):
        for (x0, y0), (x1, y1) in map(sorted, pairwise(bar.points)):
            inside = (np.minimum(xs + depth / 2, x1 + 0.5) - np.maximum(xs - depth / 2, x0 - 0.5)).clip(0.0)
            upright = (y1 - y0) ** 2 / np.hypot(x1 - x0, y1 - y0) / height
            force += inside / (x1 - x0 + 1) * upright * bar.area * materials.steels[bar.key].fy
    return STIRRUP_REACH * force


def _stations(problem: Problem, materials: MaterialSet, height: float) -> Floats:
    """Half a depth or more from the middle of every plate, and clear of openings, whose chords the mesh judges."""
    length = problem.shape.outline[1][0]
    regular = np.linspace(0.0, length, int(STATIONS_PER_DEPTH * length / height) + 3)[1:-1]
    middles = np.array([(start[0] + end[0]) / 2 for start, end in problem.plates])
    halves = np.array([(end[0] - start[0]) / 2 for start, end in problem.plates])
    halves = np.maximum(halves, _chords(problem, materials, middles, height)[0].min(axis=0) / 2)
    barred = list(zip(middles - halves, middles + halves, strict=True))
    xs = np.concatenate([regular, np.ravel(barred)])
    barred += [(min(x for x, _ in hole), max(x for x, _ in hole)) for hole in problem.shape.holes]
    barred += [(circle.x - circle.radius, circle.x + circle.radius) for circle in problem.shape.circles]
    is_free = np.all([(xs < left + 1e-6) | (xs > right - 1e-6) for left, right in barred], axis=0)
    return np.asarray(xs[is_free & (xs > 0) & (xs < length)])


def _load_pieces(model: Model) -> Floats:
    """Rows of start, end, force and entry, from left to right. The self-weight is the last entry."""
    problem = model.problem
    length, height = problem.shape.outline[2]
    copies = 1 if problem.mirror is None else 2
    spans = [(load.start[0], load.end[0], -load.force[1], (load.start, load.end)) for (load,) in problem.loads]
    pieces = []
    for entry, (start, end, force, line) in enumerate(
        [*spans, (0.0, copies * length, -copies * model.loads[-1].sum(), ())]
    ):
        cuts = np.linspace(start, end, 2 if line in problem.plates else 2 + int(4 * (end - start) / height))
        pieces += [(left, right, force / (len(cuts) - 1), entry) for left, right in pairwise(cuts)]
    return np.array(sorted(pieces, key=lambda piece: piece[0] + piece[1]))


class CriticalCrack:
    def __init__(self, model: Model, materials: MaterialSet) -> None:
        problem, concrete = model.problem, materials.concrete
        length, height = problem.shape.outline[2]
        self.height = height
        self.xs = xs = _stations(problem, materials, height)
        self._depth, self._stiffness = depth, stiffness = _chords(problem, materials, xs, height)
        width = problem.shape.thickness
        ratio = np.maximum(stiffness, 1e-9) / (concrete.Ec * width * depth)
        self._neutral = np.minimum(ratio * (np.sqrt(1 + 2 / ratio) - 1), 0.5)
        # A flange in compression bridges the crack, so it adds to the area. Sides are sagging, then hogging.
        flanges = [(zone.outline[0][1], zone.outline[2][1], zone.thickness - width) for zone in problem.shape.zones]
        overhangs = [
            [sum((top - low) * extra for low, top, extra in flanges if (low > 0) == is_top)] for is_top in (1, 0)
        ]
        self._uncracked = (width * depth + overhangs) * np.sqrt(concrete.fc) / 3
        # Cracks in strong concrete run through the aggregate: EN 1992-1-1:2023, 8.2.1(4).
        self._roughness = min(40.0, 16 + concrete.aggregate * min(1.0, 60 / concrete.fc) ** 2)
        self._stirrups = _stirrup_force(problem, materials, xs, depth, height)

        # What the tendons put on the part to the left: compression, upward force, and moment about the soffit.
        self._prestress = np.zeros((3, len(xs)))
        for index, crosses, level, cos, sin in _cut_bars(problem, xs):
            force = crosses * problem.bars[index].area * problem.bars[index].prestress
            self._prestress += force * np.array([np.full_like(level, cos), np.full_like(level, sin), cos * level])

        seats = [index for index, support in enumerate(problem.supports) if support.direction[1]]
        self._rows = [model.support_rows[index].start for index in seats]
        self._seats = np.array([(problem.supports[i].start[0], min(problem.supports[i].end[0], length)) for i in seats])
        self._pieces = _load_pieces(model)
        self._entries = self._pieces[:, 3].astype(int)
        self._load_effects = self._effects(self._pieces[:, :2])
        self._seat_effects = self._effects(self._seats)

    def _effects(self, spans: Floats) -> Floats:
        """Shear and moment at the stations under a unit upward force on each span."""
        covered = np.clip(self.xs, spans[:, :1], spans[:, 1:])
        share = (covered - spans[:, :1]) / (spans[:, 1:] - spans[:, :1])
        return np.array([share, share * (self.xs - (spans[:, :1] + covered) / 2)])

    def _crossing_shear(self, shear: Floats, loads: Floats, depth: Floats) -> Floats:
        """The shear less that of loads so near the support that their strut passes above the crack."""
        to_left = (shear > 0)[:, None]  # It flows to the support on the left, from loads on the right.
        xs, starts, ends = self.xs[:, None], self._pieces[:, 0], self._pieces[:, 1]
        left = np.where(self._seats[:, 1] <= xs + 1e-3, self._seats[:, 1], -np.inf).max(axis=1, keepdims=True)
        right = np.where(self._seats[:, 0] >= xs - 1e-3, self._seats[:, 0], np.inf).min(axis=1, keepdims=True)
        passed = self._load_effects[0].T
        beyond = loads * np.where(to_left, 1 - passed, passed)
        nearer = np.where(to_left, beyond.cumsum(axis=1), beyond[:, ::-1].cumsum(axis=1)[:, ::-1]) - beyond
        carried = np.clip(np.abs(shear)[:, None] - nearer, 0.0, beyond)
        clear_span = np.where(to_left, starts - left, right - ends) / depth[:, None]
        direct = np.clip((SLENDER_SPAN - clear_span) / (SLENDER_SPAN - SHORT_SPAN), 0.0, 1.0)
        return np.asarray(np.abs(shear) - (carried * direct).sum(axis=1))

    def utilisations(self, response: Response, factors: Floats) -> Floats:
        """At each station. `factors` are on each load and, last, on the self-weight."""
        loads = self._pieces[:, 2] * factors[self._entries]
        shear, moment = -response.of_springs.stress[self._rows] @ self._seat_effects - loads @ self._load_effects
        thrust, lift, thrust_moment = self._prestress
        # Positive where the bottom is in tension; the prestress acts on the section like a load.
        is_hogging = moment + thrust_moment - thrust * self.height / 2 < 0
        side = is_hogging.astype(int), np.arange(len(self.xs))
        depth, stiffness, neutral = self._depth[side], self._stiffness[side], self._neutral[side]
        resultant = np.where(is_hogging, neutral * depth / 3, self.height - neutral * depth / 3)
        about_resultant = (moment + thrust_moment - thrust * resultant) * np.where(is_hogging, -1, 1)
        steel_strain = about_resultant.clip(0.0) / (depth * (1 - neutral / 3) * np.maximum(stiffness, 1e-9))
        opening = steel_strain.clip(None, LARGEST_STRAIN) * (0.6 - neutral) / (1 - neutral) * depth
        limit = self._uncracked[side] / (1 + 120 * opening / self._roughness) + self._stirrups[side]
        demand = self._crossing_shear(shear, loads, depth) + np.sign(shear) * lift
        return np.asarray(np.where(stiffness > 0, demand / limit, 0.0))

    def failure(self, response: Response, factors: Floats) -> Failure:
        x = float(self.xs[np.argmax(self.utilisations(response, factors))])
        text = "The shear reaches what the critical inclined crack can carry at its width."
        return Failure("shear", x, self.height / 2, self.height, text)
