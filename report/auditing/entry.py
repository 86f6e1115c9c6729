"""`audit`: of whichever kind of document it is given."""

from __future__ import annotations

from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.engine.member import parse_member
from rcverify.engine.member.reading.documents import read_bytes
from rcverify.engine.member.reading.files import faults_in
from rcverify.report.auditing.findings import Audit
from rcverify.report.auditing.reading import MOST_BYTES, is_search, read_saved

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress, Runner


def audit(
    source: str | PathLike[str] | bytes,
    *,
    rerun: bool = False,
    runner: Runner | None = None,
    progress: Progress | None = None,
    file: str | None = None,
    folder: str | PathLike[str] | None = None,
) -> Audit:
    """Audit a saved JSON or HTML report, or a member file with [claims], by its path or its bytes. Raises InputError.

    `rerun` repeats the analyses of a saved report; give it no `runner` that has a cache. `file` and `folder` go with
    bytes, as in `parse_member`.
    """
    if not isinstance(source, bytes):
        file, folder = file or fspath(source), Path(source).parent
    with faults_in(file):
        content = source if isinstance(source, bytes) else read_bytes(Path(source), MOST_BYTES)
        if (saved := read_saved(content)) and is_search(saved.result):
            from rcverify.report.auditing.searches import audit_search

            return audit_search(saved.result, file, rerun, runner, progress)
        if saved:
            from rcverify.report.auditing.saved import audit_saved

            return audit_saved(saved, file, rerun, runner, progress)
        from rcverify.report.auditing.claims import audit_claims

        return audit_claims(parse_member(content, file=file, folder=folder), file, folder, runner, progress)
