"""Members and jobs for the tests of the plane-stress solver."""

from dataclasses import replace
from pathlib import Path

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import parse_member, read_member
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.reading.overrides import override
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.solvers.job import Job, solve

EXAMPLES = Path(__file__).parents[2] / "examples"
SHORT_SPAN = {"geometry.length": "1900 mm", "supports.1.x": "1700 mm", "loads.0.x": "950 mm"}


def example(name, changes=None):
    return override(read_member(EXAMPLES / f"{name}.toml"), changes or {})


def beam(span, bars, loads, *, width=200, height=400, supports=None, **tables):
    """Concrete of 38 MPa and steel of 500 MPa that barely hardens. `bars` are (area, level); overhangs are 200 mm."""
    return parse_member(
        {
            "format": 1,
            "kind": "beam",
            "concrete": {"fcm": "38 MPa"},
            "steel": {"fym": "500 MPa", "fum": "505 MPa", "eps_u": 0.1},
            "geometry": {"length": f"{span + 400} mm", "section": {"width": f"{width} mm", "height": f"{height} mm"}},
            "bars": [{"area": f"{area} mm2", "y": f"{level} mm"} for area, level in bars],
            "supports": [
                {"x": f"{x + 200} mm", "type": "roller" if index else "pin", "plate": "150 mm"}
                for index, x in enumerate(supports or (0, span))
            ],
            "loads": loads,
            "analysis": {"self_weight": False},
        }
        | tables
    )


def point(x, kilonewtons=10, plate=150, **keys):
    """`x` is measured from the left support."""
    return {"action": "design", "force": f"{kilonewtons} kN", "x": f"{x + 200} mm", "plate": f"{plate} mm", **keys}


def stirrups(ratio):
    return [{"direction": "vertical", "ratio": ratio}]


def job_of(member, materials=None, **options):
    held = LoadFactors(tuple(float(load.constant) for load in member.loads), 1.0)
    scaled = LoadFactors(tuple(float(not load.constant) for load in member.loads))
    materials = materials or Materials(member, extrapolate=True).value_set("mean")
    return replace(Job(solver_of(member), member, materials, Loading(held, scaled)), **options)


def analysed(member, materials=None, **options):
    """The resistance in N (MPa for a panel), and the analysis."""
    analysis = solve(job_of(member, materials, **options))
    total = sum(size for size, load in zip(member.load_totals(), member.loads, strict=True) if not load.constant)
    return analysis.load_factor and analysis.load_factor * total, analysis
