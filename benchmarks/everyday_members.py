"""Check everyday members that a calculation by hand finds 95 % used.

The exit code is 1 if under 97 % of them pass, or if a determinate one that bending governs passes at 130 %.
"""

import argparse
import importlib
import math
import sys
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from rcverify.engine import CheckResult, Runner, check, parse_member

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
designs = importlib.import_module("everyday_designs")
OVERLOAD, LEAST_SHARE, RERUNS = 1.3, 0.97, 10


@dataclass(frozen=True)
class Trial:
    family: str
    seed: int
    name: str
    result: CheckResult | None
    """None if the check raised an error."""
    line: str

    @property
    def passes(self) -> bool:
        return self.result is not None and self.result.verdict == "pass"

    @property
    def utilisation(self) -> float:
        return math.inf if self.result is None or self.result.utilisation is None else self.result.utilisation


def described(result: CheckResult) -> str:
    def figure(utilisation: float | None) -> str:
        return "none" if utilisation is None else f"{utilisation:.3f}"

    routes = (
        f"{name} {route.verdict} {figure(route.utilisation)} ({route.governing_check or route.reason})"
        if route.applies
        else f"{name} does not apply" + ("" if result.verdict == "pass" else f" ({route.reason})")
        for name, route in result.routes.items()
    )
    return f"{result.verdict} {figure(result.utilisation)} by {result.route} | {' | '.join(routes)}"


def tried(family: str, seed: int, bending: float | None, runner: Runner, folder: Path | None) -> Trial:
    tables = designs.everyday(family, seed, bending)
    member, name, started = parse_member(tables), tables["name"], time.perf_counter()
    try:
        result = check(member, runner=runner)
        outcome = described(result)
    except Exception as error:  # It counts against the product, and must not end a run of hours.
        result, outcome = None, f"error {error!r}"
    trial = Trial(family, seed, name, result, f"{name} ({tables['verification']['code']}): {outcome}")
    print(f"{trial.line} [{time.perf_counter() - started:.1f} s]", flush=True)
    if folder and trial.passes == bool(bending):
        (folder / f"{name}.toml").write_text(member.to_toml(), encoding="utf-8")
    return trial


def chosen(families: Sequence[str], count: int, first_seed: int) -> list[tuple[str, int]]:
    """The families in their shares, mixed so that a run that is cut short has some of each."""
    places = sorted((index / designs.SHARES[family], family, index) for family in families for index in range(count))
    return [(family, first_seed + index) for _, family, index in places[:count]]


def enough_pass(trials: Sequence[Trial]) -> bool:
    print(f"\nAt {designs.TARGET:.0%}:")
    for family in dict.fromkeys(trial.family for trial in trials):
        own = [trial for trial in trials if trial.family == family]
        routes = Counter(trial.result.route for trial in own if trial.result and trial.passes)
        middle = median(trial.utilisation for trial in own)
        print(f"{family}: {routes.total()} of {len(own)} pass, by {dict(routes)}; median utilisation {middle:.2f}")
    for trial in trials:
        if not trial.passes:
            print(f"DOES NOT PASS: {trial.line}")
    passes = sum(trial.passes for trial in trials)
    print(f"{passes} of {len(trials)} pass: {passes / len(trials):.1%}, where {LEAST_SHARE:.0%} must.", flush=True)
    return passes >= LEAST_SHARE * len(trials)


def none_passes_overloaded(bent: Sequence[Trial], reruns: Sequence[Trial]) -> bool:
    """A rerun counts in place of the utilisation that is derived in proportion to the load."""
    rerun = {(trial.family, trial.seed): trial for trial in reruns}
    faults = 0
    for trial in bent:
        derived, real = trial.utilisation * OVERLOAD / designs.TARGET, rerun.get((trial.family, trial.seed))
        fault = (real.passes or real.result is None) if real else derived <= 1
        faults += fault
        if real or fault:
            found = f", rerun {real.utilisation:.3f}" if real else ""
            print(f"{'PASSES OR RAISES: ' if fault else ''}{trial.name}: derived {derived:.3f}{found}")
    print(f"{faults} of {len(bent)} determinate members in bending pass at {OVERLOAD:.0%}; {len(reruns)} were rerun.")
    return not faults


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=f"By default all: {', '.join(designs.SHARES)}.")
    parser.add_argument("--count", type=int, default=300, help="Of all members together.")
    parser.add_argument("--seed", type=int, default=0, help="Of the first member of each family.")
    parser.add_argument("--reruns", type=int, default=RERUNS, help="How many of the closest are checked at 130 %%.")
    parser.add_argument("--jobs", type=int, default=None)
    parser.add_argument("--write", type=Path, metavar="DIR", help="Saves each member with the wrong verdict there.")
    options = parser.parse_args(arguments)
    if unknown := set(options.families) - set(designs.SHARES):
        parser.error(f"unknown family {', '.join(sorted(unknown))}: choose from {', '.join(designs.SHARES)}")
    if options.count < 1 or options.reruns < 0:
        parser.error("--count must be at least 1, and --reruns at least 0")
    if options.write:
        options.write.mkdir(parents=True, exist_ok=True)
    members = chosen(list(dict.fromkeys(options.families or designs.SHARES)), options.count, options.seed)
    with Runner(options.jobs) as runner, ThreadPoolExecutor(runner.workers) as pool:
        trials = list(pool.map(lambda member: tried(*member, None, runner, options.write), members))
        enough = enough_pass(trials)
        print(f"\nAt {OVERLOAD:.0%}:")
        bent = [trial for trial in trials if trial.family in designs.DETERMINATE_IN_BENDING]
        bent.sort(key=lambda trial: trial.utilisation)
        closest = bent[: options.reruns]
        reruns = list(pool.map(lambda one: tried(one.family, one.seed, OVERLOAD, runner, options.write), closest))
    return 0 if none_passes_overloaded(bent, reruns) and enough else 1


if __name__ == "__main__":
    sys.exit(main())
