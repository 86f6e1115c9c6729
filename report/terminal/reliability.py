"""A reliability analysis in the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rich import box
from rich.table import Table
from rich.text import Text

from rcverify.engine.results.measure import Measure, jsonable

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
        table.add_row(*map(Text, cells), f"{round(alpha[name], 2) + 0.0:+.2f}" if name in alpha else "")
    return table


def _stated(value: Mapping[str, Any]) -> Measure:
    return Measure(value["value"], value["unit"])


def _run_lines(details: Mapping[str, Any]) -> Iterator[str]:
    if "failed_runs" in details:
        count = details.get("runs", details.get("samples"))
        yield f"Analyses: {count}, of which {len(details['failed_runs'])} gave no resistance"
    if details.get("failure_modes"):
        yield "Failure modes: " + ", ".join(f"{mode} {share:.0%}" for mode, share in details["failure_modes"].items())
    if fit := details.get("fit"):
        yield f"Lognormal fit: mean {_stated(fit['mean'])}, CoV {fit['cov']:.3f}{_test(fit['test'])}"


def _test(test: Mapping[str, Any] | None) -> str:
    return f" ({test['name']} p = {test['p_value']:.2f})" if test else ""


def sample_lines(result: Mapping[str, Any]) -> Iterator[str]:
    """What a sampled format, in its JSON form, has to say of its sample."""
    details = result["details"]
    yield from _run_lines(details)
    if interval := details.get("design_resistance_interval"):
        yield "R_d with 95 % confidence: {} to {}".format(*map(_stated, interval))
    if details.get("leading"):
        yield f"Leading variable: {details['leading']}"
    if alphas := sorted(details.get("sensitivities", {}).items(), key=lambda item: -abs(item[1])):
        yield "Sensitivities: " + ", ".join(f"{name} {alpha:+.2f}" for name, alpha in alphas if abs(alpha) >= 0.1)
    if details.get("beta") is not None:
        yield f"beta = {details['beta']:.2f} (pf = {details['pf']:.2g}) against {details['target_beta']:.2f}"


def _details(details: Mapping[str, Any]) -> Iterator[str]:
    if "case" in details:
        yield f"Load case: {details['case']}"
    yield from _run_lines(details)
    if "cov_of_pf" in details:
        yield f"Points: {details['samples']}; coefficient of variation of pf {details['cov_of_pf']:.1%}"
    if "beta_form" in details:
        yield f"First order: beta = {details['beta_form']:.3f}"
    for name, fit in details.get("fits", {}).items():
        yield f"Fit of {name} to {details['samples']} points: {fit['fit']}{_test(fit['test'])}"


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
    for line in _details(jsonable(result.details)):
        console.print(Text(line))
    for source, names in sources.items() if result.kind != "formula" else ():
        console.print(Text(f"{', '.join(names)}: {source}", style="dim"))
    for note in result.assumptions:
        console.print(Text(f"Assumed: {note}", style="dim"))
    for note in result.warnings:
        console.print(Text(f"Warning: {note}", style="yellow"))
