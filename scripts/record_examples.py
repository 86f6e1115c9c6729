"""Compare the results of the examples with their record, or with --write record them anew.

A change that only moves code must leave every figure as it is. Record anew only when a result is meant to change.
"""

import argparse
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rcverify.engine import Runner, analyse, assess_reliability, check, plan, read_member
from rcverify.engine.member import AnalysedMember

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
RECORD = ROOT / "tests" / "released" / "examples.json"
ROUNDING = 1e-9

Figures = dict[str, float | str | bool | None]
_OF_A_CHECK = ("verdict", "utilisation", "action", "resistance", "counts")
_OF_A_FORMAT = ("verdict", "utilisation", "design_resistance", "gamma_R", "gamma_FM", "gamma_Rd", "V_R")
_OF_A_VERDICT = ("verdict", "utilisation", "governing_check", "design_action", "design_resistance", "failure_mode")


def _picked(prefix: str, values: dict[str, Any], *names: str) -> Figures:
    found = {name: values[name] for name in names or values}
    return {f"{prefix}.{name}": each["value"] if isinstance(each, dict) else each for name, each in found.items()}


def _of_check(result: dict[str, Any]) -> Figures:
    found = _picked("check", result, *_OF_A_VERDICT)
    for name, each in result["formats"].items():
        found |= _picked(f"check.formats.{name}", each, *_OF_A_FORMAT)
    for each in result["checks"]:
        found |= _picked(f"check.checks.{each['name']}", each, *_OF_A_CHECK)
    for run in result["runs"]:
        mode = {"failure_mode": run["failure"] and run["failure"]["mode"]}
        found |= _picked(f"check.runs.{run['id']}", run | mode, "status", "resistance", "failure_mode")
    return found


def figures(name: str, runner: Runner) -> Figures:
    """The results of every command that fits the example's kind."""
    member = read_member(EXAMPLES / f"{name}.toml")
    if member.kind == "formula":
        result = assess_reliability(member).to_json()
        return _picked("reliability", result, "beta", "pf") | _picked("reliability.alpha", result["alpha"])
    found = _of_check(check(member, runner=runner).to_json())
    if member.kind == "external":
        for run in plan(member).to_json()["runs"]:
            found |= _picked(f"plan.{run['name']}", run["concrete"] or {})
    elif isinstance(member, AnalysedMember) and len(member.case_names()) < 2:
        result = analyse(member, runner=runner).to_json()
        found |= _picked("analyse", result, "resistance", "failure_mode", "converged")
    return found


def differences(recorded: Figures, found: Figures) -> Iterator[tuple[float, str]]:
    """Each relative difference and its description. That of a changed word, or a missing figure, is infinite."""
    for key in recorded | found:
        old, new = recorded.get(key, "absent"), found.get(key, "absent")
        if old != new:
            if isinstance(old, float) and isinstance(new, float):
                yield abs(new - old) / max(abs(old), abs(new)), f"{key}: {old} is now {new}"
            else:
                yield math.inf, f"{key}: {old} is now {new}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="EXAMPLE", help="such as deep-beam; by default all")
    parser.add_argument("--write", action="store_true", help="replace the record with today's results")
    parser.add_argument("--jobs", type=int, help="analyses at a time; by default one for each core")
    options = parser.parse_args()
    record = json.loads(RECORD.read_text(encoding="utf-8"))
    runner, largest = Runner(options.jobs, cache=False), 0.0
    for name in options.names or sorted(path.stem for path in EXAMPLES.glob("*.toml")):
        found = figures(name, runner)
        changed = sorted(differences(record.get(name, {}), found), reverse=True)
        record[name], largest = found, max([largest, *(size for size, _ in changed)])
        print(f"{name}: {len(changed)} of {len(found)} figures differ", flush=True)
        for size, description in changed[:5]:
            print(f"    {size:.1e}  {description}")
    print(f"The largest relative difference is {largest:.1e}.")
    if options.write:
        RECORD.write_text(json.dumps(record, indent=1, sort_keys=True) + "\n", encoding="utf-8")
    return int(largest > ROUNDING and not options.write)


if __name__ == "__main__":
    sys.exit(main())
