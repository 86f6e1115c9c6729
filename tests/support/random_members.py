"""Hypothesis strategies for the mappings of valid members, of every kind and in engineering proportions.

`parse_member(draw(mappings("beam")))` gives a member. `mirrored` and `in_other_units` give the same member again.
"""

import copy
import math

from hypothesis import strategies as st

from rcverify.engine.member import parse_member
from rcverify.standards.units import convert


def mm(value):
    return f"{float(value)!r} mm"


def kN(value):
    return f"{float(value)!r} kN"


def points(*corners):
    return [[mm(x), mm(y)] for x, y in corners]


def steps(low, high, step):
    return st.integers(math.ceil(low / step), math.floor(high / step)).map(lambda count: count * step)


ACTIONS = st.sampled_from(["design", "permanent", "imposed", "snow", "wind"])
ANCHORAGES = st.sampled_from(["straight", "hook", "plate"])
CODES = st.sampled_from(["en1992-2023", "en1992-2004", "fib-mc2010"])
CONCRETES = st.one_of(
    st.sampled_from(["C20/25", "C30/37", "C45/55", "C70/85"]).map(lambda name: {"class": name}),
    steps(20, 90, 1).map(lambda fcm: {"fcm": f"{fcm} MPa"}),
)
STEELS = st.one_of(
    st.sampled_from(["B500A", "B500B", "B450C"]).map(lambda name: {"class": name}),
    steps(300, 650, 10).map(lambda fym: {"fym": f"{fym} MPa", "fum": f"{fym + 80} MPa", "eps_u": 0.07}),
)


def _head(draw, kind):
    head = {"format": 1, "name": f"Random {kind}", "kind": kind, "verification": {"code": draw(CODES)}}
    return head | {"concrete": draw(CONCRETES), "steel": draw(STEELS)}


def _webs(draw, directions, least=0.001):
    return [{"direction": direction, "ratio": draw(steps(least, 0.015, 0.0005))} for direction in directions]


def _bars(draw, area, **place):
    """About that area, as it is or in whole bars."""
    if draw(st.booleans()):
        return {"area": f"{round(area)} mm2", **place}
    diameter = draw(st.sampled_from([10, 12, 16, 20, 25]))
    count = max(1, round(area / (math.pi * diameter**2 / 4)))
    return {"count": count, "diameter": mm(diameter), "anchorage": draw(ANCHORAGES), **place}


def _opening(draw, x, y, size):
    if draw(st.booleans()):
        return {"shape": "circle", "x": mm(x), "y": mm(y), "diameter": mm(size)}
    return {"shape": "rectangle", "x": mm(x), "y": mm(y), "width": mm(size), "height": mm(size)}


@st.composite
def beams(draw):
    width, height = draw(steps(150, 400, 50)), draw(steps(300, 1200, 50))
    span, spans = height * draw(st.integers(2, 10)), draw(st.sampled_from([1, 1, 1, 2]))
    overhang, shape = height / 2, draw(st.sampled_from(["rectangle", "rectangle", "tee", "i"]))
    length = span * spans + 2 * overhang
    section = {"shape": shape, "width": mm(width), "height": mm(height)}
    for flange in {"rectangle": (), "tee": ("top_flange",), "i": ("top_flange", "bottom_flange")}[shape]:
        section[flange] = {"width": mm(width * draw(st.integers(2, 4))), "thickness": mm(height / 5)}
    area = width * height * draw(steps(0.003, 0.025, 0.001))
    member = _head(draw, "beam") | {
        "geometry": {"length": mm(length), "section": section},
        "bars": [_bars(draw, area, y=mm(45))],
        "web": _webs(draw, draw(st.sampled_from([(), ("vertical",), ("vertical", "horizontal")]))),
        "supports": [
            {"x": mm(overhang + span * index), "type": "roller" if index else "pin", "plate": mm(height / 4)}
            for index in range(spans + 1)
        ],
        "analysis": {"self_weight": draw(st.booleans())},
        "loads": [],
    }
    if spans > 1 or draw(st.booleans()):
        member["bars"].append(_bars(draw, area * draw(steps(0.25, 1, 0.25)), y=mm(height - 45)))
    force = area * 400 * height / span / 1000
    for _ in range(draw(st.integers(1, 2))):
        x = overhang + span * draw(steps(0.25, 0.75, 0.125))
        point, spread = (
            {"force": kN(force), "x": mm(x), "plate": mm(height / 4)},
            {"distributed": f"{1000 * force / span} kN/m"},
        )
        member["loads"].append({"action": draw(ACTIONS), **draw(st.sampled_from([point, spread]))})
    extra = draw(st.sampled_from(["nothing", "nothing", "opening", "tendon", "bent bar"]))
    if extra == "opening":
        member["openings"] = [_opening(draw, overhang + span * draw(steps(0.25, 0.75, 0.25)), height / 2, height / 3)]
    elif extra == "tendon":
        path = points((0, height / 2), (length / 2, height / 5), (length, height / 2))
        steel = {"fp01k": "1640 MPa", "fpk": "1860 MPa"}
        tendon = {"area": f"{width * height / 500} mm2", "prestress": "1000 MPa", "steel": steel}
        member["tendons"] = [tendon | {draw(st.sampled_from(["points", "parabola"])): path}]
    elif extra == "bent bar":
        path = points((50, height - 45), (height, 45), (length - height, 45), (length - 50, height - 45))
        member["bars"].append(_bars(draw, area / 4, points=path))
    return member


