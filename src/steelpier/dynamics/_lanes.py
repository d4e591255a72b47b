"""`Lanes`: many floats that numba holds in vector registers and computes with as if they were one.

This file is compiler plumbing and holds no mechanics. Left to itself, LLVM picks narrow vectors and
sends the state through memory at every step. Given these vectors, it splits them to fit any processor.

Each operation also takes plain floats and rounds them the same way, so one formula serves both.
numba's cache does not watch this file: after editing it, renew `LANES_CHECKSUM` in _kernel.py.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 8
"""Lanes in a slot. They share one ground acceleration."""
SLOTS = 5
"""Slots in flight: enough that the processor need not wait for one step's result to begin the next."""
LANES = SLOTS * WIDTH

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_VECTORS = ir.ArrayType(_VECTOR, SLOTS)
_INT = ir.IntType(32)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTORS)


def _llvm(builder: Any, name: str, *values: Any) -> Any:
    kind = values[0].type
    signature = ir.FunctionType(kind, [value.type for value in values])
    suffix = f"v{WIDTH}f64" if kind == _VECTOR else "f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"{name}.{suffix}"), values)


def _range(context: Any, builder: Any, first: Any, second: Any, mode: int) -> Any:
    """AVX-512's one instruction for the smaller or larger magnitude, or None where it is absent."""
    if first.type != _VECTOR or "+avx512dq" not in context.codegen().magic_tuple()[2]:
        return None
    values = [first, second, _INT(mode), first, ir.IntType(8)(-1), _INT(4)]  # All lanes, usual rounding.
    signature = ir.FunctionType(_VECTOR, [value.type for value in values])
    name = "llvm.x86.avx512.mask.range.pd.512"
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def _each_slot(emit: Callable[..., Any], *kinds: Any) -> Any:
    """The signature and code of `emit(context, builder, *values)`, for floats or for each slot of Lanes."""
    if set(kinds) not in ({_LANES}, {types.float64}):
        return None

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        if kinds[0] != _LANES:
            return emit(context, builder, *values)
        slots = [
            emit(context, builder, *(builder.extract_value(value, slot) for value in values))
            for slot in range(SLOTS)
        ]
        return cgutils.pack_array(builder, slots)

    return kinds[0](*kinds), generate


@_intrinsic
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, with one rounding on processors that can."""
    return _each_slot(lambda _, builder, *values: _llvm(builder, "llvm.fmuladd", *values), a, b, c)


@_intrinsic
def clamp(_: Any, value: Any, limit: Any) -> Any:
    """`value` held between −limit and limit."""

    def emit(context: Any, builder: Any, value: Any, limit: Any) -> Any:
        if fast := _range(context, builder, value, limit, 0b0010):
            return fast
        value = builder.select(builder.fcmp_ordered("<", value, limit), value, limit)
        floor = builder.fneg(limit)
        return builder.select(builder.fcmp_ordered(">", value, floor), value, floor)

    return _each_slot(emit, value, limit)


@_intrinsic
def raise_peak(_: Any, peak: Any, value: Any) -> Any:
    """The larger of `peak` and |value|. A NaN value leaves the peak as it is."""

    def emit(context: Any, builder: Any, peak: Any, value: Any) -> Any:
        if fast := _range(context, builder, peak, value, 0b1011):
            return fast
        size = _llvm(builder, "llvm.fabs", value)
        return builder.select(builder.fcmp_ordered(">", size, peak), size, peak)

    return _each_slot(emit, peak, value)


@_intrinsic
def _add(_: Any, a: Any, b: Any) -> Any:
    return _each_slot(lambda _, builder, a, b: builder.fadd(a, b), a, b)


@_intrinsic
def _subtract(_: Any, a: Any, b: Any) -> Any:
    return _each_slot(lambda _, builder, a, b: builder.fsub(a, b), a, b)


@_intrinsic
def _negate(_: Any, a: Any) -> Any:
    return _each_slot(lambda _, builder, a: builder.fneg(a), a)


overload(operator.add)(lambda a, b: (lambda a, b: _add(a, b)) if a == b == _LANES else None)
overload(operator.sub)(lambda a, b: (lambda a, b: _subtract(a, b)) if a == b == _LANES else None)
overload(operator.neg)(lambda a: (lambda a: _negate(a)) if a == _LANES else None)


def _slot_pointers(context: Any, builder: Any, kind: Any, array: Any, row: Any) -> list[Any]:
    data = context.make_array(kind)(context, builder, array).data
    start = builder.gep(data, [builder.mul(row, row.type(LANES))])
    return [
        builder.bitcast(builder.gep(start, [_INT(slot * WIDTH)]), _VECTOR.as_pointer())
        for slot in range(SLOTS)
    ]


@_intrinsic
def fetch(_: Any, table: Any, row: Any) -> Any:
    """A row of a C-ordered table that has `LANES` columns."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        # Lanes that find no register go to the stack, where one that straddles cache lines costs double.
        builder.function.attributes.alignstack = 8 * WIDTH
        builder.function.attributes.add("noinline")
        pointers = _slot_pointers(context, builder, table, *values)
        return cgutils.pack_array(builder, [builder.load(pointer, align=8) for pointer in pointers])

    return _LANES(table, types.intp), generate


@_intrinsic
def store(_: Any, table: Any, row: Any, lanes: Any) -> Any:
    """The reverse of `fetch`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> None:
        for slot, pointer in enumerate(_slot_pointers(context, builder, table, *values[:2])):
            builder.store(builder.extract_value(values[2], slot), pointer, align=8)

    return types.void(table, types.intp, lanes), generate


@_intrinsic
def spread(_: Any, table: Any, rows: Any, column: Any) -> Any:
    """`table[rows[slot], column]` in every lane of each slot."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array = context.make_array(table)(context, builder, values[0])
        row_data = context.make_array(rows)(context, builder, values[1]).data
        slots = []
        for slot in range(SLOTS):
            row = builder.load(builder.gep(row_data, [_INT(slot)]))
            value = builder.load(cgutils.get_item_pointer(context, builder, table, array, [row, values[2]]))
            vector = builder.insert_element(_VECTOR(ir.Undefined), value, _INT(0))
            slots.append(builder.shuffle_vector(vector, vector, ir.VectorType(_INT, WIDTH)(None)))
        return cgutils.pack_array(builder, slots)

    return _LANES(table, rows, types.intp), generate
