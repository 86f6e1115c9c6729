"""A reliability analysis in the terminal."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich import box
from rich.table import Table
from rich.text import Text

from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.report.details import FitTest, Sampling, viewed
from rcverify.report.presentations import presentation_of
from rcverify.report.terminal.parts import plain

if TYPE_CHECKING:
    from rich.console import Console

    from rcverify.engine.results.reliability import Reliability, Shown


def _number(value: Shown | None) -> str:
    if value is None:
        return ""
    return f"{float(f'{value.value:.4g}'):g} {value.unit}" if isinstance(value, Measure) else f"{value:.4g}"


def _variables(result: Reliability) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    table.add_column("Variable", overflow="fold", min_width=min(max(map(len, result.variables), default=0), 32))
    table.add_column("Law", overflow="fold")
    for title in ("Mean", "Std", "Design point", "alpha"):
        table.add_column(title, justify="right", overflow="fold")
    alpha, point = result.alpha or {}, result.design_point or {}
    for name, variable in result.variables.items():
        std = "" if variable.distribution == "fixed" else _number(variable.std)
        cells = (name, variable.distribution.split(",")[0], _number(variable.mean), std, _number(point.get(name)))
        table.add_row(*map(plain, cells), f"{round(alpha[name], 2) + 0.0:+.2f}" if name in alpha else "")
    return table


def _run_lines(details: Sampling) -> Iterator[str]:
    if details.failed_runs is not None:
        count = details.samples if details.runs is None else details.runs
        yield f"Analyses: {count}, of which {len(details.failed_runs)} gave no resistance"
    if details.failure_modes:
        yield "Failure modes: " + ", ".join(f"{mode} {share:.0%}" for mode, share in details.failure_modes.items())
    if fit := details.fit:
        yield f"Lognormal fit: mean {fit.mean}, CoV {fit.cov:.3f}{_test(fit.test)}"


def _test(test: FitTest | None) -> str:
    return f" ({test.name} p = {test.p_value:.2f})" if test else ""


def sample_lines(found: FormatResult) -> Iterator[str]:
    """What a sampled format has to say of its sample."""
    details = viewed(Sampling, found.details)
    yield from _run_lines(details)
    if interval := details.design_resistance_interval:
        yield "R_d with 95 % confidence: {} to {}".format(*interval)
    if details.leading:
        yield f"Leading variable: {details.leading}"
    if alphas := sorted(details.sensitivities.items(), key=lambda item: -abs(item[1])):
        yield "Sensitivities: " + ", ".join(f"{name} {alpha:+.2f}" for name, alpha in alphas if abs(alpha) >= 0.1)
    if details.beta is not None:
        yield f"beta = {details.beta:.2f} (pf = {details.pf:.2g}) against {details.target_beta:.2f}"


def _details(details: Sampling) -> Iterator[str]:
    if details.case is not None:
        yield f"Load case: {details.case}"
    yield from _run_lines(details)
    if details.cov_of_pf is not None:
        yield f"Points: {details.samples}; coefficient of variation of pf {details.cov_of_pf:.1%}"
    if details.beta_form is not None:
        yield f"First order: beta = {details.beta_form:.3f}"
    for name, fit in details.fits.items():
        yield f"Fit of {name} to {details.samples} points: {fit.fit}{_test(fit.test)}"


def show_reliability(console: Console, result: Reliability) -> None:
    console.print(plain(f"{result.name}: {result.method}", "bold"))
    if result.beta is None:
        console.print(Text(f"INCONCLUSIVE  No reliability index: {result.reason}.", style="bold yellow"))
    else:
        interval = "  (95 %: {:.2f} to {:.2f})".format(*result.beta_interval) if result.beta_interval else ""
        console.print(Text(f"beta = {result.beta:.3f}{interval}   pf = {result.pf:.3g}", style="bold"))
    for name, beta in result.components.items():
        console.print(Text(f"  {name}: " + ("cannot fail" if beta is None else f"beta = {beta:.3f}")))
    for name, (low, high) in result.bounds.items():
        console.print(f"  {name.capitalize()} bounds on pf: {low:.3g} to {high:.3g}")
    console.print(_variables(result))
    sources: dict[str, list[str]] = {}
    for name, variable in result.variables.items():
        sources.setdefault(variable.source, []).append(name)
    for line in _details(viewed(Sampling, result.details)):
        console.print(Text(line))
    for source, names in sources.items() if presentation_of(result.kind).has_assumed_variables else ():
        console.print(Text(f"{', '.join(names)}: {source}", style="dim"))
    for note in result.assumptions:
        console.print(Text(f"Assumed: {note}", style="dim"))
    for note in result.warnings:
        console.print(Text(f"Warning: {note}", style="yellow"))
