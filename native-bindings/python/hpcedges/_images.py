"""Finds the edges of images and volumes."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _plots
from ._arrays import Array, as_numbers, check_count, dense, doubles
from ._edges import jumps_of
from ._native import Call, Progress, integer, real
from ._shapes import Domain, choice, grid_of

# Known by its identity, so that a caller's own (-2, -1) silences the warning about it.
USUAL_AXES = tuple(range(-2, 0))

# Sides that differ by less than this factor look like a slice, whatever the other axes are.
_SQUARE = 1.05
_POINT: np.dtype[Any] = np.dtype(_abi.EdgePoint)
_FOURIER_FORMS = ("fft", "centred", "k-space")


@dataclass(frozen=True, eq=False, repr=False)
class ImageEdges:
    """Edge points, curve by curve and in order along each curve.

    `points` (K x 2) are fractional array indices, and `coordinates` the same places on the axes' grids. Crossing an
    edge along its unit normal, in coordinates, the image changes by the jump, whose real part is positive.
    `curve_numbers` and `slices` say which curve and which slice of a volume each point is on. With several batch
    axes, slices count through them in C order.
    """

    points: Array
    coordinates: Array
    normals: Array
    jumps: Array
    curve_numbers: Array
    slices: Array

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"ImageEdges({len(self)} points on {len(np.unique(self.curve_numbers))} curves)"

    def curves(self, slice_index: int | None = None) -> list[Array]:
        """The points of each curve, in all slices or in one."""
        chosen = slice(None) if slice_index is None else self.slices == slice_index
        numbers, points = self.curve_numbers[chosen], self.points[chosen]
        return list(np.split(points, np.flatnonzero(np.diff(numbers)) + 1)) if len(points) else []

    def plot(self, image: ArrayLike | None = None, ax: Any = None, slice_index: int = 0) -> Any:
        """Draws one slice's curves with matplotlib, over a 2-D image if one is given, and returns the axes."""
        return _plots.overlay(self.curves(slice_index), image, ax)


