"""A pin-ended column of 6 m to its peak, in rcverify and in OpenSeesPy, side by side on one core.

The targets: 5 times as fast for each member of a batch, reading and output included, and 50 in a sampled study.
Times are CPU times, the best of several rounds. Needs the extra `benchmark`: python benchmarks/column_speed.py
"""

import argparse
import itertools
import json
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import openseespy.opensees as ops
from typer.testing import CliRunner

from rcverify.cli.main import build_app
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import parse_member
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.runs import Runner
from rcverify.engine.solvers.job import Job

BATCH_TARGET, STUDY_AIM = 5.0, 50.0
LENGTH, SIDE, BAR_LEVER, ROW_AREA, ECCENTRICITY, FCM, FY = 6000.0, 300.0, 110.0, 300 * math.pi, 40.0, 38.0, 550.0
MEMBER = """format = 1
kind = "column"
concrete = {{ fcm = "{fcm} MPa" }}
steel = {{ fym = "550 MPa", fum = "550 MPa", Es = "200 GPa" }}
bars = [{{ count = 3, diameter = "20 mm", y = "40 mm" }}, {{ count = 3, diameter = "20 mm", y = "260 mm" }}]
loads = [{{ action = "design", direction = "axial", force = "700 kN", eccentricity = "40 mm" }}]
analysis = {{ strategy = "en1992", tension = "none", imperfection = "0 mm", self_weight = false }}

[geometry]
length = "6000 mm"
ends = "pinned"
section = {{ shape = "rectangle", width = "300 mm", height = "300 mm" }}
"""
_serial = itertools.count()


def fresh_strength() -> float:
    """Never the same twice, so that no cache helps."""
    return FCM + 1e-6 * next(_serial)


def opensees_peak() -> float:
    """8 force-based corotational elements, 5 points, 40 layers, 50 steps to 50 mm. In kN."""
    peak_strain = 0.7e-3 * FCM**0.31
    k = 1.05 * 22000 * (FCM / 10) ** 0.3 * peak_strain / FCM
    etas = [step / 16 for step in range(26, 0, -1)]
    strains = [-eta * peak_strain for eta in etas] + [0.0, 1.0]
    stresses = [-FCM * (k * eta - eta**2) / (1 + (k - 2) * eta) for eta in etas] + [0.0, 1e-6]
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("ElasticMultiLinear", 1, 0.0, "-strain", *strains, "-stress", *stresses)
    ops.uniaxialMaterial("Steel01", 2, FY, 200e3, 1e-6)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 40, 1, -SIDE / 2, -SIDE / 2, SIDE / 2, SIDE / 2)
    for lever in (-BAR_LEVER, BAR_LEVER):
        ops.fiber(lever, 0.0, ROW_AREA, 2)
        ops.fiber(lever, 0.0, -ROW_AREA, 1)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Lobatto", 1, 1, 5)
    for node in range(9):
        ops.node(node, 0.0, LENGTH * node / 8)
    for element in range(8):
        ops.element("forceBeamColumn", element, element, element + 1, 1, 1)
    ops.fix(0, 1, 1, 0)
    ops.fix(8, 1, 0, 0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(8, 0.0, -1e3, 1e3 * ECCENTRICITY)
    ops.load(0, 0.0, 0.0, -1e3 * ECCENTRICITY)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 30)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", 4, 1, 1.0)
    ops.analysis("Static")
    loads = []
    for _ in range(50):
        if ops.analyze(1) != 0:
            raise RuntimeError("OpenSeesPy did not converge")
        loads.append(ops.getLoadFactor(1))
    if loads[-1] >= max(loads):
        raise RuntimeError("OpenSeesPy did not pass the peak")
    return float(max(loads))


def timed(work: Callable[[], float], count: int) -> tuple[float, float]:
    """Seconds for each of `count` analyses, and the peak load that `work` returns."""
    start = time.process_time()
    peak = work()
    return (time.process_time() - start) / count, peak


def opensees(count: int) -> tuple[float, float]:
    return timed(lambda: max(opensees_peak() for _ in range(max(count // 30, 1))), max(count // 30, 1))


def batch(count: int) -> tuple[float, float]:
    """`rcverify analyse FOLDER --json`: files read, analyses cached, results printed."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as cache:
        for index in range(count):
            Path(folder, f"{index}.toml").write_text(MEMBER.format(fcm=fresh_strength()), encoding="utf-8")

        def work() -> float:
            arguments = ["analyse", folder, "--json", "--jobs", "1"]
            lines = (
                CliRunner()
                .invoke(build_app(("analyse",)), arguments, env={"RCVERIFY_CACHE": cache})
                .stdout.splitlines()
            )
            if len(lines) != count:
                raise RuntimeError("the batch did not give one result for each member")
            return float(json.loads(lines[0])["resistance"]["value"])

        return timed(work, count)


def study(count: int) -> tuple[float, float]:
    """One member with many sets of materials, as a sampled format runs it, but without the cache."""
    member = parse_member(MEMBER.format(fcm=FCM))
    mean, loading = value_set(member, "mean"), Loading(LoadFactors((0.0,)), LoadFactors((1.0,)))
    sets = [replace(mean, concrete=replace(mean.concrete, fc=fresh_strength())) for _ in range(count)]
    jobs = [Job(solver_of(member), member, materials, loading) for materials in sets]
    return timed(lambda: 700 * (Runner(1, cache=False).run(jobs)[0].load_factor or math.nan), count)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300, help="members in a batch, and samples in a study")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    contenders = {"OpenSeesPy": opensees, "rcverify, batch": batch, "rcverify, sampled": study}
    batch(1)  # Compiling and imports are paid once, on both sides.
    rounds = [[contender(options.count) for contender in contenders.values()] for _ in range(options.rounds)]
    best = [min(results) for results in zip(*rounds, strict=True)]
    for name, (seconds, peak) in zip(contenders, best, strict=True):
        print(f"{name:<20}{1e3 * seconds:8.2f} ms{best[0][0] / seconds:8.1f} times   peak {peak:.1f} kN")
    print(f"The target is {BATCH_TARGET:g} times in a batch; the aim is {STUDY_AIM:g} in a sampled study.")
    return 0 if best[0][0] / best[1][0] >= BATCH_TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
