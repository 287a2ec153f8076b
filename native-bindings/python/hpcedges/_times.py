"""Turns coordinates into numbers. Times count as seconds since 1970 (UTC), and durations as seconds."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np

from ._arrays import Array

_SECOND = np.timedelta64(1, "s")

# Near today, a double holds seconds since 1970 to 240 ns. Steps shorter than this would lose their evenness to that.
_FINE_STEP = np.timedelta64(10, "ms")


def as_array(x: Any) -> Any:
    """pandas' zoned, period and nullable types and Python's own times become NumPy's. All else stays as it is."""
    if type(x) is np.ndarray and x.dtype.kind != "O":
        return x
    dtype = getattr(x, "dtype", None)
    if getattr(dtype, "tz", None) is not None:
        return np.asarray(getattr(x, "dt", x).tz_convert(None))
    if str(dtype).startswith("period"):
        return np.asarray(getattr(x, "dt", x).to_timestamp())
    if hasattr(dtype, "na_value") and dtype is not None and dtype.kind in "iuf":
        return x.to_numpy(float, na_value=np.nan)
    if getattr(dtype, "kind", None) in ("M", "m"):
        return np.asarray(x)
    is_list = isinstance(x, (list, tuple)) or (getattr(dtype, "kind", None) == "O" and np.ndim(x) == 1)
    if is_list and len(x) and _is_moment(next(iter(x))):
        return np.array([_moment(each) for each in x])
    return np.asarray(_moment(x)) if _is_moment(x) else x


def kind_of(x: Any) -> str:
    """Gives "M" for times, "m" for durations, and "" for anything else, of what `as_array` gave."""
    return str(x.dtype.kind) if isinstance(x, np.ndarray) and x.dtype.kind in "Mm" else ""


def origin_of(x: Any) -> int:
    """The second since 1970 that times are counted from while they are worked on: 0 unless they lie very close."""
    known = x[~np.isnat(x)] if kind_of(x) == "M" and np.datetime_data(x.dtype)[0] in ("ms", "us", "ns") else []
    if len(known) < 2 or abs(np.diff(known)).min() >= _FINE_STEP:
        return 0
    return int(known.min().astype("M8[s]").astype(np.int64))


def seconds(x: Any, origin: int = 0) -> Any:
    """Numbers are seconds since 1970 already, if they are times at all."""
    x = as_array(x)
    if kind_of(x):
        return (x - np.datetime64(origin, "s") if kind_of(x) == "M" else x) / _SECOND
    return np.subtract(x, origin) if origin else x


def stamps(places: Array, origin: int) -> Array:
    """To the nanosecond, or to the microsecond outside the centuries that those can hold."""
    unit, count = ("ns", 1e9) if np.all(abs(places + origin) < 9e9) else ("us", 1e6)
    whole = np.floor(places)
    fraction = np.round((places - whole) * count).astype(np.int64).astype(f"m8[{unit}]")
    times: Array = (whole.astype(np.int64) + origin).astype("M8[s]") + fraction
    return times


def is_duration(value: Any) -> bool:
    return isinstance(value, (datetime.timedelta, np.timedelta64))


def _is_moment(value: Any) -> bool:
    return isinstance(value, (datetime.date, np.datetime64)) or is_duration(value) or hasattr(value, "start_time")


def _moment(value: Any) -> Any:
    value = getattr(value, "start_time", value)
    if hasattr(value, "to_numpy"):
        return value.to_numpy()
    if getattr(value, "tzinfo", None) is not None:
        value = value.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return np.timedelta64(value) if is_duration(value) else np.datetime64(value)
