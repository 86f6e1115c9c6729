"""A beam that is its own mirror image, loads and steel included, is analysed by its left half."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import astuple, replace

from rcverify.engine.member.lines import Line
from rcverify.engine.results.analysis import Point
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.problem import Problem, Support
from rcverify.engine.solvers.meshing.shape import rectangle


def _rounded(value: float) -> float:
    return round(value + 0.00137, 2)  # The offset keeps typed values away from the edge between two roundings.


def _features(problem: Problem, job: Job, place: Callable[[float], float]) -> Counter[Hashable]:
    def points(given: Iterable[Point]) -> Hashable:
        return frozenset((_rounded(place(x)), _rounded(y)) for x, y in given)

    shape, steels = problem.shape, job.materials.steels
    found: list[Hashable] = [("hole", points(hole)) for hole in shape.holes]
    found += [("circle", points([(circle.x, circle.y)]), circle.radius) for circle in shape.circles]
    found += [("bar", points(bar.points), bar.area, bar.prestress, steels[bar.key]) for bar in problem.bars]
    found += [(points(rectangle(*web.box)), web.axis, web.area_per_length, steels[web.key]) for web in problem.webs]
    found += [
        (points(bar.points), bar.area, points([tip]), end)
        for bar in problem.bars
        for tip, end in zip((bar.points[0], bar.points[-1]), bar.ends, strict=False)
    ]
    found += [("support", points([s.start, s.end])) for s in problem.supports if s.direction[1]]
    found += [("plate", points(plate)) for plate in problem.plates]
    paths = {bar.key: Line(bar.points) for bar in problem.bars}
    boxes = {web.key: rectangle(*web.box) for web in problem.webs}
    for key, along, stresses in map(astuple, job.developed):
        if key in boxes:
            found.append((points(boxes[key]), along))
        else:
            found += [(points([paths[key].point(s)]), round(at)) for s, at in zip(along, stresses, strict=True)]
    for stage, factors in enumerate((job.loading.held, job.loading.scaled)):
        for (load,), factor in zip(problem.loads, factors.loads, strict=True):
            if factor:
                found.append((stage, points([load.start, load.end]), _rounded(factor * load.force[1])))
    return Counter(found)


def halved_if_symmetric(problem: Problem, job: Job) -> Problem:
    length, height = problem.shape.outline[2] if problem.is_beam else (0.0, 0.0)
    is_on_plain_seats = not (problem.rigid_edges or any(support.stiffness for support in problem.supports))
    if not (length and is_on_plain_seats):
        return problem
    if _features(problem, job, lambda x: x) != _features(problem, job, lambda x: length - x):
        return problem
    middle = length / 2
    supports = [s for s in problem.supports if s.direction[1] and s.start[0] < middle - 1e-6]
    supports.append(Support((middle, 0.0), (middle, height), (1.0, 0.0), "all"))
    shape = replace(problem.shape, outline=rectangle(0.0, 0.0, middle, height))
    return replace(problem, shape=shape, supports=tuple(supports), mirror=middle)
