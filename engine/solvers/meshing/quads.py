"""An all-quadrilateral mesh of a polygon with holes, by gmsh."""

import ctypes
import locale
import math
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import polygons
from rcverify.engine.member.fields import Point, Polyline

Mesh = tuple[NDArray[np.float64], NDArray[np.int64]]

GOOD_CORNER = 0.3
"""The sine of the sharpest or flattest corner with which a mesh is taken without trying the other recipes."""
_SAME_POINT = 0.01
"""In mm."""
_QUADRANGLE = 3
# gmsh keeps one state for the whole process.
_LOCK = threading.Lock()
_QUIET_AND_REPEATABLE = {"General.Terminal": 0, "General.NumThreads": 1, "Mesh.RandomSeed": 1, "Mesh.Smoothing": 10}
# Pairing triangles gives the best shapes, but may leave some unpaired. Splitting every cell never does.
_RECIPES = (
    {"Mesh.Algorithm": 8, "Mesh.RecombineAll": 1, "Mesh.SubdivisionAlgorithm": 0},
    {"Mesh.Algorithm": 6, "Mesh.RecombineAll": 1, "Mesh.SubdivisionAlgorithm": 0},
    {"Mesh.Algorithm": 8, "Mesh.RecombineAll": 1, "Mesh.SubdivisionAlgorithm": 1},
    {"Mesh.Algorithm": 6, "Mesh.RecombineAll": 0, "Mesh.SubdivisionAlgorithm": 1},
)


def mesh_outline(
    outline: Sequence[Point], holes: Sequence[Sequence[Point]], hard_points: Sequence[Point], size: float
) -> Mesh:
    """Nodes (n, 2) and convex, anticlockwise quadrilaterals (m, 4) with sides of about `size`.

    Every corner and every hard point in the concrete is a node. The same input always gives the same mesh.
    """
    loops = tuple(polygons.anticlockwise(_as_floats(loop)) for loop in (outline, *holes))
    nodes, quads = _mesh(loops, tuple(sorted(set(_as_floats(hard_points)))), float(size))
    return nodes.copy(), quads.copy()


def _as_floats(points: Sequence[Point]) -> Polyline:
    return tuple((float(x), float(y)) for x, y in points)


@lru_cache(maxsize=8)
def _mesh(loops: tuple[Polyline, ...], hard_points: Polyline, size: float) -> Mesh:
    loops, inner = _with_hard_points(loops, hard_points)
    best: tuple[float, Mesh | None] = 1e-3, None
    for recipe in _RECIPES:
        with _session(recipe) as gmsh:
            mesh = _generate(gmsh, loops, inner, size, halved=bool(recipe["Mesh.SubdivisionAlgorithm"]))
        if mesh is not None and (worst := float(corner_sines(*mesh).min())) > best[0]:
            best = worst, mesh
        if best[0] >= GOOD_CORNER:
            break
    if best[1] is None:
        mend = "Remove slivers and very sharp corners, or try another element_size."
        raise InputError([Fault("geometry.outline", "cannot be divided into quadrilaterals", mend)])
    return best[1]


def corner_sines(nodes: NDArray[np.float64], quads: NDArray[np.int64]) -> NDArray[np.float64]:
    """Of every corner of every cell: 1 at a right angle, and not positive where a cell is concave or clockwise."""
    sides = np.roll(nodes[quads], -1, axis=1) - nodes[quads]
    sides /= np.linalg.norm(sides, axis=2, keepdims=True)
    following = np.roll(sides, -1, axis=1)
    return np.asarray(sides[..., 0] * following[..., 1] - sides[..., 1] * following[..., 0], dtype=np.float64)


