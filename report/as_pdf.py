"""A document as a PDF. Typst is handed the content as JSON, so no text is ever read as markup."""

import json
from pathlib import Path

import matplotlib
import typst

from rcverify.report.as_html import TEMPLATES
from rcverify.report.document import Document, typeset


def pdf_pages(document: Document) -> bytes:
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")  # DejaVu Sans, on every system alike.
    content = {"document": json.dumps(typeset(document))}
    pages: bytes = typst.compile(str(TEMPLATES / "report.typ"), font_paths=[str(fonts)], sys_inputs=content)
    return pages
