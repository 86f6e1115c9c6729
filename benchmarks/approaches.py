"""Approaches I, I/b, II and III on a slender column and a deep beam, as Miceli, Gino and Castaldo 2024 compare them.

I, I/b and II take V_R and delta_R from 100 runs, and theta from their Table 6. The reference is their III: a second
group of 100 runs, each with its own sampled theta. rcverify's III, which pairs every run of the first group with
every theta, stands beside it, and so does II from the few runs of gfm.
Exits with 1 if II is more than 5 % from either III.
"""

import argparse
import math
from pathlib import Path

import numpy as np

from rcverify.engine import Runner, check, parse_member, read_member
from rcverify.engine.probability.distributions import Marginal
from rcverify.engine.probability.fit import fit_lognormal
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.joint import join
from rcverify.engine.results.check_result import CheckResult
from rcverify.standards.en1992_2023.annex_f import gamma_Rd
from rcverify.standards.research.formats import gamma_global
from rcverify.standards.research.sampling import gamma_R_sampled

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
BETA, DOMINANT, OTHER, TOLERANCE = 3.8, 0.8, 0.32, 0.05
AXIAL = {"action": "design", "direction": "axial", "force": "1500 kN", "eccentricity": "40 mm"}
SECTION = {"shape": "rectangle", "width": "400 mm", "height": "400 mm"}
COLUMN = {
    "geometry": {"length": "12 m", "ends": "pinned", "section": SECTION},
    "loads": [AXIAL],
    "analysis": {"planes": "height"},
}
MEMBERS = {
    "Slender column": ("column.toml", "miceli-2024-slender", COLUMN),
    "Deep beam": ("deep-beam.toml", "miceli-2024-non-slender", {"analysis": {"self_weight": False}}),
}


def study(name: str, formats: list[str], runs: int, seed: int, runner: Runner) -> CheckResult:
    file, calibration, changes = MEMBERS[name]
    settings = {"calibration": calibration, "samples": runs, "seed": seed}
    member = read_member(EXAMPLES / file).to_mapping() | changes | {"verification": settings}
    return check(parse_member(member), formats=formats, runner=runner)


def sampled_factor(second: CheckResult, R_m: float, theta: Marginal) -> float:
    """Their Formulae (6) and (10). Of a few orders of the strata of theta, that least correlated with R is taken."""
    found = [run.resistance.value for run in second.runs if run.name.startswith("samples") and run.resistance]
    resistances = np.array(found + [min(found)] * len(second.formats["pm"].details["failed_runs"]))
    joint = join({"theta": theta})
    orders = (joint.values(latin_hypercube(joint, len(resistances), seed))["theta"] for seed in range(100))
    fit = fit_lognormal(min(orders, key=lambda order: abs(np.corrcoef(order, resistances)[0, 1])) * resistances)
    return math.exp(DOMINANT * BETA * fit.cov) / (fit.mean / R_m)


def compare(name: str, runs: int, runner: Runner) -> bool:
    first = study(name, ["pm", "gfm"], runs, 0, runner)
    pm, gfm = first.formats["pm"], first.formats["gfm"]
    if not (pm.resistance and pm.model and gfm.resistance):
        print(f"{name}: {pm.reason or gfm.reason}")
        return False
    R_m, mu, V = gfm.resistance.value, pm.model["mean"], pm.model["cov"]
    aleatory = {"beta": BETA, "V_R": pm.V_R, "delta_R": pm.resistance.value / R_m}
    model = {"mu_theta": mu, "V_theta": V}
    factors = {
        "I": gamma_R_sampled.plain(alpha=DOMINANT, **aleatory) * gamma_Rd.plain(alpha=OTHER, beta=BETA, **model),
        "I/b": gamma_R_sampled.plain(alpha=OTHER, **aleatory) * gamma_Rd.plain(alpha=DOMINANT, beta=BETA, **model),
        "II": gamma_global.plain(alpha=DOMINANT, **aleatory, **model),
        "III": sampled_factor(study(name, ["pm"], runs, 1, runner), R_m, Marginal("lognormal", mu, mu * V)),
        "III by rcverify": R_m / pm.approaches["III"].design_resistance.value,
        "II from gfm": gfm.approaches["II"].gamma_R * gfm.approaches["II"].gamma_Rd,
    }
    failed = len(pm.details["failed_runs"])
    print(f"{name}: R_m {gfm.resistance}, V_R {pm.V_R:.3f}, delta_R {aleatory['delta_R']:.3f}, {failed} runs failed")
    for approach, factor in factors.items():
        print(f"  {approach:16} {factor:.3f}   {factor / factors['III']:.3f} of III", flush=True)
    return all(abs(factors["II"] / factors[third] - 1) <= TOLERANCE for third in ("III", "III by rcverify"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    with Runner(options.jobs) as runner:
        agree = [compare(name, options.runs, runner) for name in MEMBERS]
    return 0 if all(agree) else 1


if __name__ == "__main__":
    raise SystemExit(main())
