"""Samples at any x, with their gaps left out."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array
from ._elements import Samples


class Axes(NamedTuple):
    """What is known of plain samples beside their numbers. `time` is "M" for times, "m" for durations, or else empty.
    The library sees x less `origin`. `span` is the range of x before gaps were left out, if any were."""

    x_name: str | None = None
    y_name: str | None = None
    time: str = ""
    origin: int = 0
    span: tuple[float, float] | None = None


class Gapped:
    """A batch whose series lack different samples, so that each has an x of its own."""

    def __init__(self, rows: list[Samples], batch_shape: tuple[int, ...]) -> None:
        self.rows, self.batch_shape, self.is_complex = rows, batch_shape, rows[0].is_complex


def without_gaps(values: Array, x: Array, axis: int, missing: Array) -> Samples | Gapped:
    if x.shape != values.shape[axis:axis + 1]:
        raise ValueError(f"x has the shape {x.shape}, but there are {values.shape[axis]} samples in each series.")
    rows = np.moveaxis(values, axis, -1)
    kept = ~np.moveaxis(missing, axis, -1).reshape(-1, len(x)) & ~np.isnan(x)
    counts = kept.sum(1)
    if counts.min() < 4:
        which = "series" if values.ndim == 1 else f"series {counts.argmin()} of the batch"
        raise ValueError(f"{which} has {counts.min()} samples that are not missing, but at least 4 are needed.")
    if (kept == kept[0]).all():
        return Samples(values.compress(kept[0], axis), x[kept[0]], axis)
    return Gapped([Samples(row[own], x[own], 0) for row, own in zip(rows.reshape(kept.shape), kept)], rows.shape[:-1])


def split_mask(value: Any) -> tuple[Any, Array | None]:
    """The data and, if any of it is masked, the mask."""
    if not isinstance(value, np.ma.MaskedArray):
        return value, None
    return value.data, np.array(value.mask) if value.mask.any() else None
