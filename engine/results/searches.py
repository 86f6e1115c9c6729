"""What `rate` and `size` answer. Each holds the trials that led to it, and the whole check of its answer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Verdict
from rcverify.engine.results.measure import Measure, fields_as_json

SEARCH_FORMAT = 1
OWN = ""
"""Stands for the route of a member that has none, such as a lap."""


@dataclass(frozen=True)
class Outcome:
    """Of one route in one trial."""

    verdict: Verdict
    utilisation: float | None
    governing_check: str | None
    governing_combination: str | None
    checks: Mapping[str, float]
    """The utilisation of each that has one."""


@dataclass(frozen=True)
class Trial:
    """One check of a changed member: with a factor on its loads, or with other values."""

    verdict: Verdict
    utilisation: float | None
    route: str | None
    routes: Mapping[str, Outcome]
    """Those that apply."""
    factor: float = 1.0
    values: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, result: CheckResult, **change: Any) -> Trial:
        checks, titles = {each.name: each for each in result.checks}, {each.id: each.title for each in result.cases}
        counted = tuple(name for name, each in checks.items() if each.counts)
        routes: Mapping[str, Any] = result.routes or {OWN: result}
        outcomes = {
            name: Outcome(
                found.verdict,
                found.utilisation,
                found.governing_check,
                checks[found.governing_check].details.get("combination", titles[found.governing_case]),
                {it: u for it in (found.checks if name else counted) if (u := checks[it].utilisation) is not None},
            )
            for name, found in routes.items()
            if found.verdict
        }
        return cls(result.verdict, result.utilisation, result.route, outcomes, **change)


@dataclass(frozen=True)
class RouteRating:
    rating_factor: float | None
    is_verified: bool
    """False where the factor is interpolated from trials at other factors."""
    governing_check: str | None
    governing_combination: str | None


@dataclass(frozen=True)
class Search:
    name: str
    file: str | None
    verdict: Verdict
    reasons: tuple[str, ...]
    """Why the verdict is no pass."""
    warnings: tuple[str, ...]
    trials: tuple[Trial, ...]
    input: Mapping[str, Any]
    """The member as it was given."""
    check: CheckResult
    """Of the answer or, if there is none, of the trial that came nearest."""

    def _json(self, kind: str) -> dict[str, Any]:
        content = fields_as_json(self)
        last = {key: content.pop(key) for key in ("trials", "input", "check")}
        return {"result": kind, "result_format": SEARCH_FORMAT, **content, **last}


@dataclass(frozen=True)
class Rating(Search):
    """Its verdict is "pass" for a factor of 1 or more."""

    rating_factor: float | None
    actions: tuple[str, ...]
    """Those that the factor multiplies."""
    route: str | None
    governing_check: str | None
    governing_combination: str | None
    routes: Mapping[str, RouteRating]

    def __repr__(self) -> str:
        return f"<Rating {self.name!r}: {self.rating_factor} times the {' and '.join(self.actions)} loads>"

    def to_json(self) -> dict[str, Any]:
        return self._json("rate")


@dataclass(frozen=True)
class Sizing(Search):
    values: Mapping[str, Any] | None
    """By key, as a member file would hold them. None if no candidate passes."""
    steel_mass: Measure | None
    candidates: Mapping[str, tuple[Any, ...]]
    """Of each key, from the weakest."""
    member_file: str | None
    """The text of the sized member."""

    def __repr__(self) -> str:
        return f"<Sizing {self.name!r}: {self.values}>"

    def to_json(self) -> dict[str, Any]:
        return self._json("size")
