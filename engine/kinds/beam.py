"""A beam or deep beam."""

from functools import partial

from rcverify.engine.calibration.profiles.beam import beam_profile
from rcverify.engine.code_checks.bond.end_supports import end_support_checks
from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.fields.anchorage import anchorages
from rcverify.engine.code_checks.fields.cracked_web import critical_crack
from rcverify.engine.code_checks.fields.nodes import nodes
from rcverify.engine.code_checks.fields.plasticity import plane_obstacles
from rcverify.engine.code_checks.fields.resistance import beam_field_resistance
from rcverify.engine.code_checks.fields.without_tension import beam_without_tension
from rcverify.engine.code_checks.sections.beam import beam_sections
from rcverify.engine.code_checks.sections.beam_limits import overwide_flanges, whole_flanges
from rcverify.engine.code_checks.sections.beside_analysis import limited_by_sections
from rcverify.engine.code_checks.sections.worst_positions import beam_models
from rcverify.engine.code_checks.service.beam import beam_in_service
from rcverify.engine.code_checks.stability.plates import thin_web_as_a_plate
from rcverify.engine.code_checks.stability.second_order import second_order_of_a_beam
from rcverify.engine.code_checks.unmet_rules import unmet_beside_the_analysis, unmet_beside_the_field
from rcverify.engine.code_checks.veto import veto
from rcverify.engine.formats.geometry.beam import BEAM_GEOMETRY
from rcverify.engine.kinds.common import IN_PLANE_STRESS
from rcverify.engine.loading.axles import at_the_largest_moment
from rcverify.engine.loading.beam_arrangements import beam_arrangements
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.results.routes import NON_LINEAR, SECTIONS, STRESS_FIELD
from rcverify.engine.routes.kind import Kind
from rcverify.engine.routes.non_linear import by_analyses
from rcverify.engine.solvers.membrane.posing.beam import beam_problem
from rcverify.engine.solvers.solver import MEMBRANE

_LOADS = LoadPatterns(beam_arrangements, beam_models, standing=at_the_largest_moment)

BEAM = Kind(
    procedure=by_analyses,
    loads=_LOADS,
    routes={
        SECTIONS: (beam_sections, beam_without_tension, nodes, veto),
        STRESS_FIELD: (
            plane_obstacles,
            overwide_flanges,
            beam_field_resistance,
            nodes,
            veto,
            critical_crack,
            unmet_beside_the_field,
        ),
        NON_LINEAR: (
            settings_checks,
            limited_by_sections,
            beam_without_tension,
            whole_flanges,
            unmet_beside_the_analysis,
        ),
    },
    checks=(anchorages, end_support_checks, thin_web_as_a_plate, partial(beam_in_service, loads=_LOADS)),
    on_each_route=(second_order_of_a_beam,),
    shown=(beam_without_tension, nodes),
    notices=IN_PLANE_STRESS,
    solver=MEMBRANE.posing(beam_problem),
    profile=beam_profile,
    geometry=BEAM_GEOMETRY,
)
