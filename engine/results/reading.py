"""From the JSON form of a result, as any release saved it, to the result."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.analysis import stored_analysis
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import from_sentences
from rcverify.standards.steps import Step

Result = TypeVar("Result")
Reader = Callable[[Any], Any]

RESULTS: dict[str, type[CheckResult | AnalysisResult]] = {"check": CheckResult, "analyse": AnalysisResult}
_EACH = "*"


def damaged(key: str, problem: str) -> InputError:
    return InputError([Fault(key[:120], f"the saved result is damaged: {problem}", "Use it as rcverify wrote it.")])


def _with_notices(stored: Any) -> Any:
    return {"notices": from_sentences(stored), **stored} if isinstance(stored, Mapping) else stored


def _measure(stored: Any) -> Any:
    """In a mapping of any values, where no annotation says which are quantities."""
    is_quantity = isinstance(stored, Mapping) and stored.keys() == {"value", "unit"} and stored["value"] is not None
    return _adapter(Measure).validate_python(stored) if is_quantity else stored


def _analysis(stored: Any) -> Any:
    return stored_analysis(stored) if isinstance(stored, Mapping) else stored


_READERS: dict[str, Reader] = {
    "trace.*": Step.from_json,
    "run.analysis": _analysis,
    "runs.*.analysis": _analysis,
    "runs.*.varied.*": _measure,
    "checks.*.details.*": _measure,
    "formats.*": _with_notices,
    "cases.*.formats.*": _with_notices,
    "": _with_notices,
}
"""For the parts whose JSON form is not simply their fields."""


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _refusal(error: Exception, at: tuple[object, ...]) -> InputError:
    problem = str(error)[:200]
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        at, problem = (*at, *first["loc"]), first["msg"]
    return damaged(".".join(map(str, at)), problem)


def _read_at(node: Any, path: list[str], read: Reader, at: tuple[object, ...] = ()) -> Any:
    """A copy, in which whatever lies at the path has been read."""
    if not path:
        try:
            return read(node)
        except (OverflowError, TypeError, ValueError) as error:
            raise _refusal(error, at) from None
    name, *rest = path
    if isinstance(node, Mapping):
        return {key: _read_at(it, rest, read, (*at, key)) if name in (key, _EACH) else it for key, it in node.items()}
    if isinstance(node, list | tuple) and name == _EACH:
        return [_read_at(it, rest, read, (*at, index)) for index, it in enumerate(node)]
    return node


def _read(kind: type[Result], stored: Mapping[str, Any]) -> Result:
    for path, read in _READERS.items():
        stored = _read_at(stored, path.split(".") if path else [], read)
    result_type: type = kind
    result: Result = _read_at(stored, [], _adapter(result_type).validate_python)
    return result


def _require_whole(result: CheckResult) -> None:
    """What one part names, another must hold."""
    checks, cases = {check.name for check in result.checks}, {case.id for case in result.cases}
    runs = {run.id for run in result.runs}
    references = [("governing_check", result.governing_check, checks), ("governing_case", result.governing_case, cases)]
    references += [(f"formats.{name}.runs", run, runs) for name, found in result.formats.items() for run in found.runs]
    for key, name, known in references:
        if name not in known:
            raise damaged(key, f"it names {str(name)[:60]!r}, which the result does not hold")


def read_check(stored: Mapping[str, Any]) -> CheckResult:
    """Raises InputError, naming the key."""
    result = _read(CheckResult, {"options": {}, **stored})
    _require_whole(result)
    return result


def read_result(stored: Mapping[str, Any]) -> CheckResult | AnalysisResult:
    """Of `check` or of `analyse`. Raises InputError, naming the key."""
    return read_check(stored) if stored.get("result") == "check" else _read(AnalysisResult, stored)
