"""Turns whatever `detect` and `reconstruct` are given into something that the library reads."""

from __future__ import annotations

import datetime
import warnings
from typing import Any, Union

import numpy as np

from . import _labelled, _times
from ._arrays import Array, axis_of, numbers
from ._elements import Elements, Samples
from ._jumps import concentrate
from ._native import Call, integer, real
from ._samples import Axes, Gapped, split_mask, without_gaps
from ._series import Series, as_series, of_samples
from .factors import Factor

Data = Union[Series, Elements, Samples]
Width = Union[float, datetime.timedelta, np.timedelta64, None]
NO_AXES = Axes()
_SKIP = "To leave such samples out, give skip_missing=True."


def as_data(series: Any, x: Any, axis: int | None, dim: Any, skip_missing: bool = False) -> tuple[Data | Gapped, Axes]:
    """Plain samples without an x lie at 0, 1, 2, ..."""
    if isinstance(series, (Series, Elements, Samples)) or hasattr(series, "coef") and hasattr(series, "window"):
        if x is not None or axis is not None or dim is not None or skip_missing:
            raise ValueError(
                f"x, axis, dim and skip_missing go with plain samples, but series is a {type(series).__name__}.")
        return series if isinstance(series, (Elements, Samples)) else as_series(series), NO_AXES

    kind = None if type(series) is np.ndarray else _labelled.kind_of(series)
    names = getattr(x, "name", None), None
    if dim is not None and kind not in ("xarray", "netcdf"):
        raise ValueError("dim goes with an xarray DataArray or a netCDF4 variable. For a plain array, give `axis`.")
    if kind == "netcdf" and axis is not None and dim is None:
        dim, axis = series.dimensions[axis_of(series, axis, "series")], None
    if kind is not None:
        if axis is not None:
            raise ValueError("axis goes with a plain array: a DataFrame is read by columns, and a DataArray takes `dim`.")
        series, own, axis, names = _labelled.unpack(series, dim)
        x = own if x is None else x
    series, masked = split_mask(series)
    values = numbers(series, "series", complex_allowed=True)
    axis = axis_of(values, -1 if axis is None else axis, "series")
    if values.shape[axis] < 4:
        hint = " If they run along another axis, give `axis`." if values.ndim > 1 else ""
        raise ValueError(f"series has {values.shape[axis]} samples, but at least 4 are needed.{hint}")
    missing = _missing(values, masked, skip_missing, is_file=kind == "netcdf")
    if x is None and missing is None:
        return of_samples(values, "uniform", (0, values.shape[axis] - 1), axis), NO_AXES if kind is None else Axes(*names)
    return _at_places(values, np.arange(values.shape[axis]) if x is None else x, axis, missing, names, skip_missing)


def with_hint(error: ValueError, data: Data | Gapped | None) -> ValueError:
    """The library finds NaN while it reads the samples, but knows nothing of the option."""
    is_plain = data._samples is not None if isinstance(data, Series) else not isinstance(data, Elements)
    return ValueError(f"{error} {_SKIP}") if is_plain and "NaN" in str(error) else error


def width_of(max_width: Any, axes: Axes) -> Any:
    if not _times.is_duration(max_width):
        return max_width
    if not axes.time:
        raise TypeError("max_width is a duration, but x holds no times.")
    return float(_times.seconds(max_width))


def _missing(values: Array, masked: Array | None, skip_missing: bool, is_file: bool) -> Array | None:
    """A file's fill values are gaps for certain. NaN and masks may hide a run that blew up."""
    if skip_missing:
        missing = np.isnan(values) if masked is None else np.isnan(values) | masked
        return missing if missing.any() else None
    if masked is not None and not is_file:
        raise ValueError(f"series has masked entries, which would be read as data. {_SKIP}")
    if masked is not None:
        warnings.warn(f"{masked.sum()} fill values of series were left out as gaps.", stacklevel=4)
    return masked


def _at_places(
    values: Array, x: Any, axis: int, missing: Array | None, names: tuple[Any, Any], skip_missing: bool
) -> tuple[Samples | Gapped, Axes]:
    x, unplaced = split_mask(_times.as_array(x))
    origin = _times.origin_of(x)
    places = numbers(_times.seconds(x, origin), "x")
    places = places if unplaced is None else np.where(unplaced, np.nan, places)
    x_name, y_name = (None if name is None else str(name) for name in names)
    axes = Axes(x_name, y_name, _times.kind_of(x), origin)
    is_placed = not np.isnan(places).any()
    if not is_placed and not skip_missing:
        raise ValueError(f"x[{np.isnan(places).argmax()}] is NaN or missing. {_SKIP}")
    if missing is None and is_placed:
        try:
            return Samples(values, places, axis), axes
        except ValueError as error:
            raise with_hint(error, None) from None
    data = without_gaps(values, places, axis, np.zeros(values.shape, bool) if missing is None else missing)
    return data, axes._replace(span=(float(np.nanmin(places)), float(np.nanmax(places))))


def put_search(
    job: Call, noise_level: float | None, min_jump: float | None, max_edges: int | None, max_width: float | None,
    factor: Factor | None, power: float | None, threshold: float | None,
) -> Call:
    """Puts detection's options into a call's."""
    options = concentrate(job, factor, power, threshold).options
    if noise_level is not None:
        options.noise_level = real(noise_level, "noise_level")
    if min_jump is not None:
        options.min_jump = real(min_jump, "min_jump")
    if max_edges is not None:
        if integer(max_edges, "max_edges") < 0:
            raise ValueError(f"max_edges is {max_edges}; it must not be negative.")
        options.max_edges = max_edges
    if max_width is not None:
        if not 0 <= real(max_width, "max_width") < float("inf"):
            raise ValueError(f"max_width is {max_width}; it must be finite and not negative.")
        options.max_width = max_width
    return job
