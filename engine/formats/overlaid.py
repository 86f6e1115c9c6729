"""Which safety formats an overlay leaves as they were. Most do not use the design strengths that it changes."""

from collections.abc import Iterable, Iterator, Sequence

from rcverify.engine.member.material_sets import VALUE_SETS
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import Notice, warning
from rcverify.engine.results.runs import Run
from rcverify.standards.codes import Code
from rcverify.standards.trace import Trace

_OF_OTHER_STRENGTHS = (
    "The overlay's {parameters} did not affect the resistance by {formats}, which is not found with design "
    "strengths. It acts only where those are used: in the format pfm, in the code's own checks, and in runs that "
    "test the failure mode."
)
_OF_ANOTHER_PROGRAM = (
    "The overlay's {parameters} did not affect the resistance by {formats}, which the file states. Give the other "
    "program the strengths that `rcverify plan` lists with this overlay."
)


def overlay_notices(trace: Trace, code: Code, formats: Iterable[FormatResult], runs: Sequence[Run]) -> Iterator[Notice]:
    rules = code.materials.f_cd, code.materials.f_ctd, code.materials.f_yd, code.design_modulus
    of_design = dict.fromkeys(parameter.id for rule in rules for parameter in rule.parameters.values())
    if not (overlaid := ", ".join(filter(trace.parameters.overlay_of, of_design))):
        return
    by_id = {run.id: run for run in runs}
    leading = {result.format: by_id[result.runs[0]] for result in formats if result.runs}
    designed = {name: run for name, run in leading.items() if "design" in VALUE_SETS.get(run.name, ())}
    for wording, names in (
        (_OF_OTHER_STRENGTHS, [name for name in leading if name not in designed]),
        (_OF_ANOTHER_PROGRAM, [name for name, run in designed.items() if run.analysis is None]),
    ):
        if names:
            yield warning("overlay-without-effect", wording, parameters=overlaid, formats=", ".join(names))
