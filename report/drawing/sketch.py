"""A view to scale, with the signs of a structural drawing. Plain SVG, quick enough to redraw at a keystroke."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rcverify.report.symbols import svg_text

Point = tuple[float, float]
INK, GREY, CONCRETE, FLANGE = "#1c2430", "#586272", "#eceef1", "#d8dce2"
STEEL, WEB, TENDON, LOAD = "#b3261e", "#6b9ac4", "#7b3fa0", "#1f4e79"
SHEET_WIDTH = 720
LETTER = 6.4
"""The mean width of a letter, in pixels."""
_GAP = 18


def figure_text(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"


def loop(tip: Point, inwards: Point, side: Point, radius: float) -> list[Point]:
    """The end of a bar that turns back at `tip`, to that `side`. It starts on the bar."""
    centre = moved(moved(tip, inwards, radius), side, radius)
    angles = (math.pi * step / 12 for step in range(13))
    bend = [moved(moved(centre, side, -radius * math.cos(at)), inwards, -radius * math.sin(at)) for at in angles]
    return [*bend, moved(bend[-1], inwards, 2 * radius)]


def moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def direction_of(start: Point, end: Point) -> Point:
    length = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def across(direction: Point) -> Point:
    """Turned a quarter anticlockwise."""
    return -direction[1], direction[0]


class Sketch:
    """Points are in mm with y up. Widths and the sizes of signs are in pixels, and `px` is one of them in mm."""

    def __init__(self, px: float = 1.0) -> None:
        self.px = px
        self.parts: list[str] = []
        self._seen: list[Point] = []

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height in pixels."""
        xs, ys = zip(*self._seen, strict=True)
        return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)

    @property
    def lowest(self) -> float:
        return -max(y for _, y in self._seen) * self.px

    @property
    def leftmost(self) -> float:
        return self.bounds[0] * self.px

    def _at(self, point: Point, right: float = 0.0, up: float = 0.0) -> Point:
        x, y = point[0] / self.px, -point[1] / self.px
        self._seen += [(x - right, y - up), (x + right, y + up)]
        return round(x, 1) + 0.0, round(y, 1) + 0.0

    def _points(self, points: Iterable[Point]) -> str:
        return " ".join("{:g},{:g}".format(*self._at(point)) for point in points)

    def _add(self, markup: str) -> None:
        self.parts.append(markup)

    def line(self, points: Iterable[Point], colour: str = INK, width: float = 1.0, dashes: str = "") -> None:
        style = f'stroke="{colour}" stroke-width="{width:g}"' + (f' stroke-dasharray="{dashes}"' if dashes else "")
        self._add(f'<polyline points="{self._points(points)}" fill="none" {style}/>')

    def shape(self, points: Iterable[Point], fill: str = CONCRETE, stroke: str = INK) -> None:
        self._add(f'<polygon points="{self._points(points)}" fill="{fill}" stroke="{stroke}"/>')

    def path(self, lines: Iterable[Sequence[Point]], colour: str, width: float = 0.0) -> None:
        """Many lines as one element. Filled, if they have no width."""
        if data := "".join(f"M{self._points(line)}" for line in lines):
            stroked = f'fill="none" stroke="{colour}" stroke-width="{width:g}" stroke-linecap="round"'
            self._add(f'<path d="{data}" ' + (stroked if width else f'fill="{colour}" fill-rule="evenodd"') + "/>")

    def circle(self, centre: Point, radius: float, fill: str, stroke: str = "none") -> None:
        x, y = self._at(centre, radius, radius)
        self._add(f'<circle cx="{x:g}" cy="{y:g}" r="{radius:.1f}" fill="{fill}" stroke="{stroke}"/>')

    def text(self, at: Point, text: str, anchor: str = "middle", colour: str = INK, *, upright: bool = False) -> None:
        """Centred in height on the point. Upright text is always centred in length too."""
        half = LETTER * len(text) / 2
        centre = moved(at, (1, 0), {"start": half, "middle": 0, "end": -half}[anchor] * self.px)
        self._at(centre, *((7, half) if upright else (half, 7)))
        x, y = self._at(at)
        turn = f' transform="rotate(-90 {x:g} {y:g})"' if upright else ""
        place = f'x="{x:g}" y="{y + 4:g}" text-anchor="{anchor}" fill="{colour}"{turn}'
        self._add(f"<text {place}>{svg_text(text)}</text>")

    def arrow(self, tip: Point, direction: Point, length: float = 34, width: float = 1.6) -> Point:
        """Gives its tail."""
        head, side = moved(tip, direction, -4.5 * width * self.px), across(direction)
        tail = moved(tip, direction, -length * self.px)
        self.line([tail, head], LOAD, width)
        self.shape([tip, *(moved(head, side, sign * 2 * width * self.px) for sign in (1, -1))], LOAD, "none")
        return tail

    def force(self, tip: Point, direction: Point, labels: Sequence[str], length: float = 34) -> None:
        """An arrow, with its labels beyond its tail."""
        x, y = self.arrow(tip, direction, length)
        is_level = abs(direction[0]) > 0.5
        anchor = ("end" if direction[0] > 0 else "start") if is_level else "middle"
        for row, label in enumerate(labels):
            rise = 13 * ((len(labels) - 1) / 2 - row) if is_level else -direction[1] * (9 + 13 * row)
            self.text((x - 5 * direction[0] * self.px, y + rise * self.px), label, anchor, LOAD)

    def spread(self, start: Point, end: Point, direction: Point) -> None:
        """A distributed load, 14 pixels deep."""
        count = max(1, round(math.dist(start, end) / self.px / 24))
        along, step = direction_of(start, end), math.dist(start, end) / count
        tails = [self.arrow(moved(start, along, index * step), direction, 14, 0.9) for index in range(count + 1)]
        self.line([tails[0], tails[-1]], LOAD, 0.9)

    def ground(self, start: Point, end: Point, outwards: Point) -> None:
        self.line([start, end], INK, 1.4)
        along = direction_of(start, end)
        for pixel in range(0, int(math.dist(start, end) / self.px) + 1, 6):
            foot = moved(start, along, pixel * self.px)
            self.line([foot, moved(moved(foot, outwards, 5 * self.px), along, -4 * self.px)], GREY, 0.7)

    def support(self, at: Point, outwards: Point, *, slides: bool) -> None:
        side, foot = across(outwards), moved(at, outwards, 13 * self.px)
        self.shape([at, moved(foot, side, 8 * self.px), moved(foot, side, -8 * self.px)], "#fff")
        if slides:
            for sign in (1, -1):
                self.circle(moved(moved(foot, side, sign * 4.5 * self.px), outwards, 2.5 * self.px), 2.2, "#fff", INK)
            foot = moved(foot, outwards, 5 * self.px)
        self.ground(moved(foot, side, -12 * self.px), moved(foot, side, 12 * self.px), outwards)

    def plate(self, start: Point, end: Point, outwards: Point) -> Point:
        """Gives the middle of its outer face."""
        first, last = (moved(point, outwards, 3 * self.px) for point in (start, end))
        self.shape([start, end, last, first], GREY, "none")
        return (first[0] + last[0]) / 2, (first[1] + last[1]) / 2

    def mark(self, at: Point, number: int, colour: str) -> None:
        self.circle(at, 7.5, "#fff", colour)
        self.text(at, str(number), colour=colour)

    def chain(self, stops: Iterable[float], *, upright: bool = False) -> None:
        """Dimensions between the stops, below all that is drawn so far, or to the left of it."""
        level = (self.leftmost - 10 * self.px) if upright else (self.lowest - 19 * self.px)

        def at(stop: float, rise: float = 0.0) -> Point:
            return (level - rise * self.px, stop) if upright else (stop, level + rise * self.px)

        ordered = sorted({round(stop, 1) for stop in stops})
        self.line([at(ordered[0]), at(ordered[-1])], GREY, 0.7)
        for stop in ordered:
            self.line([at(stop, -5), at(stop, 5)], GREY, 0.7)
            self.line([moved(at(stop), (1, 1), sign * 2.5 * self.px) for sign in (1, -1)], INK, 1.1)
        rises = (9, 21, 33) if upright else (9, -11, -23)
        taken = dict.fromkeys(rises, -math.inf)
        for start, end in pairwise(ordered):
            label, middle = figure_text(end - start), (start + end) / 2
            half = (LETTER * len(label) / 2 + 2) * self.px
            rise = next((rise for rise in rises if taken[rise] <= middle - half), min(taken, key=taken.__getitem__))
            taken[rise] = middle + half
            self.text(at(middle, rise), label, upright=upright)

    def chains(self, stops: Iterable[float], *, upright: bool = False) -> None:
        """The parts, and then the whole."""
        ordered = sorted({round(stop, 1) for stop in stops})
        if 2 < len(ordered) <= 24:
            self.chain(ordered, upright=upright)
        self.chain([ordered[0], ordered[-1]], upright=upright)

    def title(self, x: float, text: str) -> None:
        self.text((x, self.lowest - 14 * self.px), text, colour=GREY)


