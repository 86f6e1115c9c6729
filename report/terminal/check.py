"""The result of `check`, to be taken in at a glance."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from rich.console import Group, RenderableType
from rich.text import Text

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check, most_severe
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.routes import STRESS_FIELD
from rcverify.report.lookup import check_title, first_format, governing_check, is_by_format, is_limited
from rcverify.report.presentations import presentation_of
from rcverify.report.routes import (
    FOR_COMPARISON,
    detailing_title,
    leading_checks,
    met_detailing,
    route_remark,
    why_this_route,
)
from rcverify.report.terminal.parts import (
    STYLES,
    Summary,
    amount,
    headline,
    indented,
    labelled,
    notes,
    number,
    plain,
    table,
    utilisation_text,
)
from rcverify.report.terminal.reliability import sample_lines
from rcverify.report.terminal.routes import route_table, verdict_cell
from rcverify.report.terminal.stress_field import field_table


def _overview(result: CheckResult) -> RenderableType:
    cases = 1 if "combination" in governing_check(result).details else len(result.cases)
    limited = ", limited by another check" if is_limited(result) else ""
    safety = f"target β = {result.beta:.3g}" if is_by_format(result) else "with its partial factors"
    summed = "  (all the loads that grow, added up)" if presentation_of(result.kind).mixes_directions else ""
    rows = [
        ("Route", f"{result.route}  ({why_this_route(result)})" if result.route else ""),
        ("Governing check", check_title(governing_check(result))),
        ("Combination", (result.governing_combination or "") + (f"  (worst of {cases} cases)" if cases > 1 else "")),
        ("Design action", amount(result.design_action) + summed),
        ("Design resistance", amount(result.design_resistance) + limited),
        ("Failure mode", result.failure_mode or ""),
        ("Basis", f"{result.code}, {safety}"),
        ("Overlays", ", ".join(overlay["name"] for overlay in result.overlays)),
    ]
    return indented(labelled(rows))


def _ground(reason: str, clause: str) -> RenderableType:
    return Group(*filter(None, (plain(reason), plain(clause, "dim"))))


def _factors(found: FormatResult) -> list[RenderableType]:
    if not found.factors:
        return []
    product = " × ".join(f"{factor.value:.3f}" for factor in found.factors)
    title = f"{found.title}: R_d = {amount(found.resistance)} / ({product}) = {amount(found.design_resistance)}"
    scatter = f"V_R = {found.V_R:.3f}, " if found.V_R is not None else ""
    bias = f"δ_R = {found.delta_R:.3f}, " if found.delta_R not in (None, 1) else ""
    rows = [
        (
            factor.symbol.replace("gamma", "γ"),
            f"{factor.value:.3f}",
            _ground((scatter + bias if factor.symbol == "gamma_R" else "") + factor.reason, factor.clause),
        )
        for factor in found.factors
    ]
    parts: list[RenderableType] = [plain(title, "bold"), table(("", "", ""), rows)]
    if len(found.approaches) > 1:
        each = (f"{name}: {amount(approach.design_resistance)}" for name, approach in found.approaches.items())
        parts.append(plain(f"R_d by approach {', '.join(each)}"))
    return [indented(Group(*parts))]


def _sample(found: FormatResult) -> list[RenderableType]:
    if found.level < 2 or not found.details:
        return []
    return notes(f"Sample of {found.format}", list(sample_lines(found)))


def _formats(formats: Mapping[str, FormatResult], *, counts: bool) -> list[RenderableType]:
    if len(formats) < 2 or not any(found.runs for found in formats.values()):
        return []
    betas = any(found.achieved_beta is not None for found in formats.values())
    headers = ["Format", "Level", "R", "γ_R", "γ_FM", "γ_Rd", "R_d", "Util.", *(["β"] if betas else []), ""]
    rows: list[list[str | Text]] = [
        [
            name,
            "I" * found.level,
            amount(found.resistance),
            *map(number, (found.gamma_R, found.gamma_FM, found.gamma_Rd)),
            amount(found.design_resistance),
            utilisation_text(found.utilisation, found.verdict),
            *([number(found.achieved_beta)] if betas else []),
            verdict_cell(found.verdict, counts=counts),
        ]
        for name, found in sorted(formats.items(), key=lambda item: item[1].level)
    ]
    title = [] if counts else [Text("The formats of the non-linear route, for comparison", "dim")]
    return [indented(Group(*title, table(headers, rows, numeric=range(2, len(headers) - 1))))]


def _worst_of_the_many(checks: Sequence[Check]) -> list[Check]:
    """Of the bar ends and of the plates that pass, only the most used."""
    kept = list(checks)
    for family in ("anchorage", "bearing"):
        alike = [each for each in checks if each.family == family and each.counts and each.verdict == "pass"]
        if len(alike) > 2:
            worst = most_severe(alike)
            kept[kept.index(worst)] = replace(worst, title=f"{check_title(worst)} (worst of {len(alike)})", place="")
            kept = [each for each in kept if each not in alike]
    return kept


def _checks(checks: Sequence[Check]) -> list[RenderableType]:
    if len(checks) < 2:
        return []
    met = met_detailing(checks)
    shown = _worst_of_the_many([check for check in checks if check not in met])
    rows: list[list[str | Text]] = [
        [
            plain(check_title(check), "" if check.counts else "dim"),
            amount(check.action),
            amount(check.resistance),
            utilisation_text(check.utilisation, check.verdict),
            verdict_cell(check.verdict, counts=check.counts),
        ]
        for check in shown
    ]
    if met:
        line: list[str | Text] = [detailing_title(met), "", "", "", verdict_cell("pass", counts=True)]
        rows.insert(sum(check.counts for check in shown), line)
    parts: list[RenderableType] = [table(("Check", "Action", "Resistance", "Util.", ""), rows, numeric=(1, 2, 3))]
    if not all(check.counts for check in shown):
        parts.append(Text(FOR_COMPARISON, "dim"))
    remarks = [f"{check.title}: {check.note}" for check in shown if check.note]
    return [indented(Group(*parts, *(plain(remark, "dim") for remark in dict.fromkeys(remarks))))]


def _field(result: CheckResult) -> list[RenderableType]:
    if result.route != STRESS_FIELD or not result.stress_field:
        return []
    return field_table(result.stress_field, has_places=presentation_of(result.kind).picture != "uniform")


def check_summary(result: CheckResult) -> RenderableType:
    verdict, utilisation = result.verdict, result.utilisation
    detail = "" if utilisation is None else f"utilisation {utilisation_text(utilisation, verdict)}"
    first, by_format = first_format(result), is_by_format(result)
    return Summary(
        headline(result.name or result.file, verdict.upper(), STYLES[verdict], detail),
        *notes("Why", result.reasons, STYLES[verdict]),
        _overview(result),
        *route_table(result.routes, result.route, partial(route_remark, result)),
        *([*_factors(first), *_sample(first)] if by_format else []),
        *_formats(result.formats, counts=by_format),
        *_checks(leading_checks(result)),
        *_field(result),
        *notes("Warnings", result.warnings, "yellow"),
        *notes("Not checked", result.not_checked, "dim"),
        *notes("Assumptions", result.assumptions, "dim"),
    )
