"""How a sectional check is stated."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rcverify.engine.results.checks import Check
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.standards import RangeError, Trace
from rcverify.standards.provenance import Traced

_TITLES = {"bending": "Sectional bending", "shear": "Sectional shear", "shear.no-links": "Shear without links"}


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
        empty = Check(name, _TITLES[name], "inconclusive", None, None, None, "", note=f"{error}.")
        return replace(empty, counts=False, scales_with_load=True, case=case)
