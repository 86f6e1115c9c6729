"""Where the codes allow a plastic stress field: with ductile steel, and enough of it distributed to spread the cracks.

Without that steel one crack can run through a strut long before the field has formed.
"""

import math
from itertools import pairwise

import numpy as np

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.member import Panel, Wall
from rcverify.engine.member.bar_ends import Plane, faces_around
from rcverify.engine.member.lines import Array
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.openings import Box
from rcverify.engine.results.checks import Findings
from rcverify.standards.citation import EN1992_2023
from rcverify.standards.classes import DUCTILITY
from rcverify.standards.en1992_2004.sections import rho_w_min

DUCTILE_SHARE = 0.9
"""Of the minimum ratio, for steel of class B or better: EN 1992-1-1:2023, (12.4)."""
WIDEST_SPACING, SPACING_IN_DEPTHS = 400.0, 0.75
"""The codes' largest spacings: in mm, of the steel in a wall; and of links."""
SQUAT = 2.0
"""A part that is less than this many times as long as it is deep may have its steel in either direction."""
SMALL_OPENING = 0.15
"""Of the member's smaller dimension. The concrete beside a lone opening up to this size is no chord of its own."""
_COVER, _COVER_IN_DEPTHS = 75.0, 0.15
_TO_LEGS = 40.0
_POINTS = 20_000
_MINIMUM = f"{DUCTILE_SHARE:g} of the minimum links, as far as ductile steel may fall by {EN1992_2023.formula('12.4')}"
_FOR_PLASTICITY = ("detailing.steel-min", "detailing.link-spacing", "detailing.leg-spacing")


def _brittle(materials: Materials) -> tuple[str, ...]:
    least_ratio, least_strain = DUCTILITY["B"]
    keys = [
        key
        for key, steel in materials.value_set("characteristic").steels.items()
        if not key.startswith("tendons.") and min(steel.fu / steel.fy / least_ratio, steel.eps_u / least_strain) < 0.999
    ]
    return (f"The steel of {', '.join(keys)} is less ductile than class B.",) if keys else ()


def _badly_detailed(review: Review[Plane]) -> tuple[str, ...]:
    """A tie that ruptures as it cracks is not plastic, and a plane model cannot see how far apart its links are."""
    unmet = (check for check in review.earlier.checks if check.name in _FOR_PLASTICITY and check.verdict == "fail")
    return tuple(f'The rule "{check.title}" is not met {check.place}: {check.clause}.' for check in unmet)


def _least_strength(review: Review[Plane | Panel], materials: Materials) -> float:
    """The ratio times f_yk."""
    return DUCTILE_SHARE * float(review.trace.estimate(rho_w_min, f_ck=materials.f_ck, f_yk=500.0)) * 500.0


def _without_small_openings(member: Plane) -> Plane:
    depth, boxes = min(member.box.width, member.box.height), [Box.around(hole) for hole in member.holes]

    def is_small_and_lone(box: Box) -> bool:
        gaps = (max(it.left - box.right, box.left - it.right, it.bottom - box.top, box.bottom - it.top) for it in boxes)
        return max(box.width, box.height) <= SMALL_OPENING * depth and sum(gap < depth / 2 for gap in gaps) == 1

    kept = tuple(opening for opening in member.openings if not is_small_and_lone(Box.around(opening.polygon)))
    return member.model_copy(update={"openings": kept})


def _inner_points(member: Plane) -> tuple[Array, Array]:
    """Those that an inclined crack could pass, and the length of the concrete through each along x and y."""
    box = member.box
    pitch = min(math.sqrt(box.width * box.height / _POINTS), min(box.width, box.height) / 12)
    x, y = np.arange(box.left + pitch / 2, box.right, pitch), np.arange(box.bottom + pitch / 2, box.top, pitch)
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    before, after = np.stack([faces_around(member, points, axis) for axis in range(2)], axis=-1)
    chords, depth = before + after, (before + after).min(axis=1, keepdims=True)
    cover = np.minimum(np.maximum(_COVER, _COVER_IN_DEPTHS * depth), 0.3 * depth)
    is_inner = (np.minimum(before, after) >= np.where(chords > SQUAT * depth, depth / 2, cover)).all(axis=1)
    is_inner &= np.isfinite(chords).all(axis=1)
    return points[is_inner], chords[is_inner]


