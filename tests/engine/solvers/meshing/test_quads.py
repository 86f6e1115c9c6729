"""Meshes of free shapes."""

import math
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from rcverify.engine.errors import InputError
from rcverify.engine.solvers.meshing import quads
from rcverify.engine.solvers.meshing.quads import mesh_outline

CORBEL = [(0, 0), (400, 0), (400, 400), (800, 650), (800, 900), (400, 900), (400, 1300), (0, 1300)]
HOLE = [(150, 600), (250, 600), (200, 720)]
PLATE = [(545, 900), (695, 900)]


def assert_fills(nodes, cells, outline, holes=()):
    """The cells are convex, and have the area and the free edges of the shape."""
    shape = Polygon(outline, holes)
    assert quads.corner_sines(nodes, cells).min() > 0
    assert sum(Polygon(nodes[cell]).area for cell in cells) == pytest.approx(shape.area)
    edges = Counter(frozenset(pair) for cell in cells for pair in zip(cell, np.roll(cell, 1), strict=True))
    assert sum(math.dist(*nodes[list(edge)]) for edge, uses in edges.items() if uses == 1) == pytest.approx(
        shape.length
    )
    assert len(np.unique(cells)) == len(nodes)


@pytest.mark.parametrize("recipe", quads._RECIPES)
def test_each_recipe_fills_the_shape_and_keeps_its_points(recipe, monkeypatch):
    monkeypatch.setattr(quads, "_RECIPES", (recipe, quads._RECIPES[-1]))
    quads._mesh.cache_clear()
    nodes, cells = mesh_outline(CORBEL[::-1], [HOLE], [*PLATE, (100, 200), (900, 100)], 60)
    quads._mesh.cache_clear()
    assert_fills(nodes, cells, CORBEL, [HOLE])
    assert all(np.linalg.norm(nodes - point, axis=1).min() < 1e-6 for point in (*CORBEL, *HOLE, *PLATE, (100, 200)))
    assert 30 < math.sqrt(Polygon(CORBEL).area / len(cells)) < 70


@settings(max_examples=15, derandomize=True, database=None, deadline=None)
@given(st.lists(st.integers(200, 1000), min_size=3, max_size=12), st.integers(80, 250), st.sampled_from([0, 5e6]))
def test_random_polygons(radii, size, shift):
    turns = np.linspace(0, 2 * math.pi, len(radii), endpoint=False)
    outline = [(shift + r * math.cos(turn), r * math.sin(turn)) for r, turn in zip(radii, turns, strict=True)]
    assert_fills(*mesh_outline(outline, [], [], size), outline)


def test_threads_and_earlier_meshes_change_nothing():
    def fresh(size):
        nodes, cells = quads._mesh.__wrapped__((tuple(CORBEL),), tuple(PLATE), size)
        return nodes.tobytes(), cells.tobytes()

    sizes = [70, 90, 110, 70]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fresh, sizes)) == [fresh(size) for size in reversed(sizes)][::-1]


@pytest.mark.skipif(not hasattr(signal, "SIGPIPE"), reason="There is no such signal here.")
def test_a_worker_thread_gets_the_same_mesh_and_its_process_survives_a_closed_pipe():
    script = f"""
import os, signal
from concurrent.futures import ThreadPoolExecutor
from rcverify.engine.solvers.meshing.quads import mesh_outline
nodes, _ = ThreadPoolExecutor().submit(mesh_outline, {CORBEL}, [], [], 90).result()
os.kill(os.getpid(), signal.SIGPIPE)
print(nodes.tobytes().hex())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.strip() == mesh_outline(CORBEL, [], [], 90)[0].tobytes().hex()


def test_without_gmsh_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    with pytest.raises(InputError, match=r"rcverify\[cad\]"):
        mesh_outline(CORBEL, [], [], 123)
