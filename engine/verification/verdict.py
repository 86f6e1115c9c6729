"""From the findings of the routes to the verdict of each, and to the one list of checks that a result holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rcverify.engine.results.cases import Case
from rcverify.engine.results.checks import Check, Findings, most_severe, worst
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.routes import NON_LINEAR, RouteResult
from rcverify.standards import Trace
from rcverify.standards.basics.non_linear import limiting_load
from rcverify.standards.provenance import derived


class Judged(NamedTuple):
    result: RouteResult
    reasons: tuple[str, ...]


def _limited(trace: Trace, cases: Mapping[str, Case], counted: Sequence[Check]) -> tuple[Case, Measure | None]:
    """The design resistance in terms of the load: the lowest at which a check that grows with it is just met."""
    first = counted[0]
    limit = most_severe([first, *(each for each in counted[1:] if each.scales_with_load and each.case)])
    case = cases[limit.case or ""]
    action = case.design_action
    if limit is first and first.action == action:
        return case, first.resistance
    if not limit.utilisation:
        return case, None
    load = trace.apply(
        limiting_load,
        limit.title,
        F_d=derived(f"design action of case {case.id}", action.magnitude, action.unit),
        utilisation=derived(f'utilisation of the check "{limit.name}"', limit.utilisation),
    )
    return case, Measure.of(load, action.unit)


def _is_telling(check: Check) -> bool:
    """A rule of detailing that is met says nothing about how much of the member is used."""
    return check.counts and (check.family != "detailing" or check.verdict != "pass")


def judged(trace: Trace, cases: Mapping[str, Case], findings: Findings) -> Judged:
    if findings.obstacles:
        return Judged(RouteResult(False, " ".join(findings.obstacles)), findings.obstacles)
    counted = [each for each in findings.checks if each.counts]
    telling = list(filter(_is_telling, counted))
    verdict, decisive = worst(each.verdict for each in counted), most_severe(telling)
    case, resistance = _limited(trace, cases, sorted(telling, key=lambda each: not each.scales_with_load))
    open_ends = (f"{each.title}: {each.note.rstrip('.')}." for each in counted if each.utilisation is None)
    reasons = tuple(dict.fromkeys(open_ends))
    result = RouteResult(
        applies=True,
        reason=" ".join(reasons),
        verdict=verdict,
        utilisation=decisive.utilisation,
        design_action=case.design_action,
        design_resistance=None if verdict == "inconclusive" else resistance,
        governing_check=decisive.name,
        governing_case=cases.get(decisive.case or "", case).id,
        failure_mode=decisive.failure_mode,
        checks=tuple(each.name for each in counted),
    )
    return Judged(result, reasons)


def refused(name: str, route: Findings, case: Case) -> Findings:
    """Stands for a route that was asked for and does not apply."""
    title, note = f'The route "{name}" does not apply', " ".join(route.obstacles)
    check = Check("route", title, "inconclusive", None, case.design_action, None, "", case=case.id, note=note)
    return Findings((check,), route.notices)


def merged(verdicts: Findings, routes: Mapping[str, Findings], beside: Findings) -> Findings:
    """Only the checks and warnings of the route that gives the verdict count. The other checks stand beside them."""
    others = sum(routes.values(), routes.get(NON_LINEAR, Findings())) + beside
    checks = {each.name: replace(each, counts=False) for each in others.checks}
    checks |= {each.name: replace(each, counts=_is_telling(each)) for each in verdicts.checks}
    explaining = (notice for notice in others.notices if notice.level != "warning")
    return Findings(tuple(checks.values()), (*beside.notices, *verdicts.notices, *explaining))
