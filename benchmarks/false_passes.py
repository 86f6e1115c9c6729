"""Search flawed members, loaded above an independent bound, for one that passes. The exit code is 1 if any does."""

import argparse
import runpy
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rcverify.engine import CheckResult, Runner, check, parse_member

flawed = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "support" / "flawed_members.py"))["flawed"]
SHARES = {"beam": 100, "wall": 40, "column": 80, "panel": 60, "region": 40, "lap": 10, "anchorage": 10, "external": 10}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(SHARES), help="By default all.")
    parser.add_argument("--scale", type=float, default=1.0, help=f"Multiplies the {sum(SHARES.values())} members.")
    parser.add_argument("--jobs", type=int, default=None)
    options = parser.parse_args()
    passes = 0
    with Runner(options.jobs) as runner, ThreadPoolExecutor(runner.workers) as pool:
        for kind in options.kinds:

            def checked(seed: int, kind: str = kind) -> CheckResult:
                return check(parse_member(flawed(kind, seed)), runner=runner, route="best")

            verdicts, only_by_the_others = Counter[str](), 0
            for result in pool.map(checked, range(round(options.scale * SHARES[kind]))):
                verdicts[result.verdict] += 1
                only_by_the_others += result.verdict != "pass" and result.checks[0].verdict == "pass"
                if result.verdict == "pass":
                    print(f"PASSES at {result.utilisation:.2f} by {result.governing_check}: {result.name}", flush=True)
            print(f"{kind}: {dict(verdicts)}; the format alone passes {only_by_the_others} more", flush=True)
            passes += verdicts["pass"]
    return 1 if passes else 0


if __name__ == "__main__":
    sys.exit(main())
