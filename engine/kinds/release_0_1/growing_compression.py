"""Warns where a compression that may help a member grows with its lateral loads."""

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.member import Column, Wall
from rcverify.engine.results.checks import Findings
from rcverify.engine.results.notices import warning

_WEIGHT_GROWS = warning(
    "weight-grows",
    "The self-weight grows with the lateral loads, and is part of the design action and resistance, so these are no "
    "base shear. To hold it, set analysis.self_weight = false and give it as a constant load.",
)
_COMPRESSION_GROWS = warning(
    "compression-grows",
    "The compression grows together with the lateral loads, and may add to the resistance. "
    "Give it `constant = true` to verify the member with it held as well.",
)


def growing_compression(review: Review[Wall | Column]) -> Findings:
    directions = {load.direction for load in review.member.loads if not load.constant}
    if len(directions) > 1:
        return Findings(notices=(_COMPRESSION_GROWS,))
    has_both = review.member.self_weight_total() and directions & {"horizontal", "lateral"}
    return Findings(notices=(_WEIGHT_GROWS,) if has_both else ())
