"""A beam or slab strip to EN 1992-1-1 by hand: linear statics, sections and the shift rule. Values are in N and mm."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from hand_sections import AGGREGATE, F_YD, F_YK, WEIGHT, Concrete, Section, bar_area
from scipy.ndimage import maximum_filter1d

STEP = 25.0
"""Of the stations. Every support, face of a bearing and point load lies on one."""
TARGET = 0.95
LOAD_PLATE = 200.0


@dataclass(frozen=True)
class Bars:
    count: int
    diameter: float
    top: bool
    start: float = -math.inf
    end: float = math.inf
    hooked: bool = False

    @property
    def area(self):
        return bar_area(self.count, self.diameter)

    @property
    def curtailed(self):
        return math.isfinite(self.start) or math.isfinite(self.end)


@dataclass(frozen=True)
class Beam:
    concrete: Concrete
    width: float
    height: float
    flange: tuple | None
    """Its width and thickness."""
    axis: float
    """From a face to the centres of the bars."""
    spans: tuple
    overhang: float
    plate: float
    projection: float
    """Of an end beyond its bearing."""
    distributed: float
    points: tuple
    """Each is a distance from the first support, and a force."""
    imposed_share: float
    redistribution: float = 0.0
    bars: tuple = ()
    links: tuple | None = None
    """Their diameter, legs and spacing."""

    @property
    def supports(self):
        return self.projection + self.plate / 2 + np.cumsum([0, *self.spans])

    @property
    def length(self):
        return self.supports[-1] + (self.overhang or self.supports[0])

    @property
    def depth(self):
        return self.height - self.axis

    @property
    def blocks(self):
        return (
            (self.flange, (self.width, self.height - self.flange[1])) if self.flange else ((self.width, self.height),)
        )

    @property
    def stations(self):
        return np.arange(0, self.length + 1, STEP)

    def extent(self, bars):
        return max(bars.start, 30.0), min(bars.end, self.length - 30.0)

    def at(self, x, top):
        return [bars for bars in self.bars if bars.top == top and bars.start <= x <= bars.end]

    def clear_spacing(self, layer):
        room = self.width - 2 * self.axis if self.links else self.width * (1 - 1 / sum(bars.count for bars in layer))
        return room / (sum(bars.count for bars in layer) - 1) - max(bars.diameter for bars in layer)

    def section(self, layer, top):
        """With `layer` in tension, and those bars of the other face that run through."""
        other = sum(bars.area for bars in self.bars if bars.top != top and not bars.curtailed)
        layers = ((self.depth, sum(bars.area for bars in layer)), (self.axis, other))
        return Section(self.concrete, self.blocks[::-1] if top else self.blocks, layers)


def statics(beam):
    """Moments, shears and reactions, with a row for each permanent factor and each pattern of the imposed load."""
    x, supports = beam.stations, beam.supports
    middles, first, last = x[:-1] + STEP / 2, supports[0], supports[-1]
    places = np.array([*middles, *(first + place for place, _ in beam.points)])
    applied = np.array([*np.full(len(middles), beam.distributed * STEP), *(force for _, force in beam.points)])
    weight = WEIGHT * STEP * sum(width * thickness for width, thickness in beam.blocks)
    permanent = applied * (1 - beam.imposed_share) + weight * (np.arange(len(places)) < len(middles))
    borders = supports[1:] if beam.overhang else supports[1:-1]
    patterns = itertools.product((0.0, 1.5), repeat=len(borders) + 1)
    imposed = [
        np.array(pattern)[np.searchsorted(borders, places)] * applied * beam.imposed_share for pattern in patterns
    ]
    loads = np.array([factor * permanent + load for factor in (1.35, 1.0) for load in imposed])

    def on_outer_supports(forces, where):
        right = forces @ (where - first) / (last - first)
        reactions = np.zeros((len(forces), len(supports)))
        reactions[:, 0], reactions[:, -1] = forces.sum(1) - right, right
        return reactions @ np.maximum(x - supports[:, None], 0) - forces @ np.maximum(x - where[:, None], 0), reactions

    moments, reactions = on_outer_supports(loads, places)
    if len(supports) == 3:
        # The force method, with the middle reaction as the redundant.
        (unit,), (unit_reactions,) = on_outer_supports(np.ones((1, 1)), supports[1:2])
        middle, station = moments @ unit / (unit @ unit), round(supports[1] / STEP)
        hogging = middle * unit[station] - moments[:, station]
        middle -= np.maximum(hogging - (1 - beam.redistribution) * hogging.max(), 0) / unit[station]
        moments, reactions = moments - np.outer(middle, unit), reactions - np.outer(middle, unit_reactions - [0, 1, 0])
    return moments, reactions @ (x > supports[:, None]) - loads @ (x > places[:, None]), reactions


def shear_use(beam, shears):
    """The utilisation at the best angle of the struts, and the shift for the steepest ones that the links allow."""
    x, depth, concrete = beam.stations, beam.depth, beam.concrete
    shear, from_face = np.abs(shears).max(0), np.abs(x - beam.supports[:, None]).min(0) - beam.plate / 2
    at_face, reduced = shear[from_face >= 0].max(), shear[from_face >= (0 if beam.points else depth - STEP)].max()
    if not beam.links:
        steel = sum(bars.area for bars in beam.bars if not bars.top and not bars.curtailed)
        return reduced / concrete.shear_without_links(beam.width, depth, steel), depth
    (diameter, legs, spacing), cot, lever = beam.links, np.linspace(1, 2.5, 31), 0.9 * depth
    links = reduced / (bar_area(legs, diameter) / spacing * lever * F_YD * cot)
    uses = np.maximum(links, at_face * (cot + 1 / cot) / (beam.width * lever * concrete.strut_strength))
    return uses.min(), lever * cot[np.argmax(uses <= max(TARGET, uses.min()))] / 2


def anchored_force(beam, top):
    x, force = beam.stations, 0.0
    for bars in (bars for bars in beam.bars if bars.top == top):
        start, end = beam.extent(bars)
        spacing = min(beam.clear_spacing(beam.at(place, top)) for place in (start, end))
        cover, length = min(beam.axis - bars.diameter / 2, spacing / 2), np.minimum(x - start, end - x)
        poor_bond = top and beam.height > 250
        force += bars.area * beam.concrete.anchored_stress(length, bars.diameter, cover, bars.hooked, poor_bond)
    return force


def tension_faces(beam, moments):
    """For each face in tension: whether it is the top, the envelope of its moments, and its bars at the peak."""
    for top in (False, True) if beam.overhang or len(beam.spans) > 1 else (False,):
        envelope = np.maximum((-moments if top else moments).max(0), 0)
        yield top, envelope, beam.at(beam.stations[envelope.argmax()], top)


def utilisations(beam):
    """`anchorage` is the shifted moment against the anchored bars, from the face of an end bearing inwards."""
    (moments, shears, reactions), x = statics(beam), beam.stations
    shear, shift = shear_use(beam, shears)
    last = beam.length - beam.depth if beam.overhang else beam.supports[-1] - beam.plate / 2
    inside = (x >= beam.supports[0] + beam.plate / 2) & (x <= last)
    bending = anchorage = 0.0
    for top, envelope, layer in tension_faces(beam, moments):
        resistance = beam.section(layer, top).resistance()[0]
        anchored = resistance * anchored_force(beam, top) / (F_YD * sum(bars.area for bars in layer))
        shifted = maximum_filter1d(envelope, 2 * math.ceil(shift / STEP) + 1)
        bending = max(bending, envelope.max() / resistance)
        anchorage = max(anchorage, (shifted / np.maximum(anchored, 1.0))[inside].max())
    pressure = (
        max(reactions.max() / beam.plate, *(1.5 * force / LOAD_PLATE for _, force in beam.points), 0) / beam.width
    )
    # Below the strength of a node with a tie in either edition.
    return {
        "bending": bending,
        "shear": shear,
        "anchorage": anchorage,
        "bearing": pressure / (0.6 * beam.concrete.f_cd),
    }


def is_well_detailed(beam):
    """The rules of both editions that are no utilisation."""
    (moments, _, reactions), concrete, depth = statics(beam), beam.concrete, beam.depth
    rules = [reactions.min() > 0.05 * reactions[:, 0].max(), beam.height <= 2.5 * beam.width]
    rules.append(max(beam.spans) / beam.width <= 50 / (beam.height / beam.width) ** (1 / 3))
    least = max(0.26 * concrete.f_ctm / F_YK, 0.0013) * beam.width * depth
    for top, _, layer in tension_faces(beam, moments):
        steel, through = sum(bars.area for bars in layer), [bars for bars in layer if not bars.curtailed]
        weakest = beam.section(layer if top else through, top)
        rules += [
            least <= weakest.layers[0][1] and steel <= 0.04 * beam.width * beam.height,
            weakest.resistance()[0] * 1.1 >= weakest.cracking_moment,
            top or weakest.layers[0][1] >= steel / (4 if beam.links else 2),
            beam.section(layer, top).resistance()[1] / depth <= (0.56 - beam.redistribution) / 1.25,
            max(AGGREGATE + 5, *(bars.diameter for bars in layer)) <= beam.clear_spacing(layer) <= 235,
        ]
    if beam.links:
        diameter, legs, spacing = beam.links
        rules.append(bar_area(legs, diameter) / (spacing * beam.width) >= 0.08 * math.sqrt(concrete.f_ck) / F_YK)
        rules.append(max(spacing, (beam.width - 60) / (legs - 1)) <= 0.75 * depth)
    return all(rules)
