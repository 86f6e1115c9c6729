"""A beam as a problem in plane stress."""

from rcverify.engine.member import Beam
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import Bar, Problem, Support


def beam_problem(beam: Beam) -> Problem:
    halves = [beam.plate_length(support.plate) / 2 for support in beam.supports]
    seats = [((s.x - half, 0.0), (s.x + half, 0.0)) for s, half in zip(beam.supports, halves, strict=True)]
    lines = [line for entry in beam.load_lines() for line in entry]
    plates = seats + [(line.start, line.end) for line in lines if line.has_plate]
    hung = [(line.start, line.end) for line, load in zip(lines, beam.loads, strict=True) if beam.hangs(load)]
    tendons = zip(beam.tendons, beam.tendon_paths(), strict=True)
    return Problem(
        shape_of(beam, 8, plates + hung),
        bars_of(beam) + tuple(Bar(f"tendons.{i}", path, t.area, t.prestress) for i, (t, path) in enumerate(tendons)),
        webs_of(beam, beam.web_box),
        (*(Support(*seat, Y) for seat in seats), Support(*seats[0], X)),
        beam.load_lines(),
        tuple(plates),
        notices=(assumption("beam-supports", "Supports take no horizontal thrust, and plates are free to rotate."),),
        failure_order=("vierendeel", "early rupture", "bending", "plain bending", "bearing", "chord crushing"),
        is_beam=True,
    )
