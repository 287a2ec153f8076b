"""Piecewise data: the elements of a mesh, and samples at any x."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _plots
from ._arrays import Array, Rows, dense, doubles, numbers, output, read_only, unwrap
from ._native import Call, Progress, call, integer
from ._shapes import GRIDS, Grid, Points, choice


class OnMesh:
    """Rows of numbers, and the mesh that they lie on. It owns a copy of the places."""

    def __init__(self, rows: Rows, places: Array, mesh: _abi.Mesh) -> None:
        self._rows, self._places, self._mesh = rows, places.copy(), mesh
        mesh.x, mesh.is_complex = doubles(self._places)[0], rows.array.dtype.kind == "c"
        call("mesh_check", *self._input(), rows.batch)

    @property
    def domain(self) -> tuple[float, float]:
        """From the lowest x to the highest."""
        lower, upper = sorted((float(self._places[0]), float(self._places[-1])))
        return lower, upper

    @property
    def is_complex(self) -> bool:
        """Whether the values are complex."""
        return bool(self._mesh.is_complex)

    @property
    def batch_shape(self) -> tuple[int, ...]:
        """The lengths of the other axes; () for one function."""
        return self._rows.before + self._rows.after

    def _input(self) -> tuple[_abi.Mesh, int, int]:
        return self._mesh, self._rows.address, self._rows.length


class Samples(OnMesh):
    """Values at any rising or falling x. Users make none: `detect` and `reconstruct` do, from their `x`."""

    def __init__(self, values: Array, x: Array, axis: int) -> None:
        if x.shape != values.shape[axis:axis + 1]:
            raise ValueError(f"x has the shape {x.shape}, but there are {values.shape[axis]} samples in each series.")
        super().__init__(Rows(dense(values), axis), x, _abi.Mesh(_abi.POINTS, len(x)))

    def __getitem__(self, index: tuple[int, ...]) -> Samples:
        return Samples(np.moveaxis(self._rows.array, len(self._rows.before), -1)[index], self._places, 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return Samples, (self._rows.array, self._places, len(self._rows.before))

    def plot(self, ax: Any = None) -> Any:
        if self.batch_shape:
            raise ValueError(f"series is a batch of shape {self.batch_shape}; index it to plot one series.")
        return _plots.points(self._places, self._rows.array, ax)

    def _copy(self) -> Samples:
        return Samples(self._rows.array.copy(), self._places, len(self._rows.before))


class Elements(OnMesh):
    """A piecewise polynomial, from the Legendre modes [element, degree] of a DG or spectral-element solver.

    `faces` rise, and are one more than the elements. The degree is 0 to 32. Leading axes make a batch, such as several
    variables or snapshots. With `orthonormal`, mode k multiplies sqrt(k + 1/2) P_k.

    >>> mesh = Elements([[1, 0], [3, 1]], faces=[0, 1, 3])
    >>> mesh([0.5, 2.5]), mesh.derivative([0.5, 2.5])
    (array([1. , 3.5]), array([0., 1.]))
    """

    def __init__(
        self, coefficients: ArrayLike, faces: ArrayLike, *, periodic: bool = False, orthonormal: bool = False
    ) -> None:
        self._describe(numbers(coefficients, "coefficients", True), "coefficients", faces, periodic, orthonormal)

    @classmethod
    def from_samples(cls, values: ArrayLike, faces: ArrayLike, grid: str, *, periodic: bool = False) -> Elements:
        """From values [element, node], by rising x on a kind of `Grid`: legendre-gauss, legendre-lobatto, uniform, ...

        >>> Elements.from_samples([[0, 2], [2, 2]], [0, 1, 2], grid="legendre-lobatto").coefficients
        array([[1., 1.],
               [2., 0.]])
        """
        nodal = cls.__new__(cls)
        nodal._describe(numbers(values, "values", True), "values", faces, periodic, orthonormal=False)
        mesh, address, length = nodal._input()
        modes, job = np.empty_like(nodal.coefficients), Call()
        job.run(
            "mesh_coefficients", length,
            mesh, choice(grid, GRIDS, "grid"), address, length, *doubles(modes), nodal._rows.batch, job.options,
        )
        return cls(modes, nodal._places, periodic=periodic)

    @classmethod
    def from_averages(cls, values: ArrayLike, faces: ArrayLike, *, periodic: bool = False) -> Elements:
        """From the mean of each cell, as a finite-volume solver holds them.

        >>> Elements.from_averages([4, 2], [0, 1, 3])
        Elements(count=2, degree=0, domain=(0.0, 3.0))
        """
        means = cls.__new__(cls)
        means._describe(numbers(values, "values", True)[..., None], "values", faces, periodic, orthonormal=False)
        return means

    @property
    def coefficients(self) -> Array:
        """A read-only view of the modes [..., element, degree]."""
        return read_only(self._rows.array.reshape(*self.batch_shape, self._mesh.count, self.degree + 1))

    @property
    def faces(self) -> Array:
        """A read-only view of the faces."""
        return read_only(self._places)

    @property
    def degree(self) -> int:
        """The degree of each element."""
        return int(self._mesh.degree)

    @property
    def is_periodic(self) -> bool:
        """Whether the last face is the first again."""
        return bool(self._mesh.is_periodic)

    def __call__(
        self, x: ArrayLike | Grid, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values at `x`, after the axes of a batch. On a face, `side` picks the element to the "right" or "left"."""
        return self.derivative(x, 0, side, out=out, threads=threads, progress=progress)

    def derivative(
        self, x: ArrayLike | Grid, order: int = 1, side: str = "right", *,
        out: Array | None = None, threads: int = 1, progress: Progress | None = None,
    ) -> Any:
        """The values of a derivative at `x`."""
        points, job = Points(x), Call(threads, progress)
        job.set_limit(order, choice(side, ("right", "left"), "side"))
        values = output(self.batch_shape + points.shape, self.is_complex, out)
        job.run(
            "mesh_evaluate", values.size, *self._input(), points.native, *doubles(values), self._rows.batch, job.options
        )
        return unwrap(values)

    def plot(self, ax: Any = None) -> Any:
        """Draws the elements with matplotlib, and returns the axes."""
        if self.batch_shape:
            raise ValueError(f"mesh is a batch of shape {self.batch_shape}; index it to plot one function.")
        return _plots.curve(self, self.domain, self._mesh.count * (self.degree + 1), ax, label="elements")

    def __getitem__(self, index: Any) -> Elements:
        """One function, or a smaller batch, from a batch."""
        if not self.batch_shape:
            raise TypeError("mesh is not a batch, so it cannot be indexed.")
        return self._like(self.coefficients[(*(index if isinstance(index, tuple) else (index,)), slice(None), slice(None))])

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self.coefficients, self._places, self.is_periodic, bool(self._mesh.is_orthonormal))

    def __repr__(self) -> str:
        notes = [f"count={self._mesh.count}", f"degree={self.degree}", f"domain={self.domain}"]
        notes += ["periodic"] * self.is_periodic + ["orthonormal"] * self._mesh.is_orthonormal
        notes += ["complex"] * self.is_complex + [f"batch_shape={self.batch_shape}"] * bool(self.batch_shape)
        return f"Elements({', '.join(notes)})"

    def _describe(self, array: Array, name: str, faces: ArrayLike, periodic: bool, orthonormal: bool) -> None:
        places = numbers(faces, "faces")
        if array.ndim < 2 or 0 in array.shape[-2:]:
            raise ValueError(f"{name} has the shape {array.shape}, but needs an axis of elements and one within each.")
        count, modes = array.shape[-2:]
        if places.shape != (count + 1,):
            raise ValueError(
                f"faces has the shape {places.shape}, but {name} has {count} elements, which need {count + 1}."
            )
        flat = dense(array).reshape(*array.shape[:-2], math.prod(array.shape[-2:]))
        mesh = _abi.Mesh(_abi.ELEMENTS, count, None, integer(modes - 1, "degree"), bool(periodic), 0, bool(orthonormal))
        super().__init__(Rows(flat, flat.ndim - 1), places, mesh)

    def _like(self, coefficients: Array) -> Elements:
        return restore(coefficients, self._places, self.is_periodic, bool(self._mesh.is_orthonormal))

    def _copy(self) -> Elements:
        return self._like(self.coefficients.copy())


def restore(coefficients: Array, faces: Array, periodic: bool, orthonormal: bool) -> Elements:
    """Pickles name this function, so it is part of the stored format."""
    return Elements(coefficients, faces, periodic=periodic, orthonormal=orthonormal)
