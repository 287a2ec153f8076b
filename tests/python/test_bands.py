"""One band for a series, partial Fourier, and ripples under shading."""

import warnings

import diffusion
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scans import BALLS, k_space, pixel_means, rms, scan
from scipy.ndimage import gaussian_filter

import hpcedges
from hpcedges import measured_band, reconstruct_image

WHOLE = ((-48, 47), (-48, 47))


def filled(rng, noise, lines=48):
    k = k_space((lines, lines), [*BALLS[:2], ((0.45, 0.55), 0.1, rng.uniform(-0.3, 1))]) / lines**2
    k = np.fft.fftshift(k) + noise / lines * (rng.normal(size=(lines, lines, 2)) @ [1, 1j])
    return abs(np.fft.ifft2(np.fft.ifftshift(np.pad(k, (96 - lines) // 2)), norm="forward"))


def test_soft_objects_keep_all_their_modes():
    rng = np.random.default_rng(1)
    for _ in range(60):
        soft = gaussian_filter(pixel_means((96, 96)), rng.uniform(0.5, 4))
        assert measured_band(abs(soft + 10 ** rng.uniform(-6, -1) * rng.normal(size=soft.shape))) == WHOLE


@pytest.mark.parametrize("lines", [24, 48])
@pytest.mark.parametrize("levels", [None, 1000])
def test_a_zero_filled_series_has_one_band_even_if_it_was_rounded(lines, levels):
    rng = np.random.default_rng(1)
    series = np.array([filled(rng, noise, lines) for noise in np.geomspace(0.002, 0.3, 12)])
    series = np.round(levels * series) if levels else series
    assert_allclose(measured_band(series), [(-lines // 2, lines // 2 - 1)] * 2, atol=1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_array_equal(reconstruct_image(series), reconstruct_image(series, band=measured_band(series)))


def test_one_fully_sampled_image_keeps_the_band_of_a_series_whole():
    rng = np.random.default_rng(1)
    assert measured_band([*(filled(rng, 0.01) for _ in range(5)), 1e-3 * filled(rng, 0.01, 96)]) == WHOLE


def test_dask_finds_the_band_from_all_its_chunks():
    array = pytest.importorskip("dask.array")
    import hpcedges.dask

    rng = np.random.default_rng(1)
    for series in ([filled(rng, 0.02) for _ in range(4)], [filled(rng, 0.02), filled(rng, 0.02, 96)]):
        lazy = array.from_array(np.array(series), chunks=(1, 96, 96))
        assert hpcedges.dask.measured_band(lazy).compute() == measured_band(series)
        assert_array_equal(hpcedges.dask.reconstruct_image(lazy).compute(), reconstruct_image(series))
    images = diffusion.scan(0.75)[0][..., :6]
    options = {"axes": (0, 1), "partial_fourier": (0.75, 1)}
    lazy = hpcedges.dask.reconstruct_image(array.from_array(images, chunks=(96, 96, 2)), **options)
    assert_allclose(lazy.compute(), reconstruct_image(images, **options), atol=1e-4)


def test_a_band_that_would_lose_detail_falls_back_with_a_warning():
    image = pixel_means((96, 96))
    image[30:60:3, 40] += 0.5
    with pytest.warns(UserWarning, match="1 image.* kept all their modes"):
        assert_array_equal(reconstruct_image(image, band=(32, 32)), reconstruct_image(image))


def test_ripples_go_under_shading():
    radius = np.hypot(*np.ix_(*[np.arange(512) / 256 - 1] * 2)) / 0.8
    k = np.fft.fftshift(np.fft.fft2((radius < 1) * np.exp(2 * np.minimum(radius, 1) ** 2), norm="forward"))
    image, ring = abs(np.fft.ifft2(k[224:288, 224:288], norm="forward")), abs(radius[::8, ::8] - 0.7) < 0.1

    def ripple(values):
        return rms(np.diff(np.pad(values, ((2, 2), (0, 0))), 4, axis=0)[ring])

    assert ripple(reconstruct_image(image)) < 0.1 * ripple(image)


@pytest.mark.parametrize("fraction, noise", [(1, 0), (1, 0.025), (0.75, 0), (0.75, 0.025)])
def test_diffusion_measures_beside_the_fluid_improve(fraction, noise):
    images, truth, beside = diffusion.scan(fraction, noise)
    result = reconstruct_image(images, axes=(0, 1), partial_fourier=(fraction, 1))
    assert (diffusion.errors(result, truth, beside) < 0.7 * diffusion.errors(images, truth, beside)).all()


def test_partial_fourier_that_the_scanner_filled_in_is_not_sharpened():
    images, truth, _ = diffusion.scan(1, 0.025)
    with pytest.warns(UserWarning, match="no zero-filled partial Fourier"):
        assert rms(reconstruct_image(images, axes=(0, 1), partial_fourier=(0.75, 1)) - truth) < rms(images - truth)


@pytest.mark.parametrize("partial, words", [(0.75, "and its axis"), ((0.4, 0), "above 1/2"), ((0.75, 2), "not among")])
def test_bad_partial_fourier_is_refused(partial, words):
    with pytest.raises(ValueError, match=words):
        reconstruct_image(np.ones((8, 8, 8)), axes=(0, 1), partial_fourier=partial)


def test_a_denoised_magnitude_gains_no_negative_pixels():
    image = abs(scan((64, 64)))
    image[2, 3:9] = -0.01
    assert not ((reconstruct_image(image) < 0) & (image >= 0)).any()


def test_a_nibabel_image_brings_its_axes_and_a_plain_array_is_warned_of():
    nibabel = pytest.importorskip("nibabel")
    volume = scan((32, 32, 12))
    image = nibabel.Nifti1Image(volume, np.eye(4))
    assert_allclose(reconstruct_image(image), reconstruct_image(volume, axes=(0, 1)))
    image.header.set_dim_info(slice=0)
    assert_allclose(reconstruct_image(image), reconstruct_image(volume, axes=(-2, -1)))
    assert len(hpcedges.detect_image(image)) == len(hpcedges.detect_image(volume, axes=(1, 2)))
    with pytest.warns(UserWarning, match="axes was not given"):
        reconstruct_image(volume)
