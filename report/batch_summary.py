"""The summary of many members: one line for each, the worst first. For the terminal, spreadsheets and JUnit XML."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree import ElementTree

from rich.console import RenderableType
from rich.text import Text

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.routes import ROUTES, RouteResult
from rcverify.engine.results.searches import Rating, Search
from rcverify.report.files import require_output
from rcverify.report.routes import FOR_COMPARISON, NOT_APPLICABLE, bracketed
from rcverify.report.terminal.parts import STYLES, Summary, amount, notes, number, plain, table
from rcverify.report.terminal.searches import answer_text
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.writing import replacing, write_table

VERDICTS = ("error", "inconclusive", "fail", "pass")
_OF_A_ROUTE = ("applies", "verdict", "utilisation", "design_resistance", "reason")
HEADER = (
    *("name", "file", "verdict", "utilisation", "design_action", "design_resistance", "unit"),
    *("governing_check", "failure_mode", "reason", "warnings", "not_checked", "route"),
    *(f"routes.{name}.{key}" for name in ROUTES for key in _OF_A_ROUTE),
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Line:
    name: str
    file: str
    verdict: str
    """That of the check, or "error" for a member that could not be checked."""
    reasons: Sequence[str] = ()
    utilisation: float | None = None
    design_action: Measure | None = None
    design_resistance: Measure | None = None
    governing_check: str | None = None
    failure_mode: str | None = None
    warnings: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    route: str | None = None
    routes: Mapping[str, RouteResult] = field(default_factory=dict)
    answer: tuple[str, float | str | None] | None = None
    """Of `rate` or `size`, with the heading of its column."""

    @classmethod
    def of(cls, result: CheckResult | Search) -> "Line":
        if isinstance(result, Search):
            answer = (
                ("rating_factor", result.rating_factor)
                if isinstance(result, Rating)
                else ("values", answer_text(result))
            )
            own = cls.of(result.check)
            return replace(own, verdict=result.verdict, reasons=result.reasons, warnings=result.warnings, answer=answer)
        return cls(
            name=result.name,
            file=result.file or "",
            verdict=result.verdict,
            reasons=result.reasons,
            utilisation=result.utilisation,
            design_action=result.design_action,
            design_resistance=result.design_resistance,
            governing_check=result.governing_check,
            failure_mode=result.failure_mode,
            warnings=result.warnings,
            not_checked=result.not_checked,
            route=result.route,
            routes=result.routes,
        )


def worst_first(lines: Iterable[Line]) -> list[Line]:
    """Members without a verdict lead, since nothing says that they are better than the rest."""

    def rank(line: Line) -> tuple[int, float]:
        if line.answer and isinstance(line.answer[1], float):
            return VERDICTS.index(line.verdict), line.answer[1]
        return VERDICTS.index(line.verdict), -(float("inf") if line.utilisation is None else line.utilisation)

    return sorted(lines, key=rank)


def _shared(lines: Sequence[Line], texts_of: Callable[[Line], Iterable[str]]) -> list[str]:
    """Each text once, with the members that it concerns."""
    names = defaultdict(list)
    for line in lines:
        for text in texts_of(line):
            names[text].append(line.name)

    def whom(some: list[str]) -> str:
        if len(some) == len(lines):
            return "All"
        return "; ".join(some[:4]) + (f" and {len(some) - 4} more" if some[4:] else "")

    return [f"{whom(some)}: {text}" for text, some in names.items()]


def _route_figures(found: RouteResult) -> str:
    if not found.applies:
        return NOT_APPLICABLE
    used = str(found.verdict) if found.utilisation is None else number(found.utilisation, 3)
    return f"{used}, {found.design_resistance}" if found.design_resistance else used


def _refusals(line: Line) -> Iterator[str]:
    return (f"{name}: {found.reason}" for name, found in line.routes.items() if not found.applies)


def _route_table(lines: Sequence[Line]) -> list[RenderableType]:
    def cell(line: Line, name: str) -> Text:
        found, counts = line.routes[name], name == line.route
        text = bracketed(_route_figures(found), counts=counts or not found.applies)
        return plain(text, STYLES[line.verdict] if counts else "dim")

    rows = [(plain(line.name), *(cell(line, name) for name in ROUTES)) for line in lines if line.routes]
    return ["", table(("By route", *ROUTES), rows, numeric=(1, 2, 3)), plain(FOR_COMPARISON, "dim")] if rows else []


def _answer_heading(lines: Sequence[Line]) -> list[str]:
    return [line.answer[0] for line in lines if line.answer][:1]


def terminal_summary(lines: Sequence[Line], *, with_notes: bool) -> Summary:
    lines, answered = worst_first(lines), _answer_heading(lines)
    rows: list[tuple[RenderableType, ...]] = [
        (
            line.name,
            *(str((line.answer and line.answer[1]) or "-") for _ in answered),
            plain(line.verdict, STYLES.get(line.verdict, "bold red")),
            number(line.utilisation, 3),
            amount(line.design_action),
            amount(line.design_resistance),
            line.governing_check or "-",
        )
        for line in lines
    ]
    counts = Counter(line.verdict for line in lines)
    total = ", ".join(f"{counts[verdict]} {verdict}" for verdict in reversed(VERDICTS) if counts[verdict])
    header = (
        "Member",
        *(name.rpartition("_")[2].capitalize() for name in answered),
        "Verdict",
        "Util.",
        "Action",
        "Resistance",
        "Governed by",
    )
    remarks = [
        *notes("Reasons", _shared(lines, lambda line: line.reasons), "red"),
        *notes("Warnings", _shared(lines, lambda line: line.warnings), "yellow"),
        *notes("Not checked", _shared(lines, lambda line: line.not_checked)),
        *notes("Routes that do not apply", _shared(lines, _refusals), "dim"),
    ]
    return Summary(
        table(header, rows, numeric=range(len(header) - 4, len(header) - 1)),
        *(() if answered else _route_table(lines)),
        *(remarks if with_notes else ()),
        "",
        plain(f"{len(lines)} member{'s' * (len(lines) != 1)}: {total}", "bold"),
    )


def _encodable(text: str) -> str:
    """A file's name may hold anything."""
    return _NOT_IN_XML.sub("\ufffd", text)


