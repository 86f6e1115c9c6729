"""The random dimensions of each kind of member (Miceli, Gino and Castaldo 2024, Table 5), and members with them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from rcverify.engine.member import Beam, Column, Region, Wall
from rcverify.engine.member.reinforcement import Bar, Tendon, Web
from rcverify.engine.probability.variables import RandomVariable
from rcverify.standards.basics.non_linear import eccentricity_deviation, size_deviation

MICELI = "Miceli, Gino and Castaldo 2024, Table 5"
WIDTH, HEIGHT, THICKNESS = "geometry.width", "geometry.height", "geometry.thickness"
COVER, ECCENTRICITY = "geometry.cover_deviation", "geometry.eccentricity_deviation"

Values = Mapping[str, float]
_COVER = RandomVariable("normal", 0.0, 5.0, "mm", MICELI)
_LEAST_COVER = 5.0
"""To the centre of a bar, which a sampled cover must not push out of the concrete."""


def _size(nominal: float) -> RandomVariable:
    std = float(size_deviation.plain(size=nominal))
    return RandomVariable("normal", nominal + min(0.003 * nominal, 3.0), std, "mm", MICELI)


def _same_steel(webs: tuple[Web, ...], thinning: float) -> tuple[Web, ...]:
    """Thinner concrete holds the same bars."""
    return tuple(web.model_copy(update={"ratio": web.ratio / thinning}) if web.ratio else web for web in webs)


def _beam_variables(beam: Beam) -> dict[str, RandomVariable]:
    section = beam.geometry.section
    # Bars run close around openings, and would be moved into them.
    in_plane = {} if beam.openings else {HEIGHT: _size(section.height), COVER: _COVER}
    return {WIDTH: _size(section.width), **in_plane}


def _beam(beam: Beam, values: Values) -> Beam:
    section = beam.geometry.section
    width, height, cover = values[WIDTH], values.get(HEIGHT, section.height), values.get(COVER, 0.0)

    def level(y: float, inwards: float) -> float:
        """Steel keeps its distance from the nearer face."""
        distance = min(y, section.height - y)
        if distance > section.height / 3:
            return y * (height / section.height)
        shift = max(inwards, min(_LEAST_COVER - distance, 0.0)) if distance else 0.0
        return y + shift if y < section.height / 2 else y + (height - section.height) - shift

    def moved(entry: Bar | Tendon) -> Any:
        update: dict[str, Any] = {} if entry.y is None else {"y": level(entry.y, cover)}
        for name in ("points", "parabola"):
            if points := getattr(entry, name, None):
                update[name] = tuple((x, level(y, cover)) for x, y in points)
        if isinstance(entry, Bar) and entry.x is not None:
            ends = {"start": entry.start, "end": entry.end}
            update = {name: level(y, cover) for name, y in ends.items() if y is not None}
        return entry.model_copy(update=update)

    webs = (
        web.model_copy(update={"across": tuple(level(y, 0.0) for y in web.across)}) if web.across else web
        for web in _same_steel(beam.web, width / section.width)
    )
    sized = section.model_copy(update={"width": width, "height": height})
    return beam.model_copy(
        update={
            "geometry": beam.geometry.model_copy(update={"section": sized}),
            "bars": tuple(map(moved, beam.bars)),
            "tendons": tuple(map(moved, beam.tendons)),
            "web": tuple(webs),
        }
    )


def _with_thickness(member: Wall | Region, values: Values) -> Wall | Region:
    geometry = member.geometry.model_copy(update={"thickness": values[THICKNESS]})
    webs = _same_steel(member.web, values[THICKNESS] / member.geometry.thickness)
    return member.model_copy(update={"geometry": geometry, "web": webs})


def _column_variables(column: Column) -> dict[str, RandomVariable]:
    section = column.geometry.section
    std = float(eccentricity_deviation.plain(length=column.geometry.length))
    return {
        **({} if section.shape == "circle" else {WIDTH: _size(section.width)}),
        HEIGHT: _size(section.height),
        COVER: _COVER,
        ECCENTRICITY: RandomVariable("normal", 0.0, std, "mm", MICELI),
    }


def _column(column: Column, values: Values) -> Column:
    from rcverify.engine.formats.perturbation import perturbed

    section = column.geometry.section
    return perturbed(
        column,
        eccentricity=values[ECCENTRICITY],
        height=values[HEIGHT] - section.height,
        width=values.get(WIDTH, section.width) - section.width,
        cover=values[COVER],
    )


@dataclass(frozen=True)
class Geometry:
    variables: Callable[[Any], dict[str, RandomVariable]]
    realise: Callable[[Any, Values], Any]


_NOMINAL = Geometry(lambda member: {}, lambda member, values: member)
_BY_THICKNESS = Geometry(lambda member: {THICKNESS: _size(member.geometry.thickness)}, _with_thickness)
GEOMETRIES = {
    "beam": Geometry(_beam_variables, _beam),
    "column": Geometry(_column_variables, _column),
    "wall": _BY_THICKNESS,
    "region": _BY_THICKNESS,
    "panel": _NOMINAL,
    "external": _NOMINAL,
}
