"""Checks that only a column needs."""

from itertools import pairwise

from rcverify.engine.errors import Fault
from rcverify.engine.member.column import Column
from rcverify.engine.member.faults.registry import FORM, Faults, check, one_form, stretch_within, unused, within
from rcverify.engine.member.faults.reinforcement import MOST_STEEL, level_faults
from rcverify.engine.member.loads import END_MOMENTS, ColumnLoad
from rcverify.engine.member.reinforcement import ColumnBar, Extent

MOST_SLENDER = 500
MOST_ELEMENTS = 200
_ECCENTRICITIES = "eccentricity eccentricity_top eccentricity_bottom eccentricity_z"


@check(Column, stage=FORM)
def has_bars(member: Column) -> Faults:
    if not member.bars:
        yield Fault("bars", "the column has no bars", "Add a [[bars]] entry for each row or ring.")


@check(Column, each="bars", stage=FORM)
def bars_are_a_row_or_a_ring(member: Column, key: str, bar: ColumnBar) -> Faults:
    yield from one_form(key, bar, "y", "ring", extras={"y": "side_distance z", "ring": "turn"})
    if bar.z is not None:
        yield from unused(key, bar, "side_distance", "beside z")
        if bar.count is not None and bar.count != len(bar.z):
            yield Fault(f"{key}.z", f"has {len(bar.z)} places for {bar.count} bars", "Give one for each bar.")


@check(Column, each="bars")
def bars_lie_in_the_section(member: Column, key: str, bar: ColumnBar) -> Faults:
    section = member.geometry.section
    if bar.y is not None:
        outside = list(level_faults(f"{key}.y", bar.y, bar.diameter, 0, section.height))
        yield from outside
        reach = (section.width_at(bar.y) - (bar.diameter or 1)) / 2
        if not outside and not all(within(z, -reach, reach) for z in bar.z or ()):
            mend = f"It counts from the middle of the width: give {-reach:g} to {reach:g} mm."
            yield Fault(f"{key}.z", "puts a bar outside the section", mend)
        if any(b - a < 0.99 * (bar.diameter or 1) for a, b in pairwise(sorted(bar.z or ()))):
            yield Fault(f"{key}.z", "puts two bars in one place", "It counts from the middle: check the signs.")
        if not outside and bar.side_distance is not None:
            first, last = (bar.diameter or 1) / 2, section.width_at(bar.y) / 2
            if not within(bar.side_distance, first, last):
                yield Fault(f"{key}.side_distance", "does not fit the row's width", f"Give {first:g} to {last:g} mm.")
    elif section.shape not in ("circle", "rectangle"):
        yield Fault(f"{key}.ring", "needs a circular or rectangular section", "Give rows by y.")
    elif bar.ring is not None and bar.ring + (bar.diameter or 1) > min(section.width, section.height):
        mend = "Give the diameter of the circle through the centres of the bars."
        yield Fault(f"{key}.ring", f"{bar.ring:g} mm puts the bars outside the section", mend)


def entry_lies_along_the_column(member: Column, key: str, entry: Extent) -> Faults:
    yield from stretch_within(key, entry.span(0, member.geometry.length), 0, member.geometry.length)


for _table in ("bars", "web"):
    check(Column, each=_table)(entry_lies_along_the_column)


@check(Column, needs=("bars", "geometry"))
def steel_is_plausible(member: Column) -> Faults:
    spans = [(*bar.span(0, member.geometry.length), bar.total_area) for bar in member.bars]
    most = max(sum(area for start, end, area in spans if start <= at < end) for at, _, _ in spans)
    if (share := most / member.geometry.section.area) > MOST_STEEL:
        yield Fault("bars", f"{most:g} mm2 is {share:.0%} of the section", "Check the areas and their units.")


@check(Column)
def proportions_are_plausible(member: Column) -> Faults:
    length, height = member.geometry.length, member.geometry.section.height
    if not 0.5 <= length / height <= MOST_SLENDER:
        problem = f"{length:g} mm is not 0.5 to {MOST_SLENDER} times the section's height, {height:g} mm"
        yield Fault("geometry.length", problem, "Check the numbers and their units.")


