"""The fronts of grids that are larger than memory. Each chunk is searched with a halo, as one rank of a solver is."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _flows
from ._arrays import Array
from ._flow_meshes import each_axis
from ._lazy import module, require_dask

# A probe reads 32 cells to each side, and a point is kept or dropped by those of its neighbours.
_HALO = 40

# The library's default for the smallest jump, as a share of the range, which here is that of all the chunks.
_WEAKEST_SHARE = 0.01


def detect_shocks(
    density: Any, velocity: Any, pressure: Any, x: Any = None, gamma: Any = 1.4, *,
    periodic: bool | Sequence[bool] = False, **options: Any,
) -> Any:
    """A lazy dask DataFrame with the points that one call of `hpcedges.detect_shocks` gives for a grid.

    Its columns are those of `Fronts.to_dict`, without the label. Each chunk is read with 40 more cells on each side, so
    chunks should be several times that long. `x` holds the coordinates along each axis, or dask arrays of a curved grid.
    """
    require_dask(density, "density")
    parts = [velocity] if density.ndim == 1 and getattr(velocity, "shape", None) == density.shape else list(velocity)
    if len(parts) != density.ndim:
        raise ValueError(f"velocity needs one array for each of the {density.ndim} dimensions.")
    fields = {"density": density, "pressure": pressure, **{f"velocity[{i}]": part for i, part in enumerate(parts)}}
    fields.update({"gamma": gamma} if np.ndim(gamma) else {})
    find = functools.partial(_shocks, gamma=None if np.ndim(gamma) else gamma)
    return _table(fields, x, periodic, find, options, options)


def detect_fronts(field: Any, x: Any = None, *, periodic: bool | Sequence[bool] = False, **options: Any) -> Any:
    """The same for `hpcedges.detect_fronts`. Without `min_jump`, the chunks are read twice, first for their range."""
    require_dask(field, "field")
    settled = dict(options)
    if not options.get("min_jump"):
        # A copy of the graph reads the chunks anew. Otherwise all of them would wait in memory for the range.
        blocks = module("dask.graph_manipulation").clone(field).to_delayed().ravel()
        delayed = module("dask").delayed
        settled["min_jump"] = delayed(_least_jump)([delayed(_range)(block) for block in blocks])
    return _table({"field": field}, x, periodic, _fronts, options, settled)


def _shocks(blocks: list[Array], gamma: Any, **options: Any) -> Any:
    velocity = blocks[2:2 + blocks[0].ndim]
    return _flows.detect_shocks(blocks[0], velocity, blocks[1], gamma=blocks[-1] if gamma is None else gamma, **options)


def _fronts(blocks: list[Array], **options: Any) -> Any:
    return _flows.detect_fronts(blocks[0], **options)


def _range(block: Array) -> tuple[float, float]:
    values = np.where(getattr(block, "mask", False), np.nan, np.asarray(block, float))
    return np.fmin.reduce(values, None), np.fmax.reduce(values, None)


def _least_jump(ranges: list[tuple[float, float]]) -> float | None:
    least, most = _range(np.array(ranges))
    return _WEAKEST_SHARE * max(most - least, 1e-10 * max(abs(least), abs(most))) if np.isfinite(most - least) else None


def _table(
    fields: dict[str, Any], x: Any, periodic: Any, find: Callable[..., Any], given: dict[str, Any], options: dict[str, Any]
) -> Any:
    first = next(iter(fields.values()))
    wraps = each_axis(periodic, first.ndim, "periodic")
    if {"ghosts", "cells", "grid"} & set(given):
        raise TypeError("A dask array is a whole grid, and takes no ghosts, cells or grid.")
    x = [np.arange(length) for length in first.shape] if x is None else [x] if np.ndim(x[0]) == 0 else list(x)
    is_curved = any(np.ndim(own) > 1 for own in x)
    if len(x) != first.ndim or not (is_curved or all(np.shape(own) == (n,) for own, n in zip(x, first.shape))):
        raise ValueError(f"x must hold the coordinates along each axis of a grid of the shape {first.shape}.")

    # A tiny grid checks the arguments at once, and shows the table's types.
    meta = _points(find([np.full((4,) * first.ndim, 100.0 if i < 2 else 2.0) for i in range(len(fields))], **given))
    chunks = tuple(_joined(sizes) for sizes in first.chunks)
    is_cut = [len(sizes) > 1 for sizes in chunks]
    if is_curved and any(wrap and cut for wrap, cut in zip(wraps, is_cut)):
        raise ValueError("A periodic axis of a curved grid must be in one chunk.")
    curved = {f"x[{axis}]": own for axis, own in enumerate(x) if is_curved}
    blocks = [_with_halos(array, name, first.shape, chunks, wraps) for name, array in {**fields, **curved}.items()]
    starts, parts = [np.cumsum((0, *sizes)) for sizes in chunks], []
    for index in np.ndindex(blocks[0].shape):
        ghosts = [
            (_HALO * (cut and (wrap or i > 0)), _HALO * (cut and (wrap or i < len(sizes) - 1)))
            for i, sizes, wrap, cut in zip(index, chunks, wraps, is_cut)
        ]
        spans = [range(own[i] - before, own[i + 1] + after) for own, i, (before, after) in zip(starts, index, ghosts)]
        places = [block[index] for block in blocks[len(fields):]] or [_along(own, span) for own, span in zip(x, spans)]
        mesh = {"x": places, "ghosts": ghosts, "periodic": [wrap and not cut for wrap, cut in zip(wraps, is_cut)]}
        parts.append(module("dask").delayed(_chunk)(
            find, [block[index] for block in blocks[:len(fields)]], [span.start for span in spans], **mesh, **options))
    return module("dask.dataframe").from_delayed(parts, meta=meta)


def _joined(sizes: tuple[int, ...]) -> tuple[int, ...]:
    """A halo must come from the next chunk alone."""
    is_short = sum(sizes) < 2 * _HALO
    return (sum(sizes),) if is_short else tuple(module("dask.array.overlap").ensure_minimum_chunksize(_HALO, sizes))


def _with_halos(array: Any, name: str, shape: tuple[int, ...], chunks: Any, wraps: Sequence[bool]) -> Any:
    if np.shape(array) != shape:
        raise ValueError(f"{name} has the shape {np.shape(array)}, but the grid has {shape}.")
    depth = {axis: _HALO * (len(sizes) > 1) for axis, sizes in enumerate(chunks)}
    boundary = {axis: "periodic" if wrap and depth[axis] else "none" for axis, wrap in enumerate(wraps)}
    whole = module("dask.array").asarray(array).rechunk(chunks)
    return module("dask.array.overlap").overlap(whole, depth, boundary).to_delayed()


def _along(x: Any, span: range) -> Array:
    """Past an end, the coordinates go on into the next period."""
    x, (turns, index) = np.asarray(x), np.divmod(span, len(x))
    period = x[-1] - x[0] + (x[1] - x[0] + x[-1] - x[-2]) / 2
    places: Array = x[index] + turns * period if turns.any() else x[index]
    return places


def _chunk(find: Callable[..., Any], blocks: list[Array], corner: list[int], **options: Any) -> Any:
    try:
        return _points(find(blocks, **options))
    except ValueError as error:
        raise ValueError(f"In the chunk whose halo starts at {tuple(corner)}: {error}") from None


def _points(found: Any) -> Any:
    return module("pandas").DataFrame({name: column for name, column in found.to_dict().items() if name != "label"})
