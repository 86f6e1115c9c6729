"""Lengths and bar sizes as they stand on drawings: "16 ft 6 in", "7/8 in", "#7" and "Ø16"."""

import re
import unicodedata
from fractions import Fraction

from rcverify.standards.units import UnitError

US_BARS = {3: 375, 4: 500, 5: 625, 6: 750, 7: 875, 8: 1000, 9: 1128, 10: 1270, 11: 1410, 14: 1693, 18: 2257}
"""The nominal diameter of each inch-pound bar number, in thousandths of an inch. From memory of ASTM A615."""
_INCH = Fraction("25.4")
_DENOMINATORS = (2, 4, 8, 16, 32, 64)
_IMPERIAL = re.compile(
    r"(?P<sign>-?)(?:(?P<feet>[0-9]{1,6}) ?(?:ft|foot|feet|['′’]) ?-? ?)?"
    r"(?:(?P<decimal>[0-9]{1,6}(?:\.[0-9]{1,9})?)"
    r"|(?:(?P<whole>[0-9]{1,6})[ -])?(?P<over>[0-9]{1,3})/(?P<under>[0-9]{1,3}))"
    r" ?(?:in|inch|inches|[\"″”]|'')"
)
_BAR_NUMBER = re.compile(r"(?:#|No\.) ?([0-9]{1,3})")
_DIAMETER_SIGN = re.compile(r"[ØøΦφϕ⌀∅] ?(.*)")
_COUNTED = re.compile(r"[0-9]+ ?[-x×]? ?[#ØøΦφϕ⌀∅]")
_BARE = re.compile(r"[0-9]+(?:[.,][0-9]+)?")


def _spelled_out(sign: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKD", sign[0]).replace("\N{FRACTION SLASH}", "/")


def in_millimetres(text: str) -> float | None:
    """Of feet with inches, or of a fraction of an inch. None for any other text."""
    plain = " ".join(re.sub("[¼½¾⅛⅜⅝⅞]", _spelled_out, text).split())
    found = _IMPERIAL.fullmatch(plain)
    if not found or not (found["feet"] or found["over"]):
        return None
    inches = Fraction(found["decimal"] or found["whole"] or 0)
    if found["over"]:
        over, under = int(found["over"]), int(found["under"])
        if under not in _DENOMINATORS or over >= under:
            raise UnitError(f'"{over}/{under}" is no usual fraction of an inch', 'Write it like "1 3/8 in".')
        inches += Fraction(over, under)
    if found["feet"] and inches >= 12:
        raise UnitError(f'"{plain}" has 12 inches or more beside its feet', 'Write it like "16 ft 6 in".')
    return float((12 * int(found["feet"] or 0) + inches) * _INCH) * (-1 if found["sign"] else 1)


def as_a_length(bar_size: str) -> str:
    """A bar number or a diameter with its sign, as a length with a unit. Any other text stays as it is."""
    if number := _BAR_NUMBER.fullmatch(bar_size.strip()):
        if int(number[1]) not in US_BARS:
            mend = 'Those are #3 to #11, #14 and #18. Write a metric size like "Ø16".'
            raise UnitError(f'"{number[0]}" is no inch-pound bar number', mend)
        return f"{US_BARS[int(number[1])] / 1000} in"
    if _COUNTED.match(bar_size.strip()):
        raise UnitError(f'"{bar_size}" holds a number of bars', 'Give that as `count`, and the size like "Ø16".')
    if signed := _DIAMETER_SIGN.fullmatch(bar_size.strip()):
        return f"{signed[1]} mm" if _BARE.fullmatch(signed[1]) else signed[1]
    return bar_size
