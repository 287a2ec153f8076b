"""Finds edges, and holds the results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _abi, _plots
from ._arrays import Array
from ._jumps import concentrate
from ._native import Call, Progress, integer, real
from ._series import Series, as_series
from .factors import Factor

EDGE: np.dtype[Any] = np.dtype(_abi.Edge)
_DIAGNOSTICS = np.dtype(_abi.Diagnostics)


@dataclass(frozen=True)
class Diagnostics:
    """How far the edges can be trusted.

    `noise_level` is the root mean square, as a function of x, of what the fit left, and `residual` its share of the
    fitted modes `first_mode` to `last_mode`. `is_conclusive` is False if the data is too coarse or noisy to decide.
    """

    noise_level: float
    residual: float
    first_mode: int
    last_mode: int
    is_conclusive: bool


@dataclass(frozen=True, eq=False, repr=False)
class _Table:
    locations: Array
    jumps: Array
    location_errors: Array
    jump_errors: Array


@dataclass(frozen=True, eq=False, repr=False)
class Edges(_Table):
    """The edges of one series by rising location: signed jumps f(x+) - f(x-), with standard errors.

    `derivative_jumps[1]` and `[2]` hold the jumps in those derivatives, if they were asked for.
    """

    diagnostics: Diagnostics | None = None
    derivative_jumps: Mapping[int, Edges] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.locations)

    def __repr__(self) -> str:
        rows = zip(self.locations[:10], self.location_errors, self.jumps, self.jump_errors)
        lines = [f"  at {x:.12g} +- {dx:.1e}: jump {jump:.10g} +- {error:.1e}" for x, dx, jump, error in rows]
        doubt = ", inconclusive" if self.diagnostics and not self.diagnostics.is_conclusive else ""
        return "\n".join([f"Edges({len(self)} found{doubt})", *lines, *["  ..."] * (len(self) > 10)])

    def plot(self, series: Series | None = None, ax: Any = None) -> Any:
        """Marks the edges with matplotlib, over the series if one is given, and returns the axes."""
        ax = _plots.axes(ax) if series is None else as_series(series).plot(ax)
        return _plots.edges(self.locations, self.jumps, ax)


@dataclass(frozen=True, eq=False, repr=False)
class EdgesBatch(_Table):
    """The edges of a batch, in flat arrays: row i, counted in C order, has those from offsets[i] to offsets[i + 1].

    Indexing gives one row's `Edges`. `diagnostics` is a record array with the fields of `Diagnostics`.
    """

    offsets: Array
    batch_shape: tuple[int, ...]
    diagnostics: Array
    derivative_jumps: Mapping[int, EdgesBatch] = field(default_factory=dict)

    @property
    def rows(self) -> Array:
        """The row of each edge."""
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[Edges]:
        return (self[row] for row in range(len(self)))

    def __getitem__(self, index: int | tuple[int, ...]) -> Edges:
        """One row, by its number or by one index for each axis of the batch."""
        indices, lengths = (index, self.batch_shape) if isinstance(index, tuple) else ((index,), (len(self),))
        if len(indices) != len(lengths) or any(not -n <= integer(i, "index") < n for i, n in zip(indices, lengths)):
            raise IndexError(f"index {index} is outside a batch of shape {self.batch_shape}.")
        row = 0
        for i, n in zip(indices, lengths):
            row = row * n + i % n
        part = slice(self.offsets[row], self.offsets[row + 1])
        return Edges(
            self.locations[part], self.jumps[part], self.location_errors[part], self.jump_errors[part],
            _diagnostics(self.diagnostics[row]), {order: rows[row] for order, rows in self.derivative_jumps.items()},
        )

    def __repr__(self) -> str:
        return f"EdgesBatch({len(self.locations)} edges in {len(self)} series)"


def detect(
    series: Series, *, noise_level: float | None = None, min_jump: float | None = None, max_edges: int | None = None,
    derivatives: int = 0, factor: Factor | None = None, power: float | None = None, threshold: float | None = None,
    threads: int = 1, progress: Progress | None = None,
) -> Any:
    """Finds where the function jumps and by how much. Returns `Edges`, or an `EdgesBatch` for a batch.

    Nothing needs tuning. Optional: the noise's known root mean square, the smallest jump of interest, how many of the
    largest edges to report, and the `derivatives` (1 or 2) up to which jumps are reported too.
    Giving `factor`, `power` (p) or `threshold` (J) selects Gelb and Tadmor's first-order method instead.

    >>> k = np.arange(1, 65)
    >>> step = Series(np.append(0, 2 / np.pi * np.sin(k * np.arccos(0.3)) / k), basis="chebyshev")
    >>> edges = detect(step)
    >>> edges.locations.round(10), edges.jumps.round(10)
    (array([0.3]), array([1.]))
    """
    series = as_series(series)
    job, rows = concentrate(Call(threads, progress), factor, power, threshold), series._rows
    if series.batch_shape and series.degree == 0:
        raise ValueError(f"series is a batch of {rows.count} series of one value each. If its values run along another axis, give `axis`.")
    job.options.noise_level = 0 if noise_level is None else real(noise_level, "noise_level")
    job.options.min_jump = 0 if min_jump is None else real(min_jump, "min_jump")
    job.options.derivatives = integer(derivatives, "derivatives")
    if max_edges is not None:
        if integer(max_edges, "max_edges") < 0:
            raise ValueError(f"max_edges is {max_edges}; it must not be negative.")
        job.options.max_edges = max_edges

    offsets, diagnostics = np.empty(rows.count + 1, np.int64), np.empty(rows.count, _DIAGNOSTICS)

    # Pages that are never written cost nothing, so there is room for nearly any result at the first try.
    results = _abi.Edges(count=min(rows.count * (series.degree // 2 + 4), 2**21))
    results.offsets, results.diagnostics = offsets.ctypes.data, diagnostics.ctypes.data
    while True:
        found: Array = np.empty(results.count, EDGE)
        results.edges, results.capacity = found.ctypes.data, len(found)
        if job.run("detect", rows.length, *series._input(), results, rows.batch, job.options):
            break
    found = found[:results.count]
    if not series.batch_shape and not derivatives:
        return Edges(*columns(found, series.is_complex), _diagnostics(diagnostics[0]))

    def of_order(order: int, others: dict[int, EdgesBatch]) -> EdgesBatch:
        chosen = found["derivative"] == order
        starts = np.append(0, np.cumsum(chosen))[offsets]
        return EdgesBatch(*columns(found[chosen], series.is_complex), starts, series.batch_shape, diagnostics, others)

    batch = of_order(0, {order: of_order(order, {}) for order in range(1, derivatives + 1)})
    return batch if series.batch_shape else batch[0]


def jumps_of(found: Array, is_complex: bool) -> Array:
    jumps: Array = found["jump"].astype(np.complex128 if is_complex else np.float64)
    if is_complex:
        jumps.imag = found["jump_imaginary"]
    return jumps


def columns(found: Array, is_complex: bool) -> tuple[Array, Array, Array, Array]:
    return (
        found["location"].copy(), jumps_of(found, is_complex), found["location_error"].copy(), found["jump_error"].copy()
    )


def _diagnostics(record: Any) -> Diagnostics:
    noise, residual, first, last, conclusive = record.item()
    return Diagnostics(noise, residual, first, last, bool(conclusive))
