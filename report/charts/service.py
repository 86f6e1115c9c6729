"""A member in service: its cracks, and its deflected shape."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from rcverify.engine.member import Beam
from rcverify.engine.member.plane import PlaneMember
from rcverify.report.charts.fields import elevation
from rcverify.report.charts.style import ACTION, COLOURS, PALE, WIDTH, new_figure
from rcverify.report.drawing.sketch import GREY, INK

Rows = Sequence[Sequence[float]]
_SLENDER = 0.35
"""Of height over width. Below it, the widths are plotted along the member too."""
_SWAY = 0.05
"""The largest displacement as drawn, over the member's size."""


def _height(member: PlaneMember) -> float:
    return min(3.4, 0.9 * WIDTH * member.box.height / member.box.width) + 0.5


def _widths(axes: Axes, places: Sequence[float], widths: Sequence[float], limit: float, along: str) -> None:
    axes.vlines(places, 0, widths, color=COLOURS[0], linewidth=1.2)
    axes.axhline(limit, color=ACTION, linewidth=1.2, linestyle="--", label=f"Limit, {limit:.2f} mm")
    axes.set(xlabel=along, ylabel="Width (mm)", ylim=(0, 1.35 * max(limit, *widths)))
    axes.legend(loc="upper right")


def crack_chart(member: PlaneMember, cracks: Rows, limit: float) -> Figure:
    box, (x, y, angles, widths) = member.box, np.transpose(cracks)
    is_slender = box.height / box.width < _SLENDER
    heights = [_height(member), 1.6][: 1 + is_slender]
    figure = new_figure(sum(heights))
    axes, *below = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    for path in member.bar_paths():
        axes.plot(*zip(*path, strict=True), color=PALE, linewidth=0.8, zorder=1)
    reach = min(0.1 * box.height, 0.02 * max(box.width, box.height)) * np.column_stack(
        [-np.sin(angles), np.cos(angles)]
    )
    strokes = list(np.stack([np.column_stack([x, y]) + sense * reach for sense in (-1, 1)], axis=1))
    scale = Normalize(-0.25 * limit, max(limit, widths.max()))
    lines = LineCollection(strokes, array=widths, cmap="inferno_r", norm=scale, linewidths=0.6 + 1.6 * scale(widths))
    axes.add_collection(lines)
    axes.plot(x[widths.argmax()], y[widths.argmax()], "o", ms=13, mfc="none", mec=ACTION, mew=1.4, clip_on=False)
    elevation(axes, member, f"Cracks: up to {widths.max():.2f} mm")
    if below:
        _widths(below[0], x, widths, limit, "x (mm)")
        below[0].set_xlim(axes.get_xlim())
    else:
        figure.colorbar(lines, ax=axes, label="Width (mm)", shrink=0.8, pad=0.02).ax.set_ylim(0, scale.vmax)
        axes.set_anchor("C")
    return figure


def column_crack_chart(length: float, cracks: Rows, limit: float) -> Figure:
    figure = new_figure(1.9)
    axes = figure.add_subplot(xlim=(-0.02 * length, 1.02 * length))
    _widths(axes, [row[0] for row in cracks], [row[3] for row in cracks], limit, "Height above the base (mm)")
    return figure


def deflection_chart(beam: Beam, shape: Rows) -> Figure:
    figure, (x, short, final) = new_figure(2.1), np.transpose(shape)
    axes = figure.add_subplot()
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(x, short, color=COLOURS[1], linestyle="--", label="At once, characteristic loads")
    axes.plot(x, final, color=COLOURS[0], label="After 50 years, quasi-permanent loads")
    axes.plot([each.x for each in beam.supports], [0] * len(beam.supports), "^", color=INK, clip_on=False)
    axes.set(xlabel="x (mm)", ylabel="Deflection (mm)")
    axes.invert_yaxis()
    axes.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def displaced_chart(member: PlaneMember, outlines: Sequence[Rows]) -> Figure:
    figure, lines = new_figure(_height(member)), [np.array([*each, each[0]]) for each in outlines]
    axes, largest = figure.add_subplot(), max(float(np.hypot(*each[:, 2:].T).max()) for each in lines)
    factor = float(f"{_SWAY * max(member.box.width, member.box.height) / max(largest, 1e-3):.1g}")
    for each in lines:
        axes.plot(*(each[:, :2] + factor * each[:, 2:]).T, color=COLOURS[0])
    elevation(axes, member, f"Up to {largest:.2f} mm, drawn {factor:.0f} times")
    return figure
