"""Gives back the function without the Gibbs ringing."""

from __future__ import annotations

import ctypes
import math
import os
import weakref
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _marks, _plots, _times
from ._arrays import Array, address_of, dense, doubles, numbers, output, unwrap
from ._edges import FRONT, VERDICT, Diagnostics, Edges, columns, diagnostics_of, doubt_of, names_of, row_of, shift_places
from ._elements import Elements
from ._inputs import NO_AXES, Data, Width, as_data, put_search, width_of, with_hint
from ._native import Call, Progress, call, real
from ._samples import Axes, Gapped
from ._series import Series, as_series
from ._shapes import Grid, Points, choice
from .factors import Factor

_PIECE = np.dtype(_abi.Piece)
_CORRECTIONS = names_of("CORRECTION_")
_SEARCH = ("noise_level", "min_jump", "max_edges", "max_width", "factor", "power", "threshold")


class Piece(NamedTuple):
    """The stretch between two edges or ends, and what was done there.

    `correction` is "full" if ringing or noise was removed, "mild" if the edges were put in and everything that was
    measured was kept, and "none" if the input is given back.
    """

    lower: float
    upper: float
    correction: str


def _destroy(handle: int, owner: int) -> None:
    if owner == os.getpid():
        call("function_destroy", handle)


def _make(data: Data, edges: Array | None, options: dict[str, Any], job: Call) -> list[int]:
    """A handle for each row."""
    handles = (ctypes.c_void_p * math.prod(data.batch_shape))()
    if edges is not None:
        function, size = ("reconstruct", data.degree) if isinstance(data, Series) else ("reconstruct_points", 0)
        job.run(function, size, *data._input(), *doubles(edges), job.options, handles)
        return list(handles)
    put_search(job, *(options.get(name) for name in _SEARCH)).options.sharpen = bool(options.get("sharpen"))
    function, where, rows = (
        ("reconstruct_batch", data._shape, data._held(job)) if isinstance(data, Series)
        else ("reconstruct_mesh", data._mesh, data._rows)
    )
    job.run(function, rows.length, where, rows.address, rows.length, rows.batch, job.options, handles, len(handles))
    return list(handles)


