"""The creep that the quasi-permanent loads cause, where the member file states none."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rcverify.engine.loading.column_planes import analysed_planes, imperfection_of
from rcverify.engine.loading.column_statics import ENDS, first_order
from rcverify.engine.loading.combinations import expressions_of
from rcverify.engine.member import Column
from rcverify.engine.member.material_sets import Materials
from rcverify.engine.member.sections import Circle
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.notices import Notices, assumption
from rcverify.standards.codes import CODES
from rcverify.standards.en1992_2004.creep import h_0, non_linear_creep, phi_ef
from rcverify.standards.provenance import Traced, assumed, derived, from_file

if TYPE_CHECKING:
    from rcverify.engine.loading.combinations import FactorSet
    from rcverify.engine.loading.patterns import Model
    from rcverify.engine.member import AnalysedMember, Beam, Region, Wall
    from rcverify.engine.member.kinds import VerifiedMember
    from rcverify.standards import Trace

_LABEL = "Creep"
_CONDITIONS = {
    "RH": assumed("indoor air, in per cent of humidity", 50.0),
    "t_0": assumed("the age in days at which the loads begin", 28.0),
    "duration": assumed("fifty years, in days", 18_250.0),
}
_DESIGN_LOADS = assumption(
    "sustained-design-loads",
    "Loads given as design values are taken to be wholly permanent for creep. "
    "If they are not, give them by their actions.",
)


def _conditions(member: AnalysedMember) -> dict[str, Traced]:
    table, keys = member.serviceability, {"RH": "humidity", "t_0": "age"}
    stated = {name: key for name, key in keys.items() if table and getattr(table, key) is not None}
    return _CONDITIONS | {name: from_file(f"serviceability.{key}", getattr(table, key)) for name, key in stated.items()}


def _notional_size(trace: Trace, area: float, perimeter: float) -> Traced:
    return trace.apply(h_0, _LABEL, A_c=derived("area of the section", area), u=derived("its perimeter", perimeter))


def final_creep(trace: Trace, member: AnalysedMember, area: float, perimeter: float) -> tuple[Traced, Notices]:
    """Of a section that dries all round, and what that assumes."""
    size, conditions = _notional_size(trace, area, perimeter), _conditions(member)
    rule, f_cm = CODES[member.verification.code].creep, Materials(member, trace).f_cm
    creep = trace.apply(rule, _LABEL, extrapolate=False, f_cm=f_cm, h_0=size, **conditions)
    notice = assumption(
        "derived-creep",
        "The creep coefficient is {creep:.2f}: for normal cement, a relative humidity of {RH:g} %, and loads that "
        "begin at {t_0:g} days and stay for 50 years. Each case takes the share of its quasi-permanent loads.",
        creep=creep,
        RH=conditions["RH"],
        t_0=conditions["t_0"],
    )
    return creep, (notice, *[_DESIGN_LOADS] * any(load.action == "design" for load in member.loads))


def final_shrinkage(trace: Trace, member: AnalysedMember, area: float, perimeter: float) -> Traced:
    size, conditions = _notional_size(trace, area, perimeter), _conditions(member)
    rule, f_cm = CODES[member.verification.code].shrinkage, Materials(member, trace).f_cm
    return trace.apply(rule, "Shrinkage", f_cm=f_cm, h_0=size, RH=conditions["RH"], duration=conditions["duration"])


def web_creep(trace: Trace, member: Beam | Wall | Region) -> tuple[Traced, Notices]:
    """Of the shortest cut through the web."""
    thickness, breadth = member.web_thickness, min(member.box.width, member.box.height)
    return final_creep(trace, member, thickness * breadth, 2 * (thickness + breadth))


def sustained_factors(trace: Trace, member: VerifiedMember, design: LoadFactors) -> LoadFactors:
    """The quasi-permanent combination of the loads that act in a case."""
    expression = expressions_of(member.verification)[0]
    pairs = zip(member.loads, design.loads, strict=True)
    loads = (float(expression.sustained(trace, load.action, load.category)) * bool(factor) for load, factor in pairs)
    return LoadFactors(tuple(loads), float(bool(design.self_weight)))


def effective_creep(trace: Trace, label: str, creep: Traced, sustained: float, design: float, unit: str) -> Traced:
    effects = {
        "M_0Eqp": derived("first-order effect of the quasi-permanent loads", sustained, unit),
        "M_0Ed": derived("first-order effect of the design loads", design, unit),
    }
    return trace.apply(phi_ef, label, extrapolate=False, creep=creep, **effects)


def perimeter_of(member: Beam | Column) -> float:
    section = member.geometry.section
    if isinstance(section, Circle):
        return math.pi * section.diameter
    widths = np.array([0.0, *(layer.width for layer in section.layers), 0.0])
    return float(2 * section.height + np.abs(np.diff(widths)).sum())


def _effects(column: Column, factors: LoadFactors) -> tuple[float, float]:
    """The largest compression, and the largest first-order moment with the imperfection."""
    x = np.linspace(0.0, column.geometry.length, 41)
    forces, moments = zip(*(first_order(plane, factors, x) for plane in analysed_planes(column)), strict=True)
    force, moment = forces[0], np.hypot.reduce(moments)
    # Without any eccentricity, the least one gives the ratio of the axial forces.
    tilt = max(imperfection_of(column), 1e-3) * ENDS[column.ends].imperfection_moment(x, force)
    return float(force.max()), float((np.abs(moment) + tilt).max())


def creeping(trace: Trace, model: Model, factor_set: FactorSet) -> Model:
    """The column with the effective creep ratio of one combination. A stated ratio stands."""
    column = model.member
    assert isinstance(column, Column)
    if column.analysis.states_creep:
        return model
    compression, sustained = _effects(column, sustained_factors(trace, column, factor_set.plain))
    ratio, notices = 0.0, model.notices
    if sustained:
        area = column.geometry.section.area
        creep, assumed_for_it = final_creep(trace, column, area, perimeter_of(column))
        label = f"{_LABEL} under {factor_set.combination.name}, {model.label}"
        if (stress := compression / area) > 0.45 * (f_ck := Materials(column, trace).f_ck):
            sigma_c = derived("mean compression under the quasi-permanent loads", stress)
            creep = trace.apply(non_linear_creep, label, creep=creep, sigma_c=sigma_c, f_ck=f_ck)
        design = _effects(column, factor_set.plain)[1]
        # Rounded, so that proportional cases still share their analyses.
        ratio = round(float(effective_creep(trace, label, creep, sustained, design, "kNm")), 9)
        notices += assumed_for_it
    settings = column.analysis.model_copy(update={"creep": ratio})
    return replace(model, member=column.model_copy(update={"analysis": settings}), notices=notices)
