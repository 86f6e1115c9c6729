"""Load against deflection, and resistances side by side."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rcverify.engine.member.material_sets import VALUE_SETS
from rcverify.report.charts.style import ACTION, COLOURS, PALE, design_lines, new_figure, run_title
from rcverify.report.document import Json
from rcverify.report.terminal.parts import amount

_MOST_CURVES = 100
_ABSCISSAE = {"panel": ("Strain (‰)", 1000), "column": ("Largest deflection, or shortening if straight (mm)", 1)}


def draw_curves(axes: Axes, kind: str, runs: Sequence[Json]) -> None:
    """The first run and those with named sets of values are told apart; the others are grey."""
    title, scale = _ABSCISSAE.get(kind, ("Deflection under the loads (mm)", 1))
    named = [run for run in runs if run is runs[0] or run["name"] in VALUE_SETS]
    others = [run for run in runs if run not in named][:_MOST_CURVES]
    for index, run in enumerate([*named, *others]):
        points = [(scale * x, factor * run["applied"]["value"]) for x, factor in run["analysis"]["curve"]]
        xs, loads = zip(*points, strict=True)
        if index >= len(named):
            label = f"{len(others)} sampled or perturbed" if index == len(named) else None
            axes.plot(xs, loads, color=PALE, linewidth=0.7, zorder=1.5, label=label)
            continue
        colour, peak = COLOURS[index % len(COLOURS)], run["resistance"]
        label = f"{run_title(run['name'])}: {amount(peak) if peak else 'no failure shown'}"
        axes.plot(xs, loads, color=colour, linewidth=1.2 if index else 1.8, label=label)
        if peak:
            axes.plot(*min(points, key=lambda point: abs(point[1] - peak["value"])), "o", color=colour, markersize=4)
    unit = runs[0]["applied"]["unit"]
    axes.set(xlabel=title, ylabel=f"{'Stress' if unit == 'MPa' else 'Sum of the scaled loads'} ({unit})")
    axes.grid()


def curve_chart(kind: str, runs: Sequence[Json], found: Json | None) -> Figure:
    figure = new_figure(3.3)
    axes = figure.add_subplot()
    draw_curves(axes, kind, runs)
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


def resistance_chart(runs: Sequence[Json], found: Json) -> Figure:
    """Of another program's runs, which have no curves."""
    texts = [amount(run["resistance"]) + (f", {run['failure']['mode']}" if run["failure"] else "") for run in runs]
    values = [run["resistance"]["value"] for run in runs]
    axes = _bars([run_title(run["name"]) for run in runs], values, texts, [PALE])
    design_lines(axes, found, upright=True)
    axes.set_xlabel("Resistance (kN)")
    return _with_legend(axes)


def length_chart(checks: Sequence[Json]) -> Figure:
    """The length that each rule asks of a lap or an anchorage."""
    needed, given = [check["details"]["required_length"] for check in checks], checks[0]["details"]["length"]
    colours = [COLOURS[0] if check["counts"] else PALE for check in checks]
    axes = _bars(
        [each["title"] for each in checks], [each["value"] for each in needed], [*map(amount, needed)], colours
    )
    axes.axvline(given["value"], color=ACTION, linestyle="--", linewidth=1.2, label=f"provided: {amount(given)}")
    axes.set_xlabel("Required length (mm)")
    return _with_legend(axes)
