"""From the bytes of a text file, as any program may have saved it, to its text."""

import codecs
import re

# tomllib needs time and memory in the square of the parts of a dotted key.
LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")

# The mark of UTF-32 starts with that of UTF-16, so the order matters.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def evident_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes of Latin letters betray."""
    if marked := next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None):
        return marked
    start = content[:2000]
    if start.count(0) <= len(start) / 4:
        return None
    order = "le" if start[1::2].count(0) > start[::2].count(0) else "be"
    return f"utf-{32 if start.count(0) > len(start) * 0.6 else 16}-{order}"


def decode(content: bytes, encoding: str | None = None, errors: str = "strict") -> str:
    """The text without the marks of its start and end. Raises UnicodeError, or LookupError for an unknown encoding."""
    return _unmarked(content.decode(encoding or evident_encoding(content) or "utf-8", errors))


def decode_western(content: bytes) -> str:
    """A guess for what is not UTF-8. The caller must say so, or make sure that nothing depends on it."""
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return _unmarked(content.decode("cp1252"))
    except UnicodeError:
        return _unmarked(content.decode("latin-1"))


def plain_lines(text: str) -> str:
    """With the line ends of every system, and those doubled by a transfer in text mode, as one line feed."""
    return re.sub(r"\r\r?\n|\r", "\n", _unmarked(text))


def _unmarked(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a")
