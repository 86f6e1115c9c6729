"""The values that `size` may give a key, the member with them, and the mass of its steel."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import Beam, Column, Member, Panel, Region, Wall, override, polygons
from rcverify.engine.member.fields import Size, shown
from rcverify.engine.member.lines import Line
from rcverify.engine.member.reinforcement import Extent
from rcverify.standards.classes import CONCRETE_CLASSES, concrete_class

DENSITY = 7.85e-6
"""Of steel, in kg/mm3."""
_SIZE: TypeAdapter[float] = TypeAdapter(Size)
_STEP, _LEAST_SIDE_COVER = 25, 33.0
"""In mm. The second is the cover with a link of 8 mm."""
_BARS, _LINKS = (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40), (6, 8, 10, 12, 14, 16, 20)
_POWERS = {"diameter": 1.8, "spacing": -1.0, "height": 1.3, "class": 0.4, "fck": 0.4, "width": 0.5}
"""By which a resistance usually follows a key. They only guide the search."""
_KNOWN = (
    "bars.N.count, diameter or area; web.N.spacing, diameter, legs or ratio; geometry.section.height or width; "
    "geometry.thickness; and concrete.class"
)


@dataclass(frozen=True)
class Ladder:
    """The candidates of one key, from the weakest."""

    key: str
    values: tuple[Any, ...]
    strengths: tuple[float, ...]
    start: int
    """The one nearest to the member as it is given."""


def _value_at(member: Member, key: str) -> Any:
    found: Any = member.to_mapping()
    for part in key.split("."):
        is_entry = isinstance(found, list) and part.isascii() and part.isdigit() and int(part) < len(found)
        found = found[int(part)] if is_entry else found.get(part) if isinstance(found, dict) else None
    return found


def _size(member: Member, key: str) -> float | None:
    value = _value_at(member, key)
    if key == "concrete.class":
        return concrete_class(value) if value else getattr(getattr(member, "concrete", None), "fck", None)
    try:
        return float(str(value).split()[0])
    except (ValueError, IndexError):
        return None


def _geometric(size: float) -> list[float]:
    """With two digits, from a tenth to five times."""
    powers = range(math.floor(math.log10(size)) - 2, math.floor(math.log10(size)) + 1)
    found = (float(f"{digits}e{power}") for power in powers for digits in range(10, 100))
    return [each for each in found if size / 10 <= each <= 5 * size]


def _usual(member: Member, key: str, size: float) -> Iterable[Any]:
    table, name = key.partition(".")[0], key.rpartition(".")[2]
    match table, name:
        case "concrete", "class":
            return CONCRETE_CLASSES
        case "bars", "count":  # A column needs a bar in each corner.
            return range(2 if isinstance(member, Column) else 1, max(3 * round(size), 20) + 1)
        case "web", "legs":
            return range(1, max(2 * round(size), 6) + 1)
        case ("bars" | "web", "diameter"):
            return (f"{each} mm" for each in (_BARS if table == "bars" else _LINKS))
        case "bars", "area":
            return (f"{each:g} mm2" for each in _geometric(size))
        case "web", "ratio":
            return _geometric(size or 0.002)
        case "web", "spacing":
            return (f"{each} mm" for each in range(50, 601, _STEP))
        case ("geometry", "height" | "width" | "thickness") if name == "thickness" or ".section." in key:
            return (f"{each} mm" for each in range(100, 3 * round(size) + 1, _STEP))
    raise InputError([Fault(key, "has no usual values", f"List them, as in {key}=A,B,C. These have some: {_KNOWN}.")])


def _following_the_top(beam: Beam | Column, height: float) -> dict[str, Any]:
    """Steel in the upper half keeps its distance from the top."""
    old = beam.geometry.section.height
    levels: dict[str, float | None] = {
        f"web.{index}.across.1": web.across[1] for index, web in enumerate(beam.web) if web.across
    }
    for table in ("bars", "tendons"):
        for index, entry in enumerate(getattr(beam, table, ())):
            levels[f"{table}.{index}.y"] = entry.y
            for form in ("points", "parabola"):
                corners = enumerate(getattr(entry, form, None) or ())
                levels |= {f"{table}.{index}.{form}.{at}.1": y for at, (_, y) in corners}
            levels |= {f"{table}.{index}.to": entry.end} if getattr(entry, "x", None) is not None else {}
    return {key: f"{y + height - old!r} mm" for key, y in levels.items() if y is not None and y > old / 2}


def sized(member: Member, values: Mapping[str, Any]) -> Member:
    """Raises InputError if such a member cannot be."""
    changes = dict(values) | ({"concrete.fck": None, "concrete.fcm": None} if "concrete.class" in values else {})
    if (height := values.get("geometry.section.height")) and isinstance(member, Beam | Column):
        with suppress(ValueError):  # `override` names the fault.
            changes = _following_the_top(member, _SIZE.validate_python(height)) | changes
    return override(member, changes)


def _rooms(member: Member) -> list[float]:
    """For each entry of bars, the length along which they lie side by side."""
    if isinstance(member, Column):
        return [math.pi * bar.ring if bar.ring else member.geometry.section.width_at(bar.y or 0) for bar in member.bars]
    if isinstance(member, Beam | Wall | Region):
        return [member.thickness_at(*line.point(line.length / 2)) for line in map(Line, member.bar_paths())]
    return []


def is_crowded(member: Member, keys: Iterable[str]) -> bool:
    """Whether a row that these keys change leaves less than a diameter, or 20 mm, between its bars."""
    return any(
        bar.count * bar.diameter + (bar.count - 1) * max(bar.diameter, 20) + 2 * _LEAST_SIDE_COVER > room
        for index, (bar, room) in enumerate(zip(getattr(member, "bars", ()), _rooms(member), strict=True))
        if bar.count and bar.diameter
        if any(key.startswith(f"bars.{index}.") or key.endswith(("width", "thickness")) for key in keys)
    )


def ladder_of(member: Member, key: str, listed: Sequence[Any] | None) -> Ladder:
    """A listed value that cannot be used is an error. A usual one is left out."""
    key = key.strip()
    if (present := _size(member, key)) is None and not (listed or key == "concrete.class"):
        raise InputError([Fault(shown(key).strip('"'), "is not a value of this member", f"Vary one of: {_KNOWN}.")])
    power, found = _POWERS.get(key.rpartition(".")[2], 1.0), {}
    for value in listed or _usual(member, key, present or 0.0):
        try:
            size = _size(sized(member, {key: value}), key)
        except InputError:
            if listed:
                raise
            continue
        if not size or size < 0:
            raise InputError([Fault(key, f"{shown(value)} is no size", "Vary a key that has a positive number.")])
        found[size**power] = value
    if not found:
        raise InputError([Fault(key, "none of its usual values fits this member", f"List some, as in {key}=A,B,C.")])
    strengths, own = sorted(found), (present or 0.0) ** power if present else max(found)
    start = min(range(len(strengths)), key=lambda at: abs(math.log(strengths[at] / own)))
    return Ladder(key, tuple(found[each] for each in strengths), tuple(strengths), start)


def steel_mass(member: Member) -> float:
    """In kg, and of a panel for a square metre. Hooks, laps and the cross legs of a beam's links are left out."""
    if isinstance(member, Panel):
        return DENSITY * 1e6 * member.web_thickness * sum(web.ratio_in(member.web_thickness) for web in member.web)
    if isinstance(member, Column):
        length, section = member.geometry.length, member.geometry.section
        areas: list[tuple[Extent, float]] = [(bar, bar.total_area) for bar in member.bars]
        areas += [(ties, 2 * ties.ratio_in(section.width) * section.width * section.height) for ties in member.web]
        return DENSITY * sum(area * (end - start) for it, area in areas for start, end in [it.span(0.0, length)])
    if not isinstance(member, Beam | Wall | Region):
        return 0.0
    volume = sum(bar.total_area * Line(path).length for bar, path in zip(member.bars, member.bar_paths(), strict=True))
    solid = polygons.solid_area(member.outline, member.holes) / (member.box.width * member.box.height)
    for web in member.web:
        box = member.web_box(web)
        volume += web.ratio_in(member.web_thickness) * member.web_thickness * box.width * box.height * solid
    if isinstance(member, Beam):
        volume += sum(
            it.area * Line(path).length for it, path in zip(member.tendons, member.tendon_paths(), strict=True)
        )
    return DENSITY * volume
