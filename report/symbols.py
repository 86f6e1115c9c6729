"""Symbols as engineers write them: gamma_Rd becomes a Greek letter with a subscript."""

import re
from html import escape

Span = tuple[str, bool]
"""A piece of text, and whether it is a subscript."""

_NAMES = "alpha beta gamma delta eps zeta eta theta kappa lambda mu nu xi rho sigma tau phi psi omega"
_GREEK = dict(zip(_NAMES.split(), "αβγδεζηθκλμνξρστφψω", strict=True))
_LETTERS = "|".join(_GREEK)
_SYMBOL = re.compile(rf"(?<![\w.\-\"])(?:({_LETTERS}|[A-Za-z])_([A-Za-z0-9_]+)|({_LETTERS}))(?![\w\"])")


class Symbolic(str):
    """Text of the product's own, in which symbols are set. Every other string is shown letter for letter."""

    __slots__ = ()


def printable(text: str) -> str:
    """Without control characters, which XML forbids and which could reorder a line."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def spans(text: str) -> list[Span]:
    if not isinstance(text, Symbolic):
        return [(printable(text), False)]
    found: list[Span] = []
    shown, start = printable(text), 0
    for match in _SYMBOL.finditer(shown):
        letter = match[1] or match[3]
        found.append((shown[start : match.start()] + _GREEK.get(letter, letter), False))
        if match[2]:
            found.append((",".join(_GREEK.get(part, part) for part in match[2].split("_")), True))
        start = match.end()
    return [*found, (shown[start:], False)]


def svg_text(text: str) -> str:
    """The content of a <text> element."""
    parts, is_lowered = [], False
    for piece, is_subscript in spans(text):
        safe = escape(piece, quote=False)
        if is_subscript:
            parts.append(f'<tspan dy="2" font-size="80%">{safe}</tspan>')
        else:
            parts.append(f'<tspan dy="-2">{safe}</tspan>' if is_lowered and safe else safe)
        is_lowered = is_subscript
    return "".join(parts)
