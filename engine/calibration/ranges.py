"""Where a member stands among the tests: its family, its parameters, and what it has that tests may lack."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.member import AnalysedMember, Beam, Column, Panel, Region, Wall
    from rcverify.engine.results.material_set import MaterialSet

DEEP_BEAM_LIMIT = 2.51
"""Of the shear span over the effective depth: 2.5, with room for rounded dimensions."""
SLACK = 0.005
"""A range is widened by this share of its ends, which are stored rounded."""

PARAMETERS = {
    "fc": ("mean concrete strength", "MPa"),
    "fy": ("mean yield strength of the main steel", "MPa"),
    "d": ("effective depth", "mm"),
    "h": ("depth of the section", "mm"),
    "length": ("length of the wall", "mm"),
    "a_d": ("shear span over effective depth", ""),
    "aspect": ("height of the lateral load over the length", ""),
    "slenderness": ("slenderness", ""),
    "rho": ("ratio of the main steel", ""),
    "rho_v": ("ratio of the stirrups", ""),
    "rho_h": ("ratio of the horizontal web steel", ""),
    "plate_d": ("shortest plate over effective depth", ""),
    "flange": ("width of the flanges over that of the web", ""),
    "axial": ("axial load over area times concrete strength", ""),
    "axial_moment": ("axial load times depth over moment", ""),
    "omega_max": ("larger mechanical steel ratio", ""),
    "omega_min": ("smaller mechanical steel ratio", ""),
}
"""What each parameter is, and its unit."""

FEATURES = {
    "openings": "openings",
    "tendons": "tendons",
    "section": "a section that is not a rectangle",
    "continuous": "more than two supports",
    "arching": "two supports that hold it horizontally",
    "overhang": "a load on an overhang",
    "distributed": "more than a quarter of its load distributed",
    "bent": "inclined or bent bars",
    "curtailed": "main bars that end within the span",
    "patchy": "stirrups over only a part of the span",
    "restrained": "a top that cannot rotate",
    "levels": "lateral loads at several levels",
    "upright": "no lateral load",
    "normal": "normal stresses",
    "pinned": "pinned ends",
    "creep": "creep",
    "biaxial": "an eccentricity across its width",
    "mesh": "an element size of its own",
    "tension": "a tensile strength or fracture energy of its own",
}


@dataclass(frozen=True)
class Profile:
    family: str
    parameters: Mapping[str, float]
    features: tuple[str, ...]


_Found = tuple[str, dict[str, float], dict[str, object]]


def _weighted(pairs: Sequence[tuple[float, float]], default: float = 0.0) -> float:
    total = sum(weight for weight, _ in pairs)
    return sum(weight * value for weight, value in pairs) / total if total else default


def _least_web_ratio(member: Beam | Wall, direction: str, points: Sequence[tuple[float, float]]) -> float:
    entries = [(member.web_box(web), web) for web in member.web if web.direction == direction]
    return min(
        sum(
            web.ratio_in(member.web_thickness)
            for box, web in entries
            if box.left <= x <= box.right and box.bottom <= y <= box.top
        )
        for x, y in points
    )


def _along(start: float, end: float, count: int = 20) -> list[float]:
    return [start + (end - start) * (step + 0.5) / count for step in range(count)]


def _shear_span(beam: Beam, left: float, right: float) -> float:
    """Of a simple span: the largest moment over the smaller reaction, which is the longer of its shear spans."""
    forces = []
    for load, total in zip(beam.loads, beam.load_totals(), strict=True):
        places = _along(*beam.load_span(load)) if load.x is None else [load.x]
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


def _beam(beam: Beam, materials: MaterialSet) -> _Found:
    height, supports = beam.geometry.section.height, sorted(support.x for support in beam.supports)
    left, right = supports[0], supports[-1]
    ties = [(index, bar, bar.y) for index, bar in enumerate(beam.bars) if bar.y is not None and bar.y < height / 2]
    depth = height - _weighted([(bar.total_area, y) for _, bar, y in ties], 0.1 * height)
    a_d = max(_shear_span(beam, *span) for span in pairwise(supports)) / depth
    middle = [(x, height / 2) for x in _along(left, right)]
    parameters = {
        "d": depth,
        "a_d": a_d,
        "rho": sum(bar.total_area for _, bar, _ in ties) / (beam.web_thickness * depth),
        "rho_v": _least_web_ratio(beam, "vertical", middle),
        "rho_h": _least_web_ratio(beam, "horizontal", middle),
    }
    if is_deep := a_d <= DEEP_BEAM_LIMIT:  # Tables of slender beams give neither of these.
        plates = [*(each.plate for each in beam.supports), *(each.plate for each in beam.loads if each.x is not None)]
        parameters["fy"] = _weighted([(bar.total_area, materials.steels[f"bars.{i}"].fy) for i, bar, _ in ties])
        parameters["plate_d"] = min(map(beam.plate_length, plates)) / depth
    totals = list(zip(beam.loads, beam.load_totals(), strict=True))
    spread = beam.self_weight_total() + sum(total for load, total in totals if load.x is None)
    reaches = [bar.span(0.0, beam.geometry.length) for _, bar, _ in ties]
    features: dict[str, object] = {
        "openings": beam.openings,
        "tendons": beam.tendons,
        "section": beam.zones,
        "continuous": len(supports) > 2,
        "arching": sum(support.type == "pin" for support in beam.supports) > 1,
        "overhang": any(load.x is not None and not left <= load.x <= right for load in beam.loads),
        "distributed": spread > sum(total for load, total in totals if load.x is not None) / 3,
        "bent": any(bar.points for bar in beam.bars),
        "patchy": not parameters["rho_v"] and any(web.direction == "vertical" and web.ratio != 0 for web in beam.web),
        "curtailed": any(start > left or end < right for start, end in reaches),
    }
    return "deep-beam" if is_deep else "beam", parameters, features


def _wall(wall: Wall, materials: MaterialSet) -> _Found:
    shape = wall.geometry
    area = shape.length * shape.thickness
    area += 2 * shape.flanges.length * (shape.flanges.width - shape.thickness) if shape.flanges else 0.0
    steel = [(bar.total_area, materials.steels[f"bars.{i}"].fy) for i, bar in enumerate(wall.bars) if bar.x is not None]
    for index, web in enumerate(wall.web):
        if web.direction == "vertical" and (box := wall.web_box(web)).bottom <= 0:
            web_area = web.ratio_in(shape.thickness) * shape.thickness * (box.right - box.left)
            steel.append((web_area, materials.steels[f"web.{index}"].fy))
    lateral = [(load.force, wall.load_point(load)[1]) for load in wall.loads if load.direction == "horizontal"]
    axial = sum(load.force for load in wall.loads if load.direction == "vertical")
    moment = sum(force * level for force, level in lateral)
    parameters = {
        "fy": _weighted(steel),
        "length": shape.length,
        "aspect": _weighted(lateral, shape.height) / shape.length,
        "rho": sum(each for each, _ in steel) / area,
        "rho_h": _least_web_ratio(wall, "horizontal", [(shape.length / 2, y) for y in _along(0.0, shape.height)]),
        "flange": shape.flanges.width / shape.thickness if shape.flanges else 1.0,
        "axial": axial / (area * materials.concrete.fc),
    } | ({"axial_moment": axial * shape.length / moment} if moment else {})
    features: dict[str, object] = {
        "openings": wall.openings,
        "bent": any(bar.points for bar in wall.bars),
        "restrained": shape.top == "restrained",
        "levels": len({level for _, level in lateral}) > 1,
        "upright": not moment,
    }
    return "wall", parameters, features


def _panel(panel: Panel, materials: MaterialSet) -> _Found:
    omega = {"horizontal": 0.0, "vertical": 0.0}
    for index, web in enumerate(panel.web):
        fy = materials.steels[f"web.{index}"].fy
        omega[web.direction] += web.ratio_in(panel.web_thickness) * fy / materials.concrete.fc
    parameters = {"omega_max": max(omega.values()), "omega_min": min(omega.values())}
    return "panel", parameters, {"normal": any(load.normal_x or load.normal_y for load in panel.loads)}


def _column(column: Column, materials: MaterialSet) -> _Found:
    from rcverify.engine.loading.column_planes import slenderness

    section, ends = column.geometry.section, column.geometry.ends
    steel = [(bar.total_area, materials.steels[f"bars.{index}"].fy) for index, bar in enumerate(column.bars)]
    totals = list(zip(column.loads, column.load_totals(), strict=True))
    axial = sum(total for load, total in totals if load.direction == "axial")
    lateral = [(load, total) for load, total in totals if load.direction == "lateral"]
    moment = sum(total * column.load_position(load) for load, total in lateral) / (1 if ends == "cantilever" else 2)
    parameters = {
        "fy": _weighted(steel),
        "h": section.height,
        "slenderness": slenderness(column),
        "rho": sum(area for area, _ in steel) / section.area,
        "axial": axial / (section.area * materials.concrete.fc),
    } | ({"axial_moment": axial * section.height / moment} if moment else {})
    features: dict[str, object] = {
        "section": section.shape != "rectangle",
        "pinned": ends == "pinned",
        "upright": not moment,
        "creep": column.analysis.creep,
        "biaxial": any(load.eccentricity_z for load in column.loads),
    }
    return "column", parameters, features


def _region(region: Region, materials: MaterialSet) -> _Found:
    return "region", {}, {}


_KINDS: dict[str, Callable[[Any, MaterialSet], _Found]] = {
    "beam": _beam,
    "wall": _wall,
    "panel": _panel,
    "column": _column,
    "region": _region,
}


def profile_of(member: AnalysedMember) -> Profile:
    materials = value_set(member, "mean")
    family, parameters, features = _KINDS[member.kind](member, materials)
    features["mesh"] = member.analysis.element_size
    features["tension"] = member.concrete.fctm or member.concrete.GF
    found = tuple(name for name in FEATURES if features.get(name))
    return Profile(family, {"fc": float(materials.concrete.fc)} | {k: float(v) for k, v in parameters.items()}, found)


def outside(profile: Profile, calibration: Calibration) -> tuple[str, ...]:
    """All that sets the member apart from the tests of a calibration. Nothing, if they cover it."""
    if profile.family != calibration.family:
        return (f"it is a {profile.family}, and the tests are of the family {calibration.family}",)
    found = [f"it has {FEATURES[name]}" for name in profile.features if name not in calibration.features]
    for name, value in profile.parameters.items():
        if name not in calibration.parameters:
            continue
        low, high = calibration.parameters[name][0], calibration.parameters[name][-1]
        if value < low - SLACK * abs(low) or value > high + SLACK * abs(high):
            meaning, unit = PARAMETERS[name]
            tested = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
            found.append(f"the {meaning} is {value:.4g} {unit}".rstrip() + f" (tested: {tested})")
    return tuple(found)
