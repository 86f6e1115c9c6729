"""Seeded columns that bend about both axes: short ones against structuralcodes, and slender ones against OpenSeesPy.

The exit code is 1 beyond 3 % and 5 %. Needs the extras `test` and `benchmark`.
"""

import argparse
import importlib
import math
import sys
from pathlib import Path
from statistics import fmean
from typing import Any

import openseespy.opensees as ops

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
cases = importlib.import_module("space_cases")
ELEMENTS, ULTIMATE = 8, 3.5e-3


def _build(case: Any, is_pinned: bool) -> None:
    """Force-based corotational elements. The section's y lies along X, and its z along Y."""
    (peak, k), (e_y, e_z) = case.curve, case.eccentricities
    etas = [1.2 * ULTIMATE / peak * step / 60 for step in range(60, 0, -1)]
    stresses = [-case.fc * max((k * eta - eta**2) / (1 + (k - 2) * eta), 0.01) for eta in etas]
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    strains = [-eta * peak for eta in etas]
    ops.uniaxialMaterial("ElasticMultiLinear", 1, 0.0, "-strain", *strains, 0.0, 1.0, "-stress", *stresses, 0.0, 1e-6)
    ops.uniaxialMaterial("Steel01", 2, cases.F_Y, cases.E_S, 1e-5)
    ops.section("Fiber", 1, "-GJ", 1e17)
    ops.patch("rect", 1, 20, 20, -case.height / 2, -case.width / 2, case.height / 2, case.width / 2)
    for y, z, diameter in case.bars:
        ops.fiber(y, z, math.pi * diameter**2 / 4, 2)
        ops.fiber(y, z, -math.pi * diameter**2 / 4, 1)
    ops.geomTransf("Corotational", 1, 0.0, 1.0, 0.0)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    for node in range(ELEMENTS + 1):
        ops.node(node, 0.0, 0.0, case.length * node / ELEMENTS)
    for element in range(ELEMENTS):
        ops.element("forceBeamColumn", element, element, element + 1, 1, 1)
    ops.fix(0, 1, 1, 1, int(not is_pinned), int(not is_pinned), 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(ELEMENTS, 0.0, 0.0, -1e3, -1e3 * e_z, 1e3 * e_y, 0.0)
    if is_pinned:
        ops.fix(ELEMENTS, 1, 1, 0, 0, 0, 0)
        ops.load(0, 0.0, 0.0, 0.0, 1e3 * e_z, -1e3 * e_y, 0.0)


def by_opensees(case: Any, ends: str) -> float:
    """The highest load until a corner reaches the ultimate strain, in N."""
    is_pinned, (e_y, e_z) = ends == "pinned", case.eccentricities
    _build(case, is_pinned)
    axis, sense, depth = max((1, e_y, case.height), (2, e_z, case.width), key=lambda it: abs(it[1]) / it[2] ** 2)
    step = math.copysign(case.length**2 / depth * 5e-6, sense) * (-1 if is_pinned else 4)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", ELEMENTS // 2 if is_pinned else ELEMENTS, axis, step)
    ops.analysis("Static")
    best, strain = 0.0, 0.0
    while strain < ULTIMATE and ops.getLoadFactor(1) >= 0.995 * best:
        best = max(best, ops.getLoadFactor(1))
        # A step that ends on a corner of the material's curve may not converge, where another does.
        for part in (1, 0.3, 3, 0.1, 0.01):
            ops.integrator("DisplacementControl", ELEMENTS // 2 if is_pinned else ELEMENTS, axis, part * step)
            if ops.analyze(1) == 0:
                break
        else:
            raise RuntimeError(f"OpenSeesPy did not converge at {best:.0f} kN, strain {strain:.5f}, for {case}")
        stretch, first, second, *_ = ops.sectionDeformation(ELEMENTS // 2 if is_pinned else 0, 1)
        strain = (abs(first) * case.height + abs(second) * case.width) / 2 - stretch
    return 1e3 * best


def _is_within(title: str, ratios: list[float], tolerance: float) -> bool:
    print(f"{title}: {len(ratios)} columns, mean {fmean(ratios):.3f}, from {min(ratios):.3f} to {max(ratios):.3f}")
    return all(abs(ratio - 1) <= tolerance for ratio in ratios)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=40, help="Of each kind.")
    seeds = range(parser.parse_args().count)
    short = [case.by_rcverify() / cases.by_structuralcodes(case) for case in map(cases.seeded, seeds)]
    is_met = _is_within("Short, over structuralcodes", short, 0.03)
    for ends, slenderness in (("pinned", (15, 35)), ("cantilever", (8, 17))):
        slender = [cases.seeded(seed, slenderness) for seed in seeds]
        ratios = [case.by_rcverify(ends) / by_opensees(case, ends) for case in slender]
        is_met &= _is_within(f"Slender, {ends}, over OpenSeesPy", ratios, 0.05)
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
