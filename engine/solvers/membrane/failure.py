"""The failure mode and its place, from the evidence. The first test that holds names the mode."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcverify.engine.results.analysis import Failure
from rcverify.engine.solvers.membrane.evidence import Evidence
from rcverify.engine.solvers.membrane.hinges import YIELDED, hinge_at, partners
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.problem import FailureTest
from rcverify.engine.solvers.membrane.pull_out import pull_out
from rcverify.engine.solvers.meshing.mesh import distance_to_segment


@dataclass(frozen=True)
class Frame:
    axis: int
    """Along the member: 0 for x, 1 for y."""
    depth: float
    is_redundant: bool


def _rupture(evidence: Evidence, frame: Frame) -> Failure | None:
    place = evidence.rupture()
    return Failure("rupture", *place, frame.depth, "The steel reaches its ultimate strain.") if place else None


def _brittle_rupture(evidence: Evidence, frame: Frame) -> Failure | None:
    return _rupture(evidence, frame) if evidence.yielding < 6 else None


def _early_rupture(evidence: Evidence, frame: Frame) -> Failure | None:
    """An ordinary hinge may end by crushing or by rupture at nearly the same load; both are one mode, bending."""
    return _rupture(evidence, frame) if evidence.compression < 0.25 else _brittle_rupture(evidence, frame)


def _main_steel(evidence: Evidence, frame: Frame) -> tuple[Floats, Floats]:
    """Places, and strain over yield strain, of the steel that carries the bending."""
    along = np.concatenate([[], *(np.abs(points.tangents[:, frame.axis]) > 0.7 for points in evidence.model.bars)])
    if along.any():
        return evidence.bar_places[along > 0], evidence.bar_yielding[along > 0]
    return evidence.model.mesh.centres, evidence.web_yielding[:, frame.axis]


def _in_chord(evidence: Evidence, frame: Frame) -> bool:
    return abs(evidence.place[1 - frame.axis] / frame.depth - 0.5) > 0.2


def _bending(evidence: Evidence, frame: Frame) -> Failure | None:
    places, yielding = _main_steel(evidence, frame)
    # A redundant member may yield in one place and fail in another.
    is_near = np.abs(places[:, frame.axis] - evidence.place[frame.axis]) < (
        1.5 * frame.depth if frame.is_redundant else np.inf
    )
    most, share = float(yielding[is_near].max(initial=0.0)), evidence.shear_share(frame.axis)
    ends_in_chord = _in_chord(evidence, frame) and share < 0.5
    if not ((most >= 1 and ends_in_chord) or (most >= 4 and (share < 0.7 or not frame.is_redundant))):
        return None
    problem, worst = evidence.model.problem, places[np.argmax(yielding * is_near)]
    hinge = hinge_at(worst, places[yielding >= YIELDED], frame.axis, frame.depth, problem.mirror)
    others = partners(hinge, places, yielding, problem, frame.depth) if problem.is_beam and frame.is_redundant else ()
    text = f"The main steel yields, to {most:.1f} times its yield strain before the load falls."
    return Failure("bending", *hinge, text, others)


def _sway_across(evidence: Evidence, left: float, right: float) -> float:
    """Of the movement after the peak, the share in which the two sides of an opening slide past each other."""
    mesh = evidence.model.mesh
    moved = evidence.model.at_nodes(evidence.last.state.displacements - evidence.peak.state.displacements)
    sides = []
    for edge, outward in ((left, -1.0), (right, 1.0)):
        distance = outward * (mesh.nodes[:, 0] - edge)
        beside = (distance > -1e-6) & (distance < 1.5 * evidence.model.problem.shape.element_size)
        if np.count_nonzero(beside) < 3:
            return 0.0
        rotation = -np.polyfit(mesh.nodes[beside, 1], moved[beside, 0], 1)[0]
        sides.append((mesh.nodes[beside, 0].mean(), moved[beside, 1].mean(), rotation))
    (x0, v0, turn0), (x1, v1, turn1) = sides
    # A hinge anywhere between the sides gives a slope between their rotations; only what lies beyond is sway.
    slope = (v1 - v0) / (x1 - x0)
    sway = max(0.0, slope - max(turn0, turn1), min(turn0, turn1) - slope) * (x1 - x0)
    return float(sway / max(np.abs(moved[:, 1]).max(), 1e-30))


def _vierendeel(evidence: Evidence, frame: Frame) -> Failure | None:
    shape = evidence.model.problem.shape
    boxes = [(np.min(hole, axis=0), np.max(hole, axis=0)) for hole in shape.holes]
    boxes += [(np.subtract((c.x, c.y), c.radius), np.add((c.x, c.y), c.radius)) for c in shape.circles]
    sways = [_sway_across(evidence, low[0], high[0]) for low, high in boxes]
    if sum(sways) < 0.3:
        return None
    low, high = boxes[int(np.argmax(sways))]
    x, y = (low + high) / 2
    text = f"The chords or posts give way: {min(sum(sways), 1):.0%} of the last movement is sway across openings."
    return Failure("vierendeel", float(x), float(y), float(high[0] - low[0]) / 2, text)


def _bearing(evidence: Evidence, frame: Frame) -> Failure | None:
    model = evidence.model
    for start, end in model.problem.plates:
        distance = distance_to_segment(np.array([evidence.place]), np.array(start), np.array(end))[0]
        normal = start[1] - end[1], end[0] - start[0]
        is_under = distance < max(1.6 * model.problem.shape.element_size, math.dist(start, end))
        if is_under and evidence.has_crushed and evidence.strut_inclination(normal) < 25:
            x, y = np.add(start, end) / 2
            text = f"The concrete crushes square to a plate, at {evidence.strut[0]:.0f} MPa."
            return Failure("bearing", float(x), float(y), math.dist(start, end), text)
    return None


def _crushing(evidence: Evidence, frame: Frame) -> Failure | None:
    if not evidence.has_crushed:
        return None
    text = f"The concrete crushes at {evidence.strut[0]:.0f} MPa before the main steel yields."
    return Failure("crushing", *evidence.place, frame.depth, text)


def _chord_crushing(evidence: Evidence, frame: Frame) -> Failure | None:
    is_axial = evidence.strut_inclination((1.0 - frame.axis, frame.axis)) < 20
    return _crushing(evidence, frame) if is_axial and evidence.shear_share(frame.axis) < 0.1 else None


def _plain_bending(evidence: Evidence, frame: Frame) -> Failure | None:
    if not evidence.is_at_cracking or evidence.shear_share(frame.axis) > 0.25:
        return None
    text = "The peak is the cracking load, which the steel cannot carry once the concrete has cracked."
    return Failure("bending", *evidence.place, frame.depth, text)


def _shear(evidence: Evidence, frame: Frame) -> Failure:
    weights = evidence.shear_work**2
    x, y = weights @ evidence.model.mesh.centres / weights.sum() if weights.any() else evidence.place
    cause = "an inclined strut crushes" if evidence.has_crushed else "an inclined crack opens"
    steel = "yields" if evidence.web_yielding[:, 1 - frame.axis].max() >= 1 else "stays elastic"
    has_steel = evidence.structure.cells.web_ratios[evidence.focus, 1 - frame.axis] > 0
    text = f"The load falls as {cause}; " + (f"the web steel {steel}." if has_steel else "no stirrups cross it.")
    return Failure("shear", float(x), float(y), frame.depth, text)


def _tie_yielding(evidence: Evidence, frame: Frame) -> Failure | None:
    if (most := evidence.bar_yielding.max(initial=0.0)) < 1:
        return None
    x, y = evidence.bar_places[np.argmax(evidence.bar_yielding)]
    text = f"A bar yields, to {most:.1f} times its yield strain at the peak."
    return Failure("yielding", float(x), float(y), frame.depth / 3, text)


def _web_yielding(evidence: Evidence, frame: Frame) -> Failure | None:
    stretched = evidence.web_yielding[0][evidence.web_yielding[0] > 0.1]
    if not len(stretched) or stretched.min() < 1:
        return None
    return Failure("yielding", *evidence.place, frame.depth, "All the steel in tension yields.")


def _panel_crushing(evidence: Evidence, frame: Frame) -> Failure | None:
    return _crushing(evidence, frame) if evidence.web_yielding.max() < 1 else None


Test = Callable[[Evidence, Frame], Failure | None]
_TESTS: dict[FailureTest, Test] = {
    "vierendeel": _vierendeel,
    "early rupture": _early_rupture,
    "brittle rupture": _brittle_rupture,
    "rupture": _rupture,
    "bending": _bending,
    "plain bending": _plain_bending,
    "bearing": _bearing,
    "crushing": _crushing,
    "chord crushing": _chord_crushing,
    "panel crushing": _panel_crushing,
    "tie yielding": _tie_yielding,
    "web yielding": _web_yielding,
}


def failure_of(evidence: Evidence) -> Failure:
    problem = evidence.model.problem
    width, height = map(float, np.ptp(problem.shape.outline, axis=0))
    seats = sum(support.direction[1] != 0 for support in problem.supports) * (1 if problem.mirror is None else 2)
    seats += sum(support.holds == "tilt" for support in problem.supports)
    # The edge bars of a wall yield long before the rest, so there yielding alone does not settle the mode.
    frame = Frame(1, width, True) if problem.is_upright else Frame(0, height, seats > 2)
    found = (_TESTS[test](evidence, frame) for test in problem.failure_order)
    return pull_out(evidence) or next((failure for failure in found if failure), None) or _shear(evidence, frame)
