"""A column with second-order effects."""

from functools import partial

from rcverify.engine.calibration.profiles.column import column_profile
from rcverify.engine.code_checks.fields.without_tension import column_without_tension
from rcverify.engine.code_checks.sections.column import column_checks, column_sections
from rcverify.engine.code_checks.service.column import column_in_service
from rcverify.engine.code_checks.stability.column_planes import plane_checks
from rcverify.engine.code_checks.unmet_rules import unmet_beside_the_analysis
from rcverify.engine.code_checks.veto import veto
from rcverify.engine.formats.geometry.column import COLUMN_GEOMETRY
from rcverify.engine.kinds.common import OTHER_STATES, PERFECT_BOND
from rcverify.engine.loading.arrangements import column_arrangements
from rcverify.engine.loading.column_models import column_models
from rcverify.engine.loading.creep import creeping
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.notices import not_checked
from rcverify.engine.results.routes import NON_LINEAR, SECTIONS
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses
from rcverify.engine.solvers.solver import FIBRE

_DETAILING = not_checked("column-detailing", "The anchorage and laps of the bars, and the closer ties there.")

_LOADS = LoadPatterns(
    column_arrangements, column_models, is_lateral=lambda load: load.direction == "lateral", under=creeping
)

COLUMN = Kind(
    procedure=by_analyses,
    loads=_LOADS,
    routes={
        SECTIONS: (column_sections, column_without_tension, veto),
        NON_LINEAR: (column_without_tension, unmet_beside_the_analysis),
    },
    checks=(column_checks, plane_checks, partial(column_in_service, loads=_LOADS)),
    notices=(PERFECT_BOND, OTHER_STATES, _DETAILING),
    solver=FIBRE,
    profile=column_profile,
    geometry=COLUMN_GEOMETRY,
)
