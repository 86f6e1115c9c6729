"""Every step of the trace, set so that it can be followed with a calculator."""

from collections.abc import Iterable
from itertools import zip_longest

from rcverify.engine.results.check_result import CheckResult
from rcverify.report.document import Block, Calculation, Paragraph
from rcverify.report.lookup import owner_of
from rcverify.report.symbols import Symbolic
from rcverify.standards.steps import Step

_SOURCES = {
    "step": "step {ref}",
    "file": "input {ref}",
    "parameter": "{note}",
    "analysis": "run {ref}",
    "calibration": "calibration {ref}",
    "assumed": "assumed: {ref}",
}
_MOST_LISTED = 6
_READING = (
    "Each step gives its formula, the formula with its values, the result and the clause, and in grey where each value "
    "comes from. Values are shown to five digits and carried in full. "
    "A clause whose number could not be confirmed says so."
)


def _sources(step: Step) -> str:
    items: dict[str, list[str]] = {}
    for given in step.inputs:
        source = given.source
        text = _SOURCES.get(source.kind, "{ref}").format(ref=source.ref, note=source.note)
        items.setdefault(given.name.partition("[")[0], []).append(text)
    lines = []
    for name, texts in items.items():
        listed = list(dict.fromkeys(texts))
        if len(listed) > _MOST_LISTED:
            listed[2:-1] = ["…"]
        lines.append(f"{name}: {', '.join(listed)}")
    return Symbolic("; ".join(lines))


def _result(step: Step) -> str:
    value = step.value
    shown = f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value:.5g}"
    return Symbolic(f"{step.symbol} = {shown} {step.unit}".strip())


def _lines(step: Step) -> list[str]:
    pairs = zip_longest(step.formula.split("; "), step.substituted.split("; "))
    return [Symbolic(line) for pair in pairs for line in pair if line]


def _steps(trace: Iterable[Step]) -> list[Block]:
    return [
        Calculation(
            number=str(step.number),
            title=Symbolic(step.title),
            purpose=Symbolic(step.label),
            lines=_lines(step),
            result=_result(step),
            clause=f"{step.citation}\n{step.rule}\xa0v{step.version}",
            sources=_sources(step),
            caution=f"Extrapolated: {step.extrapolated}." if step.extrapolated else "",
        )
        for step in trace
    ]


def calculations(result: CheckResult) -> tuple[list[Block], list[Block]]:
    """The steps that lead to the verdict, and those of the load cases that govern nothing."""
    idle = {case.id for case in result.cases} - {check.case for check in result.checks}
    main, other = list[Step](), list[Step]()
    for step in result.trace:
        (other if owner_of(step)[0] in idle else main).append(step)
    moved = " The steps of the load cases that do not govern are in the last chapter." if other else ""
    return [Paragraph(_READING + moved, quiet=True), *_steps(main)], _steps(other)
