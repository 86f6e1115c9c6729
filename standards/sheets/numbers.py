"""Numbers as people type them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from rcverify.standards.sheets.decoding import Numeric
from rcverify.standards.sheets.errors import DataError

_PLAIN = re.compile(r"[+-]?(\d{1,40}([.,]\d{0,40})?|[.,]\d{1,40})([eE][+-]?\d{1,2})?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3}){0,5}(?:(?!\1)([.,])\d{1,40})?", re.ASCII)
_UNIT = re.compile(r" ?(%|(?![eE][+-]?\d)[A-Za-z][\w/^]{0,10})$")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_TYPOGRAPHY |= {0xFEE0 + ord(sign): sign for sign in "0123456789.,+-"}  # The full-width forms of East Asian keyboards.


def plain_digits(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_TYPOGRAPHY)


def _decimal_sign(cell: str) -> str | None:
    """The sign that a number shows beyond doubt, whatever unit follows it."""
    text = _UNIT.sub("", plain_digits(cell[:100]))
    if _EITHER.fullmatch(text):
        return None
    if _PLAIN.fullmatch(text):
        return "," if "," in text else "." if "." in text else None
    grouped = _GROUPED.fullmatch(text)
    return (grouped[2] or {".": ",", ",": "."}.get(grouped[1])) if grouped else None


@dataclass(frozen=True)
class NumberStyle:
    """The decimal sign of a table, which decides what 1,234 and 1.234 mean. None: the table does not show it."""

    decimal: str | None = None
    stated: bool = False

    @classmethod
    def of(cls, cells: Iterable[str]) -> "NumberStyle":
        """Learn the sign from the cells that can be read in only one way."""
        votes = {".": 0, ",": 0}
        for cell in cells:
            if ("," in cell or "." in cell) and not isinstance(cell, Numeric) and (sign := _decimal_sign(cell)):
                votes[sign] += 1
        return cls(None if votes["."] == votes[","] else max(votes, key=votes.__getitem__))

    def read(self, cell: str) -> Decimal:
        """The exact value as written."""
        text = plain_digits(cell)
        if _EITHER.fullmatch(text) and not isinstance(cell, Numeric):
            return self._settle(text)
        if _PLAIN.fullmatch(text):
            return Decimal(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return Decimal(text.replace(grouped[1], "").replace(",", "."))
        raise DataError(f"{cell[:40]!r} is not a number")

    def _settle(self, text: str) -> Decimal:
        sign = text[-4]
        fraction, whole = Decimal(text.replace(",", ".")), Decimal(text.replace(sign, ""))
        if sign == (self.decimal or "."):
            return fraction
        # Programs write points whatever the locale, so among decimal commas a point may still be a decimal sign.
        if self.stated or self.decimal == ".":
            return whole
        raise DataError(f"{text!r} may mean {fraction} or {whole}: name the decimal sign, or write no thousands sign")
