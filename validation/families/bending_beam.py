"""Sound beams with stirrups that fail in bending."""

from dataclasses import replace

from rcverify.database.parameters import BendingBeam
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.beam import simply_supported
from rcverify.validation.families.family import Family, Screen, Table, known, parameters, screen_of

SPAN_OVER_LENGTH = 0.9


def _total_load(specimen: Specimen) -> float:
    """The moment is the reaction times the shear span, under one load as under two."""
    return 2e6 * known(specimen.resistance) / known(parameters(specimen, BendingBeam).a)


def _span(beam: BendingBeam) -> float | None:
    shortest = 2 * known(beam.a)
    if beam.loads == 1:
        return shortest
    span = beam.span or (beam.length and SPAN_OVER_LENGTH * beam.length)
    # One that leaves no room for two plates is a poor guess, or would move the load.
    return span if span and span - shortest >= (beam.load_plate or 0.3 * known(beam.d)) else None


def _member(specimen: Specimen) -> Table:
    beam = parameters(specimen, BendingBeam)
    tested = replace(beam, span=_span(beam), fyv=beam.fyv or beam.fy)
    return simply_supported(tested, _total_load(specimen), beam.d_top) | {"steel": family.steel(beam.fy, beam.fu)}


def _is_impossible(specimen: Specimen) -> bool:
    beam = parameters(specimen, BendingBeam)
    room = 1.0 if beam.fu else family.MOST_OVER_BOUND
    return known(specimen.resistance) > room * known(beam.plastic_bound(specimen.measure))


FAMILY = Family(
    "bending-beam",
    "Beams that fail in bending",
    (
        "The beam is simply supported. In three-point bending its span is two shear spans. In four-point bending a "
        f"span that is not given is {SPAN_OVER_LENGTH} times the length.",
        "Plates that are not given are 0.3 times the effective depth long, and the beam ends a quarter of its height "
        "beyond each support plate.",
        "The given moment is the whole moment at failure, so self-weight is not added. Where the source left it out, "
        "theta is too low by a few per cent at most.",
        "The concrete's strength is taken as that of cylinders. Where it is of cubes, theta is a little too low.",
        "The bottom and top bars are one layer each, of one steel, fully bonded and anchored, even if plain.",
        "Stirrups run over the whole length. If their yield stress is not given, it is that of the main bars, so that "
        "a guess does not turn the failure into one in shear.",
        family.HARDENING,
        "A load that was held before the test has no effect.",
    ),
    (
        screen_of(BendingBeam, "corroded", lambda beam: beam.is_corroded),
        family.NO_RESULT,
        family.DUPLICATE,
        screen_of(BendingBeam, "a continuous beam, whose spans are not given", lambda beam: beam.continuous),
        family.INCOMPLETE,
        screen_of(BendingBeam, "no stirrups", lambda beam: not beam.rho_v),
        screen_of(
            BendingBeam,
            "a third layer of bars or a fibre composite, which the table does not describe",
            lambda beam: "_M_" in (beam.bar_layout or "").upper() or "UHTCC" in (beam.cement or "").upper(),
        ),
        Screen[Specimen](
            "the moment exceeds that of all bars at their tensile strength about the compressed edge, so steel or "
            "load is misreported",
            _is_impossible,
        ),
    ),
    _member,
    _total_load,
    stored_as="bending-beam",
)
