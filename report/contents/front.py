"""The first page of a verification: all that a reader needs who goes no further."""

from rcverify.engine.member import Member
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.formats import FormatResult
from rcverify.report.document import Banner, Block, Facts, Paragraph, facts, notes, table
from rcverify.report.lookup import check_title, first_format, governing_check, listed_checks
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
    }
    return {key: "none" if value == "-" else value for key, value in values.items() if value}


def _overview(result: CheckResult, member: Member) -> Facts:
    shown, settings = key_values(result), member.verification
    governing, first = governing_check(result), first_format(result)
    limited = result.design_resistance not in (None, first.design_resistance)
    target = f"{settings.consequence_class}, {settings.structure} structure, target β = {result.beta:.3g}"

    def keyed(label: str, key: str) -> tuple[str, str, str]:
        return Symbolic(label), shown.get(key, ""), key

    return facts(
        [
            keyed("Utilisation", "utilisation"),
            ("Governing check", check_title(governing)),
            ("Remark", "" if governing.utilisation is None else governing.note),
            keyed("Governing combination", "governing_combination"),
            keyed("Failure mode", "failure_mode"),
            keyed("Design action F_d", "design_action"),
            keyed("Design resistance" if limited else "Design resistance R_d", "design_resistance"),
            ("Limited by", "a check of the code, below the non-linear resistance" if limited else ""),
            ("Safety format", f"{first.title} ({first.format})" if first.runs else ""),
            ("Non-linear resistance", factor_line(first)),
            ("Basis", f"{EDITIONS[result.code].title}; {target}"),
            ("National parameters", ", ".join(overlay["name"] for overlay in result.overlays)),
        ]
    )


def _checks(result: CheckResult) -> list[Block]:
    shown = listed_checks(result)
    rows = [
        (
            check_title(check),
            check.case or "",
            amount(check.action),
            amount(check.resistance),
            utilisation_text(check.utilisation, check.verdict),
            check.verdict if check.counts else f"({check.verdict})",
        )
        for check in sorted(shown, key=lambda check: not check.counts)
    ]
    caption = "" if all(check.counts for check in shown) else "In brackets: for comparison, no part of the verdict."
    return table(("Check", "Case", "Action", "Resistance", "Utilisation", "Verdict"), rows, "twnnnv", caption)


def front_page(result: CheckResult, member: Member) -> list[Block]:
    verdict, shown = result.verdict, key_values(result)
    detail = "" if result.utilisation is None else f"Utilisation {shown['utilisation']}"
    return [
        Banner(shown["verdict"], "The member is not verified." if verdict == "inconclusive" else detail, verdict),
        *notes("Why", result.reasons, verdict),
        _overview(result, member),
        *(notes("Warnings", result.warnings, "inconclusive") or [Paragraph("There are no warnings.", quiet=True)]),
        *_checks(result),
        *notes("Not checked", result.not_checked),
        *notes("Note in the member file", [member.note] if member.note else []),
    ]
