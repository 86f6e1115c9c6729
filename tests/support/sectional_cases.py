"""Simple members, and their sectional checks without an analysis beside them."""

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.code_checks.sections.beam import beam_sections
from rcverify.engine.code_checks.sections.column import column_checks
from rcverify.engine.code_checks.sections.wall import wall_sections
from rcverify.engine.member import parse_member
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.measure import Measure
from rcverify.standards import Trace
from rcverify.standards.replay import replay

CODES = ["en1992-2004", "en1992-2023", "fib-mc2010"]
COMMON = {"format": 1, "name": "B", "concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}}
F_YD = 500 / 1.15
LINKS = {"direction": "vertical", "diameter": "8 mm", "legs": 2, "spacing": "200 mm"}
BOTTOM, TOP = {"area": "1500 mm2", "y": "50 mm"}, {"area": "1500 mm2", "y": "500 mm"}
UNIFORM = {"action": "design", "distributed": "20 kN/m"}


def sectional_checks(review: Review):
    return {"beam": beam_sections, "column": column_checks, "wall": wall_sections}[review.member.kind](review)


def point(x):
    return {"action": "design", "force": "100 kN", "x": f"{x} mm", "plate": "100 mm"}


def beam(code="en1992-2004", supports=(200, 6200), length=6400, section=(), **tables):
    content = {
        "kind": "beam",
        "geometry": {"length": f"{length} mm", "section": {"width": "300 mm", "height": "550 mm", **dict(section)}},
        "bars": [BOTTOM],
        "supports": [
            {"x": f"{x} mm", "type": "roller" if n else "pin", "plate": "100 mm"} for n, x in enumerate(supports)
        ],
        "loads": [point(3200)],
        "analysis": {"self_weight": False},
        "verification": {"code": code},
    }
    content["geometry"]["section"].setdefault("shape", "rectangle")
    return parse_member(COMMON | content | tables)


def findings(member, factors=(1.0,), run=sectional_checks):
    trace = Trace()
    cases = [
        DesignLoads(f"case {n}", member, LoadFactors((factor,) * len(member.loads), factor), Measure(0, "kN"), None)
        for n, factor in enumerate(factors)
    ]
    found = run(Review(trace, member, cases))
    assert replay(trace.steps) == []
    assert [step.rule for step in trace.steps if any(each.source.kind == "unstated" for each in step.inputs)] == []
    return found


def checks(member, factors=(1.0,)):
    return {check.name: check for check in findings(member, factors).checks}


def plastic_moment(area, width=300):
    force = area * F_YD
    return force * (500 - 99 / 238 * force / (17 / 21 * 20 * width)) / 1e6


def column(code="en1992-2004", axial=300, planes="height", **tables):
    content = {
        "kind": "column",
        "geometry": {
            "length": "3 m",
            "ends": "cantilever",
            "section": {"shape": "rectangle", "width": "300 mm", "height": "550 mm"},
        },
        "bars": [BOTTOM, TOP],
        "loads": [
            {"action": "design", "force": f"{axial} kN"},
            {"action": "design", "direction": "lateral", "force": "140 kN"},
        ],
        "analysis": {"self_weight": False, "imperfection": "0 mm", "planes": planes},
        "verification": {"code": code},
    }
    return parse_member(COMMON | content | tables)
