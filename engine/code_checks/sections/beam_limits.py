"""Where the sectional rules do not cover a beam."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import Notices, warning
from rcverify.standards.citation import EN1992_2004

SLENDER = 3
"""In depths: a shorter span is a deep beam."""
_DEEP_BEAM = EN1992_2004.clause("5.3.1(3)").unconfirmed(memory="the ratio")


def obstacles(beam: Beam, loads: Array, slight_moment: float) -> Iterator[str]:
    """`loads` are the design values of the beam's loads, with a row for each case."""
    height, length = beam.geometry.section.height, beam.geometry.length
    if beam.openings:
        yield "Plane sections do not hold beside openings.0."
    if any(map(beam.hangs, beam.loads)):
        yield "A load acts below the top face, and the sectional rules do not hang it up."
    if beam.tendons and any(load.axial for load in beam.loads):
        yield "The rule for bending with tendons takes no axial force."
    if len(beam.supports) == 1 and length < SLENDER / 2 * height:
        yield f"The cantilever is shorter than {SLENDER / 2:g} times its height, so plane sections do not hold."
    if not (beam.bars or beam.tendons):
        yield "The beam has no [[bars]] and no [[tendons]]."
    supports = sorted((support.x, index) for index, support in enumerate(beam.supports))
    for (left, first), (right, second) in pairwise(supports):
        if right - left < SLENDER * height * (1 - 1e-9):
            yield (
                f"The span from supports.{first} to supports.{second} is {(right - left) / height:.2f} times the "
                f"height. Below {SLENDER} it is a deep beam, in which plane sections do not hold: {_DEEP_BEAM}."
            )
            break
    for (x, index), end, outward in ((supports[0], 0.0, -1), (supports[-1], length, 1)):
        face = x + outward * beam.seat_length(beam.supports[index]) / 2
        levers = [0.0 if load.x is None else max(outward * (load.x - face), 0.0) for load in beam.loads]
        if abs(end - x) < SLENDER / 2 * height and (loads @ levers).max() > slight_moment:
            yield (
                f"The overhang beyond supports.{index} carries a point load and is shorter than {SLENDER / 2:g} times "
                "the height. It is a corbel, in which plane sections do not hold."
            )


def beside_openings(check: Check, beam: Beam, x: Array) -> Check:
    """The rules are for a solid web, so they prove nothing where one without links has a hole."""
    boxes = (opening.box for opening in beam.openings)
    if check.verdict == "pass" and any(((x >= box.left) & (x <= box.right)).any() for box in boxes):
        note = "The code has no rule for an opening in a web without links."
        return replace(check, verdict="inconclusive", utilisation=None, resistance=None, note=note)
    return check


def wide_flanges(beam: Beam) -> Notices:
    """In plane stress a flange has no shear lag. The codes count at most a fifth of the span beside the web."""
    places = sorted(support.x for support in beam.supports)
    most = beam.web_thickness + 0.4 * max((right - left for left, right in pairwise(places)), default=beam.box.width)
    if (width := max(layer.width for layer in beam.geometry.section.layers)) <= most:
        return ()
    wording = "A flange counts with all its {width:.0f} mm. Give its effective width, which is under {most:.0f} mm."
    return (warning("wide-flange", wording, width=width, most=most),)


def whole_flanges(review: Review[Beam]) -> Findings:
    """Plane stress does not take the effective width itself."""
    return Findings(notices=wide_flanges(review.member))


def overwide_flanges(review: Review[Beam]) -> Findings:
    """A stress field has no model factor that could cover that."""
    return Findings(obstacles=tuple(notice.text for notice in wide_flanges(review.member)))
