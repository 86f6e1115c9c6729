"""Results in Jupyter. The engine finds this through the entry point `rcverify.display`."""

from rcverify.engine import AnalysisResult, CheckResult
from rcverify.report.as_html import html_fragment
from rcverify.report.files import document_of


def notebook_html(result: CheckResult | AnalysisResult) -> str:
    return html_fragment(document_of(result, brief=True))
