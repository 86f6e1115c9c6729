"""Seeded everyday members that satisfy EN 1992, loaded until a calculation by hand finds them 95 % used."""

import math
import random
from dataclasses import replace

from everyday_beams import designed_beam, loaded_to, rounded
from hand_beams import LOAD_PLATE, TARGET, Beam
from hand_columns import Column, Wall, column_stands, is_sound_column, is_sound_wall, wall_bending
from hand_sections import AGGREGATE, Concrete
from scipy.optimize import brentq

SHARES = {
    "rectangle": 50,
    "tee": 35,
    "slab": 35,
    "overhang": 25,
    "two-span": 15,
    "shear": 25,
    "braced-column": 60,
    "cantilever-column": 40,
    "wall": 15,
}
DETERMINATE_IN_BENDING = ("rectangle", "tee", "slab", "overhang", "wall")
CLASSES = {25: "C25/30", 30: "C30/37", 35: "C35/45", 40: "C40/50", 45: "C45/55"}


def designed_column(draw, concrete, cantilever):
    """Its utilisation is the share of the loads, all growing together, under which it just stands."""
    width = draw.randrange(300, 451, 50)
    height = width + draw.choice([0, 0, 50, 100, 150])
    length = rounded(
        draw.uniform(*(35, 75) if cantilever else (20, 60)) * width / math.sqrt(12) / (1 + cantilever), 100
    )
    diameter, count, top = draw.choice([16, 20, 25]), draw.choice([2, 3]), rounded(height * draw.uniform(0.05, 0.5), 5)
    axial = width * height * concrete.f_cd
    column = Column(
        concrete,
        width,
        height,
        length,
        cantilever,
        axis=50,
        rows=(3, 2, 3) if height > 300 or count == 3 else (2, 2),
        diameter=diameter,
        tie_spacing=min(rounded(12 * diameter, 25), 250),
        axial=axial,
        imposed_share=draw.uniform(0.25, 0.5),
        eccentricities=(top if cantilever else top * draw.choice([1, 0, -0.5]), top),
        wind=axial * draw.choice([0, 0.01, 0.03]) if cantilever else 0,
    )

    def times(factor):
        return replace(column, axial=column.axial * factor, wind=column.wind * factor)

    stands, falls = 0.02, 1.5
    while falls > 1.002 * stands:
        middle = math.sqrt(stands * falls)
        stands, falls = (middle, falls) if column_stands(times(middle)) else (stands, middle)
    return times(TARGET * stands) if stands > 0.02 and is_sound_column(times(TARGET * stands)) else None


def wall_loaded_to(wall, use):
    return replace(wall, wind=brentq(lambda wind: wall_bending(replace(wall, wind=wind)) - use, 0, 1e8))


def designed_wall(draw, concrete):
    storeys, storey, thickness = draw.choice([2, 3, 4]), draw.choice([2800, 3000, 3200]), draw.choice([200, 250, 300])
    length = rounded(storeys * storey / draw.uniform(3, 4), 100)
    axial = draw.uniform(0.02, 0.08) * length * thickness * concrete.f_cd
    mesh = draw.choice([10, 12]), draw.choice([150, 200])
    wall = Wall(concrete, length, thickness, storeys, storey, draw.choice([12, 16, 20]), mesh, axial, wind=0)
    wall = wall_loaded_to(wall, TARGET)
    return wall if is_sound_wall(wall) else None


def designed(family, seed):
    draw = random.Random(f"{family} {seed}")
    edition = draw.choice([2004, 2023])
    for _ in range(500):
        concrete = Concrete(draw.choice([25, 30, 30, 35, 40, 45]), edition)
        if family.endswith("column"):
            design = designed_column(draw, concrete, family == "cantilever-column")
        else:
            design = designed_wall(draw, concrete) if family == "wall" else designed_beam(draw, concrete, family)
        if design:
            return design
    raise RuntimeError(f"No {family} could be detailed from seed {seed}.")


def mm(value):
    return f"{value:g} mm"