class PiecewiseFunction:
    """A function with its jumps and without the ringing; `reconstruct` makes one.

    `edges` are its jumps and fronts, `diagnostics` says how far they can be trusted, and `pieces` what was done between
    them. The error in its values stays below `error_estimate` in about 19 cases of 20, apart from next to each edge.
    """

    edges: Edges
    diagnostics: Diagnostics
    pieces: tuple[Piece, ...]
    error_estimate: float

    def __init__(self, series: Series, edges: Array | None, job: Call) -> None:
        # The copy keeps a pickle true to this function even if the caller's array changes.
        self._describe(series._copy(), edges, {}, _make(series, edges, {}, job)[0], NO_AXES)

    def __call__(
        self, x: ArrayLike | Grid, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values at `x`, which may be times. Exactly on an edge, `side` picks the limit from the "right" or the "left".
        Where samples were missing at an end, the values are NaN."""
        return self.derivative(x, 0, side, out=out, threads=threads, progress=progress)

    def derivative(
        self, x: ArrayLike | Grid, order: int = 1, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values of a derivative at `x`."""
        places = x if isinstance(x, Grid) else _times.seconds(x, self._axes.origin)
        if self._axes.span is None or isinstance(x, Grid):
            return unwrap(self._evaluate(places, order, side, out, Call(threads, progress)))
        places = numbers(places, "x")
        inside = np.clip(places, *self._data.domain)
        is_gap = (places != inside) & (places == np.clip(places, *self._axes.span))
        values = self._evaluate(np.where(is_gap, inside, places), order, side, out, Call(threads, progress))
        values[is_gap] = np.nan
        return unwrap(values)

    def limits(self) -> tuple[Array, Array]:
        """The values just left and just right of each edge."""
        return self._evaluate(self._breaks, 0, "left", None, Call()), self._evaluate(self._breaks, 0, "right", None, Call())

    def plot(self, ax: Any = None) -> Any:
        """Draws the input and this function with matplotlib, marks the place of a doubt, and returns the axes."""
        data, axes, none = self._data, self._axes, np.empty(0)
        detail = data.degree if isinstance(data, Series) else data._rows.array.size
        ax = _plots.curve(
            lambda x: self._evaluate(x, 0, "right", None, Call()), data.domain, detail, data.plot(ax), "reconstruction")
        _plots.name_axes(ax, axes.x_name, axes.y_name, axes.origin if axes.time == "M" else None)
        return _marks.draw(ax, none, none, none, [], doubt_of(self.diagnostics, axes.origin))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._data, self._given, self._options, tuple(self._axes))

    def __repr__(self) -> str:
        doubt = "" if self.diagnostics.is_conclusive else ", inconclusive"
        return f"PiecewiseFunction({len(self.edges)} edges on {self._data.domain}, error {self.error_estimate:.1e}{doubt})"

    def _evaluate(self, x: Any, order: int, side: str, out: Array | None, job: Call) -> Array:
        points = Points(x)
        job.set_limit(order, choice(side, ("right", "left"), "side"))
        values = output(points.shape, self._data.is_complex, out)
        if self._owner != os.getpid():
            # An inherited handle belongs to the parent's runtime, which is not safe on a forked child's own threads.
            self._own(_make(self._data, self._given, self._options, Call())[0])
        job.run("function_evaluate", values.size, self._handle, points.native, *doubles(values), job.options)
        return values

    def _own(self, handle: int) -> None:
        self._handle, self._owner = handle, os.getpid()
        weakref.finalize(self, _destroy, handle, self._owner)

    def _describe(
        self, data: Data, edges: Array | None, options: dict[str, Any], handle: int, axes: Axes
    ) -> PiecewiseFunction:
        self._data, self._given, self._options, self._axes = data, edges, options, axes
        self._own(handle)
        results, estimate, count = _abi.Edges(), ctypes.c_double(), ctypes.c_int64()
        call("function_edges", handle, results, ctypes.byref(estimate))
        found, verdict, pieces = np.empty(results.count, FRONT), np.empty(1, VERDICT), np.empty(results.count + 1, _PIECE)
        report = _abi.Report(address_of(found), len(found), 0, None, address_of(verdict))
        call("function_report", handle, report, address_of(pieces), len(pieces), ctypes.byref(count))
        smallest = ctypes.c_double()
        call("function_smallest_jump", handle, ctypes.byref(smallest))
        shift_places(axes.origin, verdict)
        self.diagnostics, self.error_estimate = diagnostics_of(verdict[0], smallest.value), estimate.value
        self._breaks = found["location"].copy()
        fields = columns(found, data.is_complex, isinstance(data, Elements), axes)
        self.edges = Edges(**fields, diagnostics=self.diagnostics)
        self.pieces = tuple(
            Piece(lower + axes.origin, upper + axes.origin, _CORRECTIONS[code])
            for lower, upper, code in pieces[:count.value].tolist())
        return self


class FunctionBatch:
    """The functions of a batch. Indexing gives one `PiecewiseFunction`; calling gives all their values, batch axes
    first."""

    def __init__(self, functions: list[PiecewiseFunction], batch_shape: tuple[int, ...]) -> None:
        self._functions, self.batch_shape = functions, batch_shape

    def __len__(self) -> int:
        return len(self._functions)

    def __iter__(self) -> Iterator[PiecewiseFunction]:
        return iter(self._functions)

    def __getitem__(self, index: int | tuple[int, ...]) -> PiecewiseFunction:
        """One row, by its number or by one index for each axis of the batch."""
        return self._functions[row_of(index, self.batch_shape, len(self))]

    def __call__(self, x: ArrayLike | Grid, side: str = "right") -> Array:
        """The values at `x`."""
        return self.derivative(x, 0, side)

    def derivative(self, x: ArrayLike | Grid, order: int = 1, side: str = "right") -> Array:
        """The values of a derivative at `x`."""
        values = np.array([function.derivative(x, order, side) for function in self._functions])
        return values.reshape(self.batch_shape + Points(x if isinstance(x, Grid) else _times.seconds(x)).shape)

    def __repr__(self) -> str:
        return f"FunctionBatch(batch_shape={self.batch_shape})"