@st.composite
def walls(draw):
    length, thickness = draw(steps(1000, 4000, 250)), draw(steps(100, 300, 50))
    height = length * draw(steps(0.5, 2.5, 0.25))
    geometry = {"length": mm(length), "height": mm(height), "thickness": mm(thickness)}
    geometry["top"] = draw(st.sampled_from(["free", "free", "restrained"]))
    if draw(st.booleans()):
        geometry["flanges"] = {"length": mm(length / 8), "width": mm(2 * thickness)}
    area, squash = thickness * length * draw(steps(0.001, 0.004, 0.001)), thickness * length * 0.02
    member = _head(draw, "wall") | {
        "geometry": geometry,
        "bars": [_bars(draw, area, x=mm(x)) for x in (60, length - 60)],
        "web": _webs(draw, ("vertical", "horizontal"), least=0.002),
        "loads": [{"action": draw(ACTIONS), "direction": "horizontal", "force": kN(squash / 40)}],
    }
    if draw(st.booleans()):
        force = kN(squash * draw(steps(0.05, 0.2, 0.05)))
        member["loads"].append({"action": "permanent", "direction": "vertical", "force": force, "constant": True})
    if draw(st.booleans()):
        member["openings"] = [
            _opening(draw, length * draw(steps(0.375, 0.625, 0.125)), height / 2, min(length, height) / 4)
        ]
    return member


@st.composite
def panels(draw):
    load = {"action": draw(ACTIONS), "shear": "1 MPa"}
    load |= {key: f"{draw(steps(-1, 1, 0.25))} MPa" for key in ("normal_x", "normal_y")}
    return _head(draw, "panel") | {
        "geometry": {"thickness": mm(draw(steps(70, 400, 10)))},
        "web": _webs(draw, ("horizontal", "vertical"), least=0.004),
        "loads": [load],
    }


@st.composite
def columns(draw):
    height, ends = draw(steps(250, 800, 50)), draw(st.sampled_from(["pinned", "cantilever", "fixed"]))
    width = height * draw(steps(0.75, 1.5, 0.25))
    area = height**2 * draw(steps(0.005, 0.03, 0.005))
    if draw(st.booleans()):
        section = {"shape": "rectangle", "width": mm(width), "height": mm(height)}
        bars = [_bars(draw, area / 2, y=mm(y)) for y in (45, height - 45)]
    else:
        section = {"shape": "circle", "diameter": mm(height)}
        bars = [{"count": draw(st.integers(6, 12)), "diameter": "16 mm", "ring": mm(height - 90)}]
    axial = {"action": draw(ACTIONS), "direction": "axial", "force": kN(height**2 * 0.004)}
    if ends != "fixed":
        axial["eccentricity"] = mm(height * draw(steps(-0.5, 0.5, 0.05)))
    lateral = {"action": draw(ACTIONS), "direction": "lateral", "force": kN(height**2 * 5e-5)}
    return _head(draw, "column") | {
        "geometry": {"length": mm(height * draw(st.integers(4, 30))), "ends": ends, "section": section},
        "bars": bars,
        "web": [{"diameter": "8 mm", "legs": 2, "spacing": mm(draw(steps(75, 250, 25)))}],
        "loads": [axial, lateral][: draw(st.integers(1, 2))],
        "analysis": {"creep": draw(steps(0, 2, 0.5))},
    }


@st.composite
def regions(draw, sloping=None):
    """A bracket on a fixed edge. One with a sloping soffit needs gmsh."""
    reach, depth, thickness = draw(steps(400, 900, 50)), draw(steps(400, 900, 50)), draw(steps(200, 400, 50))
    rise = depth * draw(steps(0.2, 0.5, 0.1)) if (draw(st.booleans()) if sloping is None else sloping) else 0
    area = thickness * depth * draw(steps(0.003, 0.012, 0.001))
    load = {"action": draw(ACTIONS), "force": kN(area / 8), "x": mm(reach - 150), "y": mm(depth), "plate": mm(120)}
    return _head(draw, "region") | {
        "geometry": {"thickness": mm(thickness), "outline": points((0, 0), (reach, rise), (reach, depth), (0, depth))},
        "bars": [_bars(draw, area, points=points((0, depth - 50), (reach - 25, depth - 50)))],
        "web": _webs(draw, ("horizontal", "vertical")),
        "supports": [{"type": "fixed", "edge": points((0, 0), (0, depth))}],
        "loads": [load],
    }


