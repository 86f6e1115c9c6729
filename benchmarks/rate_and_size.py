"""Rate and size everyday members, and check each answer afresh. About half of them have [serviceability].

The exit code is 1 if a rated member is not 99 to 100 % used, or if one step below a sized one passes.
"""

import argparse
import importlib
import random
import sys
from pathlib import Path
from statistics import fmean

from rcverify.engine import InputError, Runner, check, parse_member, rate, size
from rcverify.engine.member import Member
from rcverify.engine.member.rated import rated
from rcverify.engine.member.sized import sized

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
designs = importlib.import_module("everyday_designs")
KEYS = "bars.0.count", "bars.0.diameter", "web.0.spacing", "geometry.section.height", "concrete.class", "bars.0.area"


def _rated(member: Member, runner: Runner) -> tuple[int, bool]:
    found = rate(member, runner=runner)
    if found.rating_factor is None:
        print(f"{member.name}: no rating, {len(found.trials)} checks: {found.reasons[0]}", flush=True)
        return len(found.trials), check(rated(member, found.actions, 0.001), runner=runner).verdict != "pass"
    again = check(parse_member(rated(member, found.actions, found.rating_factor).to_toml()), runner=runner)
    figures = f"{found.rating_factor}, {again.utilisation:.4f} used by {again.governing_check}"
    print(f"{member.name}: rating {figures}, {len(found.trials)} checks", flush=True)
    return len(found.trials), again.verdict == "pass" and (again.utilisation or 0.0) >= 0.99


def _sized(member: Member, keys: list[str], runner: Runner) -> tuple[int, bool]:
    try:
        found = size(member, keys[0], runner=runner)
    except InputError:
        return _sized(member, keys[1:], runner)
    print(
        f"{member.name}: {found.values or keys[0]}, {found.check.governing_check}, {len(found.trials)} checks",
        flush=True,
    )
    if not (found.values and found.member_file):
        return len(found.trials), True
    ladder = found.candidates[keys[0]]
    below = ladder[: ladder.index(found.values[keys[0]])][-1:]
    verdicts = [check(sized(member, {keys[0]: value}), runner=runner).verdict for value in below]
    passes = check(parse_member(found.member_file), runner=runner).verdict == "pass"
    return len(found.trials), passes and "pass" not in verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=18)
    parser.add_argument("--jobs", type=int, default=None)
    asked, families = parser.parse_args(), list(designs.SHARES)
    found: dict[str, list[tuple[int, bool]]] = {"Ratings": [], "Sizings": []}
    with Runner(asked.jobs) as runner:
        for seed in range(asked.count):
            draw, tables = random.Random(seed), designs.everyday(families[seed % len(families)], seed)
            member = parse_member(tables | ({"serviceability": {}} if draw.random() < 0.5 else {}))
            actions = list(dict.fromkeys(load["action"] for load in tables["loads"]))
            member = rated(member, actions, round(draw.uniform(0.65, 1.2), 2))
            found["Ratings"].append(_rated(member, runner))
            found["Sizings"].append(_sized(member, draw.sample(KEYS, len(KEYS)), runner))
    for title, rows in found.items():
        costs = [cost for cost, _ in rows]
        held = sum(holds for _, holds in rows)
        print(f"{title}: {held} of {len(rows)} hold; {fmean(costs):.1f} checks, at most {max(costs)}")
    return int(not all(holds for rows in found.values() for _, holds in rows))


if __name__ == "__main__":
    sys.exit(main())