def _route_cells(found: RouteResult | None) -> tuple[object, ...]:
    if found is None:
        return (None,) * len(_OF_A_ROUTE)
    resistance = found.design_resistance and found.design_resistance.value
    return "yes" if found.applies else "no", found.verdict, found.utilisation, resistance, _encodable(found.reason)


def _cells(line: Line) -> tuple[object, ...]:
    action, resistance = line.design_action, line.design_resistance
    return (
        *(_encodable(line.name), _encodable(line.file), line.verdict, line.utilisation),
        *(action and action.value, resistance and resistance.value, action and action.unit),
        *(line.governing_check, line.failure_mode),
        *(_encodable(" | ".join(texts)) for texts in (line.reasons, line.warnings, line.not_checked)),
        line.route,
        *(cell for name in ROUTES for cell in _route_cells(line.routes.get(name))),
    )


def _write_sheet(path: Path, lines: Sequence[Line]) -> None:
    answered = _answer_heading(lines)
    rows = ((*_cells(line), *(line.answer and line.answer[1] for _ in answered)) for line in lines)
    write_table(path, (*HEADER, *answered), rows)


def _write_junit(path: Path, lines: Sequence[Line]) -> None:
    """An inconclusive member is an error, never a skip: a build with skips is green."""
    counts = Counter(line.verdict for line in lines)
    totals = {"tests": len(lines), "failures": counts["fail"], "errors": counts["error"] + counts["inconclusive"]}
    attributes = {"name": "rcverify", **{key: str(count) for key, count in totals.items()}}
    root = ElementTree.Element("testsuites", attributes)
    suite = ElementTree.SubElement(root, "testsuite", attributes, skipped="0")
    for line in lines:
        case = ElementTree.SubElement(suite, "testcase", name=_encodable(line.name), classname=_encodable(line.file))
        figures = "" if line.utilisation is None else f"utilisation {line.utilisation:.3f} ({line.governing_check})"
        message = _encodable("; ".join(filter(None, (figures, *line.reasons))))
        if line.verdict != "pass":
            tag = "failure" if line.verdict == "fail" else "error"
            ElementTree.SubElement(case, tag, type=line.verdict, message=message).text = message
        remarks = (
            *([f"{line.answer[0]}: {line.answer[1]}"] if line.answer else []),
            *([f"Route: {line.route}"] if line.route else []),
            *(f"By {name}: {_route_figures(found)}. {found.reason}".strip() for name, found in line.routes.items()),
            *(f"Warning: {text}" for text in line.warnings),
            *(f"Not checked: {text}" for text in line.not_checked),
        )
        ElementTree.SubElement(case, "system-out").text = _encodable("\n".join((figures, *remarks)))
    ElementTree.indent(root)
    with replacing(path) as scratch:
        ElementTree.ElementTree(root).write(scratch, encoding="utf-8", xml_declaration=True)


WRITERS = {".csv": _write_sheet, ".tsv": _write_sheet, ".xlsx": _write_sheet, ".xml": _write_junit}


def write_summary(path: Path, lines: Iterable[Line]) -> None:
    require_output(path, WRITERS)
    try:
        WRITERS[path.suffix.lower()](path, worst_first(lines))
    except DataError as error:
        raise InputError([Fault("", str(error))]) from None
