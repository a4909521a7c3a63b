"""Wiener shrinkage over wavenumber, in half-overlapping windows of many frequency slices at once.

A lane is one frequency of one time window. Eight lanes go through together, packed as a vector of real parts and a
vector of imaginary parts for each trace, so a 32 × 32 window takes 64 kB and stays in cache from its taper to its sum.
A library FFT would pass the whole redundant spectrum through memory six times. Taper and transform are separable:
a strip of rows is transformed down its columns once, for all the windows along it. The forward transform leaves
wavenumbers in bit-reversed order and the inverse takes them so: nothing is sorted.
"""

from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.extending import register_jitable

from methods.wiener.vectors import WIDTH, read, spread, write
from scenarios.survey import Array

# Each coefficient's power is averaged with its neighbours' in wavenumber, which together get this weight.
NEIGHBOUR_WEIGHT = 0.3
# Field data vary from shot to shot, which is signal at every wavenumber. This much of a slice's background power,
# the harmonic mean, which ignores its peaks, is added to each coefficient's.
BACKGROUND_WEIGHT = 0.2
_TINY = 1e-30

# Helpers allocate nothing, and counting references to their arrays would cost more than their arithmetic.
_inlined = register_jitable(_nrt=False, error_model="numpy", forceinline=True)


class _Axis(NamedTuple):
    """A window's tapers along one axis, and the twiddles exp(−iπ k / span) at `span + k`."""

    analysis: Array
    synthesis: Array
    twiddles: Array


def sine_taper(size: int) -> Array:
    """Its squares sum to one at half overlap. A window of one trace is not tapered."""
    return np.sin(np.pi * (np.arange(size) + 0.5) / size)


def shrink_slices(slices: Array, size: tuple[int, int], shift: tuple[int, int], level: float) -> None:
    """Scale each local wavenumber by S / (S + level), where S is its expected power.

    Args:
        slices: (real or imaginary, rows, columns, lanes) in float32, filtered in place. They are periodic in rows and
            columns, each a multiple of half a window.
        size: rows and columns of a window, powers of two.
        shift: where the first window starts.
        level: a power, on a scale where white data have the same power in a coefficient as in a sample.
    """
    rows, columns = map(_covered, slices.shape[1:3], size, shift)
    # Numba finds the type of a tuple in Python, at every call, so the kernel is given bare arrays.
    _shrink(slices, rows, columns, *_axis(size[0]), *_axis(size[1]), _neighbours(size), np.float32(level))


