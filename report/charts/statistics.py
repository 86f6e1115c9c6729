"""The tests behind a model factor, and the sample behind a sampled format."""

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rcverify.engine.calibration.quantities import meaning_of
from rcverify.engine.calibration.ranges import PARAMETERS, SLACK
from rcverify.engine.calibration.surface import Surface
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.results.formats import FormatResult
from rcverify.report.charts.style import ACTION, COLOURS, PALE, design_lines, new_figure
from rcverify.report.details import EvidenceGround, LognormalFit, ModelGround
from rcverify.report.drawing.sketch import GREY, INK, figure_text

_MOST_VARIABLES = 12
_SYMBOLS = {"fc": "f_c", "fy": "f_y", "a_d": "a/d", "plate_d": "plate/d", "axial_moment": "N h/M"}


def _lognormal(mean: float, cov: float) -> NormalDist:
    """Of the logarithm."""
    variance = max(math.log1p(cov**2), 1e-10)
    return NormalDist(math.log(mean) - variance / 2, math.sqrt(variance))


def _ratios(
    axes: Axes, calibration: Calibration | None, law: NormalDist, gamma_Rd: float | None, label: str = "lognormal"
) -> None:
    thetas = np.exp(law.mean + law.stdev * np.linspace(-3.5, 3.2, 80))
    density = np.array([law.pdf(math.log(theta)) / theta for theta in thetas])
    if calibration and (histogram := calibration.histogram):
        counts, width = histogram.counts, histogram.width
        edges = histogram.start + width * np.arange(len(counts) + 1)
        axes.stairs(counts, edges, fill=True, color=PALE, label=f"{sum(counts)} tests")
        density *= sum(counts) * width
        axes.set_ylabel("Tests")
    else:
        axes.set_ylabel("Density")
    axes.plot(thetas, density, color=COLOURS[0], label=label)
    if gamma_Rd:
        axes.axvline(1 / gamma_Rd, color=ACTION, linestyle="--", label=f"1 / gamma_Rd = {1 / gamma_Rd:.2f}")
    axes.set(xlabel="θ = test / model", ylim=(0, 1.35 * axes.get_ylim()[1]))
    axes.legend(loc="upper right")


def _ranges(axes: Axes, tested: Mapping[str, Sequence[float]], own: Mapping[str, float]) -> None:
    """Each parameter on a scale of its own, from the least to the largest value tested."""
    for row, (name, value) in enumerate(own.items()):
        low, *_, high = spread = tested[name]
        places = [(each - low) / (high - low) if high > low else 0.5 for each in (*spread, value)]
        is_inside = low - SLACK * abs(low) <= value <= high + SLACK * abs(high)
        place = min(1.0, max(0.0, places[-1])) if is_inside else -0.36 if value < low else 1.36
        axes.plot([places[0], places[6]], [row, row], color=GREY, linewidth=0.8, marker="|")
        axes.plot([places[2], places[4]], [row, row], color=PALE, linewidth=7, solid_capstyle="butt")
        axes.plot(place, row, "D", color=INK if is_inside else ACTION, markersize=4.5)
        for x, end, side in ((places[0] - 0.03, low, "right"), (places[6] + 0.03, high, "left")):
            axes.text(x, row, f"{end:.3g}" if end < 1000 else figure_text(end), ha=side, va="center", size=7, c=GREY)
    labels = [
        f"{_SYMBOLS.get(name, name)} = {figure_text(value)} {PARAMETERS.get(name, ('', ''))[1]}".strip()
        for name, value in own.items()
    ]
    axes.set_yticks(range(len(own)), labels)
    axes.set(xticks=[], xlim=(-0.42, 1.42), ylim=(len(own) - 0.4, -0.6), title="This member among the tests")
    axes.tick_params(length=0, labelcolor=INK)
    axes.spines[["left", "bottom"]].set_visible(False)


