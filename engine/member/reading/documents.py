"""From the bytes of a TOML file, as any editor may have saved it, to plain data within stated limits."""

import json
import numbers
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import shown
from rcverify.standards.decoding import LONG_KEY, decode, decode_western, plain_lines

MOST_BYTES = 2_000_000
MOST_VALUES = 200_000
DEEPEST = 12

# Signs of units. Any other letter of a legacy code page could be read in several ways.
_DOUBTFUL = re.compile("[^\x00-\x7f²³°µ·‰\xa0]")
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
_SYNTAX_HINTS = (
    (re.compile("^```"), "Remove this line, which belongs to the page that the text was copied from."),
    (re.compile("[“”„‘’]"), 'Use straight quotes: ".'),
    (re.compile("[\xa0\u2009\u202f\u200b]"), "Replace the non-breaking or invisible space by a plain one."),
    (re.compile(r"=\s*-?[0-9.,]+ *[A-Za-z%]"), 'Put a number with its unit in quotes, like "300 mm".'),
    (re.compile(r"=\s*-?[0-9]+,[0-9]"), "Write a bare number with a decimal point."),
    (re.compile(r"=\s*-?\.[0-9]"), "Write a zero before the decimal point."),
    (re.compile(r"=\s*(True|False|TRUE|FALSE)\b"), "Write true or false in lower case."),
    (re.compile(r'"[^"]*\\'), "Write / or \\\\ in place of a backslash."),
    (re.compile(r"=\s*[A-Za-z]"), "Put text in quotes."),
)


class WrittenFloat(float):
    """A number that remembers how it was written."""

    written: str

    @classmethod
    def parse(cls, text: str) -> "WrittenFloat":
        number = cls(text)
        number.written = text.replace("_", "")
        return number


def _stop(problem: str, mend: str, key: str = "") -> NoReturn:
    raise InputError([Fault(key, problem, mend)])


def read_bytes(path: Path, limit: int = MOST_BYTES) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except (OSError, ValueError) as error:
        _stop(f"cannot be read: {getattr(error, 'strerror', None) or error}", "Check the path.")
    if len(content) > limit:
        _stop(f"is larger than {limit / 1e6:g} MB", "Check that this is the right file.")
    return content


def parse_toml(source: str | bytes) -> dict[str, Any]:
    if len(source) > MOST_BYTES:
        _stop(f"is larger than {MOST_BYTES / 1e6:g} MB", "Check that this is the right file.")
    if isinstance(source, str):
        return _parse_text(source)
    try:
        text = decode(source)
    except UnicodeDecodeError:
        if b"\0" in source:
            _stop("is not a text file, or is cut off", "Give a TOML file, saved as UTF-8.")
        return _parse_legacy(decode_western(source))
    return _parse_text(text)


def _parse_legacy(text: str) -> dict[str, Any]:
    """The code page is unknown, so the file is read only if no value depends on which one it is."""
    try:
        document = _parse_text(text)
    except InputError as error:
        raise InputError([Fault("", "is not UTF-8", "Save the file as UTF-8."), *error.faults]) from None
    doubtful = _DOUBTFUL.search(json.dumps(document, ensure_ascii=False))
    if doubtful and doubtful[0] in text:
        lines = [
            (line.lstrip().startswith("#"), n) for n, line in enumerate(text.split("\n"), 1) if doubtful[0] in line
        ]
        _stop("is not UTF-8, and its code page cannot be told", "Save the file as UTF-8.", f"line {min(lines)[1]}")
    return document


def _parse_text(text: str) -> dict[str, Any]:
    text = plain_lines(text)
    too_deep = f"is nested more than {DEEPEST} deep", "Check the brackets and dotted keys."
    if "\0" in text:
        _stop("is not a text file", "Give a TOML file, saved as UTF-8.")
    if LONG_KEY.search(text):
        _stop(*too_deep)
    try:
        return plain_mapping(tomllib.loads(text, parse_float=WrittenFloat.parse))
    except RecursionError:
        _stop(*too_deep)
    except tomllib.TOMLDecodeError as error:
        raise InputError([_syntax_fault(str(error), text)]) from None
    except InputError:
        raise
    except ValueError:
        _stop("holds a number with thousands of digits", "Shorten it.")


def _syntax_fault(message: str, text: str) -> Fault:
    place = re.search(r" \(at line ([0-9]+), column [0-9]+\)$", message)
    if not place:
        return Fault("", f"is not valid TOML: {message[:200]}", "Close the last quote or bracket.")
    line = text.split("\n")[int(place[1]) - 1].strip(" \t")[:200]
    mend = next((hint for pattern, hint in _SYNTAX_HINTS if pattern.search(line)), "Check its quotes and brackets.")
    if re.search("overwrite|twice", message):
        mend = "Give each key and [table] once; an entry of a list starts with double brackets, like [[bars]]."
    return Fault(f"line {place[1]}", f"is not valid TOML ({message[: place.start()][:200]}): {shown(line)[1:-1]}", mend)


def plain_mapping(mapping: Mapping[str, Any]) -> dict[str, Any]:
    """A copy made of dict, list, str, bool, int and float alone. A key whose value is None is left out."""
    left = MOST_VALUES

    def plain(value: Any, depth: int) -> Any:
        nonlocal left
        left -= 1
        if left < 0:
            _stop(f"holds more than {MOST_VALUES:,} keys and values", "Check that this is the right file.")
        if depth > DEEPEST:
            _stop(f"is nested more than {DEEPEST} deep", "Check the brackets and dotted keys.")
        if isinstance(value, str) and _HALF_A_CHARACTER.search(value):
            _stop(f"{shown(value)} is not valid Unicode", "Type it again.")
        if isinstance(value, str | bool | WrittenFloat):
            return value
        if isinstance(value, Mapping):
            return {plain(str(key), 0): plain(inner, depth + 1) for key, inner in value.items() if inner is not None}
        if isinstance(value, list | tuple):
            return [plain(inner, depth + 1) for inner in value]
        if isinstance(value, numbers.Real):
            return int(value) if isinstance(value, numbers.Integral) else float(value)
        return str(value)  # A date, or a quantity with its unit.

    copy: dict[str, Any] = plain(mapping, 0)
    return copy
