"""A reliability analysis in the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rich import box
from rich.table import Table
from rich.text import Text

from rcverify.engine.verification.measure import Measure

if TYPE_CHECKING:
    from rich.console import Console

    from rcverify.engine.reliability.result import Reliability, Shown


def _number(value: Shown | None) -> str:
    if value is None:
        return ""
    return f"{value.value:.5g} {value.unit}" if isinstance(value, Measure) else f"{value:.4g}"


def _variables(result: Reliability) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    for title in ("Variable", "Distribution", "Mean", "Std", "Design point", "alpha"):
        table.add_column(title, justify="left" if title in ("Variable", "Distribution") else "right", overflow="fold")
    alpha, point = result.alpha or {}, result.design_point or {}
    for name, variable in result.variables.items():
        std = "" if variable.distribution == "fixed" else _number(variable.std)
        cells = (name, variable.distribution, _number(variable.mean), std, _number(point.get(name)))
        table.add_row(*map(Text, cells), f"{round(alpha[name], 2) + 0.0:+.2f}" if name in alpha else "")
    return table


def _details(details: Mapping[str, Any]) -> Iterator[str]:
    if "case" in details:
        yield f"Load case: {details['case']}"
    if "runs" in details:
        yield f"Analyses: {details['runs']}, of which {len(details['failed_runs'])} gave no resistance"
    if details.get("failure_modes"):
        yield "Failure modes: " + ", ".join(f"{mode} {share:.0%}" for mode, share in details["failure_modes"].items())
    if "cov_of_pf" in details:
        yield f"Points: {details['samples']}; coefficient of variation of pf {details['cov_of_pf']:.1%}"
    if "beta_form" in details:
        yield f"First order: beta = {details['beta_form']:.3f}"
    for name, fit in details.get("fits", {}).items():
        test = f" ({fit['test'].name} p = {fit['test'].p_value:.2f})" if fit["test"] else ""
        yield f"Fit of {name} to {details['samples']} points: {fit['fit']}{test}"


def show_reliability(console: Console, result: Reliability) -> None:
    console.print(Text(f"{result.name}: {result.method}", style="bold"))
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
    for line in _details(result.details):
        console.print(Text(line))
    for source, names in sources.items() if result.kind != "formula" else ():
        console.print(Text(f"{', '.join(names)}: {source}", style="dim"))
    for note in result.assumptions:
        console.print(Text(f"Assumed: {note}", style="dim"))
    for note in result.warnings:
        console.print(Text(f"Warning: {note}", style="yellow"))
