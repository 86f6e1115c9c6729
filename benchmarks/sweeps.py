"""Look for cliffs: step each input by 1 %, and walk some over a wide range to their steepest steps of 1 %.

The exit code is 1 if such a step moves the verdict's utilisation by 5 % without a threshold of the code that the result
names, or if more steel or stronger concrete raises it by over 3 %.
"""

import argparse
import importlib
import math
import random
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path
from statistics import median
from typing import Any

from rcverify.engine import CheckResult, InputError, Runner, check, parse_member
from rcverify.engine.member.reading.overrides import override
from rcverify.engine.results.routes import BEST, NON_LINEAR

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
members = importlib.import_module("swept_members")
STEP, CLIFF, RISE = 1.01, 0.05, 0.03
_MEASURE = re.compile(r"(-?[\d.]+(?:e-?\d+)?) (\S+)")
_STRENGTHENING = re.compile(r"concrete\.fc[km]|(bars|web)\.\d+\.(area|diameter|ratio)")
_CITES_A_CODE = re.compile(r"EN 199\d|Model Code")


@dataclass(frozen=True)
class Step:
    title: str
    before: CheckResult
    after: CheckResult
    strengthens: bool
    is_small: bool = True
    """False for two points of a walk that lie further apart than 1 %."""

    def move(self, route: str = BEST) -> float:
        old, new = (each.routes.get(route, each).utilisation for each in (self.before, self.after))
        return new / old - 1 if old and new else 0.0 if old == new else math.inf

    def threshold(self, route: str = BEST) -> str:
        """The threshold of a code by which the worse result says that it has lost the route of the better one."""
        better, worse = (self.before, self.after) if self.move(route) > 0 else (self.after, self.before)
        name = str(better.route) if route == BEST else route
        lost = worse.routes[name]
        if not lost.applies:
            return f"{name}: {lost.reason}" if _CITES_A_CODE.search(lost.reason) else ""
        checks = {each.name: each for each in worse.checks}
        for each in (checks[key] for key in lost.checks if key.startswith("detailing.") and key in checks):
            if each.verdict == "fail" and not any(
                old.name == each.name and old.verdict == "fail" for old in better.checks
            ):
                return f"{name}: {each.title} ({each.clause})"
        said = {each.text for each in worse.notices} - {each.text for each in better.notices}
        return next((text for text in sorted(said) if "count as no links" in text and _CITES_A_CODE.search(text)), "")

    def described(self, route: str = BEST) -> str:
        ends = (each.routes[str(each.route) if route == BEST else route] for each in (self.before, self.after))
        by = " to ".join(dict.fromkeys(str(each.governing_check) for each in ends))
        named = self.threshold(route) if self.is_small and abs(self.move(route)) > RISE else ""
        return f"{self.move(route):+7.1%}  {self.title}, by {by}. {named}".rstrip()


def stepped_inputs(value: Any, key: str = "") -> Iterator[tuple[str, str | float]]:
    """Each number that is no count, 1 % larger. One corner of a shape is not moved alone."""
    if isinstance(value, Mapping | list):
        for name, part in value.items() if isinstance(value, Mapping) else enumerate(value):
            if name not in ("outline", "points", "edge"):
                yield from stepped_inputs(part, f"{key}.{name}".lstrip("."))
    elif isinstance(value, float) and value:
        yield key, value * STEP
    elif isinstance(value, str) and (found := _MEASURE.fullmatch(value)) and float(found[1]):
        yield key, f"{float(found[1]) * STEP} {found[2]}"


def steps_of(name: str, tables: Mapping[str, Any], most: int | None, runner: Runner) -> Iterator[Step]:
    member, inputs = parse_member(tables), list(stepped_inputs(tables))
    random.Random(name).shuffle(inputs)
    before = check(member, runner=runner, route=BEST)
    for key, value in inputs[:most]:
        try:
            after = check(override(member, {key: value}), runner=runner, route=BEST)
        except InputError:  # Such as a support that has left the beam.
            continue
        yield Step(f"{name}: {key}", before, after, bool(_STRENGTHENING.fullmatch(key)))


