"""A beam as a problem in plane stress."""

from rcverify.engine.member import Beam
from rcverify.engine.results.notices import assumption
from rcverify.engine.solvers.membrane.posing.parts import X, Y, bars_of, shape_of, webs_of
from rcverify.engine.solvers.membrane.problem import Bar, LineLoad, Problem, Support


def beam_problem(beam: Beam) -> Problem:
    height = beam.geometry.section.height
    halves = [beam.plate_length(support.plate) / 2 for support in beam.supports]
    seats = [((s.x - half, 0.0), (s.x + half, 0.0)) for s, half in zip(beam.supports, halves, strict=True)]
    spans = [((start, height), (end, height)) for start, end in map(beam.load_span, beam.loads)]
    plates = seats + [span for span, load in zip(spans, beam.loads, strict=True) if load.x is not None]
    tendons = zip(beam.tendons, beam.tendon_paths(), strict=True)
    return Problem(
        shape_of(beam, 8, plates),
        bars_of(beam) + tuple(Bar(f"tendons.{i}", path, t.area, t.prestress) for i, (t, path) in enumerate(tendons)),
        webs_of(beam, beam.web_box),
        (*(Support(*seat, Y) for seat in seats), Support(*seats[0], X)),
        tuple((LineLoad(*span, (0.0, -total)),) for span, total in zip(spans, beam.load_totals(), strict=True)),
        tuple(plates),
        notices=(assumption("beam-supports", "Supports take no horizontal thrust, and plates are free to rotate."),),
        failure_order=("vierendeel", "early rupture", "bending", "plain bending", "bearing", "chord crushing"),
        is_beam=True,
    )
