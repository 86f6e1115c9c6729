"""How a sectional check is stated."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.standards import RangeError, Trace
from rcverify.standards.provenance import Traced

_TITLES = {
    "bending": "Sectional bending",
    "compression": "Sectional compression",
    "end-tie": "Tie at an end support",
    "shear": "Sectional shear",
    "shear.no-links": "Shear without links",
}


def compared(
    trace: Trace, name: str, action: Traced, resistance: Traced, clause: str, case: str, x: float, place: str
) -> Check:
    unit = "kNm" if name == "bending" else "kN"
    check = compare(trace, name, _TITLES[name], action, resistance, clause, unit=unit)
    details = {"x": Measure(round(float(x), 1), "mm"), "load_factor": max(resistance, 0.0) / action if action else None}
    check = replace(check, counts=False, scales_with_load=True, failure_mode=check.family)
    return replace(check, case=case, place=place, details=details)


def or_inconclusive(name: str, case: str, make: Callable[..., Check], *arguments: Any) -> Check:
    """Outside the range of its clause a check has no answer."""
    try:
        return make(*arguments)
    except RangeError as error:
        return _unanswered(name, case, error)


def _unanswered(name: str, case: str, error: RangeError) -> Check:
    empty = Check(name, _TITLES[name], "inconclusive", None, None, None, "", note=f"{error}.")
    return replace(empty, counts=False, scales_with_load=True, case=case)


def counting(found: Findings) -> Findings:
    return replace(found, checks=tuple(replace(check, counts=True) for check in found.checks))


def out_of_range(name: str, case: str, error: RangeError) -> Findings:
    """The route does not apply, and its shear check has no answer for the routes that it limits."""
    return counting(Findings((_unanswered(name, case, error),), obstacles=(f"A rule does not hold: {error}.",)))
