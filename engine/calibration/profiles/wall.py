"""Where a wall stands among the tests."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rcverify.engine.calibration.profiles.measuring import along, least_web_ratio, weighted
from rcverify.engine.calibration.ranges import Profile, profile
from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.member import Wall


def wall_profile(wall: Wall) -> Profile:
    materials = value_set(wall, "mean")
    shape = wall.geometry
    area = shape.length * shape.thickness
    area += 2 * shape.flanges.length * (shape.flanges.width - shape.thickness) if shape.flanges else 0.0
    steel = [(bar.total_area, materials.steels[f"bars.{i}"].fy) for i, bar in enumerate(wall.bars) if bar.x is not None]
    for index, web in enumerate(wall.web):
        if web.direction == "vertical" and (box := wall.web_box(web)).bottom <= 0:
            web_area = web.ratio_in(shape.thickness) * shape.thickness * (box.right - box.left)
            steel.append((web_area, materials.steels[f"web.{index}"].fy))
    lines = [line for entry in wall.load_lines() for line in entry]
    lateral = [(abs(line.force[0]), line.middle[1]) for line in lines if line.force[0]]
    axial = -sum(line.force[1] for line in lines)
    moment = sum(force * level for force, level in lateral)
    parameters = {
        "fy": weighted(steel),
        "length": shape.length,
        "aspect": weighted(lateral, shape.height) / shape.length,
        "rho": sum(each for each, _ in steel) / area,
        "rho_h": least_web_ratio(wall, "horizontal", [(shape.length / 2, y) for y in along(0.0, shape.height)]),
        "flange": shape.flanges.width / shape.thickness if shape.flanges else 1.0,
        "axial": axial / (area * materials.concrete.fc),
    } | ({"axial_moment": axial * shape.length / moment} if moment else {})
    features: dict[str, object] = {
        "openings": wall.openings,
        "bent": any(bar.points for bar in wall.bars),
        "restrained": shape.top == "restrained",
        "levels": len({level for _, level in lateral}) > 1 or any(load.force is None for load in wall.loads),
        "upright": not moment,
    }
    return profile(wall, materials, "wall", parameters, features)
