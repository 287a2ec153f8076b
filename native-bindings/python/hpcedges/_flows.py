"""Finds the shocks, contacts and fronts of whole flows."""

from __future__ import annotations

import ctypes
import os
import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _abi, _datasets
from ._arrays import Array
from ._flow_meshes import describe, field_of, values_of
from ._fronts import POINT, Fronts, buffers_of, fronts_of
from ._native import Call, Progress, call, integer, real


def _destroy(handle: int | None, owner: int) -> None:
    if owner == os.getpid():
        call("plan_destroy", handle)


class FlowPlan:
    """Keeps the search structure of one mesh for many snapshots. `shape` is that of one variable, and the other arguments
    are those of `detect_shocks`. A plan serves one call at a time.

    >>> plan = FlowPlan((40, 30))
    >>> [len(plan.detect_fronts(np.indices((40, 30))[0] > at)) for at in (10, 20)]
    [30, 30]
    """

    def __init__(
        self, shape: int | Sequence[int], x: Any = None, *, cells: Any = None, grid: str | None = None,
        periodic: bool | Sequence[bool] = False, ghosts: int | Sequence[Any] = 0,
    ) -> None:
        self._shape = tuple(integer(n, "shape") for n in (shape if isinstance(shape, (tuple, list)) else [shape]))
        self._arguments = x, cells, grid, periodic, ghosts
        self._make()

    def detect_shocks(
        self, density: Any, velocity: Any, pressure: Any, gamma: Any = 1.4, *, conserved: bool = False,
        min_mach: float | None = None, min_jump: float | None = None, max_width: float | None = None,
        threads: int = 1, progress: Progress | None = None,
    ) -> Fronts:
        """As `hpcedges.detect_shocks`."""
        keep: list[Any] = []
        flow = _limits(min_mach, min_jump, max_width)
        moving, last = ("momentum", "energy") if conserved else ("velocity", "pressure")
        flow.density, flow.pressure = self._field(density, "density", keep), self._field(pressure, last, keep)
        for axis, part in enumerate(self._parts(velocity, moving)):
            setattr(flow, f"velocity_{'xyz'[axis]}", self._field(part, f"{moving}[{axis}]", keep))
        if np.ndim(gamma):
            flow.gamma_field = self._field(gamma, "gamma", keep)
        elif not 1 < real(np.asarray(gamma).item(), "gamma") < np.inf:
            raise ValueError(f"gamma is {gamma}; it must be finite and above 1.")
        else:
            flow.gamma = float(gamma)
        flow.is_conserved = bool(conserved)
        return self._run("execute_shocks", flow, Call(threads, progress))

    def detect_fronts(
        self, field: Any, *, min_jump: float | None = None, max_width: float | None = None,
        threads: int = 1, progress: Progress | None = None,
    ) -> Fronts:
        """As `hpcedges.detect_fronts`."""
        keep: list[Any] = []
        flow = _limits(None, min_jump, max_width)
        flow.density = self._field(field, "field", keep)
        return self._run("execute_fronts", flow, Call(threads, progress))

    def __getstate__(self) -> dict[str, Any]:
        return {"_shape": self._shape, "_arguments": self._arguments, "_owner": None}

    def _make(self) -> None:
        keep: list[Any] = []
        mesh, handle = describe(self._shape, *self._arguments, keep), ctypes.c_void_p()
        call("plan_flow", mesh, ctypes.byref(handle))
        self._handle, self._owner = handle.value, os.getpid()
        self._dimensions, self._is_grid = int(mesh.dimensions), mesh.kind == _abi.FLOW_GRID
        weakref.finalize(self, _destroy, self._handle, self._owner)

    def _ready(self) -> FlowPlan:
        """A handle serves only the process that made it."""
        if self._owner != os.getpid():
            self._make()
        return self

    def _field(self, value: Any, name: str, keep: list[Any]) -> _abi.Field:
        array = values_of(value, name)
        if array.shape != self._shape and array.ndim:
            raise ValueError(f"{name} has the shape {array.shape}, but the mesh's values have {self._shape}.")
        array = np.broadcast_to(array, self._shape)
        return field_of(array if self._ready()._is_grid else array.reshape(-1), keep)

    def _parts(self, velocity: Any, name: str) -> Sequence[Any]:
        """One array for each dimension, which may also be the first or the last axis of one array."""
        count, shape = self._ready()._dimensions, getattr(velocity, "shape", None)
        if count == 1 and (shape == self._shape or np.ndim(velocity) == 0 or (shape is None and len(velocity) > 1)):
            return [velocity]
        if shape == (*self._shape, count) != (count, *self._shape):
            return list(np.moveaxis(np.asanyarray(velocity), -1, 0))
        if shape == self._shape or not hasattr(velocity, "__len__") or len(velocity) != count:
            raise ValueError(f"{name} needs one array for each of the {count} dimensions.")
        return list(velocity)

    def _run(self, function: str, flow: _abi.Flow, job: Call) -> Fronts:
        counts = _abi.Fronts()
        job.run(function, int(np.prod(self._shape)), self._handle, flow, counts, job.options)
        found: Array = np.empty(counts.count, POINT)
        connections: Array = np.empty((counts.connection_count // self._dimensions, self._dimensions), np.int32)
        call("fetch_fronts", self._handle, buffers_of(found, connections, self._dimensions))
        return fronts_of(found, connections, self._shape, function == "execute_shocks")


def _limits(min_mach: float | None, min_jump: float | None, max_width: float | None) -> _abi.Flow:
    flow = _abi.Flow()
    for name, value, least in (("min_mach", min_mach, 1), ("min_jump", min_jump, 0), ("max_width", max_width, 0)):
        if value is not None and not (least <= real(value, name) < np.inf and (value > 0 or name == "min_jump")):
            raise ValueError(f"{name} is {value}; it must be finite and above {least}.")
        setattr(flow, name, value or 0)
    return flow


def detect_shocks(
    density: Any, velocity: Any = None, pressure: Any = None, x: Any = None, gamma: Any = 1.4, *,
    cells: Any = None, grid: str | None = None, periodic: bool | Sequence[bool] = False, ghosts: int | Sequence[Any] = 0,
    conserved: bool = False, names: dict[str, Any] | None = None, min_mach: float | None = None,
    min_jump: float | None = None, max_width: float | None = None, threads: int = 1, progress: Progress | None = None,
) -> Fronts:
    """Finds the shocks and contacts of an ideal gas in one to three dimensions, with nothing to tune.

    `velocity` has an array for each dimension. With `conserved`, it is the momentum and `pressure` the total energy.
    `gamma` is a number or a field. NaN marks a solid body. Float32 and strided arrays are not copied.

    Each `x[i]` runs along axis i of a grid, or is shaped like the density: a curved grid, or bare points if that is flat.
    `cells` has the nodes of each cell, with values at the nodes or in the cells. With `grid`, such as "legendre-lobatto",
    every array is [element, node, ..., node]. A grid may be `periodic`, and may have `ghosts`: layers that are read but
    hold no reported point. Each is given for all axes or for each, and ghosts also as (before, after).

    In place of the arrays, pass an xarray Dataset, a meshio mesh, or a VTK or PyVista data set. Its variables are found
    by their usual names; `names={"density": "RHO", "velocity": ["U", "V"]}` gives others.

    `min_mach`, `min_jump` (of the density) and `max_width` (in x) leave out weaker or wider fronts.

    >>> behind = np.arange(20) < 10
    >>> fronts = detect_shocks(np.where(behind, 8 / 3, 1), np.where(behind, 1.479, 0), np.where(behind, 4.5, 1))
    >>> fronts.kinds.tolist(), fronts.points.tolist(), fronts.mach.round(3).tolist()
    (['shock'], [[9.5]], [2.0])
    """
    if _datasets.is_dataset(density):
        if x is not None or cells is not None:
            raise ValueError("x and cells come from the data set, so give neither.")
        named = {"momentum" if conserved else "velocity": velocity, "energy" if conserved else "pressure": pressure}
        source = _datasets.unpack(density)
        (density, velocity, pressure), conserved = source.gas(
            {**{k: v for k, v in named.items() if v is not None}, **(names or {})})
        x, cells, gamma = source.x, source.cells, source.variable(gamma) if isinstance(gamma, str) else gamma
    elif velocity is None or pressure is None or names is not None:
        raise TypeError("With arrays, give density, velocity and pressure. Only a data set goes alone, or with names.")
    else:
        x, (velocity, pressure, gamma) = _datasets.aligned(density, x, [velocity, pressure, gamma])
    plan = FlowPlan(np.shape(density), x, cells=cells, grid=grid, periodic=periodic, ghosts=ghosts)
    return plan.detect_shocks(
        density, velocity, pressure, gamma, conserved=conserved, min_mach=min_mach, min_jump=min_jump,
        max_width=max_width, threads=threads, progress=progress)


def detect_fronts(
    field: Any, x: Any = None, *, name: str | None = None, cells: Any = None, grid: str | None = None,
    periodic: bool | Sequence[bool] = False, ghosts: int | Sequence[Any] = 0, min_jump: float | None = None,
    max_width: float | None = None, threads: int = 1, progress: Progress | None = None,
) -> Fronts:
    """Finds the fronts of one variable of a simulation, such as a water height, on the meshes of `detect_shocks`.

    For a data set, `name` picks the variable. By default a front jumps by 1% of the range or more, and rises within 12
    cells. For a picture or a scan, with noise or ringing, use `detect_image`.

    >>> detect_fronts([3, 3, 3, 3, 3, 2, 1, 1, 1, 1, 1]).points
    array([[5.]])
    """
    if _datasets.is_dataset(field):
        source = _datasets.unpack(field)
        field, x, cells = source.single(name), source.x, source.cells
    elif name is not None:
        raise TypeError("name goes with a data set, not with an array.")
    else:
        x = _datasets.aligned(field, x, [])[0]
    plan = FlowPlan(np.shape(field), x, cells=cells, grid=grid, periodic=periodic, ghosts=ghosts)
    return plan.detect_fronts(field, min_jump=min_jump, max_width=max_width, threads=threads, progress=progress)
