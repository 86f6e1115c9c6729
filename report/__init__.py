"""Results for people, and their audit."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcverify.report.auditing.entry import audit
    from rcverify.report.auditing.findings import Audit, Finding
    from rcverify.report.drawing.members import member_drawing
    from rcverify.report.files import html_report, write_plot, write_report, write_vtu

__all__ = ["Audit", "Finding", "audit", "html_report", "member_drawing", "write_plot", "write_report", "write_vtu"]

_HOMES = {
    "audit": "auditing.entry",
    "member_drawing": "drawing.members",
    **dict.fromkeys(("Audit", "Finding"), "auditing.findings"),
    **dict.fromkeys(("html_report", "write_plot", "write_report", "write_vtu"), "files"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
