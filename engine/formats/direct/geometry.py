"""V_g and delta_R of a slender member, from analyses with each dimension moved by one standard deviation."""

from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of
from rcverify.engine.results.measure import Measure
from rcverify.standards.basics import non_linear as rules
from rcverify.standards.provenance import Traced, assumed

_SIGNS = {"plus": 1, "minus": -1}


def geometry_requests(situation: Situation) -> list[Request]:
    if not (situation.is_slender and (slender := situation.geometry.slenderness)):
        return []
    mean = situation.value_set("mean")
    return [
        Request(
            f"{name}_{word}",
            mean,
            slender.perturbed(situation.member, **{name: sign * deviation}),
            {name: Measure.of(sign * deviation, "mm")},
        )
        for name, deviation in slender.deviations(situation.trace, situation.member).items()
        for word, sign in _SIGNS.items()
    ]


def geometric_scatter(situation: Situation, runs: Runs) -> tuple[Traced, Traced]:
    """V_g and delta_R."""
    if not (situation.is_slender and (slender := situation.geometry.slenderness)):
        return assumed("the usual scatter due to geometry", 0.05), assumed("no bias but in slender columns", 1.0)
    trace, slopes, shifts = situation.trace, [], []
    for name in slender.deviations(trace, situation.member):
        R_m, R_plus, R_minus = (resistance_of(runs[run]) for run in ("mean", f"{name}_plus", f"{name}_minus"))
        label = f"{situation.case}: {name}"
        slopes.append(trace.apply(rules.geometric_slope, label, R_m=R_m, R_plus=R_plus, R_minus=R_minus))
        shifts.append(trace.apply(rules.geometric_shift, label, R_m=R_m, R_plus=R_plus, R_minus=R_minus))
    return trace.apply(rules.V_g, situation.case, V=slopes), trace.apply(rules.delta_R, situation.case, shift=shifts)