def _covered(length: int, size: int, shift: int) -> Array:
    """(windows, size): the indices that each window covers along a periodic axis."""
    return (np.arange(shift, length + shift, max(size // 2, 1))[:, None] + np.arange(size)) % length


@cache
def _axis(size: int) -> _Axis:
    taper = sine_taper(size)
    norm = np.linalg.norm(taper)
    spans = 1 << np.arange(size.bit_length() - 1)
    twiddles = np.concatenate([[1], *(np.exp(-1j * np.pi * np.arange(span) / span) for span in spans)])
    analysis, synthesis = np.array([taper / norm, taper * norm / size], np.float32)
    return _Axis(analysis, synthesis, twiddles.astype(np.complex64))


@cache
def _neighbours(size: tuple[int, int]) -> Array:
    """(coefficients, 4): each one's neighbours in wavenumber. A single row has two, which are listed twice."""
    index = np.arange(size[0] * size[1]).reshape(size)
    neighbours = []
    for axis, width in enumerate(size):
        order = np.zeros(1, int)
        while len(order) < width:
            order = np.r_[2 * order, 2 * order + 1]
        neighbours += [index.take(order[(order + side) % width], axis).ravel() for side in (-1, 1) if width > 1]
    return np.stack((neighbours * 2)[:4], axis=1)


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _shrink(
    slices: Array,
    rows: Array,
    columns: Array,
    down_analysis: Array,
    down_synthesis: Array,
    down_twiddles: Array,
    along_analysis: Array,
    along_synthesis: Array,
    along_twiddles: Array,
    neighbours: Array,
    level: np.float32,
) -> None:
    down = _Axis(down_analysis, down_synthesis, down_twiddles)
    along = _Axis(along_analysis, along_synthesis, along_twiddles)
    length, height = slices.shape[2], rows.shape[1]
    packed, filtered = _buffer(2 * slices.shape[1] * length), _buffer(2 * slices.shape[1] * length)
    # An odd stride spreads a strip's column over the cache's sets.
    stride = length | 1
    strip, summed = _buffer(2 * height * stride), _buffer(2 * height * stride)
    line, window, power = _buffer(2 * height), _buffer(2 * len(neighbours)), _buffer(2 * len(neighbours))
    for block in range(-(-slices.shape[3] // WIDTH)):
        _exchange(slices, block, packed, np.bool_(False))
        filtered[:] = 0
        for covered in rows:
            for column in range(length):
                for k in range(height):
                    _put(line, k, _scaled(_get(packed, covered[k] * length + column), spread(down.analysis[k])))
                _forward(line, 0, down.twiddles)
                for k in range(height):
                    _put(strip, k * stride + column, _get(line, k))
            summed[:] = 0
            for across in columns:
                _shrink_window(strip, stride, across, along, neighbours, level, window, power, summed)
            for column in range(length):
                for k in range(height):
                    _put(line, k, _get(summed, k * stride + column))
                _inverse(line, 0, down.twiddles)
                for k in range(height):
                    _add(filtered, covered[k] * length + column, _scaled(_get(line, k), spread(down.synthesis[k])))
        _exchange(slices, block, filtered, np.bool_(True))


@register_jitable
def _buffer(vectors: int) -> Array:
    return np.zeros((vectors, WIDTH), np.float32)


@_inlined
def _shrink_window(
    strip: Array,
    stride: int,
    columns: Array,
    along: _Axis,
    neighbours: Array,
    level: np.float32,
    window: Array,
    power: Array,
    summed: Array,
) -> None:
    """Filter the strip's window at `columns`, and add it to `summed`. `window` and `power` are room to work in."""
    count, width = len(neighbours), len(columns)
    for row in range(count // width):
        first = row * width
        for k in range(width):
            _put(window, first + k, _scaled(_get(strip, row * stride + columns[k]), spread(along.analysis[k])))
        _forward(window, first, along.twiddles)
        for k in range(first, first + width):
            real, imag = _get(window, k)
            write(power, k, real * real + imag * imag)
    reciprocals = spread(0)
    for k in range(count):
        at = np.uint64(k)
        near = read(power, neighbours[at, 0]) + read(power, neighbours[at, 1])
        near = near + (read(power, neighbours[at, 2]) + read(power, neighbours[at, 3]))
        smoothed = spread(1 - NEIGHBOUR_WEIGHT) * read(power, k) + spread(NEIGHBOUR_WEIGHT / 4) * near
        write(power, count + k, smoothed)
        reciprocals = reciprocals + spread(1) / (smoothed + spread(_TINY))
    background = spread(BACKGROUND_WEIGHT * count) / reciprocals
    for row in range(count // width):
        first = row * width
        for k in range(first, first + width):
            signal = read(power, count + k) + background
            _put(window, k, _scaled(_get(window, k), signal / (signal + spread(level))))
        _inverse(window, first, along.twiddles)
        for k in range(width):
            _add(summed, row * stride + columns[k], _scaled(_get(window, first + k), spread(along.synthesis[k])))


@_inlined
def _forward(values: Array, first: int, twiddles: Array) -> None:
    """The FFT of as many values as there are twiddles, in place: decimation in frequency, two stages at a time."""
    last, span = first + len(twiddles), len(twiddles) >> 2
    while span:
        for k in range(span):
            inner, early, late = _twiddles(twiddles, span, k)
            at = first + k
            while at < last:
                a, c = _split(_get(values, at), _get(values, at + 2 * span), early)
                b, d = _split(_get(values, at + span), _get(values, at + 3 * span), late)
                _put_two(values, at, span, _split(a, b, inner))
                _put_two(values, at + 2 * span, span, _split(c, d, inner))
                at += 4 * span
        span >>= 2
    _odd_stage(values, first, len(twiddles))


@_inlined
def _inverse(values: Array, first: int, twiddles: Array) -> None:
    """The adjoint of `_forward`."""
    last, span = first + len(twiddles), _odd_stage(values, first, len(twiddles))
    while span < len(twiddles):
        for k in range(span):
            inner, early, late = _twiddles(twiddles, span, k)
            at = first + k
            while at < last:
                a, b = _join(_get(values, at), _get(values, at + span), inner)
                c, d = _join(_get(values, at + 2 * span), _get(values, at + 3 * span), inner)
                _put_two(values, at, 2 * span, _join(a, c, early))
                _put_two(values, at + span, 2 * span, _join(b, d, late))
                at += 4 * span
        span <<= 2


@_inlined
def _odd_stage(values: Array, first: int, size: int) -> int:
    """The stage between neighbours, if `size` is not a power of four. Returns the span of the stage next to it."""
    if size & 0x55555555:
        return 1
    for at in range(first, first + size, 2):
        _put_two(values, at, 1, _butterfly(_get(values, at), _get(values, at + 1)))
    return 2


# Below, a complex value is a pair of vectors, and a twiddle a complex number.


@_inlined
def _twiddles(twiddles: Array, span: int, k: int) -> Any:
    return twiddles[np.uint64(span + k)], twiddles[np.uint64(2 * span + k)], twiddles[np.uint64(3 * span + k)]


@_inlined
def _butterfly(a: Any, b: Any) -> Any:
    return (a[0] + b[0], a[1] + b[1]), (a[0] - b[0], a[1] - b[1])


@_inlined
def _split(a: Any, b: Any, twiddle: Any) -> Any:
    """a + b, and (a − b) times the twiddle."""
    total, (real, imag) = _butterfly(a, b)
    cos, sin = spread(twiddle.real), spread(twiddle.imag)
    return total, (real * cos - imag * sin, real * sin + imag * cos)


@_inlined
def _join(a: Any, b: Any, twiddle: Any) -> Any:
    """a ± b times the twiddle's conjugate."""
    cos, sin = spread(twiddle.real), spread(twiddle.imag)
    return _butterfly(a, (b[0] * cos + b[1] * sin, b[1] * cos - b[0] * sin))


@_inlined
def _scaled(value: Any, factor: Any) -> Any:
    return value[0] * factor, value[1] * factor


@_inlined
def _get(values: Array, at: int) -> Any:
    return read(values, 2 * at), read(values, 2 * at + 1)


@_inlined
def _put(values: Array, at: int, value: Any) -> None:
    write(values, 2 * at, value[0])
    write(values, 2 * at + 1, value[1])


@_inlined
def _put_two(values: Array, at: int, apart: int, two: Any) -> None:
    _put(values, at, two[0])
    _put(values, at + apart, two[1])


@_inlined
def _add(values: Array, at: int, value: Any) -> None:
    _put(values, at, _butterfly(_get(values, at), value)[0])


@_inlined
def _exchange(slices: Array, block: int, packed: Array, unpack: bool) -> None:
    """Copy one block of WIDTH lanes of every trace into `packed`, or back. The last block may be short."""
    _, rows, columns, lanes = slices.shape
    first = block * WIDTH
    count = min(lanes - first, WIDTH)
    for row in range(rows):
        for column in range(columns):
            for part in range(2):
                at = 2 * (row * columns + column) + part
                own = slices[part, row, column, first:]
                if count == WIDTH and unpack:
                    write(own, 0, read(packed, at))
                elif count == WIDTH:
                    write(packed, at, read(own, 0))
                elif unpack:
                    for lane in range(count):
                        own[lane] = packed[at, lane]
                else:
                    for lane in range(count):
                        packed[at, lane] = own[lane]
