"""A wall on a fixed base."""

from functools import partial

from rcverify.engine.calibration.profiles.wall import wall_profile
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.fields.anchorage import anchorages
from rcverify.engine.code_checks.fields.cracked_web import critical_crack
from rcverify.engine.code_checks.fields.nodes import nodes
from rcverify.engine.code_checks.fields.plasticity import plane_obstacles
from rcverify.engine.code_checks.fields.resistance import field_resistance
from rcverify.engine.code_checks.fields.without_tension import wall_without_tension
from rcverify.engine.code_checks.sections.beside_analysis import limited_by_sections
from rcverify.engine.code_checks.sections.wall import wall_sections
from rcverify.engine.code_checks.service.plane import plane_in_service
from rcverify.engine.code_checks.stability.out_of_plane import out_of_plane_checks
from rcverify.engine.code_checks.stability.second_order import second_order_checks
from rcverify.engine.code_checks.unmet_rules import unmet_beside_the_analysis, unmet_beside_the_field
from rcverify.engine.code_checks.veto import veto
from rcverify.engine.formats.geometry import BY_THICKNESS
from rcverify.engine.kinds.common import IN_PLANE_STRESS_WITH_BUCKLING
from rcverify.engine.loading.arrangements import wall_arrangements
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.loading.wind import wall_models
from rcverify.engine.results.routes import NON_LINEAR, SECTIONS, STRESS_FIELD
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses
from rcverify.engine.solvers.membrane.posing.wall import wall_problem
from rcverify.engine.solvers.solver import MEMBRANE

_LOADS = LoadPatterns(wall_arrangements, wall_models, is_lateral=lambda load: load.is_lateral)

WALL = Kind(
    procedure=by_analyses,
    loads=_LOADS,
    routes={
        SECTIONS: (wall_sections, wall_without_tension, nodes, veto),
        STRESS_FIELD: (plane_obstacles, field_resistance, nodes, veto, critical_crack, unmet_beside_the_field),
        NON_LINEAR: (settings_checks, limited_by_sections, wall_without_tension, unmet_beside_the_analysis),
    },
    checks=(anchorages, out_of_plane_checks, partial(plane_in_service, loads=_LOADS)),
    on_each_route=(second_order_checks,),
    shown=(wall_without_tension, nodes),
    notices=IN_PLANE_STRESS_WITH_BUCKLING,
    solver=MEMBRANE.posing(wall_problem),
    profile=wall_profile,
    geometry=BY_THICKNESS,
)
