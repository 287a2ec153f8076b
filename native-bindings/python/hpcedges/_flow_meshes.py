"""Describes the meshes and arrays of flows to the library, without copying the values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _abi
from ._arrays import Array, address_of, as_numbers, check_size, dense, is_netcdf, numbers, unpacked
from ._native import integer
from ._shapes import GRIDS, choice


def values_of(value: Any, name: str) -> Array:
    """Floats and doubles stay as they are. A masked value is a solid body."""
    value = unpacked(value) if is_netcdf(value) else value
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(value.mask, np.nan, value.data) if value.mask.any() else value.data
    array = as_numbers(value, name)
    is_readable = array.dtype in (np.float32, np.float64) and array.flags.aligned
    return array if is_readable and not any(step % array.itemsize for step in array.strides) else array.astype(np.float64)


def field_of(array: Array, keep: list[Any]) -> _abi.Field:
    """`keep` holds the array for as long as its address is in use."""
    keep.append(array)
    steps = [step // array.itemsize if length > 1 else 0 for length, step in zip(array.shape, array.strides)]
    reaches = [(length - 1) * step for length, step in zip(array.shape, steps)]
    origin, extent = -sum(min(reach, 0) for reach in reaches), sum(abs(reach) for reach in reaches) + 1
    check_size(extent, "an array")
    field = _abi.Field(array.ctypes.data - origin * array.itemsize, extent, array.itemsize == 4, origin, 1)
    field.strides[:len(steps)] = steps
    return field


def describe(
    shape: tuple[int, ...], x: Any, cells: Any, grid: str | None, periodic: Any, ghosts: Any, keep: list[Any]
) -> _abi.FlowMesh:
    """The mesh of values with this shape."""
    axes = None if x is None else _coordinates(x, shape)
    if cells is None and grid is None and (axes is None or len(shape) > 1 or (len(axes) == 1 and _is_monotone(axes[0]))):
        return _grid(shape, axes, periodic, ghosts, keep)
    if np.any(periodic) or np.any(ghosts):
        raise ValueError("periodic and ghosts go with a grid, whose x rises or falls along each axis.")
    if axes is None or not 1 <= len(axes) <= 3:
        raise ValueError("x needs one to three arrays, with the coordinates of each node.")
    mesh = _abi.FlowMesh(_abi.FLOW_POINTS, len(axes))
    for axis, (name, own) in enumerate(zip("xyz", axes)):
        if own.shape != (axes[0].shape if cells is not None else shape):
            raise ValueError(f"x[{axis}] has the shape {own.shape}, but the values have {shape}.")
        keep.append(dense(numbers(own, f"x[{axis}]")))
        setattr(mesh, name, _abi.Field(address_of(keep[-1]), own.size))
    if grid is not None:
        if cells is not None or len(shape) != len(axes) + 1 or len(set(shape[1:])) != 1:
            raise ValueError(
                f"With grid, every array is [element] and {len(axes)} equal axes of nodes, and there are no cells.")
        mesh.kind, mesh.element_grid, mesh.element_nodes = _abi.FLOW_ELEMENTS, choice(grid, GRIDS, "grid"), shape[1]
    elif cells is not None:
        offsets, nodes = _cells(cells)
        if shape not in ((axes[0].size,), (len(offsets) - 1,)):
            raise ValueError(
                f"The values have the shape {shape}, but there are {axes[0].size} nodes and {len(offsets) - 1} cells.")
        keep += [offsets, nodes]
        mesh.kind = _abi.FLOW_NODES if shape == (axes[0].size,) else _abi.FLOW_CELLS
        mesh.cell_count, mesh.offsets, mesh.nodes = len(offsets) - 1, address_of(offsets), address_of(nodes)
    return mesh


def _coordinates(x: Any, shape: tuple[int, ...]) -> list[Array]:
    """In one dimension, x may be the array itself."""
    if not hasattr(x, "__len__") or len(x) == 0:
        raise TypeError("x must hold an array of coordinates for each dimension.")
    is_plain = np.ndim(np.asarray(x)[0] if hasattr(x, "shape") else x[0]) == 0 or getattr(x, "shape", None) == shape
    return [values_of(own, f"x[{axis}]") for axis, own in enumerate([x] if is_plain else x)]


def _is_monotone(x: Array) -> bool:
    return x.ndim != 1 or bool((np.diff(x) > 0).all() or (np.diff(x) < 0).all())


def _grid(shape: tuple[int, ...], axes: list[Array] | None, periodic: Any, ghosts: Any, keep: list[Any]) -> _abi.FlowMesh:
    if not 1 <= len(shape) <= 3:
        raise ValueError(f"The values have {len(shape)} axes, but a grid has one to three. For DG elements, give grid.")
    if axes is not None and len(axes) != len(shape):
        raise ValueError(f"x has {len(axes)} arrays, but the values have {len(shape)} axes.")
    mesh = _abi.FlowMesh(_abi.FLOW_GRID, len(shape))
    mesh.shape[:len(shape)] = shape
    for axis, (name, own) in enumerate(zip("xyz", axes or [])):
        is_line = own.shape in ((shape[axis],), tuple(n if i == axis else 1 for i, n in enumerate(shape)))
        if not is_line and own.shape != shape:
            raise ValueError(
                f"x[{axis}] has the shape {own.shape}, but needs ({shape[axis]},) or that of the values, {shape}.")
        keep.append(dense(own.reshape(-1) if is_line else own))
        setattr(mesh, name, _abi.Field(address_of(keep[-1]), own.size, own.itemsize == 4))
    sides = zip(each_axis(periodic, len(shape), "periodic"), each_axis(ghosts, len(shape), "ghosts"))
    for axis, (wraps, layers) in enumerate(sides):
        if not isinstance(wraps, (bool, np.bool_)):
            raise TypeError("periodic must be True or False, for all the axes or for each.")
        mesh.periodic[axis] = bool(wraps)
        mesh.ghosts_before[axis], mesh.ghosts_after[axis] = (integer(n, "ghosts") for n in each_axis(layers, 2, "ghosts"))
    return mesh


def each_axis(value: Any, count: int, name: str) -> Sequence[Any]:
    if not isinstance(value, (tuple, list, np.ndarray)):
        return [value] * count
    if len(value) != count:
        raise ValueError(f"{name} has {len(value)} entries, but needs {count}.")
    return list(value)


def _cells(cells: Any) -> tuple[Array, Array]:
    """Offsets and nodes, from an array with a row for each cell, or a list of such blocks or of single cells."""
    blocks = [np.asarray(block) for block in ([cells] if hasattr(cells, "shape") and cells.dtype != object else cells)]
    if not blocks or any(block.dtype.kind not in "iu" or block.ndim not in (1, 2) for block in blocks):
        raise TypeError("cells must hold whole numbers: a row of nodes for each cell, or a list of such arrays or rows.")
    sizes = np.repeat([block.shape[-1] for block in blocks], [math.prod(block.shape[:-1]) for block in blocks])
    nodes = np.concatenate([block.ravel() for block in blocks])
    check_size(nodes.size, "cells")
    if nodes.size and not -2**31 <= nodes.min() <= nodes.max() < 2**31:
        raise ValueError(f"cells has nodes from {nodes.min()} to {nodes.max()}, which are out of range.")
    return np.append(0, np.cumsum(sizes)).astype(np.int32), nodes.astype(np.int32)