def legend(entries: Sequence[tuple[str, str]], remarks: Sequence[str], letters: int) -> Sketch:
    """Entries are a colour and a text, numbered from 1 as their marks are."""
    sketch, y = Sketch(), 0.0
    for number, (colour, text) in enumerate([*entries, *(("", remark) for remark in remarks)], 1):
        if colour:
            sketch.mark((0, y), number, colour)
        for line in textwrap.wrap(text, letters):
            sketch.text((14 if colour else -7, y), line, "start", INK if colour else GREY)
            y -= 14
        y -= 4
    return sketch


def sheet(*rows: Sequence[Sketch]) -> str:
    """Views side by side in rows, as a standalone SVG."""
    widths = [sum(view.bounds[2] for view in row) + 2 * _GAP * (len(row) - 1) for row in rows]
    width, y, groups = max(SHEET_WIDTH, max(widths) + 12), 6.0, []
    for row, used in zip(rows, widths, strict=True):
        x, height = (width - used) / 2, max(view.bounds[3] for view in row)
        for view in row:
            left, top, across_view, down = view.bounds
            shift = f"{x - left:.1f} {y - top + (height - down) / 2:.1f}"
            groups.append(f'<g transform="translate({shift})">{"".join(view.parts)}</g>')
            x += across_view + 2 * _GAP
        y += height + _GAP
    size = f'viewBox="0 0 {width:.0f} {y - _GAP + 6:.0f}" font-size="11" stroke-linejoin="round"'
    font = 'font-family="DejaVu Sans, Verdana, sans-serif"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {font}>{"".join(groups)}</svg>'
