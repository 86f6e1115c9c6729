"""Whether an HTML report shows what its embedded result says."""

import re
from collections import Counter
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import islice, zip_longest

from rcverify.engine.errors import InputError
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.reading import read_check
from rcverify.report.as_html import has_whole_seal, html_page
from rcverify.report.auditing.findings import Finding, is_unsafe, is_unsafe_route
from rcverify.report.contents.front import key_values
from rcverify.report.document import Json
from rcverify.report.files import document_of

_MOST_LISTED = 10
_INLINE = frozenset({"sub", "tspan", "b"})
_OF_CHARTS = frozenset({"g", "defs", "path", "use", "clippath", "rect", "image", "text", "tspan", "metadata"})


def _words(text: str) -> str:
    return " ".join(text.split())


class _Page(HTMLParser):
    """Its text and its markup. Of a chart, which matplotlib's versions draw differently, only the worded labels."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.texts: list[str] = []
        self.markup: list[str] = []
        self.keyed: list[tuple[str, str]] = []
        self._open, self._key, self._in_chart, self._in_data = list[str](), "", False, False
        self.feed(page)
        self.close()
        self._end_text()

    def _end_text(self) -> None:
        text, self._open = _words("".join(self._open)), []
        if self._key:
            self.keyed.append((self._key, text))
        if text and not self._in_data and (not self._in_chart or re.search(r"[^\W\d]", text)):
            self.texts.append(text)
            self.markup += [] if self._in_chart else [text]
        self._key = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        if tag not in _INLINE:
            self._end_text()
            self._key, self._in_data = (
                values.get("data-key") or "",
                values.get("id") == "rcverify-result" and tag == "script",
            )
        if tag == "svg" and values.get("class") == "chart":
            self._in_chart, attrs = True, [(name, "") for name, _ in attrs]
        if values.get("name") == "rcverify-seal":
            attrs = attrs[:1]
        if not (self._in_chart and tag in _OF_CHARTS):
            self.markup.append(" ".join([f"<{tag}", *(f'{name}="{value}"' for name, value in attrs)]) + ">")

    def handle_endtag(self, tag: str) -> None:
        if tag not in _INLINE:
            self._end_text()
            self._in_data = False
        if not (self._in_chart and tag in _OF_CHARTS):
            self.markup.append(f"</{tag}>")
        self._in_chart = self._in_chart and tag != "svg"

    def handle_comment(self, data: str) -> None:
        """Browsers may end a comment sooner than this parser does, and show the rest."""
        self.markup += [] if self._in_chart and not re.search("[<>]", data) else [f"<!--{data}-->"]

    def handle_data(self, data: str) -> None:
        self._open.append(data)


def _key_findings(shown: _Page, result: CheckResult) -> Iterator[Finding]:
    note = "The page does not show what its result says."
    for key, value in key_values(result).items():
        texts: list[str | None] = [text for name, text in shown.keyed if name == key]
        for text in texts or [None]:
            if text != _words(value):
                said, true = (_as_value(each) for each in (text, value))
                unsafe = is_unsafe_route(said, result) if key == "route" else is_unsafe(key, said, true)
                yield Finding(f"page.{key}", text, value, "", unsafe, note)


def _as_value(text: str | None) -> float | str | None:
    number = re.match(r"[0-9]+(\.[0-9]+)?", text or "")
    return float(number[0]) if number else text and text.lower()


def _redrawn_findings(shown: _Page, true: _Page) -> Iterator[Finding]:
    said, meant = Counter(shown.texts), Counter(true.texts)
    pairs = list(islice(zip_longest(said - meant, meant - said), _MOST_LISTED))
    for text, other in pairs:
        note = "The page leaves this out." if text is None else "The result does not give this text."
        yield Finding("page", text and text[:300], other and other[:300], "", False, note)
    if not pairs and (
        first := next((pair for pair in zip_longest(shown.markup, true.markup) if pair[0] != pair[1]), None)
    ):
        text, other = (each and each[:300] for each in first)
        yield Finding("page", text, other, "", False, "The order or the markup of the page was changed.")


def page_findings(page: str, result: Json, *, redraw: bool) -> Iterator[Finding]:
    """Only the version that made a page can `redraw` it. Any other has the seal and the key values to go by."""
    try:
        shown = _Page(page)
        yield from _key_findings(shown, read_check(result))
        if redraw:
            yield from _redrawn_findings(shown, _Page(html_page(document_of(result))))
    except InputError as error:
        yield Finding("page", None, None, "", False, f"No page follows from the result: {error.faults[0]}")
    except Exception as error:  # An edited result can break the drawing in any way.
        yield Finding("page", None, None, "", False, f"No page follows from the result ({type(error).__name__}).")
    if not has_whole_seal(page):
        yield Finding("page.seal", None, None, "", False, "The file was changed after rcverify wrote it.")
