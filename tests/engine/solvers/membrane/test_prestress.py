"""Tendons are stressed against the weight, also where that is scaled with the loads."""

import pytest
from plane_cases import beam, job_of, point, stirrups

from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.solvers.job import solve

SPAN, WIDTH, HEIGHT, AREA, DEPTH = 16000, 200, 600, 600, 500
WEIGHT_MOMENT = 25e-6 * WIDTH * HEIGHT * SPAN**2 / 8
PLASTIC_MOMENT = AREA * 1625 * (DEPTH - AREA * 1625 / (2 * WIDTH * 38))


@pytest.mark.parametrize("kilonewtons", [20, 150, 0], ids=["sound", "fails before the true weight", "weight alone"])
def test_the_peak_is_that_of_the_whole_scaled_combination(kilonewtons):
    """By a rectangular stress block. Without the weight, the prestress would break the plain top of the beam."""
    parabola = [["0 m", "300 mm"], ["8.2 m", "100 mm"], ["16.4 m", "300 mm"]]
    steel = {"fp01m": "1600 MPa", "fpm": "1650 MPa"}
    tendon = {"area": f"{AREA} mm2", "parabola": parabola, "prestress": "1100 MPa", "steel": steel}
    tables = {"tendons": [tendon], "web": stirrups(0.004), "analysis": {"self_weight": True}}
    member = beam(SPAN, [(20, 560)], [point(SPAN / 2, 1)], width=WIDTH, height=HEIGHT, **tables)
    analysis = solve(job_of(member, loading=Loading(LoadFactors((0.0,)), LoadFactors((kilonewtons,), 1.35))))
    moment = 1.35 * WEIGHT_MOMENT + kilonewtons * 1e3 * SPAN / 4
    assert analysis.load_factor == pytest.approx(PLASTIC_MOMENT / moment, rel=0.06)
    assert analysis.load_factor == max(factor for _, factor in analysis.curve)
