"""Results for people, and their audit."""

from typing import TYPE_CHECKING

from rcverify.standards.exports import lazy_exports

if TYPE_CHECKING:
    from rcverify.report.auditing.entry import audit
    from rcverify.report.auditing.findings import Audit, Finding
    from rcverify.report.drawing.members import member_drawing
    from rcverify.report.files import html_report, write_plot, write_report, write_vtu

__all__ = ["Audit", "Finding", "audit", "html_report", "member_drawing", "write_plot", "write_report", "write_vtu"]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "auditing.entry": ["audit"],
        "auditing.findings": ["Audit", "Finding"],
        "drawing.members": ["member_drawing"],
        "files": ["html_report", "write_plot", "write_report", "write_vtu"],
    },
)
