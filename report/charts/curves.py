"""Load against deflection, and resistances side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rcverify.engine.member.material_sets import VALUE_SETS
from rcverify.engine.results.analysis import Point
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.runs import Run
from rcverify.report.charts.style import ACTION, COLOURS, PALE, design_lines, new_figure, run_title
from rcverify.report.presentations import Abscissa
from rcverify.report.terminal.parts import amount

_MOST_CURVES = 100


@dataclass(frozen=True)
class Curve:
    run: Run
    points: Sequence[Point]
    """(displacement, load)"""
    unit: str


def curves_of(runs: Sequence[Run]) -> list[Curve]:
    """Of those runs that have one."""
    return [
        Curve(run, [(x, factor * run.applied.value) for x, factor in run.analysis.curve], run.applied.unit)
        for run in runs
        if run.analysis and run.analysis.curve and run.applied
    ]


def draw_curves(axes: Axes, abscissa: Abscissa, curves: Sequence[Curve]) -> None:
    """The first run and those with named sets of values are told apart; the others are grey."""
    named = [curves[0], *(curve for curve in curves[1:] if curve.run.name in VALUE_SETS)]
    others = [curve for curve in curves[1:] if curve.run.name not in VALUE_SETS][:_MOST_CURVES]
    for index, curve in enumerate([*named, *others]):
        points = [(abscissa.scale * x, load) for x, load in curve.points]
        xs, loads = zip(*points, strict=True)
        if index >= len(named):
            label = f"{len(others)} sampled or perturbed" if index == len(named) else None
            axes.plot(xs, loads, color=PALE, linewidth=0.7, zorder=1.5, label=label)
            continue
        colour, peak = COLOURS[index % len(COLOURS)], curve.run.resistance
        label = f"{run_title(curve.run.name)}: {amount(peak) if peak else 'no failure shown'}"
        axes.plot(xs, loads, color=colour, linewidth=1.2 if index else 1.8, label=label)
        if peak:
            axes.plot(*min(points, key=lambda point: abs(point[1] - peak.value)), "o", color=colour, markersize=4)
    unit = curves[0].unit
    axes.set(xlabel=abscissa.title, ylabel=f"{'Stress' if unit == 'MPa' else 'Sum of the scaled loads'} ({unit})")
    axes.grid()


def curve_chart(abscissa: Abscissa, curves: Sequence[Curve], found: FormatResult | None) -> Figure:
    figure = new_figure(3.3)
    axes = figure.add_subplot()
    draw_curves(axes, abscissa, curves)
    if found:
        design_lines(axes, found)
    axes.set_ylim(bottom=0)
    figure.legend(loc="outside right upper")
    return figure


def _bars(labels: Sequence[str], values: Sequence[float], texts: Sequence[str], colours: Sequence[str]) -> Axes:
    axes = new_figure(1.0 + 0.26 * len(labels)).add_subplot()
    bars = axes.barh(range(len(labels)), values, 0.6, color=colours)
    axes.bar_label(bars, texts, padding=4, fontsize=8, zorder=5, bbox={"color": "white", "pad": 0.6})
    axes.set_yticks(range(len(labels)), labels)
    axes.invert_yaxis()
    axes.margins(x=0.3)
    return axes


def _with_legend(axes: Axes) -> Figure:
    figure = axes.figure
    assert isinstance(figure, Figure)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def resistance_chart(runs: Sequence[Run], found: FormatResult) -> Figure:
    """Of another program's runs, which have no curves."""
    texts = [amount(run.resistance) + (f", {run.failure.mode}" if run.failure else "") for run in runs]
    values = [run.resistance.value if run.resistance else 0 for run in runs]
    axes = _bars([run_title(run.name) for run in runs], values, texts, [PALE])
    design_lines(axes, found, upright=True)
    axes.set_xlabel("Resistance (kN)")
    return _with_legend(axes)


def length_chart(needed: Sequence[tuple[Check, Measure]], given: Measure) -> Figure:
    """The length that each rule asks of a lap or an anchorage."""
    checks, lengths = [check for check, _ in needed], [length for _, length in needed]
    colours = [COLOURS[0] if check.counts else PALE for check in checks]
    axes = _bars([each.title for each in checks], [each.value for each in lengths], [*map(amount, lengths)], colours)
    axes.axvline(given.value, color=ACTION, linestyle="--", linewidth=1.2, label=f"provided: {amount(given)}")
    axes.set_xlabel("Required length (mm)")
    return _with_legend(axes)
