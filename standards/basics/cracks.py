"""Cracks that are inclined to the steel."""

from rcverify.standards.citation import RCVERIFY
from rcverify.standards.notation import Length, Ratio, Ratios, maximum, require_positive, total
from rcverify.standards.rules import rule


@rule(RCVERIFY.whole(), "Mean strain across inclined cracks", symbol="Delta_eps")
def inclined_strain(eps_1: Ratio, eps_s: Ratios, Delta_eps_s: Ratios) -> Ratio:
    """The principal strain without tension, less what the concrete takes off the steel of each direction."""
    return maximum(eps_1 - total(eps_s - Delta_eps_s), 0.6 * eps_1)


@rule(RCVERIFY.whole(), "Width of a crack that crosses its bars at a slant", symbol="w")
def slanting_width(w_k: Length, cosine: Ratio) -> Length:
    """The bars hold only the part of the opening that lies along them."""
    require_positive(cosine)
    return w_k / cosine
