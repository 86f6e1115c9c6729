"""Any polygon with bars."""

from functools import partial

from rcverify.engine.calibration.ranges import untested
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.fields.anchorage import anchorages
from rcverify.engine.code_checks.fields.cracked_web import critical_crack
from rcverify.engine.code_checks.fields.nodes import nodes
from rcverify.engine.code_checks.fields.plasticity import plane_obstacles
from rcverify.engine.code_checks.fields.resistance import field_resistance
from rcverify.engine.code_checks.fields.without_tension import without_tension
from rcverify.engine.code_checks.service.plane import plane_in_service
from rcverify.engine.code_checks.stability.plates import region_as_a_plate
from rcverify.engine.code_checks.stability.second_order import second_order_checks
from rcverify.engine.code_checks.unmet_rules import unmet_beside_the_analysis
from rcverify.engine.code_checks.veto import veto
from rcverify.engine.formats.geometry import BY_THICKNESS
from rcverify.engine.kinds.common import IN_PLANE_STRESS_WITH_BUCKLING
from rcverify.engine.loading.arrangements import free_arrangements
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.routes import NON_LINEAR, STRESS_FIELD
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses
from rcverify.engine.solvers.membrane.posing.region import region_problem
from rcverify.engine.solvers.solver import MEMBRANE

_LOADS = LoadPatterns(free_arrangements, is_lateral=lambda load: load.unit_vector != (0, -1))

REGION = Kind(
    procedure=by_analyses,
    loads=_LOADS,
    routes={
        STRESS_FIELD: (plane_obstacles, field_resistance, nodes, veto, critical_crack),
        NON_LINEAR: (settings_checks, without_tension, unmet_beside_the_analysis),
    },
    checks=(anchorages, region_as_a_plate, partial(plane_in_service, loads=_LOADS)),
    on_each_route=(second_order_checks,),
    shown=(without_tension, nodes),
    notices=IN_PLANE_STRESS_WITH_BUCKLING,
    solver=MEMBRANE.posing(region_problem),
    profile=untested,
    geometry=BY_THICKNESS,
)
