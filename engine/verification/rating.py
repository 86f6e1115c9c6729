"""`rate`: the factor on the variable loads that uses a member up."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rcverify.engine.member.rated import rated, rated_actions
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Verdict
from rcverify.engine.results.routes import BEST
from rcverify.engine.results.searches import OWN, Outcome, Rating, RouteRating, Trial
from rcverify.engine.verification.inputs import MemberOrPath, OverlayOrPath, blamed_on, member_and_file
from rcverify.engine.verification.searching import checker, reach

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner

USED_UP, AIM = 0.99, 0.996
LEAST, MOST = 0.001, 1000.0
USUAL_TRIALS, MOST_TRIALS = 6, 14
"""The other routes get what the answer has left of the usual number."""
_CLOSE, _LEAP = 1.005, 30.0


@dataclass(frozen=True)
class Bracket:
    """What the trials show of one route, or of the best."""

    trials: Sequence[Trial]
    route: str
    share: float = 1.0

    def _outcomes(self, name: str) -> list[tuple[float, Outcome]]:
        return [(trial.factor, trial.routes[name]) for trial in self.trials if name in trial.routes]

    def _passes(self, trial: Trial) -> bool:
        return any(it.verdict == "pass" for name, it in trial.routes.items() if self.route in (name, BEST))

    @property
    def passing(self) -> Trial | None:
        """The heaviest. It does not outvote one between it and the member as it is that does not pass."""
        refused = (trial.factor for trial in self.trials if trial.factor >= 1 and not self._passes(trial))
        ceiling = min(refused, default=math.inf)
        passed = (trial for trial in self.trials if trial.factor < ceiling and self._passes(trial))
        return max(passed, key=lambda trial: trial.factor, default=None)

    @property
    def limits(self) -> tuple[float, float]:
        low = self.passing.factor if self.passing else 0.0
        return low, min((trial.factor for trial in self.trials if trial.factor > low), default=math.inf)

    def foreseen(self, aim: float) -> tuple[float, str | None]:
        names = {name for trial in self.trials for name in trial.routes if self.route in (name, BEST)}
        return max((reach(self._outcomes(name), aim, self.share) for name in sorted(names)), default=(0.0, None))

    @property
    def is_used_up(self) -> bool:
        """One trial cannot tell a check that grows with the loads from one that does not."""
        return bool(self.passing) and len(self.trials) > 1 and self.foreseen(USED_UP)[0] <= self.limits[0] * (1 + 1e-9)

    def next_factor(self) -> float | None:
        low, high = self.limits
        if self.is_used_up or high <= max(LEAST, _CLOSE * low) or low >= MOST:
            return None
        guess = self.foreseen(AIM)[0]
        if len(self.trials) == 1 and abs(guess - 1) < 0.04:
            guess = 1.04 if low else 0.96
        elif not low < guess < high or (len(self.trials) >= USUAL_TRIALS and low and high < math.inf):
            guess = _LEAP * low if high == math.inf else (low + high) / 2 if low else LEAST if guess <= 0 else high / 2
        return float(f"{min(max(guess, LEAST), MOST, _LEAP * low or MOST):.4g}")

    def rating(self) -> RouteRating:
        """Of a single route."""
        (low, high), (factor, name) = self.limits, self.foreseen(AIM)
        is_verified = self.is_used_up or (low > 0 and high <= _CLOSE * low)
        if is_verified or not low < factor < min(high, MOST):
            factor = low
        outcome = min(self._outcomes(self.route), key=lambda pair: abs(pair[0] - factor))[1]
        governing = name if factor and name else outcome.governing_check
        combination = outcome.governing_combination if governing == outcome.governing_check else None
        return RouteRating(float(f"{factor:.4g}") or None, is_verified, governing, combination)


def _share(result: CheckResult, actions: Sequence[str]) -> float:
    """Of the rated loads in the case that governs."""
    loads = next(case for case in result.cases if case.id == result.governing_case).combination.loads
    own = sum(load.value.value for load in loads if load.action in actions)
    return max(own / sum(load.value.value for load in loads), 0.05) if own else 0.5


def _asked(result: CheckResult) -> str:
    return str(result.options["route"]) if result.routes else OWN


def answer_of(trials: Sequence[Trial], result: CheckResult) -> dict[str, Any]:
    """What follows from the trials, and from the check of the one that counts."""
    bracket = Bracket(trials, _asked(result))
    (low, high), names = bracket.limits, dict.fromkeys(name for trial in trials for name in trial.routes if name)
    factor, reasons, warnings = low or None, list[str](), list[str]()
    verdict: Verdict = "pass" if low >= 1 else min(trials, key=lambda trial: abs(trial.factor - 1)).verdict
    if not low:
        reasons = [f"Even without the rated loads, the verdict is: {result.verdict}.", *result.reasons]
    elif high == math.inf and not bracket.is_used_up:
        factor, reasons = None, [f"It still passes at {low:g} times these loads. Check their units."]
    elif not bracket.is_used_up:
        beyond = next(trial for trial in trials if trial.factor == high)
        warnings = [
            f"The utilisation is not continuous here: at a factor of {high:g} the verdict is: {beyond.verdict}."
        ]
    if 0 < low < 1:
        reasons.append("It carries less than its loads. The utilisations are those at the rating factor.")
    return {
        "verdict": verdict,
        "reasons": tuple(reasons),
        "warnings": (*warnings, *result.warnings),
        "rating_factor": factor,
        "route": result.route,
        "governing_check": result.governing_check,
        "governing_combination": result.governing_combination,
        "routes": {name: Bracket(trials, name).rating() for name in names},
    }


def counting(trials: Sequence[Trial], result: CheckResult) -> Trial:
    """The one that gives the answer, or else the lightest."""
    return Bracket(trials, _asked(result)).passing or min(trials, key=lambda trial: trial.factor)


def rate(
    member: MemberOrPath,
    *,
    action: str | None = None,
    formats: str | Sequence[str] | None = None,
    calibrations: Sequence[Calibration] = (),
    overlays: Sequence[OverlayOrPath] = (),
    runner: Runner | None = None,
    progress: Progress | None = None,
    picture: bool = False,
    file: str | None = None,
    route: str | None = None,
) -> Rating:
    """The highest factor on the variable loads, or on those of one `action`, with which a member passes.

    The other arguments are those of `check`. Raises InputError if the member cannot be used.
    """
    member, file = member_and_file(member, file)
    options = {"formats": formats, "calibrations": calibrations, "overlays": overlays, "file": file, "route": route}
    checked, trials, results = checker(progress, runner=runner, **options), list[Trial](), dict[float, CheckResult]()
    with blamed_on(file):
        actions = rated_actions(member, action)

    def tried(factor: float) -> CheckResult:
        results[factor] = checked(rated(member, actions, factor))
        trials.append(Trial.of(results[factor], factor=factor))
        return results[factor]

    first = tried(1.0)
    for name, most in ((_asked(first), MOST_TRIALS), *((name, USUAL_TRIALS) for name in trials[0].routes)):
        bracket = Bracket(trials, name, _share(first, actions))
        while len(trials) < most and (factor := bracket.next_factor()) and factor not in results:
            tried(factor)
            if most == USUAL_TRIALS:
                break
    factor = counting(trials, first).factor
    result = results[factor]
    if picture:
        result = checker(None, runner=runner, picture=True, **options)(rated(member, actions, factor))
    found = {"input": member.to_mapping(), "actions": actions, **answer_of(trials, result)}
    if "permanent" in actions and member.self_weight_total():
        found["warnings"] += ("The factor does not apply to the self-weight.",)
    return Rating(member.name, file, trials=tuple(trials), check=result, **found)
