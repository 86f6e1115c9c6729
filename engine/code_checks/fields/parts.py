"""The stress fields of a member, read as struts, ties and nodes at the design load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from rcverify.engine.code_checks.fields.nodes import node_note
from rcverify.engine.code_checks.fields.runs import Carried, carried
from rcverify.engine.code_checks.protocol import Analyses
from rcverify.engine.formats.study import Order
from rcverify.engine.member import Beam, Panel, Region, Wall
from rcverify.engine.member.lines import Array
from rcverify.engine.results.analysis import BarStress
from rcverify.engine.results.checks import Check, Findings
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.routes import STRESS_FIELD
from rcverify.engine.results.stress_field import Part, StressField


def _part(key: str, field: Carried, place: Sequence[float], stress: float, strength: float) -> Part:
    x, y = (Measure(round(value), "mm") for value in place)
    return Part(key, field.case.id, x, y, Measure(stress, "MPa"), Measure(strength, "MPa"), stress / strength)


def at_design_load(member: Beam | Wall | Region | Panel, bar: BarStress, scale: float) -> tuple[float, Array]:
    """The entry's area and its tensile stresses. A tendon has its prestress, and its share of what the loads add."""
    entries = {f"bars.{index}": (each.total_area, 0.0) for index, each in enumerate(getattr(member, "bars", ()))}
    entries |= {f"tendons.{index}": (t.area, t.prestress) for index, t in enumerate(getattr(member, "tendons", ()))}
    area, prestress = entries[bar.key]
    return area, (prestress + scale * (np.array(bar.at_peak) - prestress)).clip(0.0)


def _ties(field: Carried) -> Iterator[Part]:
    member, analysis, materials = (
        cast("Beam | Wall | Region | Panel", field.case.member),
        field.run.analysis,
        field.run.materials,
    )
    assert analysis and materials
    for bar in (bar for bar in analysis.bars if bar.points):
        (area, stresses), at = at_design_load(member, bar, field.scale), int(np.argmax(np.round(bar.at_peak, 3)))
        stress = float(stresses[at])
        part = _part(bar.key, field, bar.points[at], stress, materials.steels[bar.key].fy)
        yield replace(part, force=Measure.of(stress * area, "kN"))
    webs = {f"web.{index}": web for index, web in enumerate(member.web)}
    for spot in (spot for spot in analysis.spots if spot.key in webs):
        stress, thickness = field.scale * spot.stress, member.web_thickness
        part = _part(spot.key, field, (spot.x, spot.y), stress, spot.strength)
        yield replace(part, force=Measure(stress * webs[spot.key].ratio_in(thickness) * thickness, "kN/m"))


def _struts(field: Carried) -> Iterator[Part]:
    assert field.run.analysis and field.run.materials
    for index, spot in enumerate(spot for spot in field.run.analysis.spots if spot.key == "strut"):
        part = _part(f"struts.{index}", field, (spot.x, spot.y), field.scale * spot.stress, spot.strength)
        nu = spot.strength / field.run.materials.concrete.fc
        yield replace(part, note=f"At {abs(math.degrees(spot.angle)):.0f}° to the horizontal, with ν = {nu:.2f}.")


def _node(check: Check) -> Part:
    assert check.action and check.resistance and check.case
    key, at, used = check.name.removeprefix("bearing."), check.details, check.utilisation or 0.0
    return Part(key, check.case, at["x"], at["y"], check.action, check.resistance, used, at["force"], node_note(check))


def stress_field_of(analyses: Analyses, route: Findings) -> tuple[StressField, Order] | None:
    """With the order of the run that governs."""
    fields = [field for field in carried(analyses, STRESS_FIELD) if field.scale]
    if route.obstacles or not fields:
        return None
    ties: dict[str, Part] = {}
    for part in (part for field in fields for part in _ties(field)):
        ties[part.key] = max(ties.get(part.key, part), part, key=lambda each: round(each.utilisation, 9))
    worst = max(fields, key=lambda field: round(field.scale, 9))
    nodes = tuple(_node(check) for check in route.checks if check.family == "bearing")
    found = StressField(worst.case.id, worst.run.id, worst.scale, tuple(ties.values()), tuple(_struts(worst)), nodes)
    return found, analyses.study.orders[worst.run.id]
