"""Finding one's way in a result. What the parts of its keys and names mean is known here, and nowhere else."""

from collections.abc import Sequence

from rcverify.engine.results.cases import Case
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.checks import Check
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.routes import NON_LINEAR
from rcverify.engine.results.runs import Run
from rcverify.standards.steps import Step

SAMPLES, FRACTILES = "samples", "fractiles"


def first_format(result: CheckResult) -> FormatResult:
    """That of the non-linear route."""
    return next(iter(result.formats.values()))


def is_by_format(result: CheckResult) -> bool:
    """Whether the first format stands behind the verdict, as it does for a lap and in a result of release 0.1."""
    return result.route in (None, NON_LINEAR)


def is_limited(result: CheckResult) -> bool:
    """Whether another check keeps the design resistance below that of the format."""
    own = check_of(result, first_format(result)).resistance
    return is_by_format(result) and result.design_resistance not in (None, own)


def governing_check(result: CheckResult) -> Check:
    return {check.name: check for check in result.checks}[result.governing_check or ""]


def case_named(result: CheckResult, case_id: str | None) -> Case:
    return {case.id: case for case in result.cases}[case_id or ""]


def check_of(result: CheckResult, found: FormatResult) -> Check:
    """The check that states a format's result."""
    checks = {check.name: check for check in result.checks}
    names = found.format, f"{NON_LINEAR}.{found.format}", NON_LINEAR
    return next((checks[name] for name in names if name in checks), result.checks[0])


def listed_checks(result: CheckResult) -> list[Check]:
    """Without those that only repeat the further formats."""
    return [check for check in result.checks if check.family != NON_LINEAR or check.name == NON_LINEAR]


def checks_by_the_code(result: CheckResult) -> list[Check]:
    return [check for check in result.checks if check.family != NON_LINEAR]


def check_title(check: Check) -> str:
    return ", ".join(filter(None, (check.title, check.place)))


def are_stated(runs: Sequence[Run]) -> bool:
    """Whether they are the results of another program."""
    return bool(runs) and not any(run.analysis for run in runs)


def loading_of(run_id: str) -> str:
    """The "L1" of "L1/mean"."""
    return run_id.partition("/")[0]


def run_beside(result: CheckResult, run_id: str, name: str) -> Run | None:
    """The run of that name under the same loading."""
    return next((run for run in result.runs if run.name == name and loading_of(run.id) == loading_of(run_id)), None)


def series_of(run: Run) -> str | None:
    """SAMPLES or FRACTILES, for a run of a sample."""
    return next((series for series in (SAMPLES, FRACTILES) if run.name.startswith(series)), None)


def owner_of(step: Step) -> tuple[str, str]:
    """The ids of the load case and of the format, from a label such as "C1: gfm, approach I"."""
    case, _, rest = step.label.partition(": ")
    return case, rest.partition(",")[0]
