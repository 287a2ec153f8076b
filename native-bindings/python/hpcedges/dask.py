"""Detection, jump functions, the fronts of flows and the removal of ringing, mapped lazily over the chunks of a dask
array. Needs the `dask` extra.

Each series runs along the array's last axis, which is put into one chunk. Say what it holds with either `grid`, for
samples, or `basis`, for coefficients. Other keywords go to `hpcedges.detect` or `hpcedges.jump_function`.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _detection, _images, _jumps, _ringing
from ._arrays import Array
from ._dask_flows import detect_fronts, detect_shocks
from ._lazy import module, require_dask
from ._native import Call
from ._series import Series
from ._shapes import Basis, Domain, Grid

__all__ = ["detect", "detect_fronts", "detect_shocks", "jump_function", "measured_band", "reconstruct_image"]


def detect(
    array: Any, *, grid: str | None = None, basis: Basis | None = None, domain: Domain | None = None,
    widths: bool = False, **options: Any,
) -> Any:
    """A lazy dask DataFrame with a line for each edge: row, location, jump, location_error and jump_error.

    Rows count the series in C order. With `derivatives`, a further column says which derivative jumps.
    `widths` adds the columns width and width_error.
    """
    array, describe = _prepare(array, grid, basis, domain)
    offsets = [np.cumsum((0, *sizes)) for sizes in array.chunks[:-1]]
    table = functools.partial(_table, describe=describe, lengths=array.shape[:-1], widths=widths, options=options)
    blocks = array.to_delayed()
    parts = [
        module("dask").delayed(table)(blocks[index], tuple(int(o[i]) for o, i in zip(offsets, index)))
        for index in np.ndindex(blocks.shape)
    ]
    meta = table(_probe(array), (0,) * len(offsets)).iloc[:0]
    return module("dask.dataframe").from_delayed(parts, meta=meta)


def jump_function(
    array: Any, x: ArrayLike | Grid, *,
    grid: str | None = None, basis: Basis | None = None, domain: Domain | None = None, **options: Any,
) -> Any:
    """A lazy dask array of the jump function at `x`, a Grid or a list of points, in place of the last axis."""
    array, describe = _prepare(array, grid, basis, domain)
    compute = functools.partial(_jump_block, describe=describe, x=x, options=options)
    sample = compute(_probe(array))
    if sample.ndim != array.ndim:
        raise ValueError("x must be a Grid or have one axis.")
    return array.map_blocks(compute, chunks=(*array.chunks[:-1], sample.shape[-1:]), meta=sample[..., :0])


def reconstruct_image(array: Any, *, axes: Sequence[int] = (-2, -1), upsample: int = 1, **options: Any) -> Any:
    """A lazy dask array of `hpcedges.reconstruct_image`. The `axes` of each image are put into one chunk.

    One band serves the whole array, so its chunks are read twice unless `band` states every axis.
    """
    array, chosen = _in_whole_images(array, axes)
    if options.get("mask") is not None:
        raise ValueError("mask is not split into chunks. Set the background to NaN instead, with dask.array.where.")
    band, partial = options.pop("band", None), _ringing.partial_of(options.get("partial_fourier"), chosen, array.ndim)
    compute = functools.partial(_image_block, axes=chosen, options={"upsample": upsample, **options})

    # A tiny image checks the arguments at once, and shows the result's type.
    sample = compute(np.ones([4 if axis in chosen else 1 for axis in range(array.ndim)], array.dtype), (None, False))
    is_stated = partial is None and isinstance(band, (tuple, list)) and all(isinstance(entry, int) for entry in band)
    settled = (band, False) if is_stated else _survey(array, chosen, options.get("fourier"), band, partial)
    chunks = [(sizes[0] * upsample,) if axis in chosen else sizes for axis, sizes in enumerate(array.chunks)]
    return array.map_blocks(compute, module("dask").delayed(settled), chunks=chunks, meta=sample[..., :0])


def measured_band(array: Any, *, axes: Sequence[int] = (-2, -1), fourier: str | None = None) -> Any:
    """A dask Delayed of `hpcedges.measured_band`, from all the chunks."""
    return _survey(*_in_whole_images(array, axes), fourier, None, None)[0]


def _in_whole_images(array: Any, axes: Sequence[int]) -> tuple[Any, list[int]]:
    require_dask(array)
    chosen = _images.axes_of(axes, array.ndim, (2, 3))
    if any(len(array.chunks[axis]) > 1 for axis in chosen):
        array = array.rechunk(tuple(-1 if axis in chosen else "auto" for axis in range(array.ndim)))
    return array, chosen


def _survey(array: Any, axes: list[int], fourier: str | None, band: Any, partial: _ringing.Partial) -> Any:
    # A copy of the graph reads the chunks anew. Otherwise all of them would wait in memory for the band.
    delayed, blocks = module("dask").delayed, module("dask.graph_manipulation").clone(array).to_delayed().ravel()
    evidence = delayed(sum)([delayed(_ringing.evidence_of)(block, axes, fourier) for block in blocks])
    form = _images.form_of(np.zeros(0, array.dtype), fourier)
    return delayed(_ringing.settle)(evidence, [array.shape[axis] for axis in axes], form, band, partial)


def _image_block(block: Array, settled: tuple[Any, bool], axes: list[int], options: dict[str, Any]) -> Array:
    own = dict(options)
    job = Call(own.pop("threads", 1), own.pop("progress", None))
    job.options.zero_filled = settled[1]
    return _ringing.rebuild(block, axes, job, band=settled[0], **own)


def _prepare(array: Any, grid: str | None, basis: Basis | None, domain: Domain | None) -> tuple[Any, Any]:
    require_dask(array)
    if array.ndim < 2:
        raise ValueError("array needs an axis of series before the last one.")
    if (grid is None) == (basis is None):
        raise ValueError("Give either grid, for samples, or basis, for coefficients.")
    if len(array.chunks[-1]) > 1:
        array = array.rechunk(("auto",) * (array.ndim - 1) + (-1,))
    if grid is None:
        return array, functools.partial(Series, basis=basis, domain=domain)
    return array, functools.partial(Series.from_samples, grid=grid, domain=domain)


def _probe(array: Any) -> Array:
    """One row of zeros: running it checks the arguments at once, and shows the result's types."""
    return np.zeros((1,) * (array.ndim - 1) + array.shape[-1:], array.dtype)


def _jump_block(block: Array, describe: Any, x: Any, options: dict[str, Any]) -> Any:
    return _jumps.jump_function(describe(block), x, **options)


def _table(
    block: Array, corner: tuple[int, ...], describe: Any, lengths: tuple[int, ...], widths: bool, options: Any
) -> Any:
    try:
        batch = _detection.detect(describe(block), **options)
    except ValueError as error:
        raise ValueError(f"In the chunk that starts at {corner}: {error}") from None
    pandas, parts = module("pandas"), []
    for order, edges in {0: batch, **batch.derivative_jumps}.items():
        within = np.unravel_index(edges.rows, block.shape[:-1])
        parts.append(pandas.DataFrame({
            "row": np.ravel_multi_index(tuple(i + start for i, start in zip(within, corner)), lengths),
            "location": edges.locations, "jump": edges.jumps,
            "location_error": edges.location_errors, "jump_error": edges.jump_errors,
            **({"width": edges.widths, "width_error": edges.width_errors} if widths else {}),
            **({"derivative": np.full(len(edges.jumps), order)} if batch.derivative_jumps else {}),
        }))
    return pandas.concat(parts, ignore_index=True)
