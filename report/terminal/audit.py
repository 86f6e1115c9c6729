"""An audit in the terminal."""

from collections.abc import Sequence
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from rcverify.report.auditing.findings import Audit, Finding, magnitude
from rcverify.report.terminal.parts import Summary, headline, indented, notes, plain
from rcverify.report.terminal.routes import route_table

MOST_LISTED = 20
_STYLES = {"sound": "green", "faulty": "red", "inconclusive": "yellow"}


def _shown(value: Any, digits: int) -> str:
    if (number := magnitude(value)) is None:
        return "nothing" if value is None else str(value)[:200]
    return f"{number:.{digits}g} {value.get('unit', '') if isinstance(value, dict) else ''}".strip()


def _lines(finding: Finding, words: tuple[str, str]) -> list[RenderableType]:
    pair = finding.stated, finding.derived
    digits = next((digits for digits in (5, 8) if _shown(pair[0], digits) != _shown(pair[1], digits)), 5)
    values = ", ".join(f"{word} {_shown(value, digits)}" for word, value in zip(words, pair, strict=True))
    head = Text.assemble(plain(finding.key, "bold"), plain(f": {values}" if pair != (None, None) else ""))
    if finding.unsafe:
        head.append("  UNSAFE", "bold red")
    more = (plain(finding.note), plain(finding.clause, "dim"))
    return [head, *(indented(line, gap=False) for line in more if line)]


def _listed(title: str, findings: Sequence[Finding], words: tuple[str, str]) -> list[RenderableType]:
    lines = [line for finding in findings[:MOST_LISTED] for line in _lines(finding, words)]
    if len(findings) > MOST_LISTED:
        lines.append(Text(f"and {len(findings) - MOST_LISTED} more, which --json lists", "dim"))
    return [indented(Group(Text(title, "bold underline"), *lines))] if lines else []


def _today(audit: Audit) -> list[RenderableType]:
    if audit.subject != "report" or audit.todays_verdict is None:
        return []
    if not audit.changes:
        return [indented(Text("Today's rules and calibrations would change nothing."))]
    outcome = Text("The verdict would stay.")
    if audit.verdict_would_change:
        outcome = Text(f"The verdict would change from {audit.verdict} to {audit.todays_verdict}.", "bold yellow")
    changes = _listed("What today's rules and calibrations would change", audit.changes, ("then", "today"))
    return [*changes, indented(outcome, gap=False)]


def audit_summary(audit: Audit) -> RenderableType:
    count, unsafe = len(audit.findings), sum(finding.unsafe for finding in audit.findings)
    detail = f"{count} finding{'s' * (count != 1)}, {unsafe} unsafe" if count else "no findings"
    if audit.verdict:
        detail += f"; the member's verdict is: {audit.verdict}"
        detail += f', by the route "{audit.route}"' if audit.route else ""
    return Summary(
        headline(audit.name or audit.file, audit.outcome.upper(), _STYLES[audit.outcome], detail),
        *_listed("Findings", audit.findings, ("stated", "derived")),
        *route_table(audit.routes, audit.route, lambda found: found.governing_check or ""),
        *_today(audit),
        *notes("Warnings", audit.warnings, "yellow"),
        *notes("Examined", audit.examined, "dim"),
    )
