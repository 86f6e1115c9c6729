"""A panel under uniform stress."""

from functools import partial

from rcverify.engine.calibration.profiles.panel import panel_profile
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.fields.plasticity import panel_obstacles
from rcverify.engine.code_checks.fields.resistance import field_resistance
from rcverify.engine.code_checks.fields.without_tension import without_tension
from rcverify.engine.code_checks.service.plane import plane_in_service
from rcverify.engine.code_checks.veto import veto
from rcverify.engine.kinds.common import IN_PLANE_STRESS
from rcverify.engine.loading.arrangements import free_arrangements
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.routes import NON_LINEAR, STRESS_FIELD
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses
from rcverify.engine.solvers.membrane.posing.panel import panel_problem
from rcverify.engine.solvers.solver import MEMBRANE

_LOADS = LoadPatterns(
    free_arrangements, is_lateral=lambda load: load.shear > 0 or max(load.normal_x, load.normal_y) > 0, unit="MPa"
)

PANEL = Kind(
    procedure=by_analyses,
    loads=_LOADS,
    routes={
        STRESS_FIELD: (panel_obstacles, field_resistance, veto),
        NON_LINEAR: (partial(settings_checks, has_mesh=False), without_tension),
    },
    checks=(partial(plane_in_service, loads=_LOADS),),
    notices=IN_PLANE_STRESS,
    solver=MEMBRANE.posing(panel_problem),
    has_mesh=False,
    profile=panel_profile,
)
