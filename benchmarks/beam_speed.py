"""A beam of 5 m to failure, in rcverify and in OpenSeesPy, side by side on one core.

Also the whole `rcverify check` of the transfer beam against that one OpenSeesPy analysis, and the cost of ten times
the elements. Times are the best of several rounds. Needs the extra `benchmark`: python benchmarks/beam_speed.py
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import openseespy.opensees as ops
import psutil

from rcverify.engine import analyse
from rcverify.engine.member import read_member
from rcverify.engine.member.reading.overrides import override
from rcverify.engine.runs import Runner
from rcverify.engine.solvers.membrane.model import build_model

Result = TypeVar("Result")
EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
SPEED_TARGET, CHECK_TARGET, SCALING_TARGET, MEMORY_TARGET = 5.0, 2.0, 30.0, 1000.0
COLUMNS, ROWS, HALF_LENGTH, HEIGHT, WIDTH = 40, 8, 2700.0, 400.0, 200.0
FC, FT, EC, GF = 29.2, 2.3, 29250.0, 0.134


def _concrete() -> None:
    """The same strengths and energies as rcverify's, regularised for the element's size."""
    band, peak = HALF_LENGTH / COLUMNS, 2 * FC / EC
    rising = [peak * share / 8 for share in range(1, 9)]
    compression = [0.0, *(FC * (2 - strain / peak) * strain / peak for strain in rising), 0.01 * FC]
    crushed = peak + 2 * 250 * GF / (band * FC)
    openings = [0.0, 0.5, 1.0, 2.0, 4.0, 8.0]
    tension_strains = [0.0, *(FT / EC + opening * GF / (band * FT) for opening in openings)]
    tension = [0.0, *(FT * math.exp(-opening) for opening in openings)]
    curves = "-Te", *tension_strains, "-Ts", *tension, "-Ce", 0.0, *rising, crushed, "-Cs", *compression
    damage = (
        "-Td",
        *(0.0 if s == 0 else max(0.0, 1 - t / (EC * s)) for s, t in zip(tension_strains, tension, strict=True)),
    )
    ops.nDMaterial("ASDConcrete3D", 1, EC, 0.2, *curves, *damage, "-implex")
    ops.nDMaterial("PlaneStress", 2, 1)


def opensees_peak() -> float:
    """Half the beam, 40 x 8 quads, ASDConcrete3D with IMPL-EX, 100 steps to 40 mm. In kN."""

    def node(column: int, row: int) -> int:
        return 1 + column * (ROWS + 1) + row

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    _concrete()
    ops.uniaxialMaterial("Steel01", 3, 560.0, 200e3, 140 / (0.075 - 0.0028) / 200e3)
    for column in range(COLUMNS + 1):
        for row in range(ROWS + 1):
            ops.node(node(column, row), HALF_LENGTH * column / COLUMNS, HEIGHT * row / ROWS)
    for column in range(COLUMNS):
        for row in range(ROWS):
            corners = node(column, row), node(column + 1, row), node(column + 1, row + 1), node(column, row + 1)
            ops.element("quad", node(column, row), *corners, WIDTH, "PlaneStress", 2)
        ops.element("Truss", 1000 + column, node(column, 1), node(column + 1, 1), 350.0, 3)
    for row in range(ROWS + 1):
        ops.fix(node(COLUMNS, row), 1, 0)
    ops.fix(node(3, 0), 0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.sp(node(COLUMNS, ROWS), 2, -40.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Transformation")
    ops.test("NormDispIncr", 1e-3, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.01)
    ops.analysis("Static")
    loads = []
    for _ in range(100):
        if ops.analyze(1) != 0:
            raise RuntimeError("OpenSeesPy did not converge")
        ops.reactions()
        loads.append(2 * ops.nodeReaction(node(3, 0), 2) / 1e3)
    return float(max(loads))


def rcverify_run(element_size: float | None = None) -> tuple[float, int, int]:
    """From the file to the result, with no mesh or result kept. The peak in kN, the elements and the iterations."""
    build_model.cache_clear()
    member = read_member(EXAMPLES / "beam-5m.toml")
    if element_size:
        member = override(member, {"analysis.element_size": f"{element_size} mm"})
    found = analyse(member, runner=Runner(1, cache=False)).to_json()
    return (
        found["resistance"]["value"],
        found["run"]["analysis"]["convergence"]["elements"],
        found["run"]["analysis"]["convergence"]["iterations"],
    )


def whole_check() -> None:
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-c", "from rcverify.cli.main import main; main()", "check", "--jobs", "1"]
        environment = os.environ | {"RCVERIFY_CACHE": cache}
        subprocess.run(
            [*command, str(EXAMPLES / "transfer-beam.toml")], env=environment, check=True, capture_output=True
        )


def best_of(rounds: int, work: Callable[[], Result]) -> tuple[float, Result]:
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    rcverify_run()  # Compiling and imports are paid once, on both sides.
    reference, peak = best_of(rounds, opensees_peak)
    print(f"{'OpenSeesPy':<28}{reference:7.3f} s{'':14}peak {peak:.1f} kN, {COLUMNS * ROWS} elements")
    ratios, per_iteration = [], []
    for name, size, repeats in (
        ("default", None, rounds),
        ("as many elements", 55.0, rounds),
        ("ten times the elements", 50 / math.sqrt(10), 1),
    ):
        seconds, (peak, elements, iterations) = best_of(repeats, partial(rcverify_run, size))
        ratios.append(reference / seconds)
        per_iteration.append(seconds / iterations)
        line = f"{name:<28}{seconds:7.3f} s{ratios[-1]:6.1f} times  peak {peak:.1f} kN, {elements} elements"
        print(f"{line}, {iterations} iterations")
    scaling, memory = per_iteration[2] / per_iteration[0], psutil.Process().memory_info().rss / 1e6
    print(f"Ten times the elements: {scaling:.1f} times the time per iteration, {memory:.0f} MB with OpenSeesPy loaded")
    check = best_of(rounds, whole_check)[0]
    print(f"Whole check of the transfer beam: {check:.2f} s, {check / reference:.2f} times the OpenSeesPy analysis")
    targets = {
        f"{SPEED_TARGET:g} times as fast": min(ratios[:2]) >= SPEED_TARGET,
        f"a check within {CHECK_TARGET:g} times": check <= CHECK_TARGET * reference,
        f"an iteration within {SCALING_TARGET:g} times": scaling <= SCALING_TARGET,
        f"under {MEMORY_TARGET:g} MB": memory < MEMORY_TARGET,
    }
    print("; ".join(f"{target}: {'met' if is_met else 'MISSED'}" for target, is_met in targets.items()))
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
