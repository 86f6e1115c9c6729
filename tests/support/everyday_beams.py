"""Draws a beam or slab strip, and details it as an engineer would. Values are in N and mm."""

import math
from dataclasses import replace

from hand_beams import TARGET, Bars, Beam, is_well_detailed, shear_use, statics, tension_faces, utilisations
from hand_sections import F_YK, bar_area
from scipy.optimize import brentq

TOLERANCE = 1e-4


def rounded(value, step=50):
    return step * round(value / step)


def scaled(beam, factor):
    points = tuple((place, force * factor) for place, force in beam.points)
    return replace(beam, distributed=beam.distributed * factor, points=points)


def loaded_to(beam, check, use):
    """The self-weight stays as it is."""
    return scaled(beam, brentq(lambda factor: utilisations(scaled(beam, factor))[check] - use, 0, 10, xtol=1e-6))


def outline(draw, concrete, family):
    """The concrete and the loads, without steel."""
    slab = family == "slab"
    height = draw.randrange(160, 301, 20) if slab else draw.randrange(400, 801, 50)
    width = 1000 if slab else max(250, rounded(height * draw.uniform(0.42, 0.65)))
    span = rounded(height * draw.uniform(*{"slab": (18, 25), "shear": (6, 9)}.get(family, (9, 14))), 100)
    flange = None
    if family == "tee" or (family == "two-span" and draw.random() < 0.4):
        # An outstand of 0.2 l_0 is effective in a wide floor, and l_0 is 0.3 spans over an inner support.
        outstand = span * (draw.uniform(0.04, 0.12) if family == "tee" else draw.uniform(0.03, 0.05))
        flange = (width + 2 * rounded(outstand), draw.choice([120, 150, 180]))
    places = []
    if family in ("rectangle", "tee", "shear"):
        places = draw.choice([[], [], [draw.uniform(0.35, 0.5)], [1 / 3, 2 / 3]])
    beam = Beam(
        concrete,
        width,
        height,
        flange,
        axis=35 if slab else 55,
        spans=(span, rounded(span * draw.uniform(0.85, 1), 100)) if family == "two-span" else (span,),
        overhang=rounded(span * draw.uniform(0.22, 0.35)) if family == "overhang" else 0,
        plate=draw.choice([200, 250] if slab else [250, 300, 400]),
        projection=0,
        distributed=1.0,
        points=tuple((rounded(span * place), span / len(places)) for place in places),
        imposed_share=draw.uniform(0.5, 0.8) if slab else draw.uniform(0.25, 0.55),
        redistribution=draw.choice([0, 0.1, 0.15]) if family == "two-span" else 0,
    )
    moment = draw.uniform(*(0.035, 0.07) if slab else (0.06, 0.15)) * width * beam.depth**2 * concrete.f_ck
    return scaled(beam, brentq(lambda factor: abs(statics(scaled(beam, factor))[0]).max() - moment, 0, 1000))


def with_bars(draw, beam, slab, use):
    """The least bars of a drawn size that keep each face within `use`. Some are marked to be curtailed."""
    hooked, curtail = draw.random() < 0.5, draw.random() < 0.5
    faces = {} if slab else {True: [Bars(2, 12, top=True)]}
    for top, envelope, _ in tension_faces(beam, statics(beam)[0]):
        diameter = draw.choice([10, 12, 16] if slab else [16, 20, 25])
        count = 2
        while count < 12 and envelope.max() > use * beam.section([Bars(count, diameter, top)], top).resistance()[0]:
            count += 1
        short = count - 2 if top else count // 2 if curtail else 0
        short = short if short >= 2 else 0
        faces[top] = [Bars(count - short, diameter, top, hooked=hooked and not top)]
        if short and top:
            faces[top].append(Bars(short, diameter, top, 0, math.inf if beam.overhang else beam.length))
        elif short:
            ends = [0, *beam.supports[1:-1], beam.length]
            faces[top] += [Bars(short, diameter, top, ends[i] + 1, ends[i + 1] - 1) for i in range(len(beam.spans))]
    return replace(beam, bars=(*faces[False], *faces.get(True, ())))


def with_links(beam, use):
    """The lightest links that keep shear within `use`, or else the heaviest."""
    shears, least = statics(beam)[1], 0.08 * math.sqrt(beam.concrete.f_ck) / F_YK * beam.width
    spacings = [spacing for spacing in range(100, 301, 25) if spacing <= 0.75 * beam.depth]
    choices = sorted((bar_area(2, size) / spacing, size, spacing) for size in (8, 10, 12) for spacing in spacings)
    for area, size, spacing in choices:
        beam = replace(beam, links=(size, 2, spacing))
        if area >= least and shear_use(beam, shears)[0] <= use:
            break
    return beam


def suffices(beam):
    return max(utilisations(beam).values()) <= TARGET + TOLERANCE


def moved(beam, projection):
    """With longer ends, and each bar where it was against the supports."""
    by = projection - beam.projection
    bars = tuple(replace(bars, start=bars.start + by, end=bars.end + by) for bars in beam.bars)
    return replace(beam, projection=projection, bars=bars)


def curtailed(beam, index, end):
    """Cuts one end of a set of bars back, to within 100 mm of what the shift rule allows."""
    bars = beam.bars[index]
    if not math.isfinite(getattr(bars, end)):
        return beam
    good = beam.extent(bars)[end == "end"]
    bad = beam.supports[1] if bars.top else sum(beam.extent(bars)) / 2
    while abs(good - bad) > 100:
        middle = rounded((good + bad) / 2)
        trial = replace(beam, bars=(*beam.bars[:index], replace(bars, **{end: middle}), *beam.bars[index + 1 :]))
        beam, good, bad = (trial, middle, bad) if suffices(trial) else (beam, good, middle)
    return beam


def designed_beam(draw, concrete, family):
    """None if what was drawn cannot be detailed within the rules."""
    governing = "shear" if family == "shear" else "bending"
    try:
        beam = with_bars(draw, outline(draw, concrete, family), family == "slab", 0.8 if family == "shear" else TARGET)
        if family == "shear":
            beam = loaded_to(with_links(beam, TARGET), governing, TARGET)
        elif family == "slab":
            beam = loaded_to(beam, governing, TARGET)
        else:
            beam = with_links(loaded_to(with_links(beam, 1), governing, TARGET), draw.uniform(0.7, 0.93))
    except ValueError:  # The self-weight alone is too much.
        return None
    longer = (moved(beam, projection) for projection in range(0, beam.height // 2 + 1, 50))
    beam = next((loaded for one in longer if suffices(loaded := loaded_to(one, governing, TARGET))), None)
    if beam is None or not is_well_detailed(beam):
        return None
    for index in range(len(beam.bars)):
        beam = curtailed(curtailed(beam, index, "start"), index, "end")
    return beam if is_well_detailed(beam) else None
