"""The members of benchmarks/sweeps.py: seeded ones of every kind, and those whose one input walks over a wide range."""

import random
from pathlib import Path

from everyday_designs import everyday, mm

from rcverify.engine import read_member

EXAMPLES = Path(__file__).parents[2] / "examples"


def beam(height=600, span=3300, links=0.0, fck=30, hole=0, steel=0.015, structure="new", code="en1992-2023"):
    """Under one load at midspan, which stresses the web by 0.6 MPa: so a broken rule of detailing governs its route."""
    opening = {"x": mm(300 + span / 4), "y": mm(height / 2), "width": mm(hole), "height": mm(hole)}
    supports = (300, "pin"), (300 + span, "roller")
    return {
        "format": 1,
        "kind": "beam",
        "concrete": {"fck": f"{fck} MPa"},
        "steel": {"fyk": "500 MPa"},
        "geometry": {"length": mm(span + 600), "section": {"width": "300 mm", "height": mm(height)}},
        "bars": [{"area": f"{steel * 300 * height} mm2", "y": mm(height / 10), "anchorage": "plate"}],
        "web": [{"direction": "vertical", "ratio": links}] * bool(links),
        "openings": [opening] * bool(hole),
        "supports": [{"x": mm(x), "type": kind, "plate": "300 mm"} for x, kind in supports],
        "loads": [{"action": "design", "force": f"{0.36 * height} kN", "x": mm(300 + span / 2), "plate": "400 mm"}],
        "verification": {"code": code, "structure": structure},
    }


def continuous(tables):
    """The beam with a second span like its first, and as much steel at its top."""
    sizes = tables["geometry"]["length"], tables["geometry"]["section"]["height"]
    length, height = (float(size.removesuffix(" mm")) for size in sizes)
    span, (bars,), (load,) = length - 600, tables["bars"], tables["loads"]
    return tables | {
        "geometry": tables["geometry"] | {"length": mm(length + span)},
        "bars": [bars, bars | {"y": mm(0.9 * height)}],
        "supports": [*tables["supports"], tables["supports"][1] | {"x": mm(300 + 2 * span)}],
        "loads": [load, load | {"x": mm(300 + 1.5 * span)}],
    }


def wall(height):
    return {
        "format": 1,
        "kind": "wall",
        "concrete": {"fck": "30 MPa"},
        "steel": {"fyk": "500 MPa"},
        "geometry": {"length": "2 m", "height": mm(height), "thickness": "300 mm"},
        "bars": [{"area": "1500 mm2", "x": mm(x)} for x in (100, 1900)],
        "web": [{"direction": direction, "ratio": 0.003} for direction in ("vertical", "horizontal")],
        "loads": [{"action": "design", "direction": "horizontal", "force": "250 kN"}],
    }


def column(length):
    return {
        "format": 1,
        "kind": "column",
        "concrete": {"fck": "30 MPa"},
        "steel": {"fyk": "500 MPa"},
        "geometry": {"length": mm(length), "section": {"width": "400 mm", "height": "400 mm"}, "ends": "pinned"},
        "bars": [{"count": 3, "diameter": "20 mm", "y": mm(y)} for y in (50, 350)],
        "web": [{"diameter": "8 mm", "legs": 2, "spacing": "200 mm"}],
        "loads": [{"action": "design", "force": "1200 kN", "eccentricity": "60 mm"}],
    }


def example(name, **concrete):
    return read_member(EXAMPLES / f"{name}.toml").to_mapping() | {"concrete": concrete}


def with_numeric_concrete(tables):
    concrete = dict(tables["concrete"])
    return tables | {"concrete": {"fck": f"{concrete.pop('class')[1:].split('/')[0]} MPa", **concrete}}


def seeded(seed):
    """The tables of one member of each kind, by a name."""
    draw = random.Random(seed)

    def drawn(heights, spans, links, hole=0.0, **others):
        height, code = draw.randrange(*heights, 10), draw.choice(["en1992-2023", "en1992-2004", "fib-mc2010"])
        sizes = height, round(height * draw.uniform(*spans)), draw.uniform(*links), draw.uniform(20, 60)
        return beam(*sizes, round(hole * height), draw.uniform(0.007, 0.02), code=code, **others)

    members = {
        "beam without links": drawn((300, 900), (5, 8), (0, 0)),
        "beam with links": drawn((400, 900), (5, 8), (0.0013, 0.004)),
        "existing beam with few links": drawn((500, 1200), (5, 8), (0.0003, 0.001), structure="existing"),
        "deep beam": drawn((1000, 2500), (1.5, 3), (0.001, 0.004)),
        "beam with an opening": drawn((500, 900), (4, 6), (0.002, 0.004), hole=draw.uniform(0.15, 0.35)),
        "corbel": example("corbel", fck=f"{draw.uniform(25, 60)} MPa"),
        "panel": example("panel", fck=f"{draw.uniform(25, 60)} MPa"),
        "continuous beam": continuous(drawn((400, 700), (5, 7), (0.0015, 0.004))),
        "wall": wall(draw.randrange(2000, 4000, 10)),
        "column": with_numeric_concrete(everyday("braced-column", seed)),
    }
    return {f"{name} {seed}": tables for name, tables in members.items()}


# The member at a value, the range, and whether a larger value is more steel or stronger concrete.
WALKS = {
    "height of a deep beam": (lambda value: beam(value, 5000, links=0.002), 1600, 2800, False),
    "span without links": (lambda value: beam(span=value), 1700, 3600, False),
    "span with links": (lambda value: beam(span=value, links=0.0015), 1700, 3600, False),
    "links of an existing beam": (
        lambda value: beam(900, 5400, value, steel=0.01, structure="existing"),
        0,
        0.002,
        True,
    ),
    "links of a short beam": (lambda value: beam(span=1700, links=value), 0, 0.003, True),
    "main steel": (lambda value: beam(links=0.002, steel=value), 0.004, 0.03, True),
    "concrete of a short beam": (lambda value: beam(span=1700, links=0.002, fck=value), 25, 90, True),
    "concrete with few links": (lambda value: beam(links=0.001, fck=value, structure="existing"), 30, 80, True),
    "size of an opening": (lambda value: beam(links=0.003, hole=value), 40, 250, False),
    "height of a wall": (wall, 2500, 5500, False),
    "length of a column": (column, 2000, 12000, False),
}
