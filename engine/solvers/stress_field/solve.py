"""One stress field, followed until its load no longer rises or a material reaches its limit of strain.

The laws keep no history. So every state in equilibrium is a load that the member can carry, and so is any mean of two
such states.
"""

from dataclasses import dataclass, replace
from itertools import takewhile

from rcverify.engine.compiled import announce_compiling
from rcverify.engine.materials.plane_concrete.struts import PLASTIC
from rcverify.engine.results.analysis import Analysis, Convergence
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.layout import Floats, Response
from rcverify.engine.solvers.membrane.stations import Station, between
from rcverify.engine.solvers.stress_field.field import FORCE_TOLERANCE, Field
from rcverify.engine.solvers.stress_field.mechanism import failure_of
from rcverify.engine.solvers.stress_field.output import bars_of, picture_of, spots_of

GROWTH = 0.6
"""A step is this share of the displacement so far."""
MOST_STEPS, MOST_CUTBACKS, PEAK_SEARCHES = 80, 4, 2
LEVEL = 0.001
"""A load that gains less than this share in a step has reached its plateau."""


@dataclass(frozen=True)
class _Point:
    station: Station
    transverse_strains: Floats
    use: float


def _mixed(low: Station, high: Station, share: float) -> Station:
    moved, displacement = between(low, high, share)
    response = Response._make(a + share * (b - a) for a, b in zip(low.response, high.response, strict=True))
    load = low.load + share * (high.load - low.load)
    return Station(high.state._replace(displacements=moved), response, displacement, load, high.error)


class _Path:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.points = [_Point(field.start, field.transverse_strains(field.start), 0.0)]
        self.beyond: _Point | None = None
        """The state that passed a limit of strain."""

    def _point(self, displacement: float, low: _Point, high: _Point, past: _Point) -> _Point | None:
        """It probably lies on the line through `low` and `high`."""
        field, span = self.field, high.station.displacement - low.station.displacement
        share = (displacement - low.station.displacement) / span if span else 0.0
        strains = (low.transverse_strains + share * (high.transverse_strains - low.transverse_strains)).clip(0.0)
        station = field.at(displacement, between(low.station, high.station, share)[0], strains, past.station)
        if not station.is_balanced:
            field.effort.cutbacks += 1
            return None
        field.effort.largest_error = max(field.effort.largest_error, station.error)
        return _Point(station, field.transverse_strains(station), field.use(station))

    def _add(self, point: _Point) -> None:
        """The last is the mean that just reaches a limit, of the states on either side of it."""
        found = [*self.points[:-1], self.beyond, point] if self.beyond else [*self.points, point]
        found.sort(key=lambda each: each.station.displacement)
        self.points[:] = takewhile(lambda each: each.use < 1, found)
        if len(self.points) < len(found):
            low, self.beyond = self.points[-1], found[len(self.points)]
            station = _mixed(low.station, self.beyond.station, (1 - low.use) / (self.beyond.use - low.use))
            self.points.append(_Point(station, self.field.transverse_strains(station), 1.0))

    @property
    def peak(self) -> int:
        return max(range(1, len(self.points)), key=lambda place: self.points[place].station.load)

    def _search_the_peak(self) -> None:
        """A step may have passed over it. The load is concave, so the line through two points bounds it beyond them."""
        for _ in range(PEAK_SEARCHES):
            points = self.points.copy()
            if self.beyond and self.beyond.station.load < points[-2].station.load:
                points[-1] = self.beyond  # Its strains are those of a collapse, and put the limit too early.
            stations, gains = [point.station for point in points], {}
            for place in {self.peak - 1, self.peak} & set(range(1, len(stations) - 1)):
                before, low, high = stations[place - 1 : place + 2]
                slope = (low.load - before.load) / (low.displacement - before.displacement)
                middle = low.load + slope * (high.displacement - low.displacement) / 2
                gains[place] = middle / stations[self.peak].load - 1
            if not gains or gains[place := max(gains, key=gains.__getitem__)] < 10 * LEVEL:
                return
            first, second = points[place : place + 2]
            share = 1 / 3 if second is self.beyond else 1 / 2
            displacement = between(first.station, second.station, share)[1]
            if point := self._point(displacement, first, second, first):
                self._add(point)

    def follow(self) -> str:
        """Why it stopped short, if it did."""
        field, points = self.field, self.points
        step = field.first_displacement() * field.job.step_scale
        for _ in range(MOST_STEPS):
            last = points[-1]
            if not (point := self._point(last.station.displacement + step, points[-2:][0], last, last)):
                if field.effort.cutbacks > MOST_CUTBACKS:
                    return "No further state of equilibrium was found."
                step /= 3
                continue
            self._add(point)
            is_whole_step = step > 0.9 * GROWTH * field.job.step_scale * last.station.displacement
            is_level = is_whole_step and point.use > 0.2 and point.station.load < (1 + LEVEL) * last.station.load
            if self.beyond or is_level:
                if field.struts.do_soften and points[self.peak].station.load > 0:
                    self._search_the_peak()
                return ""
            step = GROWTH * field.job.step_scale * point.station.displacement
        return f"No limit was reached in {MOST_STEPS} steps."


def _unfinished(path: _Path, ending: str) -> Analysis:
    field = path.field
    mesh, problem, effort = field.model.mesh, field.model.problem, field.effort
    convergence = Convergence(
        elements=len(mesh.cells),
        unknowns=mesh.nodes.size,
        element_size=problem.shape.element_size,
        symmetric=problem.mirror is not None,
        steps=len(path.points) - 1,
        iterations=effort.iterations,
        cutbacks=effort.cutbacks,
        tolerance=FORCE_TOLERANCE,
        largest_residual=effort.largest_error * FORCE_TOLERANCE,
        ending=ending,
    )
    # In pure shear, a quarter of a panel's side gives its strain.
    unit = problem.shape.element_size / 4 if problem.is_uniform else 1.0
    curve = tuple((point.station.displacement / unit, point.station.load / field.total) for point in path.points[1:])
    return Analysis(None, None, ((0.0, 0.0), *curve), convergence, field.job.solver.label, PLASTIC.label)


def solve(job: Job) -> Analysis:
    """The prestress and the held loads act in every state."""
    announce_compiling(equilibrate)
    field = Field(job)
    path = _Path(field)
    stop = path.follow() if field.total else "No load grows."
    if len(path.points) < 2:
        return _unfinished(path, stop)
    peak = path.points[path.peak].station
    found = replace(_unfinished(path, stop), bars=bars_of(field, peak), spots=spots_of(field, peak))
    if stop:
        return found
    last = (path.beyond or path.points[-1]).station
    failure = failure_of(field, path.points[min(path.peak, len(path.points) - 2)].station, last)
    return replace(
        found,
        load_factor=peak.load / field.total if peak.load > 0 else None,
        failure=failure,
        convergence=replace(found.convergence, ending=failure.evidence),
        fails_under_held_loads=peak.load <= 0,
        field=picture_of(field, peak) if job.keep_field else None,
    )
