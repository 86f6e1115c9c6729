"""A wall on a fixed base."""

from rcverify.engine.calibration.profiles.wall import wall_profile
from rcverify.engine.code_checks.bond.ends import bar_end_checks
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.sections.beside_analysis import differences_from_sections
from rcverify.engine.code_checks.sections.wall import wall_checks
from rcverify.engine.code_checks.stability.out_of_plane import out_of_plane_checks
from rcverify.engine.code_checks.stability.second_order import second_order_checks
from rcverify.engine.code_checks.without_tension import wall_without_tension
from rcverify.engine.formats.geometry import BY_THICKNESS
from rcverify.engine.kinds.common import IN_PLANE_STRESS_WITH_BUCKLING
from rcverify.engine.loading.arrangements import wall_arrangements
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.loading.wind import wall_models
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import non_linear
from rcverify.engine.solvers.membrane.posing.wall import wall_problem
from rcverify.engine.solvers.solver import MEMBRANE

WALL = Kind(
    route=non_linear,
    loads=LoadPatterns(wall_arrangements, wall_models, is_lateral=lambda load: load.direction == "horizontal"),
    checks=(
        settings_checks,
        wall_checks,
        bar_end_checks,
        differences_from_sections,
        wall_without_tension,
        second_order_checks,
        out_of_plane_checks,
    ),
    notices=IN_PLANE_STRESS_WITH_BUCKLING,
    solver=MEMBRANE.posing(wall_problem),
    profile=wall_profile,
    geometry=BY_THICKNESS,
)
