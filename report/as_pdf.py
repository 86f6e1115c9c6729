"""A document as a PDF. Typst is handed the content as JSON, so no text is ever read as markup."""

import json
from dataclasses import replace
from pathlib import Path

import typst

from rcverify.report.as_html import TEMPLATES
from rcverify.report.document import Document, Paragraph, typeset
from rcverify.report.lettering import OWN_FONTS, lettering_for


def pdf_pages(document: Document) -> bytes:
    lettering = lettering_for([json.dumps(typeset(document), ensure_ascii=False)])
    if lettering.remark:
        document = replace(document, blocks=[Paragraph(lettering.remark, quiet=True), *document.blocks])
    content = json.dumps(typeset(document) | {"fonts": lettering.families}, ensure_ascii=False)
    folders = [str(OWN_FONTS), *(str(Path(font.path).parent) for font in lettering.fallbacks)]
    inputs = {"document": lettering.shown(content)}
    pages: bytes = typst.compile(str(TEMPLATES / "report.typ"), font_paths=folders, sys_inputs=inputs)
    return pages
