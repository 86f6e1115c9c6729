"""The first page of a verification: all that a reader needs who goes no further."""

from rcverify.engine.member import Member
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.report.document import Banner, Block, Facts, Paragraph, facts, notes, table
from rcverify.report.lookup import check_title, first_format, governing_check, is_by_format, is_limited
from rcverify.report.routes import (
    FOR_COMPARISON,
    NOT_APPLICABLE,
    bracketed,
    detailing_title,
    has_its_route,
    leading_checks,
    met_detailing,
    route_remark,
    why_this_route,
)
from rcverify.report.symbols import Symbolic
from rcverify.report.terminal.parts import amount, utilisation_text
from rcverify.standards.citation import EDITIONS


def factor_line(found: FormatResult) -> str:
    if not found.factors:
        return ""
    symbols = " · ".join(factor.symbol for factor in found.factors)
    values = " · ".join(f"{factor.value:.3f}" for factor in found.factors)
    result = amount(found.design_resistance)
    return Symbolic(f"R_d = R / ({symbols}) = {amount(found.resistance)} / ({values}) = {result}")


def key_values(result: CheckResult) -> dict[str, str]:
    """As the page shows them. Audits of later versions read these off old pages, so their form must stay."""
    values = {
        "verdict": result.verdict.upper(),
        "utilisation": utilisation_text(result.utilisation, result.verdict),
        "design_action": amount(result.design_action),
        "design_resistance": amount(result.design_resistance),
        "governing_combination": result.governing_combination,
        "failure_mode": result.failure_mode,
        "input_hash": result.input_hash,
        "route": result.route,
    }
    return {key: "none" if value == "-" else value for key, value in values.items() if value}


def _overview(result: CheckResult, member: Member) -> Facts:
    shown, settings = key_values(result), member.verification
    governing, first = governing_check(result), first_format(result)
    by_format, limited = is_by_format(result), is_limited(result)
    safety = f"target β = {result.beta:.3g}" if by_format else "the code's partial factors"
    target = f"{settings.consequence_class}, {settings.structure} structure, {safety}"

    def keyed(label: str, key: str) -> tuple[str, str, str]:
        return Symbolic(label), shown.get(key, ""), key

    return facts(
        [
            keyed("Utilisation", "utilisation"),
            keyed("Route", "route"),
            ("Governing check", check_title(governing)),
            ("Remark", "" if governing.utilisation is None else governing.note),
            keyed("Governing combination", "governing_combination"),
            keyed("Failure mode", "failure_mode"),
            keyed("Design action F_d", "design_action"),
            keyed("Design resistance" if limited else "Design resistance R_d", "design_resistance"),
            ("Limited by", "a check of the code, below the non-linear resistance" if limited else ""),
            ("Safety format", f"{first.title} ({first.format})" if first.runs and by_format else ""),
            ("Non-linear resistance", factor_line(first) if by_format else ""),
            ("Basis", f"{EDITIONS[result.code].title}; {target}"),
            ("National parameters", ", ".join(overlay["name"] for overlay in result.overlays)),
        ]
    )


def _routes(result: CheckResult) -> list[Block]:
    rows = [
        (
            name,
            route_remark(result, found),
            amount(found.design_resistance),
            utilisation_text(found.utilisation, found.verdict or ""),
            bracketed(found.verdict, counts=name == result.route) if found.verdict else NOT_APPLICABLE,
        )
        for name, found in result.routes.items()
    ]
    caption = f'The route "{result.route}" gives the verdict ({why_this_route(result)}).'
    if not has_its_route(result):
        caption = f'The route "{result.route}" was asked for, and {NOT_APPLICABLE}.'
    if sum(found.applies for found in result.routes.values()) > 1:
        caption += " Each route is a complete verification; those in brackets are no part of the verdict."
    return table(("Route", "Governed by", "Design resistance", "Utilisation", "Verdict"), rows, "wtnnv", caption)


CHECK_HEADER = "Check", "Case", "Action", "Resistance", "Utilisation", "Verdict"


def check_row(check: Check) -> tuple[str, ...]:
    figures = amount(check.action), amount(check.resistance), utilisation_text(check.utilisation, check.verdict)
    return check_title(check), check.case or "", *figures, bracketed(check.verdict, counts=check.counts)


def _checks(result: CheckResult) -> list[Block]:
    checks = leading_checks(result)
    met = met_detailing(checks)
    shown = [check for check in checks if check not in met]
    rows = [check_row(check) for check in shown]
    if met:
        rows.insert(sum(check.counts for check in shown), (detailing_title(met), "", "", "", "", "pass"))
    return table(CHECK_HEADER, rows, "twnnnv", "" if all(check.counts for check in shown) else FOR_COMPARISON)


def front_page(result: CheckResult, member: Member) -> list[Block]:
    verdict, shown = result.verdict, key_values(result)
    detail = "" if result.utilisation is None else f"Utilisation {shown['utilisation']}"
    if detail and result.route:
        detail += f', by the route "{result.route}"'
    return [
        Banner(shown["verdict"], "The member is not verified." if verdict == "inconclusive" else detail, verdict),
        *notes("Why", result.reasons, verdict),
        _overview(result, member),
        *(notes("Warnings", result.warnings, "inconclusive") or [Paragraph("There are no warnings.", quiet=True)]),
        *_routes(result),
        *_checks(result),
        *notes("Not checked", result.not_checked),
        *notes("Note in the member file", [member.note] if member.note else []),
    ]
