"""Verification of reinforced-concrete members by non-linear analysis."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.errors import InputError
    from rcverify.engine.member import parse_member, read_member
    from rcverify.engine.results.analysis_result import AnalysisResult
    from rcverify.engine.results.check_result import CheckResult
    from rcverify.engine.results.measure import Measure
    from rcverify.engine.results.plan import Plan
    from rcverify.engine.results.reliability import Reliability
    from rcverify.engine.runs import Runner
    from rcverify.engine.verification.analysing import analyse
    from rcverify.engine.verification.assessing import assess_reliability
    from rcverify.engine.verification.checking import check
    from rcverify.engine.verification.planning import plan

__all__ = [
    "AnalysisResult",
    "Calibration",
    "CheckResult",
    "InputError",
    "Measure",
    "Plan",
    "Reliability",
    "Runner",
    "analyse",
    "assess_reliability",
    "check",
    "parse_member",
    "plan",
    "read_member",
]

_HOMES = {
    "calibration.value": ("Calibration",),
    "errors": ("InputError",),
    "member": (
        "parse_member",
        "read_member",
    ),
    "results.analysis_result": ("AnalysisResult",),
    "results.check_result": ("CheckResult",),
    "results.measure": ("Measure",),
    "results.plan": ("Plan",),
    "results.reliability": ("Reliability",),
    "runs": ("Runner",),
    "verification.analysing": ("analyse",),
    "verification.assessing": ("assess_reliability",),
    "verification.checking": ("check",),
    "verification.planning": ("plan",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
