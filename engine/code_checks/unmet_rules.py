"""A route may pass a member that breaks a rule of another. The engineer must know, for the code asks for that rule."""

from collections.abc import Iterable

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import warning

_BINDING_EVERYWHERE = ("detailing", "bearing")
_OF_SECTIONS = ("bending", "shear", "end-tie", "compression")


def _warned(checks: Iterable[Check]) -> Findings:
    unmet = {
        check.name: check.title + (f" ({check.utilisation:.2f})" if check.utilisation else "")
        for check in checks
        if check.verdict == "fail"
    }
    wording = "These rules of the code are not met, and do not count on this route: {rules}."
    return Findings(notices=(warning("rules-not-met", wording, rules="; ".join(unmet.values())),) if unmet else ())


def unmet_beside_the_analysis(review: Review[object]) -> Findings:
    """How it stands to the sectional resistances is told by `limited_by_sections`."""
    return _warned(check for check in review.earlier.checks if check.family in _BINDING_EVERYWHERE)


def unmet_beside_the_field(review: Review[object]) -> Findings:
    """The sectional resistances say nothing where an obstacle has been found, which can only be to their route."""
    families = ("detailing",) if review.earlier.obstacles else ("detailing", *_OF_SECTIONS)
    return _warned(check for check in review.earlier.checks if check.family in families)
