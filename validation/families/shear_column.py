"""Rectangular columns that fail in shear, in plane stress: a narrow wall whose horizontal web steel is the ties."""

import math

from rcverify.database.parameters import Column
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.column import (
    BEYOND_THE_MODELS,
    UNUSABLE,
    peak_load,
    reports_shear_alone,
    rows_of_bars,
)
from rcverify.validation.families.family import Family, Screen, Table, kn, known, mm, parameters, screen_of

LEAST_SHEAR_DEMAND = 1.0
"""Of the source's shear at the plastic moment over its shear capacity. Neither figure uses the test load."""


def _tie_ratio(column: Column) -> float | None:
    if column.tie_legs_along and column.tie_diameter and column.tie_spacing:
        return column.tie_legs_along * math.pi * column.tie_diameter**2 / 4 / (known(column.b) * column.tie_spacing)
    return column.rho_v


def _lacks_ties(column: Column) -> bool:
    ratio = _tie_ratio(column)
    return ratio is None or (ratio > 0 and not column.fy_tie)


def _is_shear_critical(specimen: Specimen) -> bool:
    demand = parameters(specimen, Column).Vp_over_Vo or 0.0
    return specimen.measure == "shear" and (demand >= LEAST_SHEAR_DEMAND or reports_shear_alone(specimen))


def _member(specimen: Specimen) -> Table:
    column = parameters(specimen, Column)
    span = known(column.shear_span)
    is_double = math.isclose(column.clear_length or span, 2 * span, rel_tol=0.05)
    loads: list[Table] = [{"action": "design", "direction": "horizontal", "force": kn(peak_load(specimen))}]
    if axial := column.axial_load:
        loads.append({"action": "design", "direction": "vertical", "force": kn(1e3 * axial), "constant": True})
    return {
        "kind": "wall",
        "concrete": family.concrete(column.fc),
        "steel": family.steel(column.fy, column.fu),
        "geometry": {
            "length": mm(known(column.h)),
            "height": mm(2 * span if is_double else span),
            "thickness": mm(known(column.b)),
            "top": "restrained" if is_double else "free",
        },
        "bars": [row | {"anchorage": "plate"} for row in rows_of_bars(column, "x")],
        "web": family.web("horizontal", _tie_ratio(column), column.fy_tie),
        "loads": loads,
        "analysis": {"self_weight": False},
    }


FAMILY = Family(
    "shear-column",
    "Columns that fail in shear",
    (
        "The column is a wall in plane stress, under a constant axial load and without self-weight. If its clear "
        "length is two shear spans, its top cannot rotate; otherwise it is a cantilever of one shear span.",
        "The test load is the largest lateral load, as the source gives it. The tests were cyclic, and the analysis "
        "is monotonic and of first order. Neither raises theta.",
        "Both outer rows of bars lie h - d from their faces, and middle rows are evenly spaced. All are anchored.",
        "The legs of the ties along the load are distributed steel, however wide their spacing. They confine nothing "
        "across the thickness.",
        family.HARDENING,
    ),
    (
        *UNUSABLE,
        Screen[Specimen](
            f"neither reported to fail in shear, nor is the source's Vp / Vo {LEAST_SHEAR_DEMAND:g} or more",
            lambda specimen: not _is_shear_critical(specimen),
        ),
        *BEYOND_THE_MODELS,
        screen_of(Column, "the ties or their yield stress are not given", _lacks_ties),
    ),
    _member,
    peak_load,
    stored_as="column",
)