def reconstruct(
    series: Any, edges: ArrayLike | Edges | None = None, *,
    x: ArrayLike | None = None, axis: int | None = None, dim: Hashable = None, sharpen: bool = False,
    noise_level: float | None = None, min_jump: float | None = None, max_edges: int | None = None,
    max_width: Width = None, factor: Factor | None = None, power: float | None = None,
    threshold: float | None = None, skip_missing: bool = False, threads: int = 1, progress: Progress | None = None,
) -> Any:
    """Gives back the function with its jumps sharp and without the ringing: a `PiecewiseFunction`, or a `FunctionBatch`.

    It takes what `detect` takes. Smooth data comes back as it is, and so does a resolved front unless `sharpen` puts a
    true jump there. Where a correction would do harm, a milder one is used. With `edges`, one series breaks at those
    places and at no others.

    >>> k = np.arange(1, 65)
    >>> step = Series(np.append(0.5, 2 / np.pi * np.sin(k * np.pi / 2) / k), basis="chebyshev")
    >>> abs(reconstruct(step)([-1e-6, 1e-6])).round(9)
    array([0., 1.])
    """
    data, axes = as_data(series, x, axis, dim, skip_missing)
    search = noise_level, min_jump, max_edges, width_of(max_width, axes), factor, power, threshold
    chosen = dict(zip(_SEARCH, search), sharpen=sharpen or None)
    options = {name: value for name, value in chosen.items() if value is not None}
    given = None if edges is None else _given(edges, data, options, axes)
    try:
        rows: list[Any] = [*data.rows] if isinstance(data, Gapped) else [data]
        functions = [each for row in rows for each in _functions(row, given, options, axes, Call(threads, progress))]
    except ValueError as error:
        raise with_hint(error, data) from None
    return FunctionBatch(functions, data.batch_shape) if data.batch_shape else functions[0]


def restore(data: Data, edges: Array | None, options: dict[str, Any], axes: tuple[Any, ...] = ()) -> Any:
    """Pickles name this function, so it is part of the stored format. Those of version 0.1 name `reconstruct`."""
    return _functions(data, edges, options, Axes(*axes), Call())[0]


def _functions(data: Data, edges: Array | None, options: dict[str, Any], axes: Axes, job: Call) -> list[PiecewiseFunction]:
    handles, own = _make(data, edges, options, job), data._copy()
    return [
        PiecewiseFunction.__new__(PiecewiseFunction)._describe(own[index] if index else own, edges, options, handle, axes)
        for index, handle in zip(np.ndindex(data.batch_shape), handles)
    ]


def _given(edges: ArrayLike | Edges, data: Data | Gapped, options: dict[str, Any], axes: Axes) -> Array:
    if isinstance(edges, Edges):
        edges = edges.times if axes.origin and edges.times is not None else edges.locations
    places = numbers(_times.seconds(edges, axes.origin), "edges")
    if places.ndim > 1:
        raise ValueError(f"edges has {places.ndim} axes, but a list of places is needed.")
    if isinstance(data, Elements):
        raise ValueError("edges go with a Series or with samples. For Elements, use min_jump, max_edges or max_width.")
    if options:
        raise ValueError(f"edges replace detection, so {', '.join(options)} cannot go with them.")
    if data.batch_shape:
        raise ValueError(f"series is a batch of shape {data.batch_shape}; index it to break one series at given edges.")
    return dense(places).flatten()


def exponential_filter(
    series: Series, order: float = 8, strength: float = 36, *, threads: int = 1, progress: Progress | None = None
) -> Series:
    """Multiplies mode k by exp(-strength (k / N)^order): cheap, and quiets the ringing, but smears each jump.

    >>> exponential_filter(Series([1, 1, 1], basis="legendre"), order=2, strength=4).coefficients.round(3)
    array([1.   , 0.368, 0.018])
    """
    series, job = as_series(series), Call(threads, progress)
    job.options.filter_order, job.options.filter_strength = real(order, "order"), real(strength, "strength")
    result = np.empty(series.coefficients.shape, series.coefficients.dtype)
    job.run("filter", result.size, *series._input(), *doubles(result), series._modes.batch, job.options)
    return series._like(result)
