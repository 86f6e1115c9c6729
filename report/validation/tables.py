"""The tables of a validation and a calibration as plain cells, for the terminal and for the manual alike."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.calibration.quantities import meaning_of
from rcverify.report.terminal.parts import number

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import HeldOut
    from rcverify.validation.factors import Entry
    from rcverify.validation.recalibration import Movement
    from rcverify.validation.statistics.surface_holdout import Figures
    from rcverify.validation.studies.summary import Fit, Summary
    from rcverify.validation.surfaces import Judgement


@dataclass(frozen=True)
class Cells:
    """The first column holds names; the others, numbers."""

    header: tuple[str, ...]
    rows: Sequence[Sequence[str]]


def below(count: HeldOut | None) -> tuple[str, str]:
    if count is None:
        return "-", "-"
    return f"{count.below_characteristic} ({count.below_characteristic / count.n:.1%})", str(count.below_design)


def fit_facts(summary: Summary) -> list[tuple[str, str]]:
    """Labelled sentences on the fit as a whole."""
    share = summary.finished / summary.tests
    facts = [("Results", f"{summary.finished} of {summary.tests} ({share:.1%})")]
    if fit := summary.fit:
        (low_mean, high_mean), (low_cov, high_cov) = fit.mean_interval, fit.cov_interval
        verdicts = (
            f"{test.name} p = {test.p_value:.2g}{' (rejected at 5 %)' if test.rejects() else ''}"
            for test in (fit.anderson_darling, fit.chi_square)
            if test
        )
        facts += [
            ("Specimens", str(fit.specimens) if fit.specimens < fit.n else ""),
            ("Mean of theta", f"{fit.mean:.3f} (95 %: {low_mean:.3f} to {high_mean:.3f})"),
            ("CoV of theta", f"{fit.cov:.3f} (95 %: {low_cov:.3f} to {high_cov:.3f})"),
            ("Range", f"{fit.lowest:.2f} to {fit.highest:.2f}"),
            ("Lognormal", "; ".join(verdicts)),
        ]
    if (guessed := summary.guessed) and len(summary.series) > 1:
        unnamed = f"{guessed.series} of {len(summary.series)}, since {guessed.n} tests name none"
        facts.append(("Series guessed", f"{unnamed}. They count for less than named ones"))
    for label, parts in (("By model", summary.by_model), ("By series", summary.by_series)):
        if parts:
            facts.append(
                (label, f"CoV {parts.within:.3f} within and {parts.between:.3f} between {parts.groups} of them")
            )
    for label, count in (("Own fractiles", summary.own_fractiles), ("Each series left out", summary.held_out)):
        if count:
            facts.append((label, "{} below the 5 % fractile, {} below the design fractile".format(*below(count))))
    return [fact for fact in facts if fact[1]]


def fits(title: str, parts: Mapping[str, Fit]) -> Cells:
    rows = [(name, str(fit.n), f"{fit.mean:.3f}", f"{fit.cov:.3f}", f"{fit.lowest:.2f}") for name, fit in parts.items()]
    return Cells((title, "n", "mean", "CoV", "lowest"), rows)


ON_UNSEEN_SERIES = (
    "Each test is judged by a surface that was fitted without its series. Mean and CoV are those of the solver's own "
    "theta, and with a prime those of theta over its predicted median. Then come the share of the tests below their "
    "5 % fractile, the number below their design fractile (0.12 % should be), and the mean evidence weight w."
)


def judgements(summaries: Sequence[Summary]) -> list[Judgement]:
    """Each once, though several families share it."""
    return list({each.surface.name: each.surface for each in summaries if each.surface}.values())


def on_unseen_series(title: str, parts: Mapping[str, Figures]) -> Cells:
    rows = []
    for name, each in parts.items():
        moments = (f"{it:.3f}" for it in (each.mean, each.cov, each.corrected_mean, each.corrected_cov))
        count = each.held_out
        low = f"{count.below_characteristic / count.n:.1%}", str(count.below_design)
        rows.append((name, str(count.n), *moments, *low, f"{each.weight:.2f}"))
    return Cells((title, "n", "mean", "CoV", "mean'", "CoV'", "5 %", "design", "w"), rows)


def surface(judgement: Judgement) -> tuple[Cells, Cells]:
    return on_unseen_series("Family", judgement.families), on_unseen_series("Subgroup", judgement.subgroups)


def series(summary: Summary) -> Cells:
    rows = [
        (each.series, str(each.n), f"{each.mean:.2f}", number(each.cov), f"{each.lowest:.2f}", *below(each.held_out))
        for each in summary.series
    ]
    return Cells(("Series left out", "n", "mean", "CoV", "lowest", "below 5 %", "below design"), rows)


def trends(summary: Summary) -> Cells:
    rows = [
        (each.parameter, f"{each.change:+.0%}", f"{each.correlation:+.2f}", f"{each.p_value:.2g}")
        for each in summary.trends
    ]
    return Cells(("Trend with", "change of theta", "r", "p"), rows)


def screened(summary: Summary) -> Cells:
    return Cells(("Left out", "rows"), [(reason, str(count)) for reason, count in summary.screened.items()])


def entry_facts(entry: Entry) -> list[tuple[str, str]]:
    facts = []
    if annex := entry.annex_d:
        values = f"r_k {number(annex.characteristic, 3)} and r_d {number(annex.design, 3)} times the model"
        facts.append(("EN 1990 Annex D", f"b {annex.b:.3f}, V_delta {annex.V_delta:.3f}; {values}"))
    if (found := entry.calibration) and found.surface:
        axes = ", ".join(meaning_of(axis.name)[0] for axis in found.surface.axes)
        facts.append(("Surface", f"check takes its factor from this, which depends on: {axes}"))
        if found.held_out:
            counts = "{} below the 5 % fractile, {} below the design fractile".format(*below(found.held_out))
            facts.append(("Series left out", counts))
    elif found and found.strategy and entry.is_used:
        shown = f"not shown: {', '.join(entry.doubts)}" if entry.doubts else "shown"
        facts.append(("Reliable if brittle", shown))
    return facts


def factors(entry: Entry) -> Cells:
    rows = [
        (f"alpha {each.alpha:g}, beta {each.beta:g}", number(each.gamma_Rd, 3), f"{each.formula:.3f}")
        for each in entry.factors
    ]
    return Cells(
        ("gamma_Rd" if entry.is_used else "gamma_Rd without the surface", "Student-t", "exp(alpha beta V) / mean"), rows
    )


def zeta(entry: Entry) -> Cells:
    levels = list(dict.fromkeys(each.representative for each in entry.zeta))
    rows: dict[str, list[str]] = {}
    for each in entry.zeta:
        rows.setdefault(each.fractile, [each.fractile]).append(f"{number(each.sampled, 3)} / {each.closed_form:.3f}")
    return Cells(("zeta: sampled / closed", *(f"on {level}" for level in levels)), list(rows.values()))


def movement(moved: Movement) -> Cells:
    def cause(text: str, tests: Sequence[str]) -> str:
        return f"{text}: {', '.join(tests[:4])}{', ...' if len(tests) > 4 else ''}" if tests else text

    rows = [(cause(each.cause, each.tests), f"{each.change:+.3f}", "") for each in moved.by_tests]
    rows += [(each.cause, "", f"{each.change:+.3f}") for each in moved.by_statistic if abs(each.change) > 1e-6]
    return Cells(("Why", "by tests", "by statistic"), rows or [("Nothing has changed.", "", "")])
