"""What the terminal, the pages and the summaries say about the routes to a verdict."""

from collections.abc import Sequence

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check
from rcverify.engine.results.routes import BEST, NON_LINEAR, RouteResult
from rcverify.engine.results.stress_field import Part
from rcverify.report.lookup import first_format, is_by_format, listed_checks
from rcverify.report.terminal.parts import amount, utilisation_text

NOT_APPLICABLE = "does not apply"
FOR_COMPARISON = "In brackets: for comparison, no part of the verdict."


def bracketed(text: str, *, counts: bool) -> str:
    return text if counts else f"({text})"


def has_its_route(result: CheckResult) -> bool:
    """False if the route that was asked for does not apply."""
    return result.route is None or result.routes[result.route].applies


def why_this_route(result: CheckResult) -> str:
    if not has_its_route(result):
        return f"as asked, but it {NOT_APPLICABLE}"
    if result.options.get("route") != BEST:
        return "named, or implied by a format or factor" if is_by_format(result) else "as asked"
    return "the best that applies" if sum(each.applies for each in result.routes.values()) > 1 else "no other applies"


def route_remark(result: CheckResult, found: RouteResult) -> str:
    """The title of its governing check, or why it does not apply."""
    titles = {check.name: check.title for check in result.checks}
    return titles.get(found.governing_check or "", found.reason) if found.utilisation is not None else found.reason


def routes_with(result: CheckResult, check: Check) -> list[str]:
    return [name for name, found in result.routes.items() if check.name in found.checks]


def leading_checks(result: CheckResult) -> list[Check]:
    """For a first look, those that count first. Another route has a line of its own, which names its worst check,
    so only its further failures are added."""
    named = {found.governing_check for found in result.routes.values()}

    def is_shown(check: Check) -> bool:
        if check.counts or result.route in (routes := routes_with(result, check)) or not routes:
            return True
        return check.verdict == "fail" and check.name not in {NON_LINEAR, *named}

    return sorted(filter(is_shown, listed_checks(result)), key=lambda check: not check.counts)


def met_detailing(checks: Sequence[Check]) -> list[Check]:
    """These take one line together."""
    return [each for each in checks if each.family == "detailing" and each.verdict == "pass"]


def detailing_title(met: Sequence[Check]) -> str:
    return met[0].title if len(met) == 1 else f"Detailing, {len(met)} rules"


def part_use(part: Part) -> str:
    return utilisation_text(part.utilisation, "fail" if part.utilisation > 1 else "pass")


def part_figures(part: Part) -> tuple[str, str, str, str]:
    """Force, stress, strength and use of a tie, a strut or a node."""
    return amount(part.force), f"{part.stress.value:.1f} MPa", f"{part.strength.value:.1f} MPa", part_use(part)


def aside_of_the_format(result: CheckResult) -> str:
    """Goes before whatever tells of a safety format that does not give the verdict."""
    if is_by_format(result):
        return ""
    aside = f"This belongs to the non-linear route ({first_format(result).format}), and stands here for comparison."
    if not has_its_route(result):
        return aside
    return f'{aside} The verdict is that of the route "{result.route}", which takes the partial factors of the code.'
