"""A column's load cases in the interaction diagram of its section."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rcverify.engine.solvers.fibre.interaction import Interaction
from rcverify.engine.solvers.fibre.layout import Floats
from rcverify.report.charts.style import ACTION, COLOURS, PALE, new_figure
from rcverify.report.drawing.sketch import INK

_TITLES = "M across the height (kNm)", "M across the width (kNm)"
_UNITS = np.array([1e3, 1e6, 1e6])


class Loaded(NamedTuple):
    """Each state is a compression and two moments, in N and mm."""

    case: str
    path: Floats
    design: Floats
    is_carried: bool

    def bends(self, plane: int) -> bool:
        return bool(np.abs(self.path[:, 1 + plane]).max() > 1.0)


def _draw(axes: Axes, outline: Floats, cases: Sequence[Loaded], governing: Loaded, shown: list[int]) -> None:
    axes.fill(*(outline / _UNITS[shown]).T, facecolor="#f1f4f8", edgecolor=INK, linewidth=1.2)
    for each in cases:
        colour = ACTION if each is governing else COLOURS[0]
        (x, y), path = (each.design / _UNITS)[shown], (each.path / _UNITS)[:, shown]
        if 0 in shown:
            axes.plot(
                *path.T, color=ACTION if each is governing else PALE, linewidth=0.9, zorder=1.5 + (each is governing)
            )
        axes.plot(x, y, "o" if each.is_carried else "x", color=colour, markersize=4, zorder=3 + (each is governing))
        if each is governing:
            axes.annotate(each.case, (x, y), (5, -3), textcoords="offset points", color=ACTION)
    axes.axvline(0, color=PALE, linewidth=0.6)
    axes.grid()


def interaction_chart(section: Interaction, cases: Sequence[Loaded], governing: Loaded) -> Figure:
    figure, planes = new_figure(3.1), [plane for plane in (0, 1) if any(each.bends(plane) for each in cases)] or [0]
    skew = [each for each in cases if each.bends(0) and each.bends(1)]
    panels = figure.subplots(1, max(len(planes) + bool(skew), 2), squeeze=False)[0]
    for axes, plane in zip(panels, planes, strict=False):
        own = [each for each in cases if each.bends(plane) or not each.bends(1 - plane)]
        _draw(axes, section.in_plane(plane), own, governing, [1 + plane, 0])
        axes.set(xlabel=_TITLES[plane], ylabel="Compression (kN)")
    if skew:
        worst = next((each for each in skew if each is governing), skew[0])
        _draw(panels[2], section.at_force(worst.design[0]), [worst], worst, [1, 2])
        panels[2].set(xlabel=_TITLES[0], ylabel=_TITLES[1], title=f"At {worst.design[0] / 1e3:.0f} kN")
    elif len(planes) == 1:
        panels[1].set_visible(False)
    return figure
