"""Look for cliffs: step each input by 1 %, and walk some over a wide range to their steepest step of 1 %.

The exit code is 1 if such a step moves the verdict's utilisation by 5 % without a threshold that the result names, or
if more steel or stronger concrete raises it by over 3 %.
"""

import argparse
import importlib
import math
import random
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from rcverify.engine import CheckResult, InputError, Runner, check, parse_member, read_member
from rcverify.engine.member.reading.overrides import override
from rcverify.engine.results.routes import NON_LINEAR

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))
designs = importlib.import_module("everyday_designs")
EXAMPLES = "deep-beam", "corbel", "dapped-end", "wall", "panel"
STEP, CLIFF, RISE = 1.01, 0.05, 0.03
_MEASURE = re.compile(r"(-?[\d.]+(?:e-?\d+)?) (\S+)")
_STRENGTHENING = re.compile(r"concrete\.fc[km]|(bars|web)\.\d+\.(area|diameter|ratio)")

Tables = Mapping[str, Any]


@dataclass(frozen=True)
class Step:
    title: str
    before: CheckResult
    after: CheckResult
    strengthens: bool

    def move(self, route: str | None = None) -> float:
        old, new = ((each.routes[route] if route else each).utilisation for each in (self.before, self.after))
        return new / old - 1 if old and new else 0.0 if old == new else math.inf

    @property
    def threshold(self) -> str:
        """What the two results name differently."""
        return "; ".join(sorted(_named(self.before) ^ _named(self.after)))

    @property
    def is_cliff(self) -> bool:
        return abs(self.move()) >= CLIFF

    @property
    def rises(self) -> bool:
        return self.strengthens and self.move() > RISE


def _named(result: CheckResult) -> set[str]:
    found = {f"{name} does not apply" for name, route in result.routes.items() if not route.applies}
    found |= {
        f"{each.name} is not met" for each in result.checks if each.verdict == "fail" and not each.scales_with_load
    }
    return found | {f"gamma_FM is {each.gamma_FM:g}" for each in result.formats.values() if (each.gamma_FM or 1) > 1}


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


def with_numeric_concrete(tables: Tables) -> Tables:
    concrete = dict(tables["concrete"])
    if name := concrete.pop("class", None):
        concrete["fck"] = f"{name[1:].split('/')[0]} MPa"
    return {**tables, "concrete": concrete}


def steps_of(tables: Tables, most: int | None, chance: random.Random, runner: Runner) -> Iterator[Step]:
    member, inputs = parse_member(tables), list(stepped_inputs(tables))
    before = check(member, runner=runner)
    for key, value in chance.sample(inputs, min(most or len(inputs), len(inputs))):
        try:
            after = check(override(member, {key: value}), runner=runner)
        except InputError:  # Such as a support that has left the beam.
            continue
        yield Step(f"{member.name}: {key}", before, after, bool(_STRENGTHENING.fullmatch(key)))


def beam(height: float = 600, span: float = 3300, links: float = 0.0, fck: float = 30, hole: float = 0.0) -> Tables:
    """Under one load at midspan, with 1.5 % of main steel."""
    opening = {"x": f"{300 + span / 4} mm", "y": f"{height / 2} mm", "width": f"{hole} mm", "height": f"{hole} mm"}
    return {
        "format": 1,
        "kind": "beam",
        "concrete": {"fck": f"{fck} MPa"},
        "steel": {"class": "B500B"},
        "geometry": {"length": f"{span + 600} mm", "section": {"width": "300 mm", "height": f"{height} mm"}},
        "bars": [{"area": f"{0.015 * 300 * height} mm2", "y": f"{height / 10} mm", "anchorage": "plate"}],
        "web": [{"direction": "vertical", "ratio": links}] * bool(links),
        "openings": [opening] * bool(hole),
        "supports": [
            {"x": f"{x} mm", "type": kind, "plate": "300 mm"} for x, kind in ((300, "pin"), (300 + span, "roller"))
        ],
        "loads": [{"action": "design", "force": "600 kN", "x": f"{300 + span / 2} mm", "plate": "400 mm"}],
    }


WALKS: dict[str, tuple[Callable[[float], Tables], float, float, bool]] = {
    "height of a deep beam": (lambda value: beam(value, 5000, links=0.002), 1700, 3000, False),
    "span without links": (lambda value: beam(span=value), 1800, 3600, False),
    "span with links": (lambda value: beam(span=value, links=0.0015), 1800, 3600, False),
    "links of a slender beam": (lambda value: beam(links=value), 2e-5, 0.004, True),
    "links of a short beam": (lambda value: beam(span=1800, links=value), 2e-5, 0.004, True),
    "strength of the concrete": (lambda value: beam(span=1800, links=0.002, fck=value), 20, 90, True),
    "size of an opening": (lambda value: beam(links=0.003, hole=value), 40, 250, False),
}
"""The member at a value, the range, and whether a larger value strengthens it."""


def steepest_step(title: str, points: int, runner: Runner) -> Step:
    tables, low, high, strengthens = WALKS[title]

    def steepest(found: Mapping[float, CheckResult]) -> tuple[float, float]:
        return max(pairwise(sorted(found)), key=lambda ends: abs(Step("", *map(found.get, ends), False).move()))

    values = [low * (high / low) ** (place / (points - 1)) for place in range(points)]
    found = {value: check(parse_member(tables(value)), runner=runner) for value in values}
    while (ends := steepest(found))[1] > STEP * ends[0]:
        middle = math.sqrt(math.prod(ends))
        found = {value: found[value] for value in ends} | {middle: check(parse_member(tables(middle)), runner=runner)}
    return Step(f"{title}, at {ends[0]:.4g}", found[ends[0]], found[ends[1]], strengthens)


def all_steps(options: argparse.Namespace, runner: Runner) -> Iterator[Step]:
    chance = random.Random(options.seed)
    yield from (steepest_step(title, options.points, runner) for title in WALKS if options.points)
    members = [read_member(ROOT / "examples" / f"{name}.toml").to_mapping() for name in EXAMPLES]
    members += [designs.everyday(family, options.seed, None) for family in designs.SHARES]
    for tables in members:
        yield from steps_of(with_numeric_concrete(tables), options.inputs, chance, runner)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--inputs", type=int, help="Step only so many of each member, chosen by the seed.")
    parser.add_argument("--points", type=int, default=7, help="At which each walk starts; 0 leaves the walks out.")
    parser.add_argument("--jobs", type=int, default=None)
    options, steps = parser.parse_args(), []
    with Runner(options.jobs) as runner:
        for step in all_steps(options, runner):
            steps.append(step)
            moves = f"{step.move():+7.1%} {step.after.route}; non-linear {step.move(NON_LINEAR):+.1%}"
            print(f"{moves:45}{step.title}  {step.threshold}".rstrip(), flush=True)
    cliffs, rises = [each for each in steps if each.is_cliff], [each for each in steps if each.rises]
    unnamed = [each for each in cliffs if not each.threshold]
    print(f"{len(steps)} steps: {len(cliffs)} cliffs, {len(unnamed)} of them unnamed; {len(rises)} rises")
    return int(bool(unnamed or rises))


if __name__ == "__main__":
    sys.exit(main())
