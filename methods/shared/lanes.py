"""Sixteen small problems side by side, one in each lane of the processor's vector registers.

A packed array is float32, (entries, 2 * LANES): each entry holds LANES real parts, then LANES imaginary parts. Inside
a numba kernel, `load` turns an entry into a value that adds, subtracts and multiplies as LANES complex numbers. The
values are LLVM vectors, because numba's own vectoriser keeps the running sums of such short loops in memory.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model

from scenarios.survey import Array

LANES = 16
_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_PAIR = ir.ArrayType(_FLOATS, 2)
# Fused multiply-adds, but no reordering: that would chain each product behind the running sum.
_FUSE = ("contract",)


class _Lanes(types.Type):
    pass


_LANES = _Lanes("Lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _PAIR))


def _entry(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """Pointers to the real and the imaginary parts of `packed[index]`."""
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    first = builder.gep(builder.bitcast(data, _PAIR.as_pointer()), [arguments[1]])
    return [cgutils.gep_inbounds(builder, first, 0, part) for part in (0, 1)]


@intrinsic
def load(_: Any, packed: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        parts = _entry(context, builder, signature, arguments)
        return cgutils.pack_array(builder, [builder.load(part, align=4) for part in parts])

    return _LANES(packed, types.intp), emit


@intrinsic
def store(_: Any, packed: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for part, pointer in enumerate(_entry(context, builder, signature, arguments)):
            builder.store(builder.extract_value(arguments[2], part), pointer, align=4)

    return types.void(packed, types.intp, _LANES), emit


@intrinsic
def constant(_: Any, value: Any) -> Any:
    """A real number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        real = _FLOATS(None)
        for lane in range(LANES):
            real = builder.insert_element(real, arguments[0], ir.IntType(32)(lane))
        return cgutils.pack_array(builder, [real, _FLOATS(None)])

    return _LANES(types.float32), emit


def _formula(parts: Callable[..., tuple[Any, Any]]) -> Any:
    """An operation on x = a + ib and y = c + id, from a function of (builder, a, b, c, d) that emits its parts."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        inputs = [builder.extract_value(value, part) for value in arguments for part in (0, 1)]
        return cgutils.pack_array(builder, parts(builder, *inputs))

    @intrinsic
    def operation(_: Any, x: Any, y: Any) -> Any:
        return _LANES(_LANES, _LANES), emit

    return operation


def _product(code: Any, a: Any, b: Any, c: Any, d: Any) -> tuple[Any, Any]:
    ac, bd, ad, bc = (code.fmul(x, y, flags=_FUSE) for x, y in ((a, c), (b, d), (a, d), (b, c)))
    return code.fsub(ac, bd, flags=_FUSE), code.fadd(ad, bc, flags=_FUSE)


def _over_root(code: Any, a: Any, b: Any, c: Any, _: Any) -> tuple[Any, Any]:
    root = cgutils.get_or_insert_function(code.module, ir.FunctionType(_FLOATS, [_FLOATS]), f"llvm.sqrt.v{LANES}f32")
    factor = code.fdiv(_FLOATS([1.0] * LANES), code.call(root, [c]))
    return code.fmul(a, factor), code.fmul(b, factor)


def _define(symbol: Callable[..., Any], operation: Any) -> None:
    overload(symbol)(lambda x, y: (lambda x, y: operation(x, y)) if x == y == _LANES else None)


_define(operator.add, _formula(lambda code, a, b, c, d: (code.fadd(a, c), code.fadd(b, d))))
_define(operator.sub, _formula(lambda code, a, b, c, d: (code.fsub(a, c), code.fsub(b, d))))
_define(operator.mul, _formula(_product))
# conj(x) y, x Re y, and x / √(Re y).
conj_times = _formula(lambda code, a, b, c, d: _product(code, a, code.fneg(b), c, d))
scaled = _formula(lambda code, a, b, c, _: (code.fmul(a, c), code.fmul(b, c)))
over_root = _formula(_over_root)


# Left unsaid, fastmath would be that of the first caller to be compiled, and scores would depend on which that was.
@numba.njit(cache=True, nogil=True, forceinline=True, fastmath=False)
def dot(x: Array, x_first: int, y: Array, y_first: int, count: int) -> Any:
    """Σ conj(x[x_first + i]) y[y_first + i] over `count` entries."""
    total = constant(0)
    for i in range(count):
        total = total + conj_times(load(x, x_first + i), load(y, y_first + i))
    return total


@numba.njit(cache=True, nogil=True)
def blocks(series: Array) -> int:
    """How many blocks of LANES hold the series of (windows, entries, frequencies), which run along axis 1."""
    return -(-series.shape[0] * series.shape[2] // LANES)


@numba.njit(cache=True, nogil=True)
def exchange(series: Array, block: int, packed: Array, unpack: bool) -> None:
    """Copy one block of the complex64 `series` into `packed`, or back. Spare lanes are left as they are."""
    windows, entries, frequencies = series.shape
    window, frequency = divmod(block * LANES, frequencies)
    for lane in range(min(LANES, windows * frequencies - block * LANES)):
        # Unsigned indices spare numba's test for negative ones.
        w, f, real, imaginary = np.uint64(window), np.uint64(frequency), np.uint64(lane), np.uint64(LANES + lane)
        if unpack:
            for i in range(entries):
                series[w, i, f] = complex(packed[i, real], packed[i, imaginary])
        else:
            for i in range(entries):
                packed[i, real], packed[i, imaginary] = series[w, i, f].real, series[w, i, f].imag
        frequency += 1
        if frequency == frequencies:
            window, frequency = window + 1, 0