@check(Column)
def mesh_is_sensible(member: Column) -> Faults:
    size, length = member.analysis.element_size, member.geometry.length
    if size is not None and not within(size, length / MOST_ELEMENTS, length / 2):
        mend = f"Give {length / MOST_ELEMENTS:g} to {length / 2:g} mm, or leave it out."
        yield Fault("analysis.element_size", f"{size:g} mm does not make 2 to {MOST_ELEMENTS} elements", mend)


@check(Column)
def imperfection_is_plausible(member: Column) -> Faults:
    for name in ("imperfection", "imperfection_z"):
        if (getattr(member.analysis, name) or 0.0) > member.geometry.length / 5:
            yield Fault(f"analysis.{name}", "is over a fifth of the length", "Check the number and its unit.")


@check(Column)
def effective_lengths_fit_the_ends(member: Column) -> Faults:
    """The ends decide where the second-order moments act, so a stated length must be one that they can have."""
    geometry = member.geometry
    for plane, name in (("height", "effective_length"), ("width", "effective_length_z")):
        stated, ends = getattr(geometry, name), geometry.ends_in(plane)
        low, high = (0.5, 1.0) if ends == "pinned" else (1.0, 10.0)
        if stated is not None and not within(stated, low * geometry.length, high * geometry.length):
            problem = f'{stated:g} mm is not {low:g} to {high:g} times the length, as the ends "{ends}" need'
            yield Fault(f"geometry.{name}", problem, 'A braced column is "pinned"; one that sways is a "cantilever".')


@check(Column, each="loads", stage=FORM)
def load_has_a_form(member: Column, key: str, load: ColumnLoad) -> Faults:
    moments = [" ".join(names) for names in END_MOMENTS.values() if any(getattr(load, it) is not None for it in names)]
    for pair in moments:
        yield from one_form(key, load, pair)
    if load.direction == "lateral":
        if moments:
            yield from unused(key, load, "force distributed position plane", "beside the end moments of a lateral load")
        else:
            yield from one_form(key, load, "force", "distributed", extras={"force": "position"})
        yield from unused(key, load, _ECCENTRICITIES, "for a lateral load")
        return
    yield from one_form(key, load, "force")
    yield from unused(key, load, "distributed position sense plane", "for an axial load")
    if moments and load.force == 0:
        yield Fault(f"{key}.force", "is zero", 'Give end moments without a force as direction = "lateral".')
    if load.eccentricity is not None:
        yield from unused(key, load, "eccentricity_top eccentricity_bottom", "beside eccentricity")
    elif member.geometry.ends != "pinned":
        yield from unused(key, load, "eccentricity_bottom", "where the base is fixed")
    elif load.eccentricity_top is not None or load.eccentricity_bottom is not None:
        yield from one_form(key, load, "eccentricity_top eccentricity_bottom")


@check(Column, each="loads")
def load_acts_on_the_column(member: Column, key: str, load: ColumnLoad) -> Faults:
    geometry = member.geometry
    for name in (*_ECCENTRICITIES.split(), *END_MOMENTS["height"], *END_MOMENTS["width"]):
        eccentricity = getattr(load, name)
        if eccentricity and geometry.ends_in("width" if "_z" in name else "height") == "fixed":
            mend = "Remove it: a fixed end takes its moment. Give the sway force as a lateral load."
            yield Fault(f"{key}.{name}", "has no effect between fixed ends", mend)
        elif eccentricity and name.startswith("eccentricity") and abs(eccentricity) > 200 * geometry.section.height:
            yield Fault(f"{key}.{name}", "is over 200 times the section's height", "Check the number and its unit.")
    is_pinned = geometry.ends_in(load.plane or "height") == "pinned"
    highest = geometry.length - 5 * is_pinned
    if load.position is not None and not within(load.position, 5, highest):
        mend = f"Give a height above the base, and {'below' if is_pinned else 'up to'} the top."
        yield Fault(f"{key}.position", f"{load.position:g} mm is at a support or outside the column", mend)
