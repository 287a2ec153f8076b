"""Removes the Gibbs ringing from images and volumes."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Sequence
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Array, address_of, check_size, doubles
from ._images import USUAL_AXES, form_of, pixels_and_axes, unmasked
from ._native import Call, Progress, call, integer, real
from ._shapes import choice

Band = Optional[Union[int, tuple[int, int]]]

Partial = Optional[tuple[float, int]]

_MOST_UPSAMPLING = 8


def reconstruct_image(
    image: Any, *, fourier: str | None = None, axes: Sequence[int] = USUAL_AXES, quality: str = "fast",
    band: Sequence[Band] | None = None, partial_fourier: Partial = None, upsample: int = 1, mask: ArrayLike | None = None,
    threads: int = 1, progress: Progress | None = None,
) -> Array:
    """The image without its Gibbs ringing, as a new array of the means over its pixels.

    The measured modes are kept, and the others are estimated as those of least total variation. Two or three `axes`
    span one image, and the others are a batch. They are the last two, or the slice axes of a nibabel image. Complex and
    Fourier input give complex pixels; float32 and complex64 keep their type. `fourier` is as for `detect_image`.
    `quality="best"` takes about nine times as long.

    One band serves all the images: that of `measured_band`, unless `band` states it. That has for each axis the number
    of lines that were measured, the lowest and highest mode as in `(-16, 31)`, or None. An image that the band would
    change by more than ringing explains keeps all its modes, with a warning. For magnitudes, `partial_fourier` is the
    measured fraction and its axis, as in `(6 / 8, 1)`.

    `upsample` divides each pixel into that many along each axis. Pixels that are NaN, masked, in a patch of exact
    zeros, or False in `mask` stay as they are.

    >>> k = np.fft.fftfreq(64, 1 / 64)
    >>> image = np.tile(np.fft.ifft(np.sinc(k / 4) * 16).real, (64, 1))
    >>> print(f"{image.max():.2f} {reconstruct_image(image).max():.2f}")
    1.09 1.03
    """
    job = Call(threads, progress)
    return rebuild(*pixels_and_axes(image, axes, (2, 3)), job, fourier, quality, band, partial_fourier, upsample, mask)


def measured_band(
    image: Any, *, fourier: str | None = None, axes: Sequence[int] = USUAL_AXES
) -> tuple[tuple[int, int], ...]:
    """The lowest and highest mode that were measured along each of the `axes`, from all the images together.

    This is the band that `reconstruct_image` uses. It has all the modes, unless those outside it are shown to hold
    nothing that was measured.

    >>> k = np.fft.fft2(np.random.default_rng(1).normal(size=(32, 32)))
    >>> measured_band(np.fft.ifft2(np.fft.ifftshift(np.pad(np.fft.fftshift(k), ((16, 16), (0, 0))))))
    ((-16, 15), (-16, 15))
    """
    pixels, chosen = pixels_and_axes(image, axes, (2, 3))
    evidence = evidence_of(pixels, chosen, fourier)
    return settle(evidence, [pixels.shape[axis] for axis in chosen], form_of(pixels, fourier), None, None)[0]


def evidence_of(image: Any, axes: Sequence[int], fourier: str | None) -> Array:
    """What these images say of their band. The evidence of the blocks of a series adds up."""
    array, described = _described(image, axes, fourier, None)
    evidence = np.zeros(sum(array.shape[axis] + 4 for axis in axes))
    array, lengths = _laid_out(array, axes, described)
    call("survey_band", described, *_numbers(array), *doubles(evidence), _abi.Band(), None)
    return evidence


def settle(
    evidence: Array, sides: Sequence[int], form: int, band: Sequence[Band] | None, partial: Partial
) -> tuple[tuple[tuple[int, int], ...], bool]:
    """The band of images with these sides, and whether their partial Fourier lines were zero-filled."""
    lengths, found, job = (ctypes.c_int64 * len(sides))(*sides), _abi.Band(), Call()
    described = _abi.Array(len(sides), ctypes.addressof(lengths), form, axis_count=len(sides))
    described.axes[:len(sides)] = range(len(sides))
    for slot, entry in enumerate(_bands(band, len(sides))):
        described.lowest[slot], described.highest[slot] = entry
    if partial is not None:
        job.options.partial_fourier, job.options.partial_axis = partial
    call("survey_band", described, None, 0, *doubles(evidence), found, job.options)
    return tuple(zip(found.lowest[:len(sides)], found.highest)), bool(found.zero_filled)


def partial_of(partial: Partial, chosen: Sequence[int], rank: int) -> Partial:
    """The fraction, and the place of its axis among the image's."""
    if partial is None:
        return None
    if not isinstance(partial, (tuple, list)) or len(partial) != 2:
        raise ValueError("partial_fourier needs the fraction and its axis, as in (6 / 8, 1).")
    axis = integer(partial[1], "the axis of partial_fourier")
    if not -rank <= axis < rank or axis % rank not in chosen:
        raise ValueError(f"partial_fourier has the axis {axis}, which is not among the image's, {tuple(chosen)}.")
    return real(partial[0], "the fraction of partial_fourier"), list(chosen).index(axis % rank)


