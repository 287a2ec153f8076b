"""Warns of the usual slips, where the data shows them. Nothing here changes a result."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from . import _labelled
from ._arrays import Array

# A spectrum with an edge is this many times louder at its low modes than at its high ones; noise alone is level.
_CONTRAST = 3
_SHORTEST = 16

# The first few series of a batch are enough to see how all are laid out.
_ROWS = 8


def shifted_spectrum(spectrum: Array, axis: int) -> None:
    ends, middle = _ends_and_middle(spectrum, axis)
    if middle > _CONTRAST * ends:
        _warn(
            "spectrum is loudest in its middle, as after numpy.fft.fftshift. If it was shifted, pass ifftshift(spectrum)."
        )


def unshifted_spectrum(coefficients: Array, axis: int) -> None:
    ends, middle = _ends_and_middle(coefficients, axis)
    if ends > _CONTRAST * middle:
        _warn(
            "coefficients is loudest at both ends, as the output of numpy.fft.fft is. If it is that, use Series.from_fft."
        )


def whole_spectrum(coefficients: Array, axis: int) -> None:
    """The FFT of a real signal mirrors itself, and its modes 0..N do not."""
    rows = _first_rows(coefficients, axis)
    if rows.shape[-1] >= _SHORTEST and abs(rows[0, 1] - rows[0, -1].conjugate()) < 1e-6 * abs(rows[0, 1]):
        if np.allclose(rows[:, 1:], rows[:, :0:-1].conj(), rtol=0, atol=1e-6 * abs(rows).max()):
            _warn("coefficients mirrors itself, as the output of numpy.fft.fft does. If it is that, use Series.from_fft.")


def labelled_samples(values: Any, domain: Any, axis: int) -> None:
    kind = _labelled.kind_of(values)
    if kind == "frame" and axis == 1:
        _warn("values is a DataFrame, and each of its rows is read as a series. For its columns, call detect(values).")
    elif kind not in (None, "netcdf") and domain is None:
        _warn("values has a coordinate of its own, which from_samples does not use. Give `domain`, or call detect(values).")


def _first_rows(array: Array, axis: int) -> Array:
    rows: Array = array[None] if array.ndim == 1 else np.moveaxis(array, axis, -1)
    while rows.ndim > 2 and len(rows):
        rows = rows[0]
    return rows[:_ROWS] if rows.size else np.zeros((1, 0))


def _ends_and_middle(array: Array, axis: int) -> tuple[float, float]:
    """The median size of the eighth of the modes at the two ends, and in the middle."""
    sizes = abs(_first_rows(array, axis))
    count = sizes.shape[-1]
    if count < _SHORTEST:
        return 0, 0
    reach = count // 16 + 1
    ends, middle = np.hstack([sizes[:, :reach], sizes[:, -reach:]]), sizes[:, count // 2 - reach:count // 2 + reach]

    # A single tone leaves only rounding in both, which says nothing.
    rounding = 1e-12 * sizes.max()
    return float(np.median(ends) + rounding), float(np.median(middle) + rounding)


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=4)
