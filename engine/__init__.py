"""Verification of reinforced-concrete members by non-linear analysis."""

from typing import TYPE_CHECKING

from rcverify.standards.exports import lazy_exports

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.errors import InputError
    from rcverify.engine.member import parse_member, read_member
    from rcverify.engine.results.analysis_result import AnalysisResult
    from rcverify.engine.results.check_result import CheckResult
    from rcverify.engine.results.measure import Measure
    from rcverify.engine.results.plan import Plan
    from rcverify.engine.results.reliability import Reliability
    from rcverify.engine.results.searches import Rating, Sizing
    from rcverify.engine.runs import Runner
    from rcverify.engine.verification.analysing import analyse
    from rcverify.engine.verification.assessing import assess_reliability
    from rcverify.engine.verification.checking import check
    from rcverify.engine.verification.planning import plan
    from rcverify.engine.verification.rating import rate
    from rcverify.engine.verification.sizing import size

__all__ = [
    "AnalysisResult",
    "Calibration",
    "CheckResult",
    "InputError",
    "Measure",
    "Plan",
    "Rating",
    "Reliability",
    "Runner",
    "Sizing",
    "analyse",
    "assess_reliability",
    "check",
    "parse_member",
    "plan",
    "rate",
    "read_member",
    "size",
]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "calibration.value": ["Calibration"],
        "errors": ["InputError"],
        "member": ["parse_member", "read_member"],
        "results.analysis_result": ["AnalysisResult"],
        "results.check_result": ["CheckResult"],
        "results.measure": ["Measure"],
        "results.plan": ["Plan"],
        "results.reliability": ["Reliability"],
        "results.searches": ["Rating", "Sizing"],
        "runs": ["Runner"],
        "verification.analysing": ["analyse"],
        "verification.assessing": ["assess_reliability"],
        "verification.checking": ["check"],
        "verification.planning": ["plan"],
        "verification.rating": ["rate"],
        "verification.sizing": ["size"],
    },
)
