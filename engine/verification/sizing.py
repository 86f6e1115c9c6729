"""`size`: the least values of some keys with which a member passes. More of each is taken never to do harm."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import Member, override
from rcverify.engine.member.sized import Ladder, is_crowded, ladder_of, sized, steel_mass
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.routes import BEST
from rcverify.engine.results.searches import Sizing, Trial
from rcverify.engine.verification.inputs import MemberOrPath, OverlayOrPath, blamed_on, member_and_file
from rcverify.engine.verification.searching import checker, reach

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner

Vary = str | Sequence[str] | Mapping[str, Sequence[Any] | None]
Steps = tuple[int, ...]
"""A candidate, by its place on each ladder."""
MOST_CANDIDATES = 4000
_GUIDED_TRIALS = 6


def keys_to_vary(vary: Vary) -> dict[str, Sequence[Any] | None]:
    """Text is a key, or "key=A,B,C". With semicolons between them, the values may have decimal commas."""
    if isinstance(vary, Mapping):
        found = dict(vary)
    else:
        found, texts = {}, [vary] if isinstance(vary, str) else vary
        for key, sign, listed in (text.partition("=") for text in texts):
            values = [each.strip() for each in listed.split(";" if ";" in listed else ",") if each.strip()]
            if key.strip() in found or (sign and not values):
                raise InputError([Fault(key[:60], "is varied twice" if values or not sign else "has no values")])
            found[key.strip()] = [int(each) if each.isascii() and each.isdigit() else each for each in values] or None
    if not found:
        raise InputError([Fault("vary", "names no key", 'Give one such as "bars.0.count".')])
    return found


class Candidates:
    """Those that can be built, from the least steel. Of two with the same, the one with less concrete comes first."""

    def __init__(self, member: Member, ladders: Sequence[Ladder]) -> None:
        self.ladders, self.members = ladders, dict[Steps, Member]()
        if (count := math.prod(len(ladder.values) for ladder in ladders)) > MOST_CANDIDATES:
            problem = f"gives {count} candidates, and at most {MOST_CANDIDATES} are searched"
            raise InputError([Fault("vary", problem, "List fewer values, as in bars.0.diameter=16mm,20mm.")])
        for steps in product(*(range(len(ladder.values)) for ladder in ladders)):
            with suppress(InputError):
                if not is_crowded(candidate := sized(member, values := self.values(steps)), values):
                    self.members[steps] = candidate
        if not self.members:
            mend = "Bars need a diameter or 20 mm between them, and 33 mm from the sides. Put some in a second layer."
            raise InputError([Fault("vary", "no candidate fits the member", mend)])
        self.in_order = sorted(self.members, key=self._cost if len(ladders) > 1 else None)

    def _cost(self, steps: Steps) -> tuple[float, float, int]:
        member = self.members[steps]
        return round(steel_mass(member), 6), round(member.self_weight_total(), 3), sum(steps)

    def values(self, steps: Steps) -> dict[str, Any]:
        return {ladder.key: ladder.values[step] for ladder, step in zip(self.ladders, steps, strict=True)}

    def still_open(self, trials: Mapping[Steps, Trial]) -> list[Steps]:
        """Those that would beat the best so far, and are not as weak in every key as one that does not pass."""
        best, failed = self.best(trials), [steps for steps, trial in trials.items() if trial.verdict != "pass"]
        cheaper = self.in_order[: self.in_order.index(best)] if best else self.in_order
        return [steps for steps in cheaper if not any(all(map(int.__le__, steps, other)) for other in failed)]

    def best(self, trials: Mapping[Steps, Trial]) -> Steps | None:
        return next((steps for steps in self.in_order if steps in trials and trials[steps].verdict == "pass"), None)


def _along_one(ladder: Ladder, trials: Mapping[Steps, Trial], route: str, open_ones: Sequence[Steps]) -> Steps:
    """The weakest that should pass, if each check follows the key as it has so far."""
    if not trials:
        return min(open_ones, key=lambda steps: abs(steps[0] - ladder.start))
    names = {name for trial in trials.values() for name in trial.routes if route in (name, BEST) or not name}
    if len(trials) >= _GUIDED_TRIALS or not names:
        return open_ones[len(open_ones) // 2 if names else -1]
    demands = {steps: 1 / ladder.strengths[steps[0]] for steps in (*trials, *open_ones)}
    outcomes = ([(demands[at], it.routes[name]) for at, it in trials.items() if name in it.routes] for name in names)
    too_much = min((demands[at] for at, it in trials.items() if it.verdict != "pass"), default=math.inf)
    # A route that would pass what has failed has ceased to apply on the way, and so foresees nothing.
    reaches = [most for each in outcomes if (most := reach(each, 1.0)[0]) < too_much or too_much == math.inf]
    if not reaches:
        return open_ones[len(open_ones) // 2]
    return next((steps for steps in open_ones if demands[steps] <= max(reaches)), open_ones[-1])


def _among_many(open_ones: Sequence[Steps]) -> Steps:
    """The one that settles most others, whichever its verdict is."""
    grid = np.array(open_ones, dtype=np.int16)
    if_it_fails = (grid[None] <= grid[:, None]).all(axis=2).sum(axis=1)
    return open_ones[int(np.minimum(if_it_fails, np.arange(len(grid), 0, -1)).argmax())]


def _searched(
    candidates: Candidates, checked: Callable[[Member], CheckResult]
) -> tuple[dict[Steps, Trial], CheckResult]:
    """With the check of the best or, if none passes, of the one that came nearest."""
    trials, kept, route = dict[Steps, Trial](), None, BEST
    while open_ones := candidates.still_open(trials):
        ladder, *others = candidates.ladders
        steps = _among_many(open_ones) if others else _along_one(ladder, trials, route, open_ones)
        result = checked(candidates.members[steps])
        trials[steps], route = Trial.of(result, values=candidates.values(steps)), result.options["route"]
        if steps == counting(candidates, trials):
            kept = result
    assert kept
    return trials, kept


def counting(candidates: Candidates, trials: Mapping[Steps, Trial]) -> Steps:
    return candidates.best(trials) or min(trials, key=lambda steps: trials[steps].utilisation or math.inf)


def answer_of(candidates: Candidates, trials: Mapping[Steps, Trial], result: CheckResult) -> dict[str, Any]:
    """What follows from the trials, and from the check of the one that counts."""
    listed = {ladder.key: ladder.values for ladder in candidates.ladders}
    found: dict[str, Any] = {"verdict": result.verdict, "candidates": listed}
    if (best := candidates.best(trials)) is None:
        title = next(check.title for check in result.checks if check.name == result.governing_check)
        values = ", ".join(f"{key} = {value}" for key, value in trials[counting(candidates, trials)].values.items())
        reasons = f'No candidate that fits passes. With {values}, it is governed by "{title}".', *result.reasons
        if result.governing_check == "route":
            reasons = *result.reasons, "Choose another route."
        nothing = dict.fromkeys(("values", "steel_mass", "member_file"))
        return found | nothing | {"reasons": reasons, "warnings": result.warnings}
    member, warnings = candidates.members[best], result.warnings
    if best == candidates.in_order[0]:
        warnings = "The least of the candidates passes, so one that is not among them may pass too.", *warnings
    found |= {"values": candidates.values(best), "steel_mass": Measure(round(steel_mass(member), 3), "kg")}
    return found | {"member_file": member.to_toml(), "reasons": (), "warnings": warnings}


def size(
    member: MemberOrPath,
    vary: Vary,
    *,
    beta: float | None = None,
    formats: str | Sequence[str] | None = None,
    calibrations: Sequence[Calibration] = (),
    overlays: Sequence[OverlayOrPath] = (),
    runner: Runner | None = None,
    progress: Progress | None = None,
    picture: bool = False,
    file: str | None = None,
    route: str | None = None,
) -> Sizing:
    """The least value of a key with which a member passes or, of several keys, the values with the least steel.

    `vary` names keys such as "bars.0.count", or maps each to its candidates. `beta` replaces the member's target.
    The other arguments are those of `check`. Raises InputError if the member or a key cannot be used.
    """
    member, file = member_and_file(member, file)
    options = {"formats": formats, "calibrations": calibrations, "overlays": overlays, "file": file, "route": route}
    with blamed_on(file):
        if beta is not None:
            member = override(member, {"verification.beta": beta, "verification.target": None})
        candidates = Candidates(member, [ladder_of(member, *each) for each in keys_to_vary(vary).items()])
    trials, result = _searched(candidates, checker(progress, runner=runner, **options))
    if picture:
        result = checker(None, runner=runner, picture=True, **options)(candidates.members[counting(candidates, trials)])
    found = {"input": member.to_mapping(), **answer_of(candidates, trials, result)}
    return Sizing(member.name, file, trials=tuple(trials.values()), check=result, **found)
