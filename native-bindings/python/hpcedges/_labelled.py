"""Reads pandas, xarray and netCDF4 objects by what they offer, so that none of those packages is needed."""

from __future__ import annotations

import warnings
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, is_netcdf, unpacked


class Labelled(NamedTuple):
    """Values, their coordinate or None, the axis that it runs along, and the names of both."""

    values: Any
    x: Any
    axis: int
    names: tuple[Any, Any]


def kind_of(value: Any) -> str | None:
    """One of "series", "frame", "xarray" and "netcdf"; None for anything else."""
    packages = {cls.__module__.partition(".")[0] for cls in type(value).__mro__}
    if "pandas" in packages and hasattr(value, "iloc"):
        return "frame" if value.ndim == 2 else "series"
    return "xarray" if "xarray" in packages else "netcdf" if is_netcdf(value) else None


def unpack(value: Any, dim: Any) -> Labelled:
    if kind_of(value) == "netcdf":
        return _of_netcdf(value, dim)
    if kind_of(value) != "xarray":
        return Labelled(_numeric(value), value.index, 0, (value.index.name, value.name if value.ndim == 1 else None))
    if not hasattr(value, "get_axis_num") or hasattr(value, "data_vars"):
        raise TypeError(f"series is an xarray {type(value).__name__}; pick one of its variables.")
    dim = _chosen(value.dims, dim)
    return Labelled(value.values, value[dim].values, value.get_axis_num(dim), (dim, value.name))


def _chosen(dims: tuple[Any, ...], dim: Any) -> Any:
    if dim is None and len(dims) > 1:
        raise ValueError(f"series has the dimensions {dims}; say with `dim` which one the samples run along.")
    if not dims or (dim is not None and dim not in dims):
        raise ValueError(f"dim is {dim!r}, but series has the dimensions {dims}.")
    return dims[0] if dim is None else dim


def _of_netcdf(variable: Any, dim: Any) -> Labelled:
    """Of a time and one other dimension, the samples run along the other. Otherwise they run along the last."""
    coordinates = {each.name: each.group().variables.get(each.name) for each in variable.get_dims()}
    is_time = {
        name: name.lower() in ("t", "time") or " since " in str(getattr(own, "units", ""))
        or getattr(own, "axis", "") == "T"
        for name, own in coordinates.items()
    }
    if dim is None and variable.ndim > 1:
        dim = [name for name in variable.dimensions if not is_time[name] or all(is_time.values())][-1]
        warnings.warn(f"The samples of {variable.name} were read along {dim}. To state that, give `dim`.", stacklevel=5)
    dim = _chosen(variable.dimensions, dim)
    x = None if coordinates[dim] is None else unpacked(coordinates[dim])
    return Labelled(unpacked(variable), x, variable.dimensions.index(dim), (dim, variable.name))


def _numeric(table: Any) -> Array:
    """pandas' nullable numbers come out as objects unless a type is asked for."""
    names, dtypes = (table.columns, list(table.dtypes)) if kind_of(table) == "frame" else ([table.name], [table.dtype])
    for name, dtype in zip(names, dtypes):
        if dtype.kind not in "biufc":
            raise TypeError(f"series has the column {name!r}, which holds {dtype} and not numbers.")
    values: Array = table.to_numpy(complex if any(dtype.kind == "c" for dtype in dtypes) else float, na_value=np.nan)
    return values