def walk(title: str, points: int, runner: Runner) -> Iterator[Step]:
    """Halves the interval that strays most from the walk's trend, and the next if it strays by as much as a cliff."""
    tables, low, high, strengthens = members.WALKS[title]
    shift = 0.0 if low else high / 4  # From zero, the steps are 1 % of the value plus this.
    last = round(math.log((high + shift) / (low + shift), STEP))

    def value(place: int) -> float:
        return float((low + shift) * STEP**place - shift)

    @cache
    def result(place: int) -> CheckResult:
        return check(parse_member(tables(value(place))), runner=runner, route=BEST)

    def step(start: int, end: int) -> Step:
        name = f"{title}: {value(start):.4g} to {value(end):.4g}"
        return Step(name, result(start), result(end), strengthens, end == start + 1)

    def steepest(route: str) -> Iterator[int]:
        def slope(ends: tuple[int, int]) -> float:
            return math.log1p(step(*ends).move(route)) / (ends[1] - ends[0])

        def stray(ends: tuple[int, int]) -> float:
            return abs(slope(ends) - trend) * (ends[1] - ends[0])

        trend = median(map(slope, pairwise(grid)))
        first, *others = sorted(pairwise(grid), key=stray, reverse=True)
        for start, end in (first, *(ends for ends in others[:1] if stray(ends) >= CLIFF)):
            while end > start + 1:
                yield (middle := (start + end) // 2)
                start, end = max((start, middle), (middle, end), key=stray)

    grid = sorted({round(last * index / (points - 1)) for index in range(points)})
    places = sorted({*grid, *steepest(BEST), *steepest(NON_LINEAR), *[1] * (not low)})
    pairs = [step(*ends) for ends in combinations(places, 2)]
    yield from (each for each in pairs if each.is_small)
    # A slow rise shows only between distant points.
    if strengthens and not any(each.is_small and each.move() > RISE for each in pairs):
        yield max((each for each in pairs if not each.is_small), key=Step.move)


def all_steps(options: argparse.Namespace, runner: Runner) -> Iterator[Step]:
    for title in members.WALKS:
        if options.points and options.only in title:
            yield from walk(title, options.points, runner)
    for seed in range(options.seed, options.seed + options.count):
        for name, tables in members.seeded(seed).items():
            if options.only in name:
                yield from steps_of(name, tables, options.inputs, runner)


def misses(steps: Sequence[Step], route: str) -> int:
    small = sorted((each for each in steps if each.is_small), key=lambda each: -abs(each.move(route)))
    cliffs = [each for each in small if abs(each.move(route)) >= CLIFF]
    unnamed = [each for each in cliffs if not each.threshold(route)]
    rises = [each for each in steps if each.strengthens and each.move(route) > RISE]
    print(f"\nRoute {route}: {len(cliffs)} of {len(small)} steps move it by {CLIFF:.0%}, {len(unnamed)} unnamed.")
    print(*(each.described(route) for each in small[: len(cliffs) + 3]), sep="\n")
    print(f"{len(rises)} rises above {RISE:.0%} with more steel or stronger concrete.")
    print(*(each.described(route) for each in rises), sep="\n")
    return len(unnamed) + len(rises)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="Only the walks and members with this in their name.")
    parser.add_argument("--count", type=int, default=1, help="Members of each kind; 0 leaves them out.")
    parser.add_argument("--seed", type=int, default=0, help="Of the first member of each kind.")
    parser.add_argument("--inputs", type=int, help="Step only so many of each member, chosen by the seed.")
    parser.add_argument("--points", type=int, default=6, help="From which each walk starts; 0 leaves the walks out.")
    parser.add_argument("--jobs", type=int, default=None)
    options, steps = parser.parse_args(arguments), []
    if options.points == 1 or min(options.count, options.points, options.inputs or 0) < 0:
        parser.error("--points must be 0 or at least 2, and --count and --inputs at least 0")
    with Runner(options.jobs) as runner:
        for step in all_steps(options, runner):
            steps.append(step)
            print(step.described(), flush=True)
    if not steps:
        parser.error("these options leave nothing to step")
    misses(steps, NON_LINEAR)
    return int(bool(misses(steps, BEST)))


if __name__ == "__main__":
    sys.exit(main())