def detect_image(
    image: Any, *, fourier: str | None = None, grids: Sequence[str | None] = (None, None),
    domains: Sequence[Domain | None] = (None, None), scale: float | Sequence[float] | None = None,
    min_jump: float | None = None, axes: Sequence[int] | None = None, threads: int = 1, progress: Progress | None = None,
) -> ImageEdges:
    """Finds edge points at sub-pixel positions in a real or complex image, with no threshold to pick.

    The images lie along two `axes`, by default the last, and the other axes count slices. A nibabel image brings its
    own. NaN or masked pixels are a background, whose rim is no edge. For Fourier data, `fourier` says what it
    is: "fft" for fft2(image), "centred" for fftshift of that, or "k-space" for fftshift(fft2(ifftshift(image))).
    For a field on a tensor grid, `grids` and `domains` describe the two axes. `scale` is the pixels in half a
    wavelength of the finest detail, 1 to 8, for both axes or for each; by default 1, or more if the image is seen to
    be zero-filled, which all the slices decide together.

    >>> image = np.zeros((32, 32))
    >>> image[:, 12:] = 1
    >>> detect_image(image).points[:, 1].mean().round(6).item()
    11.5
    """
    image, chosen = pixels_and_axes(image, USUAL_AXES if axes is None else axes, (2,))
    array, job = unmasked(image), Call(threads, progress)
    check_count(array.shape[chosen[0]] * array.shape[chosen[1]], "the number of pixels")
    if isinstance(grids, str) or len(grids) != 2 or len(domains) != 2:
        raise ValueError("grids and domains need one entry for each of the image's two axes.")
    if any(grid is None and domain is not None for grid, domain in zip(grids, domains)):
        raise ValueError("domains has an entry for an axis that has none in grids.")
    form = form_of(array, fourier)
    array = dense(np.require(array, np.complex128 if form else np.float64, "A"))
    if isinstance(image, np.ma.MaskedArray):
        array = np.where(image.mask, np.nan, array)
    described = _abi.Image(form, *(
        _abi.Grid(_abi.NO_GRID, count) if grid is None else grid_of(grid, count, domain)
        for grid, count, domain in zip(grids, (array.shape[axis] for axis in chosen), domains)
    ))
    job.options.image_scale, job.options.column_scale = _scales(scale)
    job.options.min_jump = 0 if min_jump is None else real(min_jump, "min_jump")
    layout = described, (ctypes.c_int64 * array.ndim)(*array.shape), array.ndim, *chosen

    count = ctypes.c_int64(min(array.size // 4, 2**21))
    while True:
        found = np.empty(count.value, _POINT)
        arguments = *layout, *doubles(array), found.ctypes.data, len(found), ctypes.byref(count), job.options
        if job.run("detect_image_array", array.size, *arguments):
            break
    found = found[:count.value]

    def pairs(pattern: str) -> Array:
        return np.stack([found[pattern.format(axis)] for axis in ("row", "column")], axis=1)

    return ImageEdges(
        pairs("{}"), pairs("{}_coordinate"), pairs("normal_{}"), jumps_of(found, form > 0),
        found["curve"].copy(), found["slice"].copy(),
    )


def unmasked(image: Any) -> Array:
    return as_numbers(image.data if isinstance(image, np.ma.MaskedArray) else image, "image", complex_allowed=True)


def form_of(array: Array, fourier: str | None) -> int:
    if fourier is None:
        return int(array.dtype.kind == "c")
    return _abi.FOURIER_IMAGE + choice("centred" if fourier == "centered" else fourier, _FOURIER_FORMS, "fourier")


def axes_of(axes: Sequence[int], rank: int, counts: tuple[int, ...]) -> list[int]:
    if rank < 2:
        raise ValueError(f"image has {rank} axes, but needs at least 2.")
    if not isinstance(axes, (tuple, list, range)) or len(axes) not in counts:
        raise ValueError(f"axes must name {' or '.join(map(str, counts))} axes.")
    chosen = [integer(axis, "axes") for axis in axes]
    if not all(-rank <= axis < rank for axis in chosen) or len({axis % rank for axis in chosen}) < len(chosen):
        raise ValueError(f"axes is {tuple(chosen)}, but must name different ones of image's {rank} axes.")
    return [axis % rank for axis in chosen]


def pixels_and_axes(image: Any, axes: Sequence[int], counts: tuple[int, ...]) -> tuple[Array, list[int]]:
    """The array, masked or not, and the image's axes in it. Those of a nibabel image are its slices'."""
    if hasattr(image, "dataobj") and hasattr(image, "header"):
        across = getattr(image.header, "get_dim_info", lambda: [None] * 3)()[2]
        image = np.asarray(image.dataobj)
        own = [axis for axis in range(3) if axis != across] if across is not None and image.ndim > 2 else (0, 1)
        axes = own if axes is USUAL_AXES else axes
    array = image if isinstance(image, np.ma.MaskedArray) else unmasked(image)
    if array.ndim < 2 or array.size == 0:
        raise ValueError(f"image has the shape {array.shape}, but needs at least 2 axes, and must not be empty.")
    if axes is USUAL_AXES and array.ndim > 2:
        if array.shape[-1] <= 4 and counts == (2,):
            raise ValueError(f"image has the shape {array.shape}, like a colour image. Pass one channel, or give axes.")
        if _elongation(array.shape[:2]) < _elongation(array.shape[-2:]) > _SQUARE:
            warnings.warn(
                f"image has the shape {array.shape}, as if its slices lay in the first two axes, but axes was not given,"
                " so the last two are used. Give axes=(0, 1), or axes=(-2, -1) to keep them.", stacklevel=3)
    return array, axes_of(axes, array.ndim, counts)


def _elongation(sides: Sequence[int]) -> float:
    return max(sides) / min(sides)


def _scales(scale: float | Sequence[float] | None) -> list[float]:
    if scale is None:
        return [0, 0]
    scales = [real(each, "scale") for each in (scale if isinstance(scale, (tuple, list)) else (scale, scale))]
    if len(scales) != 2 or 0 in scales:
        raise ValueError(f"scale is {scale}; it must be from 1 to 8, or two such numbers.")
    return scales