def _strengths(member: Plane, materials: Materials, points: Array, depths: Array) -> Array:
    """The ratio times f_yk, by point and axis. Steel controls the cracks as far as half the largest spacing."""
    found, reach = np.zeros_like(points), np.minimum(SPACING_IN_DEPTHS * depths, WIDEST_SPACING) / 2
    for index, web in enumerate(member.web):
        axis, limits = int(web.direction == "vertical"), np.reshape(member.web_box(web), (2, 2))
        outside = np.abs(points - points.clip(*limits.T))
        is_near = (outside[:, axis] <= _COVER) & (outside[:, 1 - axis] <= reach)
        between_legs = (member.web_thickness - 2 * _TO_LEGS) / max(web.legs - 1, 1) if web.legs else 0.0
        is_near &= max(web.spacing or 0.0, between_legs) <= SPACING_IN_DEPTHS * depths * 1.001
        found[:, axis] += is_near * web.ratio_in(member.web_thickness) * materials.f_yk(f"web.{index}")
    for index, (bar, path) in enumerate(zip(member.bars, member.bar_paths(), strict=True)):
        strength = bar.total_area * materials.f_yk(f"bars.{index}") / (2 * reach * member.web_thickness)
        for start, end in pairwise(np.array(path)):
            direction = (end - start) / (length := np.linalg.norm(end - start))
            along, across = (points - start) @ direction, (points - start) @ (direction[::-1] * (1, -1))
            is_near = (np.abs(across) <= reach) & (np.abs(along - length / 2) <= length / 2 + _COVER)
            # A bar that runs along a part does nothing for the cracks across it, however large it is.
            found += np.outer(is_near * strength, direction**2 * (direction**2 > 0.25))
    return found


def plane_obstacles(review: Review[Plane]) -> Findings:
    """A wall needs that steel in both directions, as the codes ask."""
    member, materials = review.member, Materials(review.member, review.trace)
    points, chords = _inner_points(_without_small_openings(member))
    depths = chords.min(axis=1)
    is_short = _strengths(member, materials, points, depths) < _least_strength(review, materials) * 0.999
    is_across = is_short if isinstance(member, Wall) else chords <= SQUAT * depths[:, None]
    others = (*_brittle(materials), *_badly_detailed(review))
    if not (is_bare := is_across.any(axis=1) & (is_short | ~is_across).all(axis=1)).any():
        return Findings(obstacles=others)
    first = int(is_bare.argmax())
    wanted = " or ".join(
        word for word, is_wanted in zip(("horizontal", "vertical"), is_across[first], strict=True) if is_wanted
    )
    place = "x = {:.0f} mm, y = {:.0f} mm".format(*points[first].round(-1))
    reason = f"Near {place}, the {wanted} steel is less than {_MINIMUM}. Bars or legs too far apart do not count."
    return Findings(obstacles=(reason, *others))


def panel_obstacles(review: Review[Panel]) -> Findings:
    panel, materials = review.member, Materials(review.member, review.trace)
    strengths = dict.fromkeys(("horizontal", "vertical"), 0.0)
    for index, web in enumerate(panel.web):
        strengths[web.direction] += web.ratio_in(panel.web_thickness) * materials.f_yk(f"web.{index}")
    bare = [name for name, strength in strengths.items() if strength < _least_strength(review, materials) * 0.999]
    reasons = (f"The {name} steel is less than {_MINIMUM}." for name in bare)
    return Findings(obstacles=(*reasons, *_brittle(materials)))
