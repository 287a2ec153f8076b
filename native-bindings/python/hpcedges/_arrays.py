"""Turns what users pass into arrays that the library can read, copying only when it must."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._native import integer

Array = NDArray[Any]

# The library's limit on the points of one call; checked here too, before an array of that size is made.
MAX_POINTS = 2**27
_MAX_DOUBLES = 2**31 - 1
_ANY_BYTES: Any = ctypes.c_char * 0
_REAL, _COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)


def _has_masked(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(_has_masked(item) for item in value if not isinstance(item, (float, int)))
    return isinstance(value, np.ma.MaskedArray) and bool(np.any(value.mask))


def is_netcdf(value: Any) -> bool:
    return hasattr(value, "set_auto_maskandscale") and hasattr(value, "get_dims")


def unpacked(variable: Any) -> Any:
    """A netCDF4 variable's values with their scale and offset, and fill values masked. NumPy would take those as data."""
    masks, scales = variable.mask, variable.scale
    variable.set_auto_maskandscale(True)
    try:
        return variable[...]
    finally:
        variable.set_auto_mask(masks)
        variable.set_auto_scale(scales)


def numbers(value: Any, name: str, complex_allowed: bool = False) -> Array:
    """An aligned float64 or complex128 array."""
    if type(value) is np.ndarray and value.dtype is _REAL and value.size <= _MAX_DOUBLES and value.flags.aligned:
        return value
    array = as_numbers(value, name, complex_allowed)
    array = array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    return array if array.flags.aligned else array.copy()


def as_numbers(value: Any, name: str, complex_allowed: bool = False) -> Array:
    """An array in its own type. Its size is checked here, before any conversion makes a larger copy."""
    if isinstance(value, range):
        check_size(len(value), name)
    value = unpacked(value) if is_netcdf(value) else value
    if _has_masked(value):
        raise ValueError(f"{name} has masked entries, which would be read as data. Fill or remove them.")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not a regular array of numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}.")
    if array.dtype.kind == "c" and not complex_allowed:
        raise TypeError(f"{name} is complex, but real values are meant here.")
    check_size(array.size * (2 if array.dtype.kind == "c" else 1), name)
    return array


def check_size(doubles: int, name: str) -> None:
    if doubles > _MAX_DOUBLES:
        raise ValueError(f"{name} would hold {doubles} doubles, but one call takes at most {_MAX_DOUBLES}.")


def check_count(count: int, name: str) -> None:
    if count > MAX_POINTS:
        raise ValueError(f"{name} is {count}; it must be at most {MAX_POINTS}.")


def dense(array: Array) -> Array:
    return array if array.flags.c_contiguous else array.copy()


def address_of(array: Array) -> int:
    try:
        # A third of the cost of array.ctypes.data, which shows in a short call.
        return ctypes.addressof(_ANY_BYTES.from_buffer(array))
    except (TypeError, ValueError):
        return array.ctypes.data


def doubles(array: Array) -> tuple[int, int]:
    """The address and length of a dense array."""
    return address_of(array), array.nbytes // 8


def read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def axis_of(array: Array, axis: int, name: str) -> int:
    if array.ndim == 0:
        raise ValueError(f"{name} is a single number, but an array is needed.")
    if not -array.ndim <= integer(axis, "axis") < array.ndim:
        raise ValueError(f"axis is {axis}, but {name} has {array.ndim} axes.")
    return axis % array.ndim


def _merged_stride(lengths: Sequence[int], strides: Sequence[int]) -> int | None:
    """The one stride, in doubles, that steps through all these axes in C order, if there is one."""
    axes = [(length, stride) for length, stride in zip(lengths, strides) if length > 1]
    if any(outer != length * stride for (_, outer), (length, stride) in zip(axes, axes[1:])):
        return None
    stride = axes[-1][1] if axes else 0
    return stride // 8 if stride >= 0 and stride % 8 == 0 else None


class Rows:
    """An array seen as series along one axis."""

    def __init__(self, array: Array, axis: int) -> None:
        self.before, self.after = array.shape[:axis], array.shape[axis + 1:]
        self.count = math.prod(self.before) * math.prod(self.after)
        check_count(self.count, "the number of rows")
        check_count(array.shape[axis] - 1, "the length of each series")
        self.batch = None if array.ndim == 1 else _abi.Batch(math.prod(self.before), math.prod(self.after))
        self.length = array.nbytes // 8
        if not array.flags.c_contiguous:
            parts = (slice(axis), slice(axis, axis + 1), slice(axis + 1, None))
            strides = [_merged_stride(array.shape[part], array.strides[part]) for part in parts]
            extent = (sum((n - 1) * s for n, s in zip(array.shape, array.strides)) + array.itemsize) // 8
            if None in strides or not any(strides) or extent > _MAX_DOUBLES:
                array = array.copy()
            else:
                self.batch = self.batch or _abi.Batch(1, 1)
                self.batch.input_strides[:], self.length = strides, extent
        self.array = array
        self.address = address_of(array)


def output(shape: tuple[int, ...], is_complex: bool, out: Array | None = None) -> Array:
    dtype = _COMPLEX if is_complex else _REAL
    if out is None:
        check_size(math.prod(shape) * dtype.itemsize // 8, "the result")
        return np.empty(shape, dtype)
    if not isinstance(out, np.ndarray) or out.dtype != dtype:
        raise TypeError(f"out must be an array of {dtype}.")
    if out.shape != shape or not out.flags.carray:
        raise ValueError(f"out must be a writeable, C-contiguous array of shape {shape}.")
    return out


def unwrap(array: Array) -> Any:
    """A number in gives a number out."""
    return array if array.ndim else array[()]
