"""Gives back the function without the Gibbs ringing."""

from __future__ import annotations

import ctypes
import os
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _plots
from ._arrays import Array, dense, doubles, numbers, output, unwrap
from ._detection import EDGE, Edges, columns
from ._native import Call, Progress, call, integer, real
from ._series import Series, as_series
from ._shapes import Grid, Points, choice


def _destroy(handle: ctypes.c_void_p, owner: int) -> None:
    if owner == os.getpid():
        call("function_destroy", handle)


class PiecewiseFunction:
    """A function with its jumps and without the ringing; `reconstruct` makes one.

    `edges` are its jumps, and `error_estimate` is the likely size of the error in its values.
    """

    def __init__(self, series: Series, edges: Array | None, job: Call) -> None:
        # The copy keeps a pickle true to this function even if the caller's array changes.
        self._series, self._given = series._like(series.coefficients.copy()), edges
        self._build(job)

        results, estimate = _abi.Edges(), ctypes.c_double()
        call("function_edges", self._handle, results, ctypes.byref(estimate))
        found = np.empty(results.count, EDGE)
        results.edges, results.capacity = found.ctypes.data, len(found)
        call("function_edges", self._handle, results, ctypes.byref(estimate))
        self.edges = Edges(*columns(found, series.is_complex))
        self.error_estimate = estimate.value

    def _build(self, job: Call) -> None:
        handle = ctypes.c_void_p()
        given = (None, -1) if self._given is None else doubles(self._given)
        job.run("reconstruct", self._series.degree, *self._series._input(), *given, job.options, ctypes.byref(handle))
        self._handle, self._owner = handle, os.getpid()
        weakref.finalize(self, _destroy, handle, self._owner)

    def __call__(
        self, x: ArrayLike | Grid, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values at `x`. Exactly on an edge, `side` picks the limit from the "right" or the "left"."""
        return self.derivative(x, 0, side, out=out, threads=threads, progress=progress)

    def derivative(
        self, x: ArrayLike | Grid, order: int = 1, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values of a derivative at `x`."""
        points, job = Points(x), Call(threads, progress)
        job.options.derivative, job.options.left_limit = integer(order, "order"), choice(side, ("right", "left"), "side")
        values = output(points.shape, self._series.is_complex, out)
        if self._owner != os.getpid():
            # An inherited handle belongs to the parent's runtime, which is not safe on a forked child's own threads.
            self._build(Call(1, None))
        job.run("function_evaluate", values.size, self._handle, points.native, *doubles(values), job.options)
        return unwrap(values)

    def limits(self) -> tuple[Array, Array]:
        """The values just left and just right of each edge."""
        return self(self.edges.locations, "left"), self(self.edges.locations, "right")

    def plot(self, ax: Any = None) -> Any:
        """Draws the series and this function with matplotlib, and returns the axes."""
        series = self._series
        return _plots.curve(self, series.domain, series.degree, series.plot(ax), label="reconstruction")

    def __reduce__(self) -> tuple[Any, ...]:
        return reconstruct, (self._series, self._given)

    def __repr__(self) -> str:
        return f"PiecewiseFunction({len(self.edges)} edges on {self._series.domain}, error {self.error_estimate:.1e})"


def reconstruct(
    series: Series, edges: ArrayLike | Edges | None = None, *, progress: Progress | None = None
) -> PiecewiseFunction:
    """Finds the edges and kinks, and gives back the function with them sharp. Smooth data comes back as it is.

    With `edges`, the function breaks at those places and at no others.

    >>> k = np.arange(1, 65)
    >>> step = Series(np.append(0.5, 2 / np.pi * np.sin(k * np.pi / 2) / k), basis="chebyshev")
    >>> reconstruct(step)([-1e-6, 1e-6]).round(9) + 0
    array([0., 1.])
    """
    given = None if edges is None else numbers(edges.locations if isinstance(edges, Edges) else edges, "edges")
    if given is not None and given.ndim > 1:
        raise ValueError(f"edges has {given.ndim} axes, but a list of places is needed.")
    given = None if given is None else dense(given).flatten()
    return PiecewiseFunction(as_series(series)._single("reconstruct"), given, Call(1, progress))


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
    job.run("filter", result.size, *series._input(), *doubles(result), series._rows.batch, job.options)
    return series._like(result)
