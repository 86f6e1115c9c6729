"""The quantities by which a member is compared with the tests: those of its analysis, and what is unusual in it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import TYPE_CHECKING

from rcverify.engine.loading.column_planes import bending_angle, is_in_space, slenderness
from rcverify.engine.member import Beam, Column, Panel
from rcverify.engine.member.material_sets import value_set
from rcverify.engine.member.openings import Box
from rcverify.engine.solvers.job import with_settings

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember, Region, Wall
    from rcverify.engine.results.analysis import Analysis
    from rcverify.engine.results.material_set import ConcreteValues, MaterialSet
    from rcverify.engine.solvers.solver import Solver

QUANTITIES = {
    "fc": ("mean concrete strength", "MPa"),
    "size": ("size", "mm"),
    "span": ("shear span over depth", ""),
    "links": ("strength of the links over √fc", ""),
    "steel_use": ("stress over yield strength of the bars", ""),
    "tension_share": ("concrete's share of the tension", ""),
    "work_shear": ("share of shear in the work", ""),
    "crack_use": ("use of the critical crack's limit", ""),
    "push_over_pull": ("compression over tension", ""),
    "axial": ("axial force over A fc", ""),
    "bending": ("moment over A h fc", ""),
    "second_order": ("second-order share of the moment", ""),
    "confinement": ("gain by confinement", ""),
}
"""What each is, and its unit."""

UNUSUAL = {
    "prestress": "prestress",
    "openings": "openings",
    "arching": "two supports that hold it horizontally",
    "hanging": "a load below its top face",
    "plain": "plain bars",
    "corroded_links": "corroded web steel",
    "creep": "creep",
    "biaxial": "bending about both axes",
    "mesh": "an element size of its own",
    "tension": "a tensile strength or fracture energy of its own",
}
"""Each has a size that is 0 without the thing. A size of 1 leaves 37 % of the evidence, and one of 2 leaves 2 %."""

_SIGNS_OF_SHEAR = {"crack_use": (0.5, 0.8), "work_shear": (0.13, 0.25)}
_SIGNS_OF_YIELDING = {"steel_use": (0.8, 1.0)}
"""The values from which an indicator begins to speak of a kind of failure, and from which it does so in full."""


def meaning_of(name: str) -> tuple[str, str]:
    return QUANTITIES.get(name, (name, ""))


def _own_tension(member: AnalysedMember, own: ConcreteValues) -> float:
    if not (member.concrete.fctm or member.concrete.GF):
        return 0.0
    plain = member.concrete.model_copy(update={"fctm": None, "GF": None})
    usual = value_set(member.model_copy(update={"concrete": plain}), "mean").concrete
    return math.hypot(math.log(own.fct / usual.fct) / 0.25, math.log(own.GF / usual.GF) / 0.5)


def _own_mesh(member: AnalysedMember, solver: Solver) -> float:
    if not (own := member.analysis.element_size):
        return 0.0
    if isinstance(member, Column):
        from rcverify.engine.solvers.fibre.mesh import ELEMENTS

        usual = member.geometry.length / ELEMENTS
    else:
        assert solver.pose
        usual = solver.pose(with_settings(member, element_size=None)).shape.element_size
    return abs(math.log(own / usual)) / 0.4


def _openings(member: Beam | Wall | Region) -> float:
    """By their longer sides, since a slit cuts as many struts as a square."""
    sides = (max(box.width, box.height) for box in map(Box.around, member.holes))
    return math.hypot(*sides) / min(member.box.width, member.box.height) / 0.3


def _prestress(beam: Beam, materials: MaterialSet) -> float:
    """By what it does to the concrete, and by how far it takes the place of bars."""
    if not (force := sum(tendon.area * tendon.prestress for tendon in beam.tendons)):
        return 0.0
    in_bars = sum(bar.total_area * materials.steels[f"bars.{index}"].fy for index, bar in enumerate(beam.bars))
    squash = beam.geometry.section.area * materials.concrete.fc
    return math.hypot(force / squash / 0.1, force / (force + in_bars + 0.01 * squash))


def _hanging(beam: Beam) -> float:
    """By the share of the load that hangs, and by how low."""
    totals, height = beam.load_totals(), beam.geometry.section.height
    hung = sum(total * (1 - beam.load_level(load) / height) for load, total in zip(beam.loads, totals, strict=True))
    return 2 * hung / sum(totals)


def _old_steel(member: AnalysedMember) -> dict[str, float]:
    bars = getattr(member, "bars", ())
    plain = sum(bar.total_area for bar in bars if bar.surface == "plain") / (sum(it.total_area for it in bars) or 1.0)
    return {"plain": plain, "corroded_links": max((web.corrosion or 0.0 for web in member.web), default=0.0) / 0.1}


def _of_the_kind(member: AnalysedMember, materials: MaterialSet) -> dict[str, float]:
    if isinstance(member, Panel):
        return {}
    if isinstance(member, Column):  # Creep acts through the deflection, which grows with the square of the slenderness.
        creep = member.analysis.creep
        skew = 0.7 * math.sin(2 * bending_angle(member)) if is_in_space(member) else 0.0
        return {"creep": creep / (1 + creep) * (slenderness(member) / 40) ** 2, "biaxial": skew}
    found = {"openings": _openings(member)}
    if isinstance(member, Beam):
        found["prestress"] = _prestress(member, materials)
        found["hanging"] = _hanging(member)
        found["arching"] = 1.5 * (sum(support.type == "pin" for support in member.supports) > 1)
    return found


def of_member(member: AnalysedMember, solver: Solver) -> dict[str, float]:
    """With mean strengths, as in the tests, whatever strengths a format analyses with."""
    materials = value_set(member, "mean")
    unusual = {"mesh": _own_mesh(member, solver), "tension": _own_tension(member, materials.concrete)}
    unusual |= {name: size for name, size in _old_steel(member).items() if size}
    found = {"fc": materials.concrete.fc, **unusual, **_of_the_kind(member, materials)}
    return {name: float(value) for name, value in found.items()}


def of_analyses(analyses: Sequence[Analysis]) -> dict[str, float]:
    """The mean of each indicator over those that have any."""
    known = [each.indicators for each in analyses if each.indicators]
    names = [name for name in (known[0] if known else ()) if all(math.isfinite(it.get(name, math.nan)) for it in known)]
    return {name: fmean(each[name] for each in known) for name in names}


def _strongest(signs: Mapping[str, tuple[float, float]], indicators: Mapping[str, float]) -> float:
    return min(max(0.0, *((indicators[name] - low) / (high - low) for name, (low, high) in signs.items())), 1.0)


def nearness_to_shear(analysis: Analysis) -> float:
    """From 0 to 1, which it reaches before the member fails in shear. An analysis without indicators has its mode."""
    if not _SIGNS_OF_SHEAR.keys() <= analysis.indicators.keys():
        return float(analysis.failure is not None and analysis.failure.mode == "shear")
    return _strongest(_SIGNS_OF_SHEAR, analysis.indicators)


def ductility(quantities: Mapping[str, float]) -> float:
    """From 0 to 1, which a member has whose bars yield while it is far from a failure in shear."""
    if not {*_SIGNS_OF_SHEAR, *_SIGNS_OF_YIELDING} <= quantities.keys():
        return 0.0
    return _strongest(_SIGNS_OF_YIELDING, quantities) * (1 - _strongest(_SIGNS_OF_SHEAR, quantities))
