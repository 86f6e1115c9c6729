"""Text for a stream whose encoding lacks Greek letters and the signs of formulas, as a pipe on Windows does."""

import unicodedata

_SIGNS = {
    **{"×": "x", "·": "*", "−": "-", "–": "-", "—": "-", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!="},
    **{"‰": "per mille", "°": " deg", "Ø": "dia.", "²": "^2", "³": "^3", "⁴": "^4", "√": "sqrt", "∞": "inf"},
    **{"‘": "'", "’": "'", "“": '"', "”": '"', "→": "->", "§": "sec.", "ß": "ss", "λ": "lambda", "Λ": "Lambda"},
    **{"‑": "-", "„": '"', "′": "'", "″": '"', "∙": "*", "⋅": "*"},
}
_GREEK = {"GREEK SMALL LETTER": str.lower, "GREEK CAPITAL LETTER": str.capitalize}


def code_of(letter: str) -> str:
    """For a character that cannot be shown. Unlike a box or a question mark, it keeps two names apart."""
    return f"[U+{ord(letter):04X}]"


def _spelled(letter: str) -> str:
    if letter.isascii():
        return letter
    if letter in _SIGNS:
        return _SIGNS[letter]
    if (parts := unicodedata.normalize("NFKD", letter)) != letter:
        return "".join(_spelled(part) for part in parts if not unicodedata.combining(part))
    group, _, name = unicodedata.name(letter, "").rpartition(" ")
    return _GREEK[group](name) if group in _GREEK else code_of(letter)


def _can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def spelled_for(encoding: str, text: str) -> str:
    """γ_R becomes gamma_R, if the encoding has no γ."""
    if _can_encode(text, encoding):
        return text
    return "".join(letter if _can_encode(letter, encoding) else _spelled(letter) for letter in text)
