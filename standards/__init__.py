"""Rules of the codes and of research, with their citations, versions, parameters and traces."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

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


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in ("citation", "parameters", "steps", "rules", "library", "trace"):
            if name in vars(found := import_module(f"{__name__}.{module}")):
                return vars(found)[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