def rebuild(
    image: Any, chosen: Sequence[int], job: Call, fourier: str | None = None, quality: str = "fast",
    band: Sequence[Band] | None = None, partial_fourier: Partial = None, upsample: int = 1, mask: ArrayLike | None = None,
) -> Array:
    given, factor = unmasked(image), integer(upsample, "upsample")
    if not 1 <= factor <= _MOST_UPSAMPLING:
        raise ValueError(f"upsample is {factor}; it must be from 1 to {_MOST_UPSAMPLING}.")
    check_size(given.size * factor ** len(chosen) * (2 if form_of(given, fourier) else 1), "the result")
    hidden = _hidden(image, mask, given.shape, fourier)
    array, described = _described(image, chosen, fourier, hidden)
    described.upsample, described.is_best = factor, choice(quality, ("fast", "best"), "quality")
    partial = partial_of(partial_fourier, chosen, given.ndim)
    if hidden is not None and job.options.zero_filled < 0:
        # The pixels outside a mask still show the band.
        sides = [given.shape[axis] for axis in chosen]
        band, job.options.zero_filled = settle(evidence_of(given, chosen, fourier), sides, described.form, band, partial)
    for slot, entry in enumerate(_bands(band, len(chosen))):
        described.lowest[slot], described.highest[slot] = entry
    result = _run(array, chosen, described, partial, job)
    if hidden is None:
        return result
    np.copyto(result, _divided(given, chosen, factor), casting="unsafe", where=_divided(hidden, chosen, factor))
    if isinstance(image, np.ma.MaskedArray):
        masked: Any = np.ma
        result = masked.array(result, mask=_divided(masked.getmaskarray(image), chosen, factor))
    return result


def _described(image: Any, axes: Sequence[int], fourier: str | None, hidden: Array | None) -> tuple[Array, _abi.Array]:
    given = unmasked(image)
    for axis in axes:
        if given.shape[axis] < 4:
            raise ValueError(f"the length of axis {axis} is {given.shape[axis]}; each of the image's axes needs 4 or more.")
    form, is_single = form_of(given, fourier), given.dtype.kind in "fc" and given.real.dtype.itemsize <= 4
    array = given.astype((("f8", "f4"), ("c16", "c8"))[form > 0][is_single], copy=False)
    if hidden is not None:
        array = np.where(hidden, array.dtype.type(np.nan), array)
    return array, _abi.Array(form=form, is_float=is_single, axis_count=len(axes))


def _is_turned(array: Array) -> bool:
    """NIfTI readers give arrays in Fortran's order, whose transpose needs no copy."""
    return bool(array.flags.f_contiguous and not array.flags.c_contiguous)


def _laid_out(array: Array, axes: Sequence[int], described: _abi.Array) -> tuple[Array, Any]:
    """The array as the library reads it, and its shape, which must be kept alive during the call."""
    if _is_turned(array):
        array, axes = array.T, [array.ndim - 1 - axis for axis in axes]
    lengths = (ctypes.c_int64 * array.ndim)(*array.shape)
    described.rank, described.shape, described.axes[:len(axes)] = array.ndim, ctypes.addressof(lengths), axes
    return np.require(array, requirements=["C", "A"]), lengths


def _numbers(array: Array) -> tuple[int, int]:
    return address_of(array), array.nbytes // array.real.dtype.itemsize


def _run(given: Array, axes: Sequence[int], described: _abi.Array, partial: Partial, job: Call) -> Array:
    array, lengths = _laid_out(given, axes, described)
    own, found = described.axes[:len(axes)], _abi.Band()
    job.options.band = ctypes.addressof(found)
    if partial is not None:
        job.options.partial_fourier, job.options.partial_axis = partial[0], own[partial[1]]
    result = np.empty([n * described.upsample if axis in own else n for axis, n in enumerate(lengths)], array.dtype)
    job.run("reconstruct_image", array.size, described, *_numbers(array), *_numbers(result), job.options)
    if found.fallbacks:
        warnings.warn(
            f"The band {tuple(zip(found.lowest[:len(axes)], found.highest))} changed {found.fallbacks} image(s) by more"
            " than ringing explains, so they kept all their modes.", stacklevel=4)
    if partial is not None and partial[0] < 1 and not (described.form or found.zero_filled or job.options.zero_filled >= 0):
        warnings.warn(
            "The spectrum shows no zero-filled partial Fourier at that fraction and axis, so only its ripple was damped."
            " The scanner may have estimated the missing lines.", stacklevel=4)
    return result.T if _is_turned(given) else result


def _hidden(image: Any, mask: ArrayLike | None, shape: tuple[int, ...], fourier: str | None) -> Array | None:
    """Where the caller's masks say that there is no measurement."""
    hidden = np.asarray(image.mask) if isinstance(image, np.ma.MaskedArray) else None
    if hidden is None and mask is None:
        return None
    if fourier is not None:
        raise ValueError("A mask is for pixels, not Fourier data. Set the lines that were not measured to zero.")
    try:
        outside = np.broadcast_to(False if mask is None else ~np.asarray(mask, bool), shape)
    except ValueError:
        raise ValueError(f"mask has the shape {np.asarray(mask).shape}, which does not fit image's {shape}.") from None
    return outside if hidden is None else np.asarray(outside | hidden)


def _bands(band: Sequence[Band] | None, count: int) -> list[tuple[int, int]]:
    if band is None:
        return []
    if not isinstance(band, (tuple, list)) or len(band) != count:
        raise ValueError(f"band needs one entry for each of the {count} axes.")
    ends = []
    for entry in band:
        if isinstance(entry, (tuple, list)) and len(entry) == 2:
            ends.append((integer(entry[0], "band"), integer(entry[1], "band")))
        else:
            lines = 1 if entry is None else integer(entry, "band")
            ends.append((-(lines // 2), (lines - 1) // 2))
        if entry is not None and not ends[-1][0] < 0 < ends[-1][1]:
            raise ValueError(f"band has the entry {entry}, but needs modes on both sides of 0.")
    return ends


def _divided(array: Array, axes: Sequence[int], factor: int) -> Array:
    for axis in axes if factor > 1 else ():
        array = np.repeat(array, factor, axis)
    return array
