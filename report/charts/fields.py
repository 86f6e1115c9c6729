"""The member at its peak load: cracks, compression and bar stresses, or a column's forces."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure, FigureBase

from rcverify.engine.member import Member
from rcverify.engine.member.plane import PlaneMember
from rcverify.engine.results.analysis import BarStress, Failure, LineField, PlaneField
from rcverify.engine.results.runs import Picture, Run
from rcverify.report.charts.style import ACTION, COLOURS, PALE, WIDTH, new_figure
from rcverify.report.drawing.sketch import GREY, INK
from rcverify.report.presentations import presentation_of

_SIDE_BY_SIDE = 0.7
"""Of height over width, from which the views stand in a row."""
_SLENDER = 0.07
"""Of height over width, below which a colour bar is too short for four labels."""
_LEAST_SHOWN = 0.03
"""Of the widest crack, or of the highest stress."""


def elevation(axes: Axes, member: PlaneMember, title: str) -> None:
    for outline in (member.outline, *member.holes):
        axes.fill(*zip(*outline, strict=True), fill=False, edgecolor=INK, linewidth=0.7)
    axes.set(aspect="equal", title=title)
    axes.margins(0.02)
    axes.autoscale_view()
    axes.set_axis_off()


def _view(axes: Axes, member: PlaneMember, title: str, scale: ScalarMappable | None, unit: str) -> None:
    elevation(axes, member, title)
    if scale:
        shape = member.box.height / member.box.width
        is_tall = shape >= _SIDE_BY_SIDE
        place = (0.1, -0.07, 0.8, 0.035) if is_tall else (1.01, 0.04, 0.012, 0.92)
        sense = "horizontal" if is_tall else "vertical"
        bar = axes.figure.colorbar(scale, cax=axes.inset_axes(place), orientation=sense, label=unit)
        bar.ax.locator_params(nbins=2 if shape < _SLENDER else 4)
        if shape < _SLENDER:
            bar.ax.tick_params(labelsize=7)


def _cells(axes: Axes, field: PlaneField, by_cell: Sequence[float], colours: str) -> PolyCollection:
    """Each cell in the colour of its value, with a stroke along the compression, and so along its crack."""
    nodes, values, angles = np.array(field.nodes), np.array(by_cell), np.array(field.angle)
    corners, largest = [nodes[list(cell)] for cell in field.cells], max(float(values.max()), 1e-3)
    cells = PolyCollection(corners, array=values, cmap=colours, norm=Normalize(0, 1.15 * largest), rasterized=True)
    cells.set(edgecolor="#d5d9df", linewidth=0.15)
    axes.add_collection(cells)
    shown = values > _LEAST_SHOWN * largest
    centres = np.array([each.mean(axis=0) for each in corners])[shown]
    sizes = np.array([np.ptp(each, axis=0).min() for each in corners])[shown]
    reach = 0.45 * sizes[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])[shown]
    strokes, widths = list(np.stack([centres - reach, centres + reach], axis=1)), 0.25 + 0.8 * values[shown] / largest
    axes.add_collection(LineCollection(strokes, colors=INK, linewidths=widths, rasterized=True))
    return cells


def _bars(axes: Axes, bars: Sequence[BarStress]) -> ScalarMappable:
    largest = max(1.0, *(abs(stress) for bar in bars for stress in bar.at_peak))
    scale = ScalarMappable(Normalize(-largest, largest), "coolwarm")
    for bar in bars:
        points, stresses = np.array(bar.points), np.array(bar.at_peak)
        pieces = list(np.stack([points[:-1], points[1:]], axis=1))
        colours = scale.to_rgba((stresses[:-1] + stresses[1:]) / 2)
        axes.plot(*points.T, color=GREY, linewidth=3.4, solid_capstyle="butt", zorder=1)
        axes.add_collection(
            LineCollection(pieces, colors=colours, linewidths=2.6, capstyle="projecting", rasterized=True)
        )
    return scale


def _plane_height(member: PlaneMember, views: int) -> float:
    shape = member.box.height / member.box.width
    if shape >= _SIDE_BY_SIDE:
        return min(5.5, WIDTH / views * shape + 0.9)
    return views * (min(2.0, 0.86 * WIDTH * shape) + 0.36)


def _draw_plane(
    member: PlaneMember, field: PlaneField, bars: Sequence[BarStress], failure: Failure | None, figure: FigureBase
) -> None:
    views, is_tall = 2 + bool(bars), member.box.height / member.box.width >= _SIDE_BY_SIDE
    axes = [figure.add_subplot(*((1, views) if is_tall else (views, 1)), index + 1) for index in range(views)]
    cracks = _cells(axes[0], field, field.crack_width, "Oranges")
    _view(axes[0], member, f"Cracks: up to {max(field.crack_width):.2f} mm", cracks, "mm")
    stresses = _cells(axes[1], field, field.compression, "Blues")
    _view(axes[1], member, f"Compression: up to {max(field.compression):.1f} MPa", stresses, "MPa")
    if bars:
        found = [stress for bar in bars for stress in bar.at_peak]
        _view(axes[2], member, f"Bar stress: {min(found):.0f} to {max(found):.0f} MPa", _bars(axes[2], bars), "MPa")
    if failure:
        for each in axes[:2]:
            each.plot(failure.x, failure.y, "o", ms=13, mfc="none", mec=ACTION, mew=1.4, clip_on=False)


def _draw_line(field: LineField, failure: Failure | None, figure: FigureBase) -> None:
    diagrams = (
        ("Deflection (mm)", field.deflection, 1.0),
        ("Moment (kNm)", field.moment, 1e-6),
        ("Curvature (1/km)", field.curvature, 1e6),
        ("Shear (kN)", field.shear, 1e-3),
    )
    row = figure.subplots(1, len(diagrams), sharey=True, squeeze=False)[0]
    for axes, (title, along, scale) in zip(row, diagrams, strict=True):
        values = (scale * np.array(along)).round(6)
        axes.fill_betweenx(field.stations, values, color=PALE, alpha=0.45, linewidth=0)
        axes.plot(values, field.stations, color=COLOURS[0])
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set(xlabel=title, title=f"up to {np.abs(values).max():.1f}")
        axes.locator_params("x", nbins=3)
        if failure:
            axes.axhline(failure.x, color=ACTION, linewidth=0.9, linestyle=":")
    row[0].set_ylabel("Height above the base (mm)")


@dataclass(frozen=True)
class View:
    draw: Callable[[FigureBase], None]
    height: float
    """In inches."""
    key: str
    """How to read it."""

    def figure(self) -> Figure:
        figure = new_figure(self.height)
        self.draw(figure)
        return figure


def view_of(member: Member, picture: Picture | None, run: Run) -> View | None:
    """None where there is nothing to draw."""
    field, wanted = picture.field if picture else None, presentation_of(member.kind).picture
    if wanted == "plane" and isinstance(field, PlaneField) and isinstance(member, PlaneMember):
        bars = [bar for bar in run.analysis.bars if bar.at_peak] if run.analysis else []
        key = (
            "Strokes follow the cracks and the compression; the ring marks the failure. Tension is positive. "
            "Crack widths are those of the model at failure, and no check of serviceability."
        )
        return View(partial(_draw_plane, member, field, bars, run.failure), _plane_height(member, 2 + bool(bars)), key)
    if wanted == "line" and isinstance(field, LineField):
        key = "Second-order effects and the imperfection are included. The dotted line marks the failure."
        return View(partial(_draw_line, field, run.failure), 3.0, key)
    return None
