"""A beam as a problem in plane stress."""

from rcverify.engine.member import Beam
from rcverify.engine.member.loads import BeamSupport
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import Bar, Problem, Support

_SUPPORTS = assumption("beam-supports", "Supports take no horizontal thrust, and plates are free to rotate.")
_ENDS = assumption(
    "beam-ends",
    "An end that is fixed or cut stays plane, bears directly as on a column or wall, and anchors the steel that "
    "reaches it.",
)


def _supports(beam: Beam, support: BeamSupport) -> list[Support]:
    x, half, height = beam.place_of(support), beam.seat_length(support) / 2, beam.geometry.section.height
    ends = (x - half, 0.0), (x + half, height * support.is_an_end)
    found = [Support(*ends, Y, stiffness=support.stiffness)]
    if support.type == "fixed":
        turning = support.rotational_stiffness
        found.append(Support(*ends, X, "tilt", turning and turning / height**2))
    return found


def beam_problem(beam: Beam) -> Problem:
    supports, loads = [each for support in beam.supports for each in _supports(beam, support)], beam.load_lines()
    plates = [(each.start, each.end) for each in supports if not each.end[1]]
    plates += [(line.start, line.end) for line, *_ in loads if line.has_plate]
    hung = [(line.start, line.end) for (line, *_), load in zip(loads, beam.loads, strict=True) if beam.hangs(load)]
    tendons = zip(beam.tendons, beam.tendon_paths(), strict=True)
    return Problem(
        shape_of(beam, 8, plates + hung),
        bars_of(beam) + tuple(Bar(f"tendons.{i}", path, t.area, t.prestress) for i, (t, path) in enumerate(tendons)),
        webs_of(beam, beam.web_box),
        (*supports, Support(supports[0].start, supports[0].end, X)),
        loads,
        tuple(plates),
        notices=(_SUPPORTS, _ENDS) if beam.rigid_edges else (_SUPPORTS,),
        failure_order=("vierendeel", "early rupture", "bending", "plain bending", "bearing", "chord crushing"),
        is_beam=True,
        rigid_edges=beam.rigid_edges,
    )
