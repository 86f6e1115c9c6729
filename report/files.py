"""Reports and pictures as files. Each is made in full before it takes the place of an earlier one."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import cast

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.reading import RESULTS, damaged, read_result
from rcverify.engine.results.searches import Rating, Sizing
from rcverify.report.document import Document, Json
from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.writing import replacing

Result = CheckResult | AnalysisResult | Json

REPORTS = (".html", ".pdf", ".json")
PLOTS = (".png", ".svg", ".pdf")
GRIDS = (".vtu",)


def require_output(path: Path, suffixes: Collection[str]) -> None:
    """So that a slip in the name shows before the work, not after it."""
    if path.suffix.lower() not in suffixes:
        raise InputError([Fault("", f"the name must end in {' or '.join(suffixes)}")], str(path))
    if not path.parent.is_dir():
        raise InputError([Fault("", f"there is no folder {path.parent}", "Create it first.")], str(path))


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    try:
        with replacing(path) as scratch:
            yield scratch
    except DataError as error:
        raise InputError([Fault("", str(error).removeprefix(f"{path} "))], str(path)) from None


def _as_json(result: Result, kinds: Collection[str] = ("check", "analyse")) -> Json:
    content = result if isinstance(result, Mapping) else result.to_json()
    if content.get("result") not in kinds:
        raise InputError([Fault("result", f"this is not a result of {' or '.join(kinds)}")])
    return content


@contextmanager
def _typed(result: Result, wanted: Collection[str] = ("check", "analyse")) -> Iterator[CheckResult | AnalysisResult]:
    """The one place where JSON becomes a result."""
    if isinstance(result, tuple(RESULTS[name] for name in wanted)):
        yield cast("CheckResult | AnalysisResult", result)
        return
    read = read_result(_as_json(result, wanted))
    try:
        yield read
    except InputError:
        raise
    except (ArithmeticError, LookupError, StopIteration, TypeError, ValueError) as error:
        # Each part is well formed, but they do not fit together: a cell names a node that is not there, say.
        raise damaged("", f"its parts do not fit together ({type(error).__name__}: {str(error)[:200]})") from error


def document_of(result: Result, *, brief: bool = False) -> Document:
    """It carries the JSON as it was given, since an audit goes by every digit of that."""
    from rcverify.report.contents.results import analysis_document, check_document

    with _typed(result) as typed:
        if isinstance(typed, CheckResult):
            document = check_document(typed, brief=brief)
        else:
            document = analysis_document(typed, brief=brief)
    return replace(document, result=_as_json(result))


def html_report(result: Result) -> str:
    """The report of a check or an analysis, or of its JSON form, as one self-contained page."""
    from rcverify.report.as_html import html_page

    return html_page(document_of(result))


def _write(content: Json, compose: Callable[[], Document], path: Path) -> None:
    """JSON needs no document, and so no charts."""
    require_output(path, REPORTS)
    if path.suffix.lower() == ".json":
        data = (json.dumps(content, allow_nan=False) + "\n").encode("ascii")
    elif path.suffix.lower() == ".html":
        from rcverify.report.as_html import html_page

        data = html_page(compose()).encode("utf-8")
    else:
        from rcverify.report.as_pdf import pdf_pages

        data = pdf_pages(compose())
    with _replacing(path) as scratch:
        scratch.write_bytes(data)


def write_documents(document: Document, paths: Iterable[Path]) -> None:
    for path in paths:
        _write(document.result, lambda: document, path)


def write_report(result: Result | Rating | Sizing, path: str | PathLike[str]) -> None:
    """Write a report as .html, .pdf or .json. The pages of a rating or a sizing are those of the check of its answer.

    Raises InputError.
    """
    if isinstance(result, Rating | Sizing):
        _write(result.to_json(), partial(document_of, result.check), Path(path))
    else:
        _write(_as_json(result), partial(document_of, result), Path(path))


def write_plot(result: AnalysisResult | Json, path: str | PathLike[str]) -> None:
    """Draw an analysis as .png, .svg or .pdf: its curve and, if it has a picture, the member at failure."""
    from rcverify.report.charts.overview import overview_picture

    path = Path(path)
    require_output(path, PLOTS)
    with _typed(result, ["analyse"]) as typed:
        assert isinstance(typed, AnalysisResult)
        data = overview_picture(typed, path.suffix.lower()[1:])
    with _replacing(path) as scratch:
        scratch.write_bytes(data)


def write_vtu(result: AnalysisResult | Json, path: str | PathLike[str]) -> None:
    """Write the state at failure for ParaView. The analysis must have been made with `picture=True`."""
    from rcverify.report.paraview import grid_of

    path = Path(path)
    require_output(path, GRIDS)
    with _typed(result, ["analyse"]) as typed:
        assert isinstance(typed, AnalysisResult)
        grid = grid_of(typed)
    with _replacing(path) as scratch:
        grid.write(scratch, file_format="vtu")
