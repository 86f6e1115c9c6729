"""Members, and solvers with closed-form answers, for the tests of `check`."""

from dataclasses import replace
from pathlib import Path

from rcverify.engine import Runner, parse_member
from rcverify.engine.member import override, read_member
from rcverify.engine.results.analysis import Analysis, Convergence, Failure

EXAMPLES = Path(__file__).parents[2] / "examples"
CASES = Path(__file__).parents[1] / "cases"
RUNS = ("mean", "characteristic", "design", "grf", "mean_concrete_design_steel", "design_concrete_mean_steel")
GINO_BEAMS = {
    "SL": (85.1, 77.1, 65.1, 79.9, 72.3, 77.1),
    "SM": (100.7, 85.5, 73.1, 84.3, 92.7, 71.2),
    "SH": (109.9, 91.9, 69.1, 89.5, 89.5, 80.6),
    "CLX": (94.2, 85.6, 72.0, 90.0, 85.6, 82.8),
    "T": (458.6, 411.8, 349.4, 443.0, 358.8, 286.2),
}
"""Gino 2019, Tables 4.18 and 4.19: kN for each of RUNS."""


def case(name, changes=None):
    """A member of tests/cases. Each says at its top what is right."""
    return override(read_member(CASES / f"{name}.toml"), changes or {})


def named(result, name):
    return next(each for each in result.checks if each.name == name)


def result_of(kilonewtons, mode="bending", **keys):
    return {"resistance": f"{kilonewtons} kN", "failure_mode": mode, **keys}


def external(beam="SL", load="50 kN", *, loads=None, results=None, tables=None, **verification):
    """`results` amends those of the beam; None there drops a run."""
    runs = dict(zip(RUNS, map(result_of, GINO_BEAMS[beam]), strict=True)) | (results or {})
    mapping = {
        "format": 1,
        "name": beam,
        "kind": "external",
        "results": {name: run for name, run in runs.items() if run is not None},
        "loads": loads or [{"action": "design", "force": load}],
        "verification": verification,
    }
    return parse_member(mapping | (tables or {}))


def _member(kind, tables, verification, more):
    materials = {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}}
    settings = {"analysis": {"self_weight": False}, "verification": verification}
    return parse_member({"format": 1, "name": kind, "kind": kind} | materials | settings | tables | (more or {}))


def point(action, kilonewtons, x, **keys):
    return {"action": action, "force": f"{kilonewtons} kN", "x": f"{x} mm", "plate": "200 mm", **keys}


def spread(action, per_metre, **keys):
    return {"action": action, "distributed": f"{per_metre} kN/m", **keys}


def beam(loads, supports=(200, 5200), length=5400, tables=None, **verification):
    bars = {"count": 3, "diameter": "20 mm", "anchorage": "plate"}
    own = {
        "geometry": {
            "length": f"{length} mm",
            "section": {"shape": "rectangle", "width": "300 mm", "height": "500 mm"},
        },
        "bars": [bars | {"y": "50 mm"}, bars | {"y": "450 mm"}],
        "web": [{"direction": "vertical", "diameter": "10 mm", "legs": 2, "spacing": "150 mm"}],
        "supports": [
            {"x": f"{x} mm", "type": "roller" if index else "pin", "plate": "200 mm"}
            for index, x in enumerate(supports)
        ],
        "loads": loads,
    }
    return _member("beam", own, verification, tables)


def axial(action, kilonewtons, **keys):
    return {"action": action, "direction": "axial", "force": f"{kilonewtons} kN", **keys}


def column(loads, length=6000, width=300, ends="pinned", tables=None, **verification):
    own = {
        "geometry": {
            "length": f"{length} mm",
            "ends": ends,
            "section": {"shape": "rectangle", "width": f"{width} mm", "height": "300 mm"},
        },
        "bars": [{"count": 3, "diameter": "20 mm", "y": f"{y} mm"} for y in (40, 260)],
        "loads": loads,
    }
    return _member("column", own, verification, tables)


def wall(loads, tables=None, **verification):
    own = {
        "geometry": {"length": "2000 mm", "height": "3000 mm", "thickness": "200 mm"},
        "web": [{"direction": direction, "ratio": 0.005} for direction in ("vertical", "horizontal")],
        "loads": loads,
    }
    return _member("wall", own, verification, tables)


def answer(load_factor, mode="bending", x=0.0, **keys):
    convergence = Convergence(1, 2, 100.0, False, 3, 4, 0, 0.01, 0.001, "The load fell.")
    failure = Failure(mode, x, 0.0, 400.0, "By a closed form.")
    analysis = Analysis(load_factor, failure, ((0.0, 0.0), (1.0, load_factor)), convergence, "stand-in 1", "default 1")
    return replace(analysis, **keys)


def no_answer(**keys):
    return replace(answer(1.0), **({"load_factor": None, "failure": None, "curve": ()} | keys))


def total(job, factors):
    loads = sum(factor * size for factor, size in zip(factors.loads, job.member.load_totals(), strict=True))
    return loads + factors.self_weight * job.member.self_weight_total()


def f_y(job):
    return next(iter(job.materials.steels.values())).fy


def carrying(newtons_per_mpa):
    """A member that carries a total load in proportion to its yield strength, however it is arranged."""

    def solve(job):
        reserve = newtons_per_mpa * f_y(job) - total(job, job.loading.held)
        if reserve <= 0:
            return no_answer(fails_under_held_loads=True)
        return answer(reserve / total(job, job.loading.scaled))

    return solve


def solving(solve):
    return Runner(1, solve=solve, cache=False)
