"""Fonts for users' text. DejaVu Sans ships with matplotlib; other scripts need the fonts of the machine."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from rcverify.report.spelling import code_of

FAMILY = "DejaVu Sans"
OWN_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_NO_CHARACTER = 0xFDD0
"""A font that has a glyph for this has a box for everything."""
_MOST_NAMED = 8


class MissingFontWarning(UserWarning):
    """No font of this machine has some characters of a picture or a PDF."""


@dataclass(frozen=True)
class Font:
    family: str
    path: str


@dataclass(frozen=True)
class Lettering:
    fallbacks: tuple[Font, ...] = ()
    missing: str = ""
    """The characters that no font has."""

    @property
    def families(self) -> list[str]:
        return [FAMILY, *(font.family for font in self.fallbacks)]

    @property
    def remark(self) -> str:
        """For the picture or page itself."""
        return "[U+…] stands for a character that no installed font has." if self.missing else ""

    def shown(self, text: str) -> str:
        return text.translate({ord(letter): code_of(letter) for letter in self.missing})


@cache
def _own_characters() -> frozenset[int]:
    regular, bold = (FT2Font(str(OWN_FONTS / name)).get_charmap() for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"))
    return frozenset(regular.keys() & bold.keys())


def _machine_fonts(wanted: set[str]) -> Iterator[tuple[tuple[bool, int], Font, set[str]]]:
    """Each that has some of the characters, after its distance from a regular face.

    They are searched afresh, since matplotlib's own list lacks those that were installed after its first use.
    """
    for path in sorted(font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError, ValueError):  # A damaged font, or one of bitmaps.
            face = FT2Font(path)
            has = {letter for letter in wanted if face.get_char_index(ord(letter))}
            if has and face.family_name != FAMILY and not face.get_char_index(_NO_CHARACTER):
                entry = font_manager.ttfFontProperty(face)
                weight = font_manager.weight_dict.get(str(entry.weight)) or int(entry.weight)
                yield (entry.style != "normal", abs(weight - 400)), Font(entry.name, path), has


def lettering_for(texts: Iterable[str]) -> Lettering:
    """Warns, with MissingFontWarning, of the characters that no font has."""
    letters = {letter for text in texts for letter in text if not letter.isascii() and letter.isprintable()}
    wanted = {letter for letter in letters if ord(letter) not in _own_characters()}
    candidates, fallbacks = sorted(_machine_fonts(wanted), key=lambda each: each[0]) if wanted else [], []
    while useful := [(font, has & wanted) for _, font, has in candidates if has & wanted]:
        font, has = max(useful, key=lambda each: len(each[1]))
        fallbacks.append(font)
        wanted -= has
    missing = "".join(sorted(wanted))
    if missing:
        named = missing[:_MOST_NAMED] + "…" * (len(missing) > _MOST_NAMED)
        warnings.warn(
            f'No font on this machine has "{named}", so codes such as {code_of(missing[0])} stand in their place. '
            "Install a font for that script, such as one of the Noto family, or write .html or .svg.",
            MissingFontWarning,
            stacklevel=2,
        )
    return Lettering(tuple(fallbacks), missing)
