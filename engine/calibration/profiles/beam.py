"""Where a beam stands among the tests."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from rcverify.engine.calibration.profiles.measuring import along, least_web_ratio, weighted
from rcverify.engine.calibration.ranges import Profile, profile
from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.member import Beam


DEEP_BEAM_LIMIT = 2.51
"""Of the shear span over the effective depth: 2.5, with room for rounded dimensions."""


def _shear_span(beam: Beam, left: float, right: float) -> float:
    """Of a simple span: the largest moment over the smaller reaction, which is the longer of its shear spans."""
    forces = []
    for load, total in zip(beam.loads, beam.downward_totals(), strict=True):
        places = along(*beam.load_span(load)) if load.x is None else [load.x]
        forces += [(x, total / len(places)) for x in places if left < x < right and total]
    if not forces:
        return (right - left) / 4
    at_right = sum(force * (x - left) for x, force in forces) / (right - left)
    shear = at_left = sum(force for _, force in forces) - at_right
    moment, largest, last = 0.0, 0.0, left
    for x, force in sorted(forces):
        moment += shear * (x - last)
        largest, shear, last = max(largest, moment), shear - force, x
    return largest / min(at_left, at_right)


def beam_profile(beam: Beam) -> Profile:
    materials = value_set(beam, "mean")
    height, supports = beam.geometry.section.height, sorted(support.x for support in beam.supports)
    supports = supports if len(supports) > 1 else [0.0, beam.geometry.length]
    left, right = supports[0], supports[-1]
    ties = [(index, bar, bar.y) for index, bar in enumerate(beam.bars) if bar.y is not None and bar.y < height / 2]
    depth = height - weighted([(bar.total_area, y) for _, bar, y in ties], 0.1 * height)
    a_d = max(_shear_span(beam, *span) for span in pairwise(supports)) / depth
    middle = [(x, height / 2) for x in along(left, right)]
    parameters = {
        "d": depth,
        "a_d": a_d,
        "rho": sum(bar.total_area for _, bar, _ in ties) / (beam.web_thickness * depth),
        "rho_v": least_web_ratio(beam, "vertical", middle),
        "rho_h": least_web_ratio(beam, "horizontal", middle),
    }
    if is_deep := a_d <= DEEP_BEAM_LIMIT:  # Tables of slender beams give neither of these.
        plates = [*(each.plate for each in beam.supports), *(each.plate for each in beam.loads if each.x is not None)]
        parameters["fy"] = weighted([(bar.total_area, materials.steels[f"bars.{i}"].fy) for i, bar, _ in ties])
        parameters["plate_d"] = min(map(beam.plate_length, plates)) / depth
    totals = list(zip(beam.loads, beam.downward_totals(), strict=True))
    spread = beam.self_weight_total() + sum(total for load, total in totals if load.x is None)
    reaches = [bar.span(0.0, beam.geometry.length) for _, bar, _ in ties]
    features: dict[str, object] = {
        "openings": beam.openings,
        "tendons": beam.tendons,
        "section": beam.zones,
        "continuous": len(supports) > 2 or beam.rigid_edges,
        "arching": sum(support.type == "pin" for support in beam.supports) > 1,
        "overhang": any(load.x is not None and not left <= load.x <= right for load in beam.loads),
        "distributed": spread > sum(total for load, total in totals if load.x is not None) / 3,
        "hung": any(map(beam.hangs, beam.loads)),
        "bent": any(bar.points for bar in beam.bars),
        "patchy": not parameters["rho_v"] and any(web.direction == "vertical" and web.ratio != 0 for web in beam.web),
        "curtailed": any(start > left or end < right for start, end in reaches),
    }
    return profile(beam, materials, "deep-beam" if is_deep else "beam", parameters, features)
