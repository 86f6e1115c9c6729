"""The steel that a sectional check may count at each station of a beam or wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.member import Beam, Wall
from rcverify.engine.member.fields import Polyline
from rcverify.engine.member.reinforcement import Web

_DEPTH_WITHOUT_BARS = 0.8
_WEB_STRIPS = 20
TRANSMISSION = 1000.0
"""In mm: about 80 diameters of a usual strand. The member file does not tell pre- from post-tensioning."""


@dataclass(frozen=True)
class Longitudinal:
    """A row for each entry of bars or tendons, and a column for each station."""

    keys: tuple[str, ...]
    level: Array
    present: Array
    """The area that crosses the station, resolved along the beam."""
    effective: Array
    """The same without the last length d of a curtailed bar, by which inclined cracks shift the tension."""

    def chord(self, height: float, *, sagging: bool) -> tuple[Array, Array]:
        """The effective area in the half that is in tension, and its depth d."""
        depth = height - self.level if sagging else self.level
        in_tension = depth > height / 2
        area = (self.effective * in_tension).sum(axis=0)
        # Without effective bars there is still a depth: that of any bars, whichever face they lie at.
        far = np.maximum(depth, height - depth)
        d = np.full(area.shape, _DEPTH_WITHOUT_BARS * height)
        for weight in (self.present, self.present * in_tension, self.effective * in_tension):
            np.divide((weight * far).sum(axis=0), weight.sum(axis=0), out=d, where=weight.sum(axis=0) > 0)
        return area, d


def crossing(path: Polyline, x: Array) -> tuple[Array, Array]:
    """The level of a path, and the cosine of its slope: zero where it does not reach."""
    level, cosine = np.zeros_like(x), np.zeros_like(x)
    for (x0, y0), (x1, y1) in map(sorted, pairwise(path)):
        if x1 > x0:
            flatness = (x1 - x0) / math.hypot(x1 - x0, y1 - y0)
            on = (x >= x0) & (x <= x1) & (flatness > cosine)
            level[on], cosine[on] = np.interp(x[on], (x0, x1), (y0, y1)), flatness
    return level, cosine


def effective_extent(beam: Beam, statics: Statics, path: Polyline) -> tuple[float, float]:
    """A bar counts up to its end where that lies at the beam's end or, for a bottom bar, has reached a support."""
    height, length = beam.geometry.section.height, beam.geometry.length
    (start, y_start), (end, y_end) = min(path), max(path)
    first, last = statics.right_faces[0], statics.left_faces[-1]

    def shift(x: float, y: float, to_beam_end: float, is_past_outer_face: bool) -> float:
        is_supported = is_past_outer_face or statics.is_over_support(np.array([x]))[0]
        if to_beam_end <= height / 4 or (
            is_supported if y < height / 2 else is_past_outer_face and to_beam_end < height
        ):
            return 0.0
        return max(y, height - y)

    return start + shift(start, y_start, start, start <= first), end - shift(end, y_end, length - end, end >= last)


def paths_of(beam: Beam) -> dict[str, tuple[Polyline, float]]:
    bars = zip(beam.bar_paths(), (bar.total_area for bar in beam.bars), strict=True)
    tendons = zip(beam.tendon_paths(), (tendon.area for tendon in beam.tendons), strict=True)
    tables = {"bars": bars, "tendons": tendons}
    return {f"{table}.{index}": entry for table, entries in tables.items() for index, entry in enumerate(entries)}


@dataclass(frozen=True)
class Links:
    """Links over one length of a member."""

    key: str
    start: float
    end: float
    ratio: float
    spacing: float


def _reaches_both_chords(beam: Beam, web: Web) -> bool:
    return beam.web_box(web).height >= 0.7 * beam.geometry.section.height


def beam_links(beam: Beam) -> list[Links]:
    """Zones of links. A gap no longer than a zone's own spacing, or a quarter of the height, is no gap."""
    zones = [
        Links(f"web.{index}", *web.span(0.0, beam.geometry.length), web.ratio_in(beam.web_thickness), web.spacing or 0)
        for index, web in enumerate(beam.web)
        if web.direction == "vertical" and _reaches_both_chords(beam, web) and web.ratio_in(beam.web_thickness)
    ]
    bridges = []
    for zone in zones:
        if any(other.start <= zone.end < other.end for other in zones):
            continue
        following = min((other for other in zones if other.start > zone.end), key=lambda z: z.start, default=None)
        if following and following.start - zone.end <= max(zone.spacing, beam.geometry.section.height / 4):
            weaker = min(zone, following, key=lambda z: z.ratio)
            bridges.append(Links(weaker.key, zone.end, following.start, weaker.ratio, weaker.spacing))
    return zones + bridges


def links_at(zones: Sequence[Links], strengths: Sequence[float], x: Array, d: Array) -> tuple[Array, Array]:
    """The ratio of the links that a crack at 45 degrees cannot pass between, and the least strength among them."""
    ratio, strength = np.zeros_like(x), np.full_like(x, max(strengths, default=0.0))
    for zone, f_y in zip(zones, strengths, strict=True):
        on = (x >= zone.start) & (x < zone.end) & (zone.spacing <= 0.9 * d)
        ratio[on] += zone.ratio
        strength[on] = np.minimum(strength[on], f_y)
    return ratio, strength


def wall_chord(wall: Wall, y: Array) -> tuple[Array, Array]:
    """The area and depth of the tension steel, each the lesser of the two halves'."""
    rows = []
    for bar, path in zip(wall.bars, wall.bar_paths(), strict=True):
        place, cosine = crossing(tuple((up, along) for along, up in path), y)
        rows.append((place, bar.total_area * cosine))
    for web in (web for web in wall.web if web.direction == "vertical"):
        box = wall.web_box(web)
        strip = box.width / _WEB_STRIPS
        area = web.ratio_in(wall.web_thickness) * wall.web_thickness * strip * ((y >= box.bottom) & (y <= box.top))
        rows += [
            (np.full_like(y, box.left + (index + 0.5) * strip), area.astype(float)) for index in range(_WEB_STRIPS)
        ]
    places, areas = np.array(rows).reshape(-1, 2, len(y)).transpose(1, 0, 2)
    steel = Longitudinal((), places, areas, areas)
    area, d = np.min([steel.chord(wall.geometry.length, sagging=sense) for sense in (True, False)], axis=0)
    return area, d


def wall_links(wall: Wall) -> list[Links]:
    """As in a beam, they must reach over most of the section."""
    return [
        Links(f"web.{index}", *web.span(0.0, wall.geometry.height), web.ratio_in(wall.web_thickness), web.spacing or 0)
        for index, web in enumerate(wall.web)
        if web.direction == "horizontal" and wall.web_box(web).width >= 0.7 * wall.geometry.length
    ]
