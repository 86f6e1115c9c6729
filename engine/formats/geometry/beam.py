"""The random dimensions of a beam."""

from __future__ import annotations

from typing import Any

from rcverify.engine.formats.geometry import (
    COVER,
    COVER_DEVIATION,
    HEIGHT,
    WIDTH,
    Dimension,
    Geometry,
    Values,
    built_size,
    same_steel,
)
from rcverify.engine.member import Beam
from rcverify.engine.member.reinforcement import Bar, Tendon

_LEAST_COVER = 5.0
"""To the centre of a bar, which a sampled cover must not push out of the concrete."""


def _dimensions(beam: Beam) -> dict[str, Dimension]:
    section = beam.geometry.section
    # Bars run close around openings, and would be moved into them.
    in_plane = {} if beam.openings else {HEIGHT: built_size(section.height), COVER: COVER_DEVIATION}
    return {WIDTH: built_size(section.width), **in_plane}


def _realised(beam: Beam, values: Values) -> Beam:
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
        for web in same_steel(beam.web, width / section.width)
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


BEAM_GEOMETRY = Geometry(_dimensions, _realised)
