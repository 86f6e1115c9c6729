"""A report as plain blocks. HTML and PDF are both set from these, so that they cannot say different things."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from rcverify.report.symbols import spans

Json = Mapping[str, Any]


@dataclass(frozen=True)
class Banner:
    kind: ClassVar = "banner"
    word: str
    detail: str
    tone: str
    """A verdict, or "plain"."""


@dataclass(frozen=True)
class Heading:
    kind: ClassVar = "heading"
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar = "paragraph"
    text: str
    quiet: bool = False


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    key: str = ""
    """In the result, where the value is one that an audit of any later version reads off the page."""


@dataclass(frozen=True)
class Facts:
    kind: ClassVar = "facts"
    rows: Sequence[Fact]


@dataclass(frozen=True)
class Notes:
    kind: ClassVar = "notes"
    title: str
    lines: Sequence[str]
    tone: str = "plain"


@dataclass(frozen=True)
class Table:
    kind: ClassVar = "table"
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    columns: str
    """A letter for each: "n" a number, "w" a word or two, "t" text that wraps, "v" a verdict."""
    caption: str = ""


@dataclass(frozen=True)
class Figure:
    kind: ClassVar = "figure"
    svg: str
    caption: str


@dataclass(frozen=True)
class Calculation:
    kind: ClassVar = "calculation"
    number: str
    title: str
    purpose: str
    lines: Sequence[str]
    """Each formula, followed by itself with its values."""
    result: str
    clause: str
    sources: str
    caution: str


@dataclass(frozen=True)
class Signatures:
    kind: ClassVar = "signatures"
    roles: Sequence[str] = ("Prepared by", "Checked by")


Block = Banner | Heading | Paragraph | Facts | Notes | Table | Figure | Calculation | Signatures


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    footer: str
    blocks: Sequence[Block]
    result: Json = field(default_factory=dict)
    """What it was made from."""


def facts(rows: Iterable[tuple[str, str] | tuple[str, str, str]]) -> Facts:
    """Of those rows that have a value."""
    return Facts([Fact(*row) for row in rows if row[1]])


def notes(title: str, lines: Sequence[str], tone: str = "plain") -> list[Block]:
    return [Notes(title, lines, tone)] if lines else []


def table(header: Sequence[str], rows: Iterable[Sequence[str]], columns: str, caption: str = "") -> list[Block]:
    """Without its empty columns; nothing if it has no rows."""
    body = list(rows)
    kept = [index for index in range(len(header)) if any(row[index] not in ("", "-") for row in body)]
    if not kept:
        return []
    head, *cells = ([row[index] for index in kept] for row in (header, *body))
    return [Table(head, cells, "".join(columns[index] for index in kept), caption)]


_NOT_TEXT = frozenset({"svg", "tone", "columns", "key"})


def _typeset(value: Any) -> Any:
    if isinstance(value, str):
        return spans(value)
    if isinstance(value, int):
        return value
    if isinstance(value, Sequence):
        return [_typeset(inner) for inner in value]
    return {name: inner if name in _NOT_TEXT else _typeset(inner) for name, inner in vars(value).items()}


def typeset(document: Document) -> dict[str, Any]:
    """Plain data for a template: each text is a list of spans, and chapters and figures have their numbers."""
    blocks, counts = [], {"heading": 0, "figure": 0}
    for block in document.blocks:
        data = {"kind": block.kind, **_typeset(block)}
        if block.kind in counts and data.get("level", 1) == 1:
            counts[block.kind] += 1
            data["count"] = counts[block.kind]
        blocks.append(data)
    texts = {name: spans(getattr(document, name))[0][0] for name in ("title", "subtitle", "footer")}
    return texts | {"blocks": blocks}
