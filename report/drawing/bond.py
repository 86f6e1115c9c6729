"""The drawings of a lap and of an anchorage."""

from rcverify.engine.member import BondMember
from rcverify.engine.member.openings import Box
from rcverify.engine.member.reinforcement import LOOPS
from rcverify.report.drawing import sketch as pen
from rcverify.report.drawing.labels import load_label
from rcverify.report.drawing.sketch import Sketch, legend, sheet


def _drawing(member: BondMember, *, is_lap: bool) -> str:
    geometry = member.geometry
    length, bar, cover = geometry.length, geometry.diameter, geometry.c_min
    depth = max(cover + 5 * bar, 0.22 * length)
    sketch = Sketch(max(length / 300, depth / 130))
    px, y, beyond = sketch.px, cover + bar / 2, 50 * sketch.px
    sketch.shape(Box(-beyond, length + (beyond if is_lap else 0), 0, depth).corners)
    if links := geometry.links:
        count = max(1, min(60, round(length / links.spacing)))
        for x in (length * (index + 0.5) / count for index in range(count)):
            sketch.line([(x, max(0, cover - links.diameter / 2)), (x, depth - 3 * px)], pen.WEB, 1.5)
    rise = min(depth - 4 * px - y, 8 * bar)
    end = [(0.0, y + rise), (0.0, y)] if geometry.end == "hook" else [(0.0, y)]
    if geometry.end in LOOPS:
        end = pen.loop((0.0, y), (1.0, 0.0), (0.0, 1.0), 0.4 * rise)[::-1]
    sketch.line([*end, (length + beyond + 10 * px, y)], pen.STEEL, round(max(2, bar / px), 1))
    if is_lap:
        other = y + max(bar + px, 3.5 * px)
        sketch.line([(-beyond, other), (length, other)], pen.STEEL, round(max(2, bar / px), 1))
    sketch.arrow((length + beyond + 48 * px, y), (1, 0))
    for row, load in enumerate(member.loads):
        label = load_label(load, load.stress, "MPa")
        sketch.text((length + beyond + 54 * px, y + 13 * row * px), label, "start", pen.LOAD)
    sketch.chain([0, length])
    if cover:
        sketch.chain([0, cover], upright=True)
    remarks = [
        f"Bar Ø{bar:g}, {geometry.end} end, {geometry.bond} bond. Least cover or half spacing {cover:g}, "
        f"largest {cover if geometry.c_max is None else geometry.c_max:g}.",
        f"Links: {links.legs} × Ø{links.diameter:g} at {links.spacing:g}." if links else "",
        f"{geometry.share_lapped:.0%} of the bars are lapped in one section." if is_lap else "",
        "Dimensions in mm. Stresses in the bar as given, without factors.",
    ]
    return sheet([sketch], [legend([], list(filter(None, remarks)), 104)])


def lap_drawing(member: BondMember) -> str:
    return _drawing(member, is_lap=True)


def anchorage_drawing(member: BondMember) -> str:
    return _drawing(member, is_lap=False)
