"""Data that invites a confident wrong answer, or a reconstruction that does harm."""

import numpy as np
import pytest
from functions import BASES, draw, series_of, staircase
from numpy.testing import assert_allclose

import hpcedges


def steps(at, jumps, degree):
    """The exact Fourier modes of steps on (-pi, pi), less a slope that makes them periodic."""
    k = np.arange(1, degree + 1)
    return hpcedges.Series(np.append(0, np.exp(-1j * np.outer(k, at)) @ jumps / (2j * np.pi * k)), "fourier")


@pytest.mark.parametrize("wavelengths", [1, 0.5, 0.33, 0.25])
def test_close_pairs_in_exact_data_are_told_apart(wavelengths):
    at = [0.4, 0.4 + wavelengths * 2 * np.pi / 64]
    edges = hpcedges.detect(steps(at, [1, 0.6], 64))
    assert_allclose([edges.locations, edges.jumps], [at, [1, 0.6]], atol=1e-5)


def test_many_edges_have_no_cap():
    rng = np.random.default_rng(1)
    at = (np.arange(135) + rng.uniform(0.2, 0.8, 135)) * 2 * np.pi / 135 - np.pi
    assert_allclose(
        hpcedges.detect(steps(at, rng.choice([-1, 1], 135) * rng.uniform(0.5, 1, 135), 512)).locations, at, atol=1e-8
    )


@pytest.mark.parametrize("degree", range(14, 24))
def test_more_modes_never_lose_six_jumps(degree):
    at = np.array([-2.6, -1.5, -0.7, 0.4, 1.3, 2.4])
    assert_allclose(hpcedges.detect(steps(at, [1, -2, 1.5, -1, 2, -1.5], degree)).locations, at, atol=1e-6)


def test_the_papers_method_on_noise_is_not_conclusive():
    noise = hpcedges.Series.from_samples(np.random.default_rng(1).normal(size=512), "periodic")
    diagnostics = hpcedges.detect(noise, threshold=5).diagnostics
    assert not diagnostics.is_conclusive and diagnostics.noise_level > 0.5 and diagnostics.advice


def test_a_doubt_has_its_place():
    x = np.linspace(-1, 1, 500)
    diagnostics = hpcedges.detect(np.sin(x) + (abs(x - 0.3) < 0.004), x=x).diagnostics
    assert not diagnostics.is_conclusive and abs(diagnostics.place - 0.3) < 0.02


def test_a_ringing_box_on_a_uniform_grid_comes_back_flat():
    x = np.linspace(-np.pi, np.pi, 1000)
    function = hpcedges.reconstruct(steps([-1, 1.5], [1, -1], 100)(x), x=x)
    away = x[(abs(x + 1) > 0.05) & (abs(x - 1.5) > 0.05)]
    error = abs(function(away) - (abs(away - 0.25) < 1.25) + 2.5 / (2 * np.pi)).max()
    assert error < 0.01 and error < function.error_estimate


def test_detail_that_is_not_ringing_is_kept():
    x = np.linspace(0, 1, 400)
    u = (x > 0.5) + np.random.default_rng(1).normal(size=400).cumsum() / 20
    u[3] += 4
    assert abs(hpcedges.reconstruct(u, x=x)(x) - u)[abs(x - 0.5) > 0.02].max() < 0.01


@pytest.mark.parametrize("basis", BASES)
def test_heavy_noise_is_removed_though_the_jumps_are_measured_only_roughly(basis):
    rng, x, shares = np.random.default_rng(1), np.linspace(-1, 1, 2001), []
    for _ in range(60):
        f = draw(rng, basis, rng.integers(1, 5))
        series = series_of(f, basis, 128, rng, 0.1)
        shares.append(abs(hpcedges.reconstruct(series)(x) - f(x)).mean() / abs(series(x) - f(x)).mean())
    assert np.median(shares) < 0.45


def test_a_batch_is_reconstructed_with_its_diagnostics():
    rows = [staircase([at], [1], "chebyshev", 64).coefficients for at in (-0.3, 0.4)]
    functions = hpcedges.reconstruct(hpcedges.Series(rows, "chebyshev"))
    assert_allclose(functions([-0.5, 0, 0.5]), [[0, 1, 1], [0, 0, 1]], atol=1e-9)
    assert functions[1].diagnostics.is_conclusive and [piece.correction for piece in functions[1].pieces] == ["full"] * 2


def test_few_modes_of_a_row_with_detail_are_not_taken_for_a_filtered_box():
    rng, x, ratios = np.random.default_rng(1), np.arange(256.0), []
    for _ in range(100):
        box = np.tanh((x - rng.uniform(40, 90)) / 3) - np.tanh((x - rng.uniform(160, 210)) / 3)
        row = box * (1 + 0.1 * np.convolve(rng.normal(size=256), np.hanning(9) / 2, "same"))
        series = hpcedges.Series(np.fft.rfft(row)[:32] / 256, "fourier", (0, 256))
        ratios.append(np.std(hpcedges.reconstruct(series)(x) - row) / np.std(series(x) - row))
    assert max(ratios) < 1.15
