"""`Lanes`: eight floats that numba holds in vector registers and computes with as if they were one.

This file is compiler plumbing and holds no mechanics. Left to itself, LLVM picks narrow vectors and
sends the state through memory at every step. Given these vectors, it splits them to fit any processor.

The arithmetic also takes plain floats and rounds them the same way, so one formula serves both.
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

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INT = ir.IntType(32)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _call(builder: Any, name: str, *values: Any) -> Any:
    """Call one of LLVM's own functions, which returns the type of its first argument."""
    signature = ir.FunctionType(values[0].type, [value.type for value in values])
    name = name.format(f"v{WIDTH}f64" if values[0].type == _VECTOR else "f64")
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def _range(context: Any, builder: Any, first: Any, second: Any, mode: int) -> Any:
    """AVX-512's one instruction for the smaller or larger magnitude, or None where it is absent."""
    if first.type != _VECTOR or "+avx512dq" not in context.codegen().magic_tuple()[2]:
        return None
    every_lane, usual_rounding = ir.IntType(8)(-1), _INT(4)
    name = "llvm.x86.avx512.mask.range.pd.512"
    return _call(builder, name, first, second, _INT(mode), first, every_lane, usual_rounding)


def _operation(emit: Callable[..., Any], *kinds: Any) -> Any:
    """The signature and code of `emit(context, builder, *values)`, if all are floats or all are Lanes."""
    if set(kinds) not in ({_LANES}, {types.float64}):
        return None
    return kinds[0](*kinds), lambda context, builder, _, values: emit(context, builder, *values)


@_intrinsic
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, with one rounding on processors that can."""
    return _operation(lambda _, builder, *values: _call(builder, "llvm.fmuladd.{}", *values), a, b, c)


@_intrinsic
def clamp(_: Any, value: Any, limit: Any) -> Any:
    """`value` held between −limit and limit."""

    def emit(context: Any, builder: Any, value: Any, limit: Any) -> Any:
        if fast := _range(context, builder, value, limit, 0b0010):
            return fast
        value = builder.select(builder.fcmp_ordered("<", value, limit), value, limit)
        floor = builder.fneg(limit)
        return builder.select(builder.fcmp_ordered(">", value, floor), value, floor)

    return _operation(emit, value, limit)


@_intrinsic
def raise_peak(_: Any, peak: Any, value: Any) -> Any:
    """The larger of `peak` and |value|. A NaN value leaves the peak as it is."""

    def emit(context: Any, builder: Any, peak: Any, value: Any) -> Any:
        if fast := _range(context, builder, peak, value, 0b1011):
            return fast
        size = _call(builder, "llvm.fabs.{}", value)
        return builder.select(builder.fcmp_ordered(">", size, peak), size, peak)

    return _operation(emit, peak, value)


@_intrinsic
def _add(_: Any, a: Any, b: Any) -> Any:
    return _operation(lambda _, builder, a, b: builder.fadd(a, b), a, b)


@_intrinsic
def _subtract(_: Any, a: Any, b: Any) -> Any:
    return _operation(lambda _, builder, a, b: builder.fsub(a, b), a, b)


@_intrinsic
def _negate(_: Any, a: Any) -> Any:
    return _operation(lambda _, builder, a: builder.fneg(a), a)


overload(operator.add)(lambda a, b: (lambda a, b: _add(a, b)) if a == b == _LANES else None)
overload(operator.sub)(lambda a, b: (lambda a, b: _subtract(a, b)) if a == b == _LANES else None)
overload(operator.neg)(lambda a: (lambda a: _negate(a)) if a == _LANES else None)


@_intrinsic
def spread(_: Any, value: Any) -> Any:
    """`value` in every lane."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        vector = builder.insert_element(_VECTOR(ir.Undefined), values[0], _INT(0))
        return builder.shuffle_vector(vector, vector, ir.VectorType(_INT, WIDTH)(None))

    return _LANES(types.float64), generate


def _pointer(context: Any, builder: Any, kind: Any, table: Any, row: Any, column: Any) -> Any:
    array = context.make_array(kind)(context, builder, table)
    pointer = cgutils.get_item_pointer(context, builder, kind, array, [row, column])
    return builder.bitcast(pointer, _VECTOR.as_pointer())


@_intrinsic
def fetch(_: Any, table: Any, row: Any, column: Any) -> Any:
    """`table[row, column : column + WIDTH]` of a C-ordered table."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_pointer(context, builder, table, *values), align=8)

    return _LANES(table, types.intp, types.intp), generate


@_intrinsic
def store(_: Any, table: Any, row: Any, column: Any, lanes: Any) -> Any:
    """The reverse of `fetch`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[3], _pointer(context, builder, table, *values[:3]), align=8)

    return types.void(table, types.intp, types.intp, lanes), generate


@_intrinsic
def align_stack(_: Any) -> Any:
    """Lanes that find no register go to the caller's stack, where straddling two cache lines costs double."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.function.attributes.alignstack = 8 * WIDTH
        builder.function.attributes.add("noinline")

    return types.void(), generate
