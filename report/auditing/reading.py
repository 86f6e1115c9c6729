"""From the bytes of a saved report, as any program may have saved it again, to its result, within stated limits."""

import json
import math
import re
from dataclasses import dataclass
from typing import Any, NoReturn

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.results.check_result import RESULT_FORMAT
from rcverify.engine.results.searches import SEARCH_FORMAT
from rcverify.report.document import Json
from rcverify.standards.decoding import decode

MOST_BYTES = 100_000_000
DEEPEST = 24

_OPENING = '<script type="application/json" id="rcverify-result">'
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
_PARTS = {"input": dict, "versions": dict, "formats": dict, "trace": list, "runs": list, "calibrations": list}
_GIVE = "Give the .html or .json report of `rcverify check`, or a member file with [claims]."


@dataclass(frozen=True)
class Saved:
    result: Json
    page: str | None
    """The HTML around it, if any."""


def _stop(problem: str, mend: str = _GIVE, key: str = "") -> NoReturn:
    raise InputError([Fault(key, problem, mend)])


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A reader would see the first of two equal keys, and a program the last."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            _stop(f"holds the key {key[:60]!r} twice in one table")
        table[key] = value
    return table


def _require_plain(value: Any, depth: int = 0) -> None:
    if isinstance(value, dict | list):
        if depth > DEEPEST:
            _stop(f"is nested more than {DEEPEST} deep")
        for inner in (*value, *value.values()) if isinstance(value, dict) else value:
            _require_plain(inner, depth + 1)
    elif isinstance(value, str):
        if _HALF_A_CHARACTER.search(value):
            _stop("holds text that is not valid Unicode")
    elif value is not None and (abs(value) > 1e300 or math.isnan(value)):
        _stop("holds a number that is not finite")


def _parsed(text: str) -> Any:
    try:
        content, end = json.JSONDecoder(object_pairs_hook=_table).raw_decode(text, len(text) - len(text.lstrip()))
    except InputError:
        raise
    except RecursionError:
        _stop(f"is nested more than {DEEPEST} deep")
    except json.JSONDecodeError as error:
        _stop(f"is not valid JSON, or is cut off: {error.msg}", key=f"line {error.lineno}, column {error.colno}")
    except ValueError:
        _stop("holds a number with thousands of digits")
    if text[end:].strip():
        _stop("holds more than one JSON object", "Save each member's line in a file of its own.")
    _require_plain(content)
    return content


def require_result(content: Any) -> Json:
    if not isinstance(content, dict) or content.get("result") != "check":
        _stop("is not a saved result of `rcverify check`")
    version = content.get("result_format")
    if type(version) is not int or version < 1:
        _stop("is missing or damaged", key="result_format")
    if version > RESULT_FORMAT:
        _stop(f"{version} is for a newer rcverify", "Upgrade rcverify.", "result_format")
    for key, kind in _PARTS.items():
        if not isinstance(content.get(key), kind):
            _stop("is missing or damaged", key=key)
    return content


def is_search(content: Any) -> bool:
    """Whether it is a result of `rate` or `size`."""
    if not isinstance(content, dict) or content.get("result") not in ("rate", "size"):
        return False
    if (version := content.get("result_format")) != SEARCH_FORMAT:
        _stop("is for a newer rcverify" if type(version) is int else "is missing or damaged", key="result_format")
    return True


def read_saved(content: bytes) -> Saved | None:
    """None if it is neither JSON nor HTML, and so perhaps a member file."""
    if len(content) > MOST_BYTES:
        _stop(f"is larger than {MOST_BYTES / 1e6:g} MB")
    if not content.strip():
        _stop("is empty")
    if content.startswith(b"%PDF"):
        _stop("is a PDF, which cannot be audited")
    if not re.match(r"\s*(<|\{|\[\s*\{)", decode(content[:4000], errors="ignore")):
        return None
    try:
        text = decode(content)
    except UnicodeDecodeError:
        _stop("is not UTF-8, or is cut off", "Use the file as rcverify wrote it.")
    if not text.lstrip().startswith("<"):
        found = _parsed(text)
        return Saved(found if is_search(found) else require_result(found), None)
    data, closing, _ = text.partition(_OPENING)[2].partition("</script>")
    if not closing or text.count(_OPENING) != 1:
        _stop("is a page without exactly one result of rcverify in it, or is cut off")
    return Saved(require_result(_parsed(data)), text)
