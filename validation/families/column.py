"""Rectangular columns: under a lateral load with a constant axial one, or pin-ended under an eccentric load."""

from rcverify.database.parameters import Column
from rcverify.database.records import Specimen
from rcverify.standards.sheets.headings import heading_key
from rcverify.validation.families import family
from rcverify.validation.families.family import Family, Screen, Table, kn, known, mm, mpa, parameters, screen_of

LARGEST_SHEAR_DEMAND = 0.6
"""Of the source's shear at the plastic moment over its shear capacity. Neither figure uses the test load."""


def peak_load(specimen: Specimen) -> float:
    return 1e3 * known(specimen.resistance)


def rows_of_bars(column: Column, axis: str) -> list[Table]:
    """`axis` is the member's name for the direction of the lateral load."""

    def row(count: int | None, diameter: float | None, level: float) -> Table:
        return {"count": count, "diameter": mm(known(diameter)), axis: mm(level)}

    depth, layers = known(column.d), column.middle_layers or 0
    low = known(column.h) - depth
    levels = (low + (depth - low) * layer / (layers + 1) for layer in range(1, layers + 1))
    return [
        row(column.bars_first, column.diameter_first, low),
        *(row(column.bars_per_middle_layer, column.diameter_middle, y) for y in levels),
        row(column.bars_second, column.diameter_second, depth),
    ]


def _ties(column: Column) -> list[Table]:
    if not (column.tie_diameter and column.tie_spacing and column.fy_tie):
        return []
    ties = {
        "diameter": mm(column.tie_diameter),
        "spacing": mm(column.tie_spacing),
        "legs": max(int(column.tie_legs_along or 2), 1),
        "cross_legs": max(int(column.tie_legs_across or 2), 1),
        "steel": {"fym": mpa(column.fy_tie)},
    }
    return [ties]


def _loads(specimen: Specimen, column: Column) -> list[Table]:
    test = {"action": "design", "force": kn(peak_load(specimen))}
    if specimen.measure == "axial":
        return [test | {"direction": "axial", "eccentricity": mm(known(column.eccentricity))}]
    held = {"action": "design", "direction": "axial", "force": kn(1e3 * known(column.axial_load)), "constant": True}
    return [test | {"direction": "lateral"}, *([held] if column.axial_load else [])]


def _member(specimen: Specimen) -> Table:
    column = parameters(specimen, Column)
    length, ends = (column.clear_length, "pinned") if specimen.measure == "axial" else (column.shear_span, "cantilever")
    section = {"shape": "rectangle", "width": mm(known(column.b)), "height": mm(known(column.h))}
    return {
        "kind": "column",
        "concrete": family.concrete(column.fc),
        "steel": family.steel(column.fy, column.fu),
        "geometry": {"length": mm(known(length)), "ends": ends, "section": section},
        "bars": rows_of_bars(column, "y"),
        "web": _ties(column),
        "loads": _loads(specimen, column),
        "analysis": {"self_weight": False, "imperfection": "0 mm", "planes": "height"},
    }


def reports_shear_alone(specimen: Specimen) -> bool:
    """As opposed to shear after the main bars have yielded."""
    return heading_key(specimen.failure_mode or "").removesuffix("failure") == "shear"


def _fails_in_shear(specimen: Specimen) -> bool:
    """Shear after yielding may cut the peak too, unless the source's Vp / Vo says that there is room."""
    is_possible = "shear" in (specimen.failure_mode or "") and parameters(specimen, Column).Vp_over_Vo is None
    return is_possible or reports_shear_alone(specimen)


UNUSABLE = (
    screen_of(Column, "a spiral, or a section that is no rectangle", lambda column: not column.is_rectangular),
    family.NO_RESULT,
    family.DUPLICATE,
    family.INCOMPLETE,
)
BEYOND_THE_MODELS = (
    screen_of(Column, "the main bars are lapped", lambda column: column.spliced),
    screen_of(Column, "loaded about both axes", lambda column: (column.loading_directions or 1) > 1),
    screen_of(Column, "axial tension", lambda column: (column.axial_load or 0.0) < 0.0),
)

FAMILY = Family(
    "column",
    "Columns that fail in bending",
    (
        "A column under lateral load is a cantilever as long as its shear span, under a constant axial load that "
        "stays vertical. The test load is the largest lateral load, whether the test was monotonic or cyclic.",
        "A column whose test load is axial is pin-ended, with the same eccentricity at both ends.",
        "There is no imperfection, creep or self-weight.",
        "Both outer rows of bars lie h - d from their faces, and as far from the sides. Middle rows are evenly spaced.",
        "Ties are closed. A fractional number of legs, which stands for inclined ones, is rounded down.",
        family.HARDENING,
    ),
    (
        *UNUSABLE,
        screen_of(
            Column,
            f"may fail in shear: the source's Vp / Vo is over {LARGEST_SHEAR_DEMAND}",
            lambda column: (column.Vp_over_Vo or 0.0) > LARGEST_SHEAR_DEMAND,
        ),
        Screen[Specimen]("reported to fail in shear", _fails_in_shear),
        *BEYOND_THE_MODELS,
        screen_of(
            Column,
            "the lateral load is not that beside a vertical axial load",
            lambda column: heading_key(column.p_delta or "shear") != "shear",
        ),
    ),
    _member,
    peak_load,
    stored_as="column",
)
