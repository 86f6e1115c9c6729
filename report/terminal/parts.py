"""What the terminal summaries share. Users' text is never read as markup or as a control sequence."""

import math
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.measure import Measurement
from rich.padding import Padding
from rich.segment import Segment
from rich.table import Table
from rich.text import Text

from rcverify.engine.results.measure import Measure
from rcverify.report.spelling import spelled_for

STYLES = {"pass": "green", "fail": "red", "inconclusive": "yellow"}


class Summary:
    """Parts one below the other, without the trailing blanks that tables would leave in a log."""

    def __init__(self, *parts: RenderableType) -> None:
        self._parts = Group(*parts)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for line in console.render_lines(self._parts, options, pad=False):
            width = cell_len("".join(segment.text for segment in line).rstrip())
            yield from Segment.adjust_line_length(line, width)
            yield Segment.line()


class _Spelled(Text):
    """Is spelled for the console's encoding before it is measured, so that columns stay in line."""

    def _for(self, options: ConsoleOptions) -> Text:
        return Text(spelled_for(options.encoding, self.plain), self.style)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterable[Segment]:
        return self._for(options).__rich_console__(console, options)

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return self._for(options).__rich_measure__(console, options)


def plain(text: object, style: str = "") -> Text:
    return _Spelled("".join(letter if letter.isprintable() else " " for letter in str(text)), style)


def amount(quantity: Measure | None) -> str:
    return str(quantity) if quantity else "-"


def number(value: float | None, digits: int = 2) -> str:
    """A number that is not finite is none, as in JSON."""
    return f"{value:.{digits}f}" if value is not None and math.isfinite(value) else "-"


def utilisation_text(value: float | None, verdict: str) -> str:
    """A failure never shows as 1.00."""
    return number(value, 4 if verdict == "fail" and value is not None and value < 1.005 else 2)


def headline(name: str | None, word: str, style: str, detail: str = "") -> Text:
    badge = Text(f" {word} ", f"bold reverse {style}")
    return Text.assemble(plain(name or "Member", "bold"), "  ", badge, "  ", plain(detail, "bold"))


def indented(content: RenderableType, *, gap: bool = True) -> Padding:
    return Padding(content, (int(gap), 0, 0, 2), expand=False)


def table(headers: Sequence[str], rows: Iterable[Sequence[RenderableType]], *, numeric: Iterable[int] = ()) -> Table:
    """Without headers, a list of labelled values."""
    grid = Table(box=None, pad_edge=False, show_header=any(headers), header_style="dim")
    right = set(numeric)
    for index, header in enumerate(headers):
        grid.add_column(plain(header), justify="right" if index in right else "left", overflow="fold")
    for row in rows:
        grid.add_row(*(plain(cell) if isinstance(cell, str) else cell for cell in row))
    return grid


def labelled(rows: Iterable[tuple[str, str]]) -> Table:
    return table(("", ""), ((plain(label, "dim"), value) for label, value in rows if value))


def notes(title: str, lines: Sequence[str], style: str = "") -> list[RenderableType]:
    if not lines:
        return []
    grid = Table.grid(padding=(0, 1))
    grid.add_column()
    grid.add_column(overflow="fold")
    for line in lines:
        grid.add_row(Text("-", style), plain(line, style))
    return [indented(Group(Text(title, f"bold {style}"), grid))]
