"""Results and audits for the tests of reports."""

import json
import re
from functools import cache
from html import unescape
from pathlib import Path

from rich.console import Console

from rcverify.engine import check
from rcverify.engine.member import override, read_member
from rcverify.report import audit

SAVED = Path(__file__).parents[1] / "report" / "saved"
NAMES = ("beam", "column", "external", "lap")


@cache
def _checked(name):
    return json.dumps(check(SAVED / f"{name}.toml", picture=True).to_json())


def result_of(name):
    """Today's result for the member of a saved report, as a copy that may be edited."""
    return json.loads(_checked(name))


def by_sections():
    """A column that passes by its sections, and that a large model factor fails on the non-linear route."""
    return override(read_member(SAVED / "column.toml"), {"verification.route": "best", "verification.gamma_Rd": 3})


def printed(summary):
    console = Console(width=200)
    with console.capture() as capture:
        console.print(summary)
    return " ".join(capture.get().split())


def audited(result, **options):
    return audit(json.dumps(result).encode(), **options)


def by_key(found):
    return {finding.key: finding for finding in found.findings}


def visible_text(page):
    body = re.sub(r"<(script|style)\b.*?</\1>|</?(sub|tspan)\b[^>]*>", "", page, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def with_value(result, key, value):
    *path, last = (int(part) if part.isdigit() else part for part in key.split("."))
    node = result
    for part in path:
        node = node[part]
    node[last] = value
    return result
