"""V_g and delta_R of a slender column, from analyses with each dimension moved by one standard deviation."""

from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of
from rcverify.engine.member import Column
from rcverify.engine.results.measure import Measure
from rcverify.standards.basics import non_linear as rules
from rcverify.standards.provenance import Traced, assumed, derived, from_file

SLENDER = 30
"""Below this l_0 / i, these runs give less than the usual V_g of 0.05, and no bias."""
_SIGNS = {"plus": 1, "minus": -1}


def is_slender(situation: Situation) -> bool:
    if not isinstance(situation.member, Column):
        return False
    from rcverify.engine.loading.column_planes import slenderness

    return slenderness(situation.member) > SLENDER


def _deviations(situation: Situation, column: Column) -> dict[str, Traced]:
    trace, section = situation.trace, column.geometry.section
    length = from_file("geometry.length", column.geometry.length, "mm")
    sizes = {"height": section.height} | ({} if section.shape == "circle" else {"width": section.width})
    return {
        "eccentricity": trace.apply(rules.eccentricity_deviation, "eccentricity", length=length),
        **{
            name: trace.apply(rules.size_deviation, name, size=derived(f"{name} in the plane of bending", size, "mm"))
            for name, size in sizes.items()
        },
        "cover": assumed("standard deviation of the cover (Miceli, Gino and Castaldo 2024, Table 5)", 5.0, "mm"),
    }


def geometry_requests(situation: Situation) -> list[Request]:
    if not is_slender(situation):
        return []
    from rcverify.engine.formats.perturbation import perturbed

    column = situation.member
    assert isinstance(column, Column)
    mean = situation.value_set("mean")
    return [
        Request(
            f"{name}_{word}",
            mean,
            perturbed(column, **{name: sign * deviation}),
            {name: Measure.of(sign * deviation, "mm")},
        )
        for name, deviation in _deviations(situation, column).items()
        for word, sign in _SIGNS.items()
    ]


def geometric_scatter(situation: Situation, runs: Runs) -> tuple[Traced, Traced]:
    """V_g and delta_R."""
    if not is_slender(situation):
        return assumed("the usual scatter due to geometry", 0.05), assumed("no bias but in slender columns", 1.0)
    assert isinstance(situation.member, Column)
    trace, slopes, shifts = situation.trace, [], []
    for name in _deviations(situation, situation.member):
        R_m, R_plus, R_minus = (resistance_of(runs[run]) for run in ("mean", f"{name}_plus", f"{name}_minus"))
        label = f"{situation.case}: {name}"
        slopes.append(trace.apply(rules.geometric_slope, label, R_m=R_m, R_plus=R_plus, R_minus=R_minus))
        shifts.append(trace.apply(rules.geometric_shift, label, R_m=R_m, R_plus=R_plus, R_minus=R_minus))
    return trace.apply(rules.V_g, situation.case, V=slopes), trace.apply(rules.delta_R, situation.case, shift=shifts)