def split(total, imposed_share, key, unit, **place):
    actions = {"action": "permanent"}, {"action": "imposed", "category": "B"}
    shares = zip(actions, (1 - imposed_share, imposed_share), strict=True)
    return [action | {key: f"{total * share:.4f} {unit}"} | place for action, share in shares]


def web(direction, diameter, legs, spacing):
    return {"direction": direction, "diameter": mm(diameter), "legs": legs, "spacing": mm(spacing)}


def beam_tables(beam):
    section = {"width": mm(beam.width), "height": mm(beam.height)}
    if beam.flange:
        section |= {"shape": "tee", "top_flange": {"width": mm(beam.flange[0]), "thickness": mm(beam.flange[1])}}
    loads = split(beam.distributed, beam.imposed_share, "distributed", "kN/m")
    for place, force in beam.points:
        loads += split(
            force / 1000, beam.imposed_share, "force", "kN", x=mm(beam.supports[0] + place), plate=mm(LOAD_PLATE)
        )
    return {
        "kind": "beam",
        "geometry": {"length": mm(beam.length), "section": section},
        "bars": [
            {
                "count": bars.count,
                "diameter": mm(bars.diameter),
                "y": mm(beam.depth if bars.top else beam.axis),
                "from": mm(beam.extent(bars)[0]),
                "to": mm(beam.extent(bars)[1]),
                "anchorage": "hook" if bars.hooked else "straight",
            }
            for bars in beam.bars
        ],
        "web": [web("vertical", *beam.links)] if beam.links else [],
        "supports": [
            {"x": mm(x), "type": "roller" if index else "pin", "plate": mm(beam.plate)}
            for index, x in enumerate(beam.supports)
        ],
        "loads": loads,
    }


def column_tables(column):
    bottom, top = map(mm, column.eccentricities)
    place = {"eccentricity": top} if bottom == top else {"eccentricity_top": top, "eccentricity_bottom": bottom}
    wind = [{"action": "wind", "direction": "lateral", "force": f"{column.wind:.1f} N"}] if column.wind else []
    return {
        "kind": "column",
        "geometry": {
            "length": mm(column.length),
            "section": {"width": mm(column.width), "height": mm(column.height)},
            "ends": "cantilever" if column.cantilever else "pinned",
        },
        "bars": [
            {"count": count, "diameter": mm(column.diameter), "y": mm(level)}
            for count, level in zip(column.rows, column.levels, strict=True)
        ],
        "web": [{"diameter": "8 mm", "legs": 2, "spacing": mm(column.tie_spacing)}],
        "loads": split(column.axial / 1000, column.imposed_share, "force", "kN", **place) + wind,
    }


def wall_tables(wall):
    sizes = {"length": mm(wall.length), "height": mm(wall.height), "thickness": mm(wall.thickness)}
    return {
        "kind": "wall",
        "geometry": sizes | {"floors": [mm(wall.storey * (floor + 1)) for floor in range(wall.storeys)]},
        "bars": [{"count": 2, "diameter": mm(wall.end_diameter), "x": mm(x)} for x in sorted(wall.ends)],
        "web": [web(direction, wall.mesh[0], 2, wall.mesh[1]) for direction in ("vertical", "horizontal")],
        "loads": [
            {"action": "permanent", "direction": "vertical", "force": f"{wall.axial:.0f} N", "constant": True},
            {"action": "wind", "direction": "horizontal", "force": f"{wall.wind:.0f} N"},
        ],
    }


def everyday(family, seed, bending=None):
    """The tables of a member file. `bending` loads the same beam or wall to that utilisation instead."""
    design, name = designed(family, seed), f"{family}-{seed}"
    if bending:
        design = wall_loaded_to(design, bending) if family == "wall" else loaded_to(design, "bending", bending)
        name += f"-at-{100 * bending:.0f}"
    return {
        "format": 1,
        "name": name,
        "concrete": {"class": CLASSES[design.concrete.f_ck], "aggregate": mm(AGGREGATE)},
        "steel": {"class": "B500B"},
        "verification": {"code": f"en1992-{design.concrete.edition}"},
    } | {Beam: beam_tables, Column: column_tables, Wall: wall_tables}[type(design)](design)