def model_chart(calibration: Calibration | None, model: ModelGround, gamma_Rd: float | None) -> Figure:
    """Of a calibration, or without one of the model's published mean and CoV."""
    tested = calibration.parameters if calibration else {}
    own = {name: value for name, value in model.parameters.items() if name in tested}
    figure = new_figure(max(2.4, 0.5 + 0.27 * len(own)))
    if calibration:
        law = NormalDist(calibration.mean_ln, max(calibration.std_ln, 1e-5))
    else:
        law = _lognormal(model.mean or 1.0, model.cov or 0.0)
    _ratios(figure.add_subplot(1, 2 if own else 1, 1), calibration, law, gamma_Rd)
    if own:
        _ranges(figure.add_subplot(1, 2, 2), tested, own)
    return figure


def _among_the_tests(axes: Axes, surface: Surface, own: Mapping[str, float]) -> None:
    """Each quantity along its coordinate, with a dot for each cluster of tests."""
    sizes = [each.tests for each in surface.clusters]
    for row, axis in enumerate(surface.axes):
        low, _, high, value = axis.coordinate([*axis.tested, own.get(axis.name, axis.tested[1])])
        span = max(high - low, 1e-9)
        place = float(np.clip((value - low) / span, -0.36, 1.36))
        axes.plot([0, 1], [row, row], color=GREY, linewidth=0.8, marker="|")
        centres = ((surface.centres[:, row] - low) / span).clip(0, 1)
        axes.scatter(centres, [row] * len(sizes), [50 * each / max(sizes) for each in sizes], PALE, linewidths=0)
        axes.plot(place, row, "D", color=INK if -0.02 <= place <= 1.02 else ACTION, markersize=4.5, zorder=3)
    axes.set_yticks(range(len(surface.axes)), [meaning_of(axis.name)[0] for axis in surface.axes])
    limits = {"xlim": (-0.42, 1.42), "ylim": (len(surface.axes) - 0.4, -0.6)}
    axes.set(xticks=[], title="This member among the tests", **limits)
    axes.tick_params(length=0, labelcolor=INK)
    axes.spines[["left", "bottom"]].set_visible(False)


def evidence_chart(surface: Surface, evidence: EvidenceGround) -> Figure:
    figure = new_figure(max(2.4, 0.5 + 0.27 * len(surface.axes)))
    left, right = figure.subplots(1, 2, width_ratios=(2, 3))
    _ratios(left, None, NormalDist(evidence.mean_ln, max(evidence.std_ln, 1e-5)), None, "predicted for this member")
    _among_the_tests(right, surface, evidence.quantities)
    return figure


def sample_chart(
    resistances: Sequence[float], fit: LognormalFit, alphas: Mapping[str, float], found: FormatResult
) -> Figure:
    """The sample on probability paper, where a lognormal is nearly straight, and the sensitivities."""
    figure = new_figure(3.0)
    axes, normal = figure.add_subplot(1, 2 if alphas else 1, 1), NormalDist()
    scores = [normal.inv_cdf((rank + 0.5) / len(resistances)) for rank in range(len(resistances))]
    law, reach = _lognormal(fit.mean.value, fit.cov), np.linspace(-3.2, 2.6, 30)
    axes.plot(np.exp(law.mean + law.stdev * reach), reach, color=GREY, linewidth=0.9, label="lognormal fit")
    axes.plot(sorted(resistances), scores, "o", color=COLOURS[0], markersize=3, label=f"{len(resistances)} runs")
    design_lines(axes, found, upright=True)
    percents = (0.1, 1, 5, 20, 50, 80, 95, 99)
    axes.set_yticks([normal.inv_cdf(percent / 100) for percent in percents], [f"{percent:g}" for percent in percents])
    axes.set(xlabel=f"Resistance ({fit.mean.unit})", ylabel="Share below (%)")
    axes.grid()
    figure.legend(loc="outside lower center", ncols=4)
    if alphas:
        names = sorted(alphas, key=lambda name: -round(abs(alphas[name]), 6))[:_MOST_VARIABLES]
        axes = figure.add_subplot(1, 2, 2)
        bars = axes.barh(names, [alphas[name] for name in names], 0.6, color=COLOURS[0])
        axes.bar_label(bars, [f"{round(alphas[name], 2) + 0.0:+.2f}" for name in names], padding=3, fontsize=7.5)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set(xlabel="Sensitivity α", xlim=(-1.4, 1.4), xticks=(-1, -0.5, 0, 0.5, 1), ylim=(len(names) - 0.4, -0.6))
    return figure
