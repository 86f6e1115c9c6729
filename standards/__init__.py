"""Rules of the codes and of research, with their citations, versions, parameters and traces."""

from typing import TYPE_CHECKING

from rcverify.standards.exports import lazy_exports

if TYPE_CHECKING:
    from rcverify.standards.citation import Citation, Edition
    from rcverify.standards.library import all_rules, find_rule
    from rcverify.standards.parameters import Overlay, OverlayError, Parameters, read_overlay
    from rcverify.standards.rules import RangeError, Rule, RuleError, rule
    from rcverify.standards.steps import Step
    from rcverify.standards.trace import Trace

__all__ = [
    "Citation",
    "Edition",
    "Overlay",
    "OverlayError",
    "Parameters",
    "RangeError",
    "Rule",
    "RuleError",
    "Step",
    "Trace",
    "all_rules",
    "find_rule",
    "read_overlay",
    "rule",
]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "citation": ["Citation", "Edition"],
        "library": ["all_rules", "find_rule"],
        "parameters": ["Overlay", "OverlayError", "Parameters", "read_overlay"],
        "rules": ["RangeError", "Rule", "RuleError", "rule"],
        "steps": ["Step"],
        "trace": ["Trace"],
    },
)
