"""Slender beams, and the four-point test that deep beams share with them."""

from rcverify.database.parameters import Beam
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.family import Family, Screen, Table, known, mm, mm2, mpa, parameters

UNKNOWN_YIELD = 600.0
"""In MPa. High, so that a guessed yield stress does not cap, and so hide, an overestimated shear resistance."""
SHORTEST_PLATE = 30.0

TEST_RIG = (
    "The beam is simply supported and carries two equal loads, each one shear span from its support.",
    "Where the span is not given, the clear distance between the loading plates is half the height.",
    "The beam ends a quarter of its height beyond each support plate.",
    "The tension steel is one layer at the effective depth, fully anchored; there is no top steel unless it is given.",
    "The given strengths are measured means; all else follows from them by the defaults of a member file.",
    "The given shear is the whole shear at failure, so self-weight is not added. The test load is twice that shear.",
)


def _has_implausible_plate(specimen: Specimen) -> bool:
    beam = parameters(specimen, Beam)
    return any(plate is not None and plate < SHORTEST_PLATE for plate in (beam.load_plate, beam.support_plate))


SCREENS = (
    family.NO_RESULT,
    family.DUPLICATE,
    Screen[Specimen]("a continuous beam, whose spans are not given", lambda s: bool(parameters(s, Beam).continuous)),
    family.INCOMPLETE,
    Screen(f"a plate under {SHORTEST_PLATE:g} mm long, which is a roller or a placeholder", _has_implausible_plate),
    family.OVER_BOUND,
)


def four_point_test(specimen: Specimen) -> Table:
    return simply_supported(parameters(specimen, Beam), total_load(specimen))


def simply_supported(beam: Beam, load: float, top_depth: float | None = None) -> Table:
    """Under this total load in N. The top steel has the cover of the bottom steel, unless its depth is given."""
    depth, shear_span = known(beam.d), known(beam.a)
    height = beam.h or depth + max(0.1 * depth, 35.0)
    load_plate, support_plate = (plate or 0.3 * depth for plate in (beam.load_plate, beam.support_plate))
    overhang = support_plate / 2 + height / 4
    span = beam.span or 2 * shear_span + load_plate + height / 2
    # A given span may leave no room for two plates: the load then stands on one.
    places = [shear_span, span - shear_span] if span - 2 * shear_span >= load_plate else [span / 2]
    top = height - top_depth if top_depth else depth
    layers = [(known(beam.steel_area), height - depth), *([(beam.As_top, top)] if beam.As_top else [])]
    force = family.kn(load / len(places))
    return {
        "kind": "beam",
        "concrete": family.concrete(beam.fc, beam.aggregate),
        "steel": {"fym": mpa(beam.fy or UNKNOWN_YIELD)},
        "geometry": {
            "length": mm(span + 2 * overhang),
            "section": {"shape": "rectangle", "width": mm(known(beam.b)), "height": mm(height)},
        },
        "bars": [{"area": mm2(area), "y": mm(level), "anchorage": "plate"} for area, level in layers],
        "web": family.web("vertical", beam.rho_v, beam.fyv) + family.web("horizontal", beam.rho_h, beam.fyh),
        "supports": [
            {"x": mm(overhang + x), "type": kind, "plate": mm(support_plate)}
            for x, kind in ((0, "pin"), (span, "roller"))
        ],
        "loads": [{"action": "design", "force": force, "x": mm(overhang + x), "plate": mm(load_plate)} for x in places],
        "analysis": {"self_weight": False},
    }


def total_load(specimen: Specimen) -> float:
    return 2e3 * known(specimen.resistance)


FAMILY = Family(
    "beam",
    "Slender beams",
    (
        *TEST_RIG,
        "Where the height is not given, it exceeds the effective depth by 10 %, and by at least 35 mm.",
        "Plates that are not given are 0.3 times the effective depth long.",
        f"A yield stress that is not given is {UNKNOWN_YIELD:g} MPa, because these beams failed in shear before yield.",
    ),
    SCREENS,
    four_point_test,
    total_load,
    stored_as="beam",
)
