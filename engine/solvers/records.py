"""Arrays of floats whose last axis holds the fields of a record, which is a NamedTuple of floats.

Kernels `read` and `write` whole records, and numpy code takes `Columns` by name. So the order of the fields is written
once, and a record can gain one without any change to the code that stores it.
"""

from collections.abc import Callable, Iterator
from types import EllipsisType
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Record = TypeVar("Record", bound=NamedTuple)
Index = tuple[int | EllipsisType, ...]
"""Of one record, never negative. Where the fields lie on another axis than the last, `...` marks it."""


def zeros_of(record: type[NamedTuple], *shape: int) -> Floats:
    return np.zeros((*shape, len(record._fields)))


class Columns:
    """`Columns(Steel, table).fy` is a view of that field in all the records."""

    def __init__(self, record: type[NamedTuple], table: Floats) -> None:
        self._record, self._table = record, table

    def __getattr__(self, field: str) -> Floats:
        if field.startswith("_") or field not in self._record._fields:
            raise AttributeError(field)
        return self._table[..., self._record._fields.index(field)]


def read(record: type[Record], table: Floats, index: Index) -> Record:
    return record._make(table[index])


def write(values: NamedTuple, table: Floats, index: Index) -> None:
    table[index] = values


# The same two for numba, as plain loads and stores. A slice would count references in the hottest loops.


def _fits(table: Any, index: Any) -> bool:
    return bool(table.dtype == types.float64 and sum(part != types.ellipsis for part in index) == table.ndim - 1)


def _addresses(context: Any, builder: Any, signature: Any, arguments: Any, count: int) -> Iterator[Any]:
    _, table_type, index_type = signature.args
    table = context.make_array(table_type)(context, builder, arguments[1])
    parts = zip(cgutils.unpack_tuple(builder, arguments[2]), index_type, strict=True)
    places = [context.cast(builder, part, kind, types.intp) for part, kind in parts if kind != types.ellipsis]
    axis = next((axis for axis, kind in enumerate(index_type) if kind == types.ellipsis), len(places))
    for field in range(count):
        indices = [*places[:axis], context.get_constant(types.intp, field), *places[axis:]]
        yield cgutils.get_item_pointer(context, builder, table_type, table, indices)


def _type_of_read(context: Any) -> Callable[..., Any]:
    def typer(record: Any, table: Any, index: Any) -> Any:
        named = record.instance_class
        return types.NamedUniTuple(types.float64, len(named._fields), named) if _fits(table, index) else None

    return typer


def _type_of_write(context: Any) -> Callable[..., Any]:
    def typer(values: Any, table: Any, index: Any) -> Any:
        return types.none if set(values) == {types.float64} and _fits(table, index) else None

    return typer


def _compile_read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    addresses = _addresses(context, builder, signature, arguments, len(signature.return_type))
    return context.make_tuple(builder, signature.return_type, [builder.load(address) for address in addresses])


def _compile_write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values = cgutils.unpack_tuple(builder, arguments[0])
    for value, address in zip(values, _addresses(context, builder, signature, arguments, len(values)), strict=True):
        builder.store(value, address)
    return context.get_dummy_value()


type_callable(read)(_type_of_read)
type_callable(write)(_type_of_write)
lower_builtin(read, types.NamedTupleClass, types.Array, types.BaseTuple)(_compile_read)
lower_builtin(write, types.BaseNamedTuple, types.Array, types.BaseTuple)(_compile_write)
