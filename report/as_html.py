"""A document as one HTML file that loads nothing and runs nothing."""

import hashlib
import json
import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rcverify.report.document import Document, typeset

TEMPLATES = Path(__file__).parent / "templates"
_SEAL = re.compile(r'(?<=<meta name="rcverify-seal" content=")[0-9a-f]{0,64}(?=">)')


@cache
def _templates() -> Environment:
    loader = FileSystemLoader(TEMPLATES, encoding="utf-8")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def sealed(page: str) -> str:
    """With the SHA-256 of all else in its head. Line ends do not count, since mail and git change them."""
    content = " ".join(_SEAL.sub("", page, count=1).split())
    return _SEAL.sub(hashlib.sha256(content.encode("utf-8", "replace")).hexdigest(), page, count=1)


def has_whole_seal(page: str) -> bool:
    return bool(_SEAL.search(page)) and sealed(page) == page


def html_page(document: Document) -> str:
    data = json.dumps(document.result, allow_nan=False, separators=(",", ":"))
    # With "<" and ">" escaped, no text in the result can end the element that holds it.
    data = data.replace("<", r"\u003c").replace(">", r"\u003e")
    return sealed(_templates().get_template("page.html").render(typeset(document), data=data))


def html_fragment(document: Document) -> str:
    """For a page of someone else's, such as a notebook. Its styles touch nothing outside it."""
    return _templates().get_template("fragment.html").render(typeset(document))
