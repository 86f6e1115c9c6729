"""The code's limit on the pressure of each plate, which depends on the ties that meet in the node behind it.

The forces are those of the stress field without tension. A mesh spreads them, and cannot tell if a plate is too short.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rcverify.engine.code_checks.fields.plates import Plate, plates_in, plates_of
from rcverify.engine.code_checks.fields.runs import Carried, carried
from rcverify.engine.code_checks.fields.without_tension import CRACKED
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.member.bar_ends import Plane
from rcverify.engine.member.lines import Array, Line
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.results.checks import Check, Findings, most_severe
from rcverify.engine.results.compare import compare
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import assumption, not_checked
from rcverify.standards import Rule, Trace
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004 import struts as en2004
from rcverify.standards.en1992_2023 import struts as en2023
from rcverify.standards.mc2010 import struts as mc2010
from rcverify.standards.provenance import derived

_STRENGTHS: Mapping[str, Rule] = {
    "en1992-2004": en2004.node_strength,
    "en1992-2023": en2023.node_strength,
    "fib-mc2010": mc2010.node_strength,
}
_LEAST_TIE = 0.1
"""Of the force on the plate."""
_TIES = (
    "No tie meets in this node.",
    "Ties of one direction meet in this node.",
    "Ties of two directions meet in this node.",
)
_WIDTH = assumption("plate-width", "Each plate is as wide as the concrete that it bears on.")


def _ties(member: Plane, plate: Plate, field: Carried, force: float) -> int:
    """In how many directions."""
    assert field.run.analysis
    directions: list[Array] = []
    for bar, path, found in zip(member.bars, member.bar_paths(), field.run.analysis.bars, strict=False):
        line = Line(path)
        if found.points and len(along := plate.behind(line)):
            tension = bar.total_area * np.interp(along, line.nearest(np.array(found.points))[0], found.at_peak)
            directions += list(line.direction(along[tension > _LEAST_TIE * force]))
    count = 0 if not directions else 1 + any(abs(each @ directions[0]) < math.sqrt(0.5) for each in directions)
    return max(count, plate.least_ties)


def _check(trace: Trace, member: Plane, plate: Plate, field: Carried) -> Check | None:
    middle = np.mean(plate.ends, axis=0)
    spots = field.run.analysis.spots if field.run.analysis else ()
    here = [spot for spot in spots if spot.key == "plate" and math.dist((spot.x, spot.y), middle) < 1]
    if not (here and field.scale):
        return None
    spot, code, title = max(here, key=lambda spot: spot.stress), member.verification.code, f"Bearing of {plate.key}"
    ties, f_ck = _ties(member, plate, field, spot.force), Materials(member, trace).f_ck
    f_cd = trace.apply(CODES[code].materials.f_cd, title, f_ck=f_ck)
    given = {"f_cd": f_cd, "ties": derived("directions of the ties in the node", ties), "f_ck": f_ck}
    rule = _STRENGTHS[code]
    inputs = {name: value for name, value in given.items() if name in rule.inputs}
    strength = trace.apply(rule, title, extrapolate=False, **inputs)
    pressure = derived(f"pressure of {plate.key}, case {field.case.id}", field.scale * spot.stress, "MPa")
    check = compare(trace, f"bearing.{plate.key}", title, pressure, strength, str(rule.citation), unit="MPa")
    details = {"x": Measure(round(spot.x), "mm"), "y": Measure(round(spot.y), "mm"), "ties": ties}
    details["force"] = Measure.of(field.scale * spot.force, "kN")
    return replace(check, scales_with_load=True, case=field.case.id, details=details, failure_mode="bearing")


def node_note(check: Check) -> str:
    return _TIES[check.details["ties"]]


def nodes(review: Review[Plane]) -> Findings:
    if not review.analyses:
        return Findings()
    member, fields, checks = review.member, carried(review.analyses, CRACKED), []
    plates, loaded = plates_of(member), defaultdict(list)
    for field in fields:
        for plate in (plate for plate in plates_in(field.case.model, plates) if plate.is_stated):
            if check := _check(review.trace.scratch(), member, plate, field):
                loaded[plate.key].append((check, plate, field))
    order = [plate.key for plate in plates]
    for key in sorted(loaded, key=lambda key: order.index(key) if key in order else len(order)):
        worst = most_severe(check for check, _, _ in loaded[key])
        checks.append(_check(review.trace, member, *next(each[1:] for each in loaded[key] if each[0] is worst)))
    unstated = ", ".join(plate.key for plate in plates if not plate.is_stated)
    notices = (
        [not_checked("bearings", "The pressure of {keys}, for no plate is given.", keys=unstated)] if unstated else []
    )
    return Findings(tuple(filter(None, checks)), (*notices, *[_WIDTH] * bool(checks)))
