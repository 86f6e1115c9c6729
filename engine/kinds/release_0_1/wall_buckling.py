"""A wall is analysed in its plane. This tells when buckling out of that plane cannot be left to a footnote."""

import math

from rcverify.engine.code_checks.protocol import DesignLoads, Review
from rcverify.engine.member import Wall
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.notices import warning

_CRACKED_STIFFNESS = 0.3
_WORTH_A_WARNING = 0.1
_MEND = 'Check a strip of it as kind = "column"'


def _compression(wall: Wall, case: DesignLoads) -> float:
    loads = zip(wall.loads, case.factors.loads, strict=True)
    applied = sum(factor * (load.force or 0.0) for load, factor in loads if load.direction == "vertical")
    return applied + case.factors.self_weight * wall.self_weight_total() / 2


def buckling_checks(review: Review[Wall]) -> Findings:
    """Against Euler's load of the web between pins at its base and top. With flanges to brace it, it only warns."""
    wall, cases, shape = review.member, review.loads, review.member.geometry
    stiffness = _CRACKED_STIFFNESS * value_set(wall, "design").concrete.Ec * shape.length * shape.thickness**3 / 12
    share = max(_compression(wall, case) for case in cases) / (math.pi**2 * stiffness / shape.height**2)
    wording = (
        "The design compression is {share:.2f} times the load at which the web, pinned at its base and top and with "
        "{stiffness:.0%} of its stiffness, buckles out of its plane, which the analysis cannot show. " + _MEND + "."
    )
    notice = warning("wall-buckling", wording, share=share, stiffness=_CRACKED_STIFFNESS)
    text = notice.text.rstrip(".")
    if share >= 1 and not shape.flanges:
        return Findings(
            (Check("buckling", "Buckling out of the plane", "inconclusive", None, None, None, "", note=text),)
        )
    return Findings(notices=(notice,) if share > _WORTH_A_WARNING else ())
