"""What `check`, `rate` and `size` print and write for their members, and how it exits."""

import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

from rcverify.cli import common
from rcverify.cli.batch.entries import Entry, file_stems
from rcverify.cli.batch.running import Batch, Result, ResultOrError, is_bad_input
from rcverify.cli.exit_codes import INTERRUPTED, as_internal
from rcverify.cli.members import output_path
from rcverify.cli.workers import progress_bar
from rcverify.engine.errors import InputError
from rcverify.engine.results.check_result import CheckResult
from rcverify.report.batch_summary import Line, terminal_summary, write_summary


@dataclass(frozen=True)
class Output:
    as_json: bool
    details: bool
    several: bool
    reports: Sequence[Path]
    summaries: Sequence[Path]
    keep: Callable[[Result, Entry, str], int] = lambda result, entry, stem: common.DONE
    """Writes what else a result holds, and gives an exit code."""

    def show(self, batch: Batch) -> int:
        """Check every member, and give the exit code."""
        entries, outcomes = batch.entries, self._outcomes(batch)
        lines: list[Line] = []
        codes = set()
        try:
            for outcome, entry, stem in zip(outcomes, entries, file_stems(entries), strict=True):
                if isinstance(outcome, Exception):
                    lines.append(self._show_error(entry, outcome))
                    codes.add(common.BAD_INPUT if is_bad_input(outcome) else common.INCONCLUSIVE)
                    continue
                self._show_result(outcome)
                lines.append(Line.of(outcome))
                codes.add(common.EXIT_CODES[outcome.verdict])
                codes.add(self.keep(outcome, entry, stem))
                codes.update(self._write_report(outcome, out, stem) for out in self.reports)
        except KeyboardInterrupt:
            common.print_message(f"Interrupted after {len(lines)} of {len(entries)} members. Run it again to go on.")
            return INTERRUPTED
        finally:
            outcomes.close()
        codes.update(_write_summary(path, lines) for path in self.summaries)
        if self.several:
            if not self.as_json:
                common.console().print(terminal_summary(lines, with_notes=not self.details))
            tally = batch.tally
            failed = f", {tally.failed} without a result" if tally.failed else ""
            common.print_message(f"Analyses: {tally.solved} solved, {tally.cached} from the cache{failed}.")
        return common.worst_exit_code(codes)

    def _outcomes(self, batch: Batch) -> Generator[ResultOrError, None, None]:
        entries = batch.entries
        if len(entries) == 1:
            with progress_bar() as progress:
                outcome = batch.check(entries[0], progress)
            yield outcome
            return
        would_be_overwritten = (self.details or self.as_json) and sys.stdout.isatty()
        with nullcontext(lambda *_: None) if would_be_overwritten else progress_bar("Members") as progress:
            progress(0, len(entries))
            for done, outcome in enumerate(batch.outcomes(), start=1):
                progress(done, len(entries))
                yield outcome

    def _show_result(self, result: Result) -> None:
        if self.as_json:
            common.print_json(result.to_json())
        elif self.details:
            from rcverify.report.terminal.check import check_summary
            from rcverify.report.terminal.searches import search_summary

            summary = check_summary(result) if isinstance(result, CheckResult) else search_summary(result)
            common.console().print(summary, "")

    def _show_error(self, entry: Entry, error: Exception) -> Line:
        if not is_bad_input(error):
            error = as_internal(error)
        common.print_error(error, as_json=self.as_json, file=entry.file)
        reasons = tuple(map(str, error.faults)) if isinstance(error, InputError) else (str(error),)
        return Line(entry.name, entry.file, "error", reasons)

    def _write_report(self, result: Result, template: Path, stem: str) -> int:
        path = output_path(template, Path(f"{stem}.toml"), self.several)
        return common.write_output("write_report", result, path)


def _write_summary(path: Path, lines: Sequence[Line]) -> int:
    try:
        write_summary(path, lines)
    except InputError as error:
        common.print_error(error)
        return common.BAD_INPUT
    common.print_message(f"Wrote {path}")
    return common.DONE
