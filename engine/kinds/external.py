"""A member that was analysed with another program."""

from rcverify.engine.code_checks.external_results import result_checks
from rcverify.engine.formats.study import external_source
from rcverify.engine.kinds.common import nothing_to_analyse
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.notices import assumption, not_checked
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses

_ONE_PATTERN = "The results are for the design combination, scaled as a whole, with every load unfavourable."
_NOT_CHECKED = "The analyses themselves, and all that their model leaves out, such as shear or anchorage."

EXTERNAL = Kind(
    procedure=by_analyses,
    loads=LoadPatterns(is_analysed=False),
    checks=(result_checks,),
    notices=(assumption("one-pattern", _ONE_PATTERN), not_checked("external-analyses", _NOT_CHECKED)),
    stated_runs=external_source,
    method="lhs-fit",
    refusals={"analyse": nothing_to_analyse("external")},
)
