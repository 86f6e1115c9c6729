"""Columns and jobs for the tests of the fibre solver."""

import math

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import parse_member
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.fibre.solve import solve
from rcverify.engine.solvers.job import Job

ROW_AREA = 3 * math.pi * 100
MODULUS = 22000 * 3.8**0.3


def axial(kilonewtons=1000, **keys):
    lengths = {key: f"{value} mm" for key, value in keys.items() if key.startswith("eccentricity")}
    return {"action": "design", "direction": "axial", "force": f"{kilonewtons} kN", **keys, **lengths}


def lateral(kilonewtons=10, **keys):
    return {"action": "design", "direction": "lateral", "force": f"{kilonewtons} kN", **keys}


def row(y, count=3, diameter=20, **keys):
    return {"count": count, "diameter": f"{diameter} mm", "y": f"{y} mm", **keys}


def ties(spacing=80, legs=3, **keys):
    return {"diameter": "10 mm", "legs": legs, "spacing": f"{spacing} mm", **keys}


def rectangle(width=300, height=300):
    return {"shape": "rectangle", "width": f"{width} mm", "height": f"{height} mm"}


def column(length=6000, ends="pinned", loads=None, section=None, bars=None, web=(), **analysis):
    """300 x 300 with three 20 mm bars at each face; perfect and weightless unless `analysis` says otherwise."""
    settings = {"imperfection": "0 mm", "self_weight": False, **analysis}
    return parse_member(
        {
            "format": 1,
            "kind": "column",
            "concrete": {"fcm": "38 MPa"},
            "steel": {"fym": "550 MPa"},
            "geometry": {"length": f"{length} mm", "ends": ends, "section": section or rectangle()},
            "bars": bars or [row(40), row(260)],
            "web": list(web),
            "loads": loads or [axial()],
            "analysis": {key: value for key, value in settings.items() if value is not None},
        }
    )


def job(member, fc=38.0, fy=550.0, hardening=1.0, eps_u=0.05, **keys):
    """Constant loads and the self-weight are held, as `analyse` holds them."""
    fct = 0.3 * max(fc - 8, 4) ** (2 / 3) if fc <= 58 else 2.12 * math.log(1 + fc / 10)
    concrete = ConcreteValues(fc, fct, 22000 * (fc / 10) ** 0.3, 0.073 * fc**0.18, 16.0, fc)
    steels = dict.fromkeys(member.steel_specs(), SteelValues(fy, hardening * fy, eps_u, 200000.0))
    held = LoadFactors(tuple(float(load.constant) for load in member.loads), 1.0)
    scaled = LoadFactors(tuple(float(not load.constant) for load in member.loads))
    return Job(solver_of(member), member, MaterialSet(concrete, steels), Loading(held, scaled), **keys)


def run(member, **keys):
    return solve(job(member, **keys))


def resistance(member, **keys):
    """In kN."""
    scaled = sum(total for total, load in zip(member.load_totals(), member.loads, strict=True) if not load.constant)
    return run(member, **keys).load_factor * scaled / 1000
