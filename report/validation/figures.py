"""The figures of a validation. They are matplotlib Figures, which need no display."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from scipy.special import ndtri

from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.report.charts.style import sign, styled
from rcverify.report.lettering import Lettering, lettering_for
from rcverify.report.symbols import printable
from rcverify.standards.sheets.writing import replacing
from rcverify.validation.statistics.trends import Trend
from rcverify.validation.studies.study import Comparison, Group, thetas_of
from rcverify.validation.studies.summary import Summary, split, summarise
from rcverify.validation.studies.validating import as_input_error
from rcverify.validation.studies.variables import units_of

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
_MARKERS = "os^Dv<>"
_THETA = "θ = test / model"
_COLUMNS = 3
MOST_PARAMETERS = 12
MOST_SERIES = 60


def _shortened(text: str, longest: int, lettering: Lettering) -> str:
    text = " ".join(printable(text).split())
    return lettering.shown(text if len(text) <= longest else f"{text[: longest - 1]}…")


def _subject(group: Group) -> str:
    return ", ".join(filter(None, (group.family, group.solver, group.strategy)))


def _figure(group: Group, size: tuple[float, float], lettering: Lettering) -> Figure:
    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(_shortened(_subject(group), 90, lettering), fontsize=11, parse_math=False)
    sign(figure, lettering)
    return figure


def _tidy(axes: Axes) -> None:
    axes.grid(color="#e4e4e4", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)


def _log_scale(axes: Axes, name: str, low: float, high: float) -> None:
    axes.set(**{f"{name}scale": "log", f"{name}lim": (low, high)})
    axis = getattr(axes, f"{name}axis")
    steps = (1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8) if high < 10 * low else (1, 2, 5) if high < 400 * low else (1,)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _scatter(
    axes: Axes, group: Group, point: Callable[[Comparison], tuple[float | None, float | None]], *, legend: bool = False
) -> None:
    """With a colour for each failure mode."""
    kinds = sorted(split(group.finished, lambda each: each.mode or "").items(), key=lambda item: -len(item[1]))
    for index, (mode, outcomes) in enumerate(kinds):
        x, y = np.array([point(each) for each in outcomes], dtype=float).T
        style = index % len(_COLOURS)
        label = f"{mode} ({len(outcomes)})"
        axes.scatter(x, y, 14, _COLOURS[style], marker=_MARKERS[style], alpha=0.65, linewidths=0, label=label)
    if legend and kinds[0][0]:
        axes.legend(title="failure in the model", fontsize=8, title_fontsize=8, frameon=False)
    _tidy(axes)


def _against_prediction(axes: Axes, group: Group) -> None:
    unit = next((each.unit for each in group.finished if each.test and each.predicted), None)
    values = [v for each in group.finished if each.unit == unit for v in (each.test, each.predicted) if v]
    if not values:
        axes.hist(thetas_of(group.finished), bins="auto", color=_COLOURS[0])
        axes.set(xlabel=_THETA, ylabel="ratios")
        _tidy(axes)
        return
    ends = np.array([min(values) / 1.2, max(values) * 1.2])
    axes.plot(ends, ends, color="black", linewidth=0.8)
    for factor in (0.8, 1.25):
        axes.plot(ends, factor * ends, color="grey", linewidth=0.6, linestyle="--")
    _scatter(axes, group, lambda each: (each.predicted, each.test) if each.unit == unit else (None, None), legend=True)
    for name in "xy":
        _log_scale(axes, name, *ends)
    axes.set(xlabel=f"model ({unit})", ylabel=f"test ({unit})")
    axes.set_title("Below the line, the model is unsafe; dashed: θ = 0.8, 1.25", fontsize=9)


def _probability(axes: Axes, group: Group, summary: Summary) -> None:
    thetas = np.sort(thetas_of(group.finished))
    scores, logs = ndtri((np.arange(len(thetas)) + 0.5) / len(thetas)), np.log(thetas)
    axes.scatter(thetas, scores, 12, _COLOURS[0], alpha=0.65, linewidths=0)
    axes.plot(np.exp(logs.mean() + logs.std() * scores[[0, -1]]), scores[[0, -1]], color="black", linewidth=0.8)
    percents = [p for p in (0.1, 1, 5, 20, 50, 80, 95, 99, 99.9) if abs(ndtri(p / 100)) <= scores[-1] + 0.3]
    axes.set_yticks([ndtri(p / 100) for p in percents], [f"{p:g}" for p in percents])
    _log_scale(axes, "x", thetas[0] / 1.1, thetas[-1] * 1.1)
    axes.set(xlabel=_THETA, ylabel="share of tests below (%)")
    if fit := summary.fit:
        axes.set_title(f"Lognormal fit: n {fit.n}, mean {fit.mean:.3f}, CoV {fit.cov:.3f}", fontsize=9)
    _tidy(axes)


def _fit_figure(group: Group, summary: Summary, lettering: Lettering) -> Figure:
    figure = _figure(group, (9.6, 4.4), lettering)
    _against_prediction(figure.add_subplot(1, 2, 1), group)
    _probability(figure.add_subplot(1, 2, 2), group, summary)
    return figure


def _against_parameter(axes: Axes, group: Group, trend: Trend, *, first: bool) -> None:
    name = trend.parameter
    axes.axhline(1, color="black", linewidth=0.8)
    _scatter(axes, group, lambda each: (each.parameters.get(name), each.theta))
    having = [each for each in group.finished if name in each.parameters]
    low, high = np.quantile([each.parameters[name] for each in having], [0.05, 0.95])
    x = np.linspace(low, high, 20)
    line = np.exp(trend.intercept + trend.slope * x)
    axes.plot(x, line, color="black", linewidth=1.6, linestyle="-" if trend.significant else ":")
    meaning, unit = PARAMETERS.get(name) or (name, units_of(having[0].family)[name].replace("kN", "N"))
    axes.set_xlabel(f"{meaning} ({unit})" if unit else meaning, fontsize=9)
    axes.set_ylabel(_THETA if first else "", fontsize=9)
    axes.set_title(f"{name}: {trend.change:+.0%} over the line, p = {trend.p_value:.2g}", fontsize=9)
    axes.locator_params("x", nbins=5)


def _parameter_figure(group: Group, summary: Summary, lettering: Lettering) -> Figure | None:
    trends = summary.trends[:MOST_PARAMETERS]
    if not trends:
        return None
    rows = math.ceil(len(trends) / _COLUMNS)
    figure = _figure(group, (9.6, 0.7 + 2.5 * rows), lettering)
    for index, trend in enumerate(trends):
        _against_parameter(figure.add_subplot(rows, _COLUMNS, index + 1), group, trend, first=not index % _COLUMNS)
    if summary.modes:
        entries = figure.axes[0].get_legend_handles_labels()
        figure.legend(*entries, loc="outside lower center", ncols=len(entries[0]), fontsize=9, frameon=False)
    return figure


def _series_figure(group: Group, summary: Summary, lettering: Lettering) -> Figure | None:
    if len(summary.series) < 2:
        return None
    largest = sorted(summary.series, key=lambda each: -each.n)[:MOST_SERIES]
    shown = sorted(largest, key=lambda each: each.mean)
    rows = {each.series: row for row, each in enumerate(shown)}
    figure = _figure(group, (9.6, 1.4 + 0.19 * len(shown)), lettering)
    axes = figure.add_subplot()
    axes.axvline(1, color="black", linewidth=0.8)
    _scatter(axes, group, lambda each: (each.theta, rows.get(each.series)), legend=True)
    axes.scatter([each.mean for each in shown], range(len(shown)), 90, "black", marker="|")
    labels = [f"{_shortened(each.series, 32, lettering)} ({each.n})" for each in shown]
    axes.set_yticks(range(len(shown)), labels, fontsize=8, parse_math=False)
    axes.set(xlabel=f"{_THETA}; the bar is the mean of the series", ylim=(-0.7, len(shown) - 0.3))
    return figure


def figures(group: Group, summary: Summary | None = None, lettering: Lettering | None = None) -> dict[str, Figure]:
    """Those of "fit", "parameters" and "series" that the group has the data for."""
    if len(group.finished) < 2:
        return {}
    summary = summary or summarise(group)
    drawn = {"fit": _fit_figure, "parameters": _parameter_figure, "series": _series_figure}
    return {name: figure for name, draw in drawn.items() if (figure := draw(group, summary, lettering or Lettering()))}


def write_figures(group: Group, folder: Path, summary: Summary | None = None) -> list[Path]:
    """As FAMILY-NAME.png."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    lettering = lettering_for([_subject(group), *(each.series for each in group.finished)])
    with styled(lettering, house_style=False):
        for name, figure in figures(group, summary, lettering).items():
            paths.append(folder / f"{group.family}-{name}.png")
            with as_input_error(), replacing(paths[-1]) as scratch:
                figure.savefig(scratch, format="png", dpi=100, metadata={"Software": None})
    return paths
