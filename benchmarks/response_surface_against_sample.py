"""RSM-FORM against a lognormal fit to 300 runs, on the beams of Afzal et al. 2016 with spans of 5 m and 1.5 m.

The load is the one at which the fit gives beta = 3. There is no model uncertainty, which would hide a difference.
Exits with 1 if the two indices differ by more than 0.3, or if either is missing.
"""

import argparse
import math
import time
from pathlib import Path

from rcverify.engine import Runner, assess_reliability, parse_member, read_member
from rcverify.engine.member import Member
from rcverify.engine.probability.distributions import Marginal
from rcverify.engine.probability.limit_state import probability_of

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "beam-5m.toml"
BETA, TOLERANCE = 3.0, 0.3
FIXED = ("steel.eps_u", "steel.Es", "geometry.width", "geometry.height", "geometry.cover_deviation")
STRENGTHS_ONLY = {
    "concrete.fc": {"mean": "29.4744 MPa", "cov": 0.13866},
    "steel.fy": {"distribution": "normal", "std": "23.4 MPa"},
    **{name: {"distribution": "fixed"} for name in FIXED},
}


def beam(span: float, load: float, strengths_only: bool) -> Member:
    member = read_member(EXAMPLE).to_mapping()
    member["geometry"]["length"] = f"{span + 400} mm"
    member["supports"][1]["x"] = f"{span + 200} mm"
    member["loads"][0] |= {"x": f"{span / 2 + 200} mm", "force": f"{load:.2f} kN"}
    member["verification"]["gamma_Rd"] = 1.0
    return parse_member(member | ({"variables": STRENGTHS_ONLY} if strengths_only else {}))


def compare(span: float, runs: int, strengths_only: bool, runner: Runner) -> bool:
    start = time.perf_counter()
    sample = assess_reliability(beam(span, 30, strengths_only), method="lhs-fit", samples=runs, runner=runner)
    print(f"Span {span / 1000:g} m: {runs} runs, {len(sample.details['failed_runs'])} failed")
    if "fit" not in sample.details:
        print(f"  no fit: {sample.reason}")
        return False
    mean, cov, test = (sample.details["fit"][key] for key in ("mean", "cov", "test"))
    load = Marginal("lognormal", mean.value, mean.value * cov).fractile(probability_of(BETA))
    modes = ", ".join(f"{mode} {share:.0%}" for mode, share in sample.details["failure_modes"].items())
    print(f"  fit: mean {mean}, CoV {cov:.4f}, {test.name} p = {test.p_value:.2g}; {modes}")
    print(f"  lognormal fit: beta {BETA:.2f} at {load:.2f} kN")
    surface = assess_reliability(beam(span, load, strengths_only), method="rsm-form", runner=runner)
    found = surface.reason if surface.beta is None else f"beta {surface.beta:.2f}, noise {surface.details['noise']:.1%}"
    print(f"  RSM-FORM: {found}; {surface.details['runs']} runs, {len(surface.details['failed_runs'])} failed")
    print(f"  {time.perf_counter() - start:.0f} s", flush=True)
    return surface.beta is not None and math.isclose(surface.beta, BETA, abs_tol=TOLERANCE)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--span", type=float, action="append", help="in mm; by default 5000 and 1500")
    parser.add_argument("--strengths-only", action="store_true", help="sample only the strengths, as Afzal et al. do")
    options = parser.parse_args()
    with Runner(options.jobs) as runner:
        agree = [compare(span, options.runs, options.strengths_only, runner) for span in options.span or (5000, 1500)]
    return 0 if all(agree) else 1


if __name__ == "__main__":
    raise SystemExit(main())
