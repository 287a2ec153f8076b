"""Finds edges."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any, Protocol, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, address_of
from ._edges import (
    CANDIDATE, FRONT, VERDICT, Diagnostics, Edges, EdgesBatch, candidates_of, columns, diagnostics_of, shift_places,
)
from ._elements import Elements
from ._inputs import Data, Width, as_data, put_search, width_of, with_hint
from ._native import Call, Progress, integer
from ._samples import Gapped
from ._series import Series
from .factors import Factor

# Pickles from version 0.1 look for the classes here.
__all__ = ["Diagnostics", "Edges", "EdgesBatch", "detect"]

_DIAGNOSTICS = np.dtype(_abi.Diagnostics)

# Pages that are never written cost nothing, so there is room for nearly any result at the first try.
_MOST_ROOM = 2**21


class Frame(Protocol):
    """A pandas DataFrame."""

    def iterrows(self) -> Any: ...


@overload
def detect(
    series: Frame, *, x: ArrayLike | None = ..., noise_level: float | None = ..., min_jump: float | None = ...,
    max_edges: int | None = ..., max_width: Width = ..., derivatives: int = ..., explain: bool = ...,
    factor: Factor | None = ..., power: float | None = ..., threshold: float | None = ...,
    skip_missing: bool = ..., threads: int = ..., progress: Progress | None = ...,
) -> EdgesBatch: ...


@overload
def detect(
    series: list[float] | tuple[float, ...] | np.polynomial.Chebyshev | np.polynomial.Legendre, *,
    x: ArrayLike | None = ..., noise_level: float | None = ..., min_jump: float | None = ...,
    max_edges: int | None = ..., max_width: Width = ..., derivatives: int = ..., explain: bool = ...,
    factor: Factor | None = ..., power: float | None = ..., threshold: float | None = ...,
    skip_missing: bool = ..., threads: int = ..., progress: Progress | None = ...,
) -> Edges: ...


@overload
def detect(
    series: Series | Elements | ArrayLike, *, x: ArrayLike | None = ..., axis: int | None = ..., dim: Hashable = ...,
    noise_level: float | None = ..., min_jump: float | None = ...,
    max_edges: int | None = ..., max_width: Width = ..., derivatives: int = ..., explain: bool = ...,
    factor: Factor | None = ..., power: float | None = ..., threshold: float | None = ...,
    skip_missing: bool = ..., threads: int = ..., progress: Progress | None = ...,
) -> Edges | EdgesBatch: ...


def detect(
    series: Any, *, x: ArrayLike | None = None, axis: int | None = None, dim: Hashable = None,
    noise_level: float | None = None, min_jump: float | None = None,
    max_edges: int | None = None, max_width: Width = None, derivatives: int = 0, explain: bool = False,
    factor: Factor | None = None, power: float | None = None, threshold: float | None = None,
    skip_missing: bool = False, threads: int = 1, progress: Progress | None = None,
) -> Edges | EdgesBatch:
    """Finds where the function jumps, by how much, and over what width. Returns `Edges`, or an `EdgesBatch` for a batch.

    `series` is a `Series`, `Elements`, or plain samples: an array along `axis` (the last by default), a pandas Series, a
    DataFrame by columns, or an xarray DataArray or a netCDF4 variable along `dim`. Samples lie at `x`, which rises or
    falls, or at their own coordinate, or at 0, 1, 2, ... Times count as seconds since 1970. With `skip_missing`, samples
    that are NaN, NA or masked are left out, and the rest keep their x.

    Nothing needs tuning. Optional: the noise's known root mean square, the smallest jump of interest, how many of the
    largest edges to report, and the `derivatives` (1 or 2) up to which jumps are reported too. `max_width` is the widest
    front to report: by default 0 for coefficients, and for n samples the largest of 1/30 of the domain, 6 cells and sqrt(n)
    cells. If x holds times, it may be a duration. `explain` lists every candidate.
    Giving `factor`, `power` (p) or `threshold` (J) selects Gelb and Tadmor's first-order method instead.

    >>> edges = detect([0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2])
    >>> edges.locations, edges.jumps, edges.widths
    (array([5.5]), array([2.]), array([0.]))
    """
    data, axes = as_data(series, x, axis, dim, skip_missing)
    if isinstance(data, Series) and data.degree == 0 and data.batch_shape:
        raise ValueError(
            f"series is a batch of series of one value each, {data.batch_shape}."
            " If its values run along another axis, give `axis`.")
    width = width_of(max_width, axes)
    job = put_search(Call(threads, progress), noise_level, min_jump, max_edges, width, factor, power, threshold)
    job.options.derivatives, job.options.explain = integer(derivatives, "derivatives"), bool(explain)
    smallest = np.empty(math.prod(data.batch_shape))
    try:
        found, offsets, verdicts, candidates = (
            _analyze_each(data, job, explain, smallest) if isinstance(data, Gapped)
            else _analyze(data, job, explain, smallest))
    except ValueError as error:
        raise with_hint(error, data) from None
    shift_places(axes.origin, verdicts, candidates)
    is_complex, on_elements = data.is_complex, isinstance(data, Elements)
    if not data.batch_shape and not derivatives:
        listed = None if candidates is None else candidates_of(candidates, is_complex)
        verdict = diagnostics_of(verdicts[0], smallest.item())
        return Edges(**columns(found, is_complex, on_elements, axes), diagnostics=verdict, candidates=listed)

    diagnostics = verdicts[list(_DIAGNOSTICS.names or ())].astype(_DIAGNOSTICS)

    def of_order(order: int, others: dict[int, EdgesBatch]) -> EdgesBatch:
        chosen = found["derivative"] == order
        return EdgesBatch(
            **columns(found[chosen], is_complex, on_elements, axes), offsets=np.append(0, np.cumsum(chosen))[offsets],
            batch_shape=data.batch_shape, diagnostics=diagnostics, derivative_jumps=others,
            _verdicts=verdicts, _candidates=candidates if order == 0 else None, smallest_jumps=smallest,
        )

    batch = of_order(0, {order: of_order(order, {}) for order in range(1, derivatives + 1)})
    return batch if data.batch_shape else batch[0]


def _analyze_each(data: Gapped, job: Call, explain: bool, smallest: Array) -> tuple[Array, Array, Array, Array | None]:
    found, _, verdicts, listed = zip(*(_analyze(row, job, explain, smallest[i:]) for i, row in enumerate(data.rows)))
    for row, candidates in enumerate(listed if explain else []):
        candidates["row"] = row
    offsets = np.cumsum([0, *map(len, found)])
    return np.concatenate(found), offsets, np.concatenate(verdicts), np.concatenate(listed) if explain else None


def _analyze(data: Data, job: Call, explain: bool, smallest: Array) -> tuple[Array, Array, Array, Array | None]:
    """The library's fronts, offsets, verdicts and candidates."""
    job.options.smallest_jumps = address_of(smallest)
    if isinstance(data, Series):
        function, where, rows = "analyze", data._shape, data._held(job)
    else:
        function, where, rows = "analyze_mesh", data._mesh, data._rows  # type: ignore[assignment]
    offsets, verdicts = np.empty(rows.count + 1, np.int64), np.empty(rows.count, VERDICT)
    room = min(rows.array.size // 3 + 4, _MOST_ROOM)
    report = _abi.Report(None, 0, room, address_of(offsets), address_of(verdicts), None, 0, room if explain else 0)
    while True:
        found: Array = np.empty(report.count, FRONT)
        report.fronts, report.capacity = address_of(found), len(found)
        candidates: Array | None = None
        if explain:
            candidates = np.empty(report.candidate_count, CANDIDATE)
            report.candidates, report.candidate_capacity = address_of(candidates), len(candidates)
        if job.run(function, rows.length, where, rows.address, rows.length, report, rows.batch, job.options):
            listed = None if candidates is None else candidates[:report.candidate_count].copy()
            return found[:report.count], offsets, verdicts, listed