def _with_hard_points(loops: tuple[Polyline, ...], hard_points: Polyline) -> tuple[tuple[Polyline, ...], list[Point]]:
    """Points on a boundary become corners of it; those in the concrete are returned beside the loops."""
    marked, inner = list(loops), list[Point]()
    for point in hard_points:
        side, index = min((polygons.nearest_side(loop, point), index) for index, loop in enumerate(marked))
        if side.distance > _SAME_POINT:
            solid = polygons.contains(loops[0], point) and not any(polygons.contains(hole, point) for hole in loops[1:])
            if solid and all(math.dist(point, other) > _SAME_POINT for other in inner):
                inner.append(point)
        elif _SAME_POINT < side.along < side.length - _SAME_POINT:
            after = marked[index].index(side.first) + 1
            marked[index] = (*marked[index][:after], side.foot, *marked[index][after:])
    return tuple(marked), inner


def _start(gmsh: Any) -> None:
    """gmsh changes the locale, and lets a closed socket or pipe kill the process. Both are put back."""
    language = locale.setlocale(locale.LC_ALL)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    locale.setlocale(locale.LC_ALL, language)
    if sys.platform != "win32" and signal.getsignal(signal.SIGPIPE) == signal.SIG_IGN:
        # signal.signal works only in the main thread.
        ctypes.pythonapi.PyOS_setsig(int(signal.SIGPIPE), ctypes.c_void_p(int(signal.SIG_IGN)))


@contextmanager
def _session(options: dict[str, int]) -> Iterator[Any]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        problem = f"has sides that are neither horizontal nor vertical, and so needs gmsh ({error})"
        mend = 'Install it: pip install "rcverify[cad]". On Linux, gmsh also needs the system\'s libGLU.'
        raise InputError([Fault("geometry.outline", problem, mend)]) from None
    with _LOCK:
        if not gmsh.isInitialized():
            _start(gmsh)
        # The caller may be using gmsh too, so its model and options are put back.
        options = _QUIET_AND_REPEATABLE | options
        before = {name: gmsh.option.getNumber(name) for name in options}
        current = gmsh.model.getCurrent()
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("rcverify")
        try:
            yield gmsh
        finally:
            gmsh.model.remove()
            gmsh.model.setCurrent(current)
            for name, value in before.items():
                gmsh.option.setNumber(name, value)


def _divisions(loop: Polyline, size: float, even: bool) -> list[int]:
    """Of each side. Triangles can all be paired only inside an even number of edges."""
    lengths = [math.dist(*side) for side in polygons.sides(loop)]
    counts = [max(1, round(length / size)) for length in lengths]
    if even and sum(counts) % 2:
        counts[max(range(len(counts)), key=lambda side: lengths[side] / counts[side])] += 1
    return counts


def _generate(gmsh: Any, loops: tuple[Polyline, ...], inner: list[Point], size: float, halved: bool) -> Mesh | None:
    geo, size = gmsh.model.geo, 2 * size if halved else size
    origin = np.min(loops[0], axis=0)  # Site coordinates would cost gmsh its precision.
    boundaries = []
    for loop in loops:
        corners = [geo.addPoint(*(point - origin), 0, size) for point in loop]
        lines = [geo.addLine(first, last) for first, last in zip(corners, corners[1:] + corners[:1], strict=True)]
        for line, count in zip(lines, _divisions(loop, size, even=not halved), strict=True):
            geo.mesh.setTransfiniteCurve(line, count + 1)
        boundaries.append(geo.addCurveLoop(lines))
    surface = geo.addPlaneSurface(boundaries)
    embedded = [geo.addPoint(*(point - origin), 0, size) for point in inner]
    geo.synchronize()
    if embedded:
        gmsh.model.mesh.embed(0, embedded, 2, surface)
    try:
        gmsh.model.mesh.generate(2)
    except Exception:  # gmsh raises nothing more specific.
        return None
    types, _, members = gmsh.model.mesh.getElements(2)
    if list(types) != [_QUADRANGLE]:
        return None
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    used, quads = np.unique(members[0], return_inverse=True)
    order = np.argsort(tags)
    nodes = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)], :2] + origin
    return nodes, quads.reshape(-1, 4).astype(np.int64)