@st.composite
def bonds(draw, kind):
    diameter = draw(st.sampled_from([12, 16, 20, 25, 32]))
    cover = diameter * draw(steps(1, 3, 0.25))
    geometry = {"diameter": mm(diameter), "length": mm(diameter * draw(st.integers(15, 70)))}
    geometry |= {"c_min": mm(cover), "c_max": mm(cover * draw(steps(1, 3, 0.5)))}
    if draw(st.booleans()):
        geometry |= {"links": {"diameter": "8 mm", "legs": 2, "spacing": "200 mm", "bars": 2}, "k_m": 6}
    load = {"action": draw(ACTIONS), "stress": f"{draw(steps(100, 250, 10))} MPa"}
    return _head(draw, kind) | {"geometry": geometry, "loads": [load]}


@st.composite
def externals(draw):
    mean, modes = draw(steps(50, 5000, 10)), st.sampled_from(["bending", "shear"])
    shares = {"mean": 1.0, "characteristic": draw(steps(0.8, 0.98, 0.01)), "design": draw(steps(0.6, 0.75, 0.01))}
    shares |= {
        name: draw(steps(0.6, 0.95, 0.01))
        for name in ("grf", "mean_concrete_design_steel", "design_concrete_mean_steel")
    }
    return _head(draw, "external") | {
        "results": {
            name: {"resistance": kN(mean * share), "failure_mode": draw(modes)} for name, share in shares.items()
        },
        "loads": [{"action": draw(ACTIONS), "force": kN(mean * draw(steps(0.2, 0.8, 0.05)))}],
    }


@st.composite
def formulas(draw):
    def variable(mean):
        distribution = draw(st.sampled_from(["normal", "lognormal", "gumbel", "gamma"]))
        return {"distribution": distribution, "mean": kN(mean), "cov": draw(steps(0.05, 0.2, 0.01))}

    variables = {"R": variable(draw(steps(150, 300, 10))), "E": variable(100)}
    return {"format": 1, "name": "Random formula", "kind": "formula", "limit_state": "R - E", "variables": variables}


BY_KIND = {
    "beam": beams(),
    "wall": walls(),
    "panel": panels(),
    "column": columns(),
    "region": regions(),
    "lap": bonds("lap"),
    "anchorage": bonds("anchorage"),
    "external": externals(),
    "formula": formulas(),
}


def mappings(*kinds):
    """Of these kinds, or of all."""
    return st.one_of([BY_KIND[kind] for kind in kinds or BY_KIND])


def members(*kinds):
    return mappings(*kinds).map(parse_member)


_OTHER_UNITS = {"mm": "in", "mm^2": "cm2", "N": "kip", "MPa": "ksi", "N/mm": "kip/ft"}


def in_other_units(member):
    """The mapping of the same member in mostly US units, equal to rounding."""

    def changed(value):
        if isinstance(value, dict):
            return {key: inner if key in ("name", "limit_state") else changed(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [changed(inner) for inner in value]
        number, _, unit = str(value).partition(" ")
        if unit not in _OTHER_UNITS:
            return value
        return f"{convert(float(number), unit, _OTHER_UNITS[unit])!r} {_OTHER_UNITS[unit]}"

    return changed(member.to_mapping())


def mirrored(member):
    """The mapping of a beam, wall or region seen from its other side."""
    mapping = copy.deepcopy(member.to_mapping())
    other_side = {"left": "right", "right": "left"}

    def flip(text):
        return mm(member.box.left + member.box.right - float(text.split()[0]))

    def flip_points(corners):
        return [[flip(x), y] for x, y in reversed(corners)]

    for table in ("bars", "tendons", "web", "openings", "supports", "loads"):
        for entry in mapping.get(table, ()):
            runs_along_x = member.kind != "wall" if table == "web" else "x" not in entry
            if runs_along_x:
                ends = {"to": entry.pop("from", None), "from": entry.pop("to", None)}
                entry.update({key: flip(at) for key, at in ends.items() if at})
            if runs_along_x and "anchorage" in entry:
                entry["anchorage"].reverse()
            if "across" in entry and not runs_along_x:
                entry["across"] = [flip(at) for at in reversed(entry["across"])]
            if "x" in entry:
                entry["x"] = flip(entry["x"])
            entry.update({key: flip_points(entry[key]) for key in ("points", "parabola", "edge") if key in entry})
            if table == "loads" and entry.get("direction") == "horizontal":
                entry["towards"] = other_side[entry.get("towards", "right")]
            elif entry.get("direction") in other_side:
                entry["direction"] = other_side[entry["direction"]]
    if member.kind == "region":
        geometry = mapping["geometry"]
        geometry["outline"] = flip_points(geometry["outline"])
        geometry["holes"] = [flip_points(hole) for hole in geometry["holes"]]
        for zone in geometry["zones"]:
            zone["outline"] = flip_points(zone["outline"])
    return mapping
