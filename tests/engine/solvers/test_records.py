"""Compiled code stores and chooses as Python does."""

from typing import NamedTuple

import numba
import numpy as np
import pytest

from rcverify.engine.compiled import one_of
from rcverify.engine.solvers.records import Columns, read, write


class Pair(NamedTuple):
    low: float
    high: float


def swap_two(table):
    last, middle = read(Pair, table, (1, 0)), read(Pair, table, (0, ..., 1))
    write(Pair(last.high, last.low), table, (1, 0))
    write(Pair(middle.high, middle.low), table, (0, ..., 1))


@pytest.mark.parametrize("swap", [swap_two, numba.njit(swap_two)], ids=["python", "compiled"])
def test_the_fields_of_a_record_lie_on_the_last_axis_or_the_marked_one(swap):
    table = np.arange(8.0).reshape(2, 2, 2)
    swap(table)
    assert table.ravel().tolist() == [0, 3, 2, 1, 5, 4, 6, 7]


def test_an_index_that_misses_an_axis_does_not_compile():
    with pytest.raises(numba.TypingError):
        numba.njit(lambda table: read(Pair, table, (0,)))(np.zeros((2, 2, 2)))


def test_columns_are_views_by_name():
    table = np.zeros((3, 2))
    Columns(Pair, table).high[1] = 7.0
    assert read(Pair, table, (1,)) == Pair(low=0.0, high=7.0)
    assert not hasattr(Columns(Pair, table), "middle")


def test_each_place_in_a_table_calls_its_own_law():
    def add(a, b):
        return a + b

    def subtract(a, b):
        return a - b

    def multiply(a, b):
        return a * b

    law = one_of(add, subtract, multiply)
    kernel = numba.njit(lambda place: law(place, 5.0, 3.0))
    assert [kernel(place) for place in range(3)] == [8.0, 2.0, 15.0]
