"""A column with second-order effects."""

from functools import partial

from rcverify.engine.calibration.profiles.column import column_profile
from rcverify.engine.code_checks.cracked import cracked_checks
from rcverify.engine.code_checks.growing_compression import growing_compression
from rcverify.engine.code_checks.sections.column import column_checks
from rcverify.engine.code_checks.stability.biaxial import biaxial_checks
from rcverify.engine.code_checks.stability.column_planes import plane_checks
from rcverify.engine.formats.geometry.column import COLUMN_GEOMETRY
from rcverify.engine.kinds.common import OTHER_STATES, PERFECT_BOND
from rcverify.engine.loading.arrangements import (
    column_arrangements,
)
from rcverify.engine.loading.column_models import in_each_plane
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.notices import not_checked
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import non_linear
from rcverify.engine.solvers.solver import FIBRE

_DETAILING = not_checked("column-detailing", "The anchorage and laps of the bars, and the ties' detailing.")

COLUMN = Kind(
    route=non_linear,
    loads=LoadPatterns(column_arrangements, in_each_plane),
    checks=(
        growing_compression,
        biaxial_checks,
        column_checks,
        plane_checks,
        partial(cracked_checks, by_stiffness=False),
    ),
    notices=(PERFECT_BOND, OTHER_STATES, _DETAILING),
    solver=FIBRE,
    profile=column_profile,
    geometry=COLUMN_GEOMETRY,
)
