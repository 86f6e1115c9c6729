"""Verification of reinforced-concrete members by non-linear analysis."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.errors import InputError
    from rcverify.engine.member import parse_member, read_member
    from rcverify.engine.reliability.assess import assess_reliability
    from rcverify.engine.reliability.result import Reliability
    from rcverify.engine.runs import Runner
    from rcverify.engine.verification.analysing import AnalysisResult, analyse
    from rcverify.engine.verification.checking import check
    from rcverify.engine.verification.measure import Measure
    from rcverify.engine.verification.planning import Plan, plan
    from rcverify.engine.verification.result import CheckResult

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
    "member": ("parse_member", "read_member"),
    "reliability.assess": ("assess_reliability",),
    "reliability.result": ("Reliability",),
    "runs": ("Runner",),
    "verification.analysing": ("AnalysisResult", "analyse"),
    "verification.checking": ("check",),
    "verification.measure": ("Measure",),
    "verification.planning": ("Plan", "plan"),
    "verification.result": ("CheckResult",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
