"""Cracked concrete adds no tension to what the steel can carry.

The bound is Nielsen's yield condition with the steel at f_u: (rho_x f_u - sigma_x) (rho_y f_u - sigma_y) >= tau^2.
RCVERIFY_ROBUSTNESS=20 tries twenty times as many panels.
"""

import math
import os

import numpy as np
import pytest
from plane_cases import analysed

from rcverify.engine.materials.strategies import STRATEGIES
from rcverify.engine.member import parse_member
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.notices import CRACKING_PEAK
from rcverify.engine.solvers.membrane.posing.panel import PANEL_SIZE
from rcverify.engine.solvers.membrane.stations import FORCE_TOLERANCE

FOR_DESIGN = [name for name, strategy in STRATEGIES.items() if strategy.is_for_design]


def tables(kind, ratios, fc=48, fy=500, fu=505, strategy="default"):
    web = [{"direction": way, "ratio": ratio} for way, ratio in zip(("horizontal", "vertical"), ratios, strict=True)]
    return {
        "format": 1,
        "kind": kind,
        "concrete": {"fcm": f"{fc} MPa"},
        "steel": {"fym": f"{fy} MPa", "fum": f"{fu} MPa"},
        "web": [each for each in web if each["ratio"]],
        "analysis": {"strategy": strategy, "self_weight": False},
    }


def panel(ratios, held, growing, **materials):
    """The stresses are in x, in y and in shear."""
    loads = [
        {"action": "design", "constant": stresses is held}
        | {key: f"{stress} MPa" for key, stress in zip(("normal_x", "normal_y", "shear"), stresses, strict=True)}
        for stresses in (growing, held)
        if any(stresses)
    ]
    return parse_member(tables("panel", ratios, **materials) | {"geometry": {"thickness": "200 mm"}, "loads": loads})


def excess(strengths, stresses):
    """The tension that the concrete needs on its worst plane. Nielsen's condition is that there is none."""
    x, y, shear = stresses - np.array([*strengths, 0.0])
    return (x + y) / 2 + math.hypot((x - y) / 2, shear)


def softening_at_yield(materials):
    """What a crack still bridges by the exponential curve: up to 0.2 MPa with mild steel, and else next to nothing."""
    concrete, steel = materials.concrete, materials.steels["web.0"]
    width = (steel.fy / steel.Es - concrete.fct / concrete.Ec) * PANEL_SIZE
    return concrete.fct * math.exp(-width * concrete.fct / concrete.GF)


def random_panel(chance, strategy):
    """With at least 0.7 MPa of steel each way, which is above the minimum for links in any of these concretes."""
    ratios = np.exp(chance.uniform(math.log(0.0025), math.log(0.025), 2)).round(4)
    fy, fc = chance.choice([300, 500, 600]), chance.choice([25, 38, 48, 70])
    fu = fy * chance.choice([1.01, 1.08, 1.2])
    held = np.array([*chance.uniform(-0.4, 0.9, 2) * chance.integers(2, size=2) * ratios * fy, 0.0]).round(2)
    growing = np.array([*chance.uniform(-1, 2, 2) * chance.integers(2, size=2), chance.choice([1, 1, 1, 0.2])]).round(2)
    return panel(ratios.tolist(), held, growing, fc=fc, fy=fy, fu=fu, strategy=strategy), ratios * fu, held, growing


@pytest.mark.parametrize("strategy", FOR_DESIGN)
def test_no_random_panel_passes_the_yield_condition_except_as_it_cracks(strategy):
    count = (80 if strategy == "default" else 12) * int(os.environ.get("RCVERIFY_ROBUSTNESS", "1"))
    chance, on_the_bound = np.random.default_rng(list(strategy.encode())), 0
    for _ in range(count):
        member, strengths, held, growing = random_panel(chance, strategy)
        analysis = analysed(member)[1]
        if analysis.load_factor is None:
            continue
        stresses = held + analysis.load_factor * growing
        needed, size = excess(strengths, stresses), np.abs(stresses).max()
        materials = Materials(member).value_set("mean")
        if analysis.says(CRACKING_PEAK):
            assert needed < materials.concrete.fct
        else:
            assert needed < softening_at_yield(materials) + FORCE_TOLERANCE * size, (strengths, held, growing)
            on_the_bound += needed > -0.05 * size
    assert on_the_bound >= count / 6


@pytest.mark.parametrize("strategy", FOR_DESIGN)
@pytest.mark.parametrize("held", [(3, 0), (0, 3), (2, 1)])
def test_held_tension_leaves_the_shear_that_plasticity_gives(held, strategy):
    analysis = analysed(panel((0.01, 0.01), (*held, 0), (0, 0, 1), strategy=strategy))[1]
    assert analysis.load_factor == pytest.approx(math.sqrt((5.05 - held[0]) * (5.05 - held[1])), rel=0.02)


def test_the_same_stresses_on_a_region_give_the_same_shear():
    def on_edge(x, y, direction, stress=1, **keys):
        place = {"x": f"{x} mm", "y": f"{y} mm", "plate": "1000 mm", "direction": direction}
        return {"action": "design", "force": f"{200 * stress} kN", **place, **keys}

    shear = [on_edge(1000, 500, "up"), on_edge(0, 500, "down"), on_edge(500, 1000, "right"), on_edge(500, 0, "left")]
    tension = [on_edge(1000, 500, "right", 3, constant=True), on_edge(0, 500, "left", 3, constant=True)]
    outline = [[f"{x} mm", f"{y} mm"] for x, y in ((0, 0), (1000, 0), (1000, 1000), (0, 1000))]
    region = tables("region", (0.01, 0.01)) | {
        "geometry": {"thickness": "200 mm", "outline": outline},
        "supports": [
            {"type": kind, "x": f"{x} mm", "y": "0 mm", "plate": "250 mm"}
            for kind, x in (("pin", 125), ("roller", 875))
        ],
        "loads": shear + tension,
    }
    assert analysed(parse_member(region))[1].load_factor == pytest.approx(math.sqrt(2.05 * 5.05), rel=0.02)
