import hard_kinds as kinds
import numpy as np
import pytest
from functions import BASES, F_B, Function, background, coefficients, draw, series_of, staircase
from numpy.testing import assert_allclose

import hpcedges

each_basis = pytest.mark.parametrize("basis", BASES)
X = np.linspace(-1, 1, 2000, endpoint=False) + 3e-4


def away(f, distance):
    return X[np.abs(X[:, None] - f.at).min(axis=1) > distance]


@pytest.mark.parametrize("basis", [*BASES, hpcedges.Jacobi(0.4, -0.6)])
@pytest.mark.parametrize("degree, bar", [(128, 1e-6), (256, 1e-9), (800, 1e-9)])
def test_clean_data_is_recovered_right_up_to_the_edges(basis, degree, bar):
    rng, errors = np.random.default_rng(1), []
    for _ in range(7 if degree < 800 else 3):
        f = draw(rng, basis, rng.integers(1, 5))
        function, x = hpcedges.reconstruct(series_of(f, basis, degree)), away(f, 1e-8)
        errors.append(np.abs(function(x) - f(x)).max())
        assert errors[-1] < max(1000 * function.error_estimate, 1e-9) and function.error_estimate < 1e-4
    assert np.median(errors) < bar


@each_basis
def test_kinks_derivatives_and_one_sided_limits(basis):
    f = Function(background(np.random.default_rng(2)), np.array([-0.4, 0.3]), [lambda s: 2 * s, np.cos], basis == "fourier")
    function, x = hpcedges.reconstruct(series_of(f, basis, 200)), away(f, 1e-3)[1:-1]
    assert_allclose(function(x), f(x), atol=1e-8)
    assert_allclose(function.derivative(x), (f(x + 1e-6) - f(x - 1e-6)) / 2e-6, atol=1e-5)
    assert_allclose(np.concatenate(function.limits()), f(np.array([0.3 - 1e-12, 0.3 + 1e-12])), atol=1e-8)


@each_basis
@pytest.mark.parametrize("noise", [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1])
def test_under_noise_it_is_no_worse_than_the_partial_sum(basis, noise):
    rng = np.random.default_rng(3)
    for degree in (64, 128, 256) * 4:
        f = draw(rng, basis, rng.integers(1, 5))
        series = series_of(f, basis, degree, rng, noise)
        assert np.abs(hpcedges.reconstruct(series)(X) - f(X)).mean() <= np.abs(series(X) - f(X)).mean()


@pytest.mark.parametrize("grid", ["periodic", "uniform", "chebyshev-lobatto", "chebyshev-gauss", "legendre-lobatto"])
@pytest.mark.parametrize("count", [200, 3000])
def test_samples_lose_their_ringing_and_keep_their_mean(grid, count):
    f = draw(np.random.default_rng(4), "fourier" if grid == "periodic" else "legendre", 2, "rational", gap=0.5)
    series = hpcedges.Series.from_samples(f(hpcedges.Grid(grid, count).points((-1, 1))), grid, (-1, 1))
    function, x = hpcedges.reconstruct(series), away(f, 4 / count)
    assert np.abs(function(x) - f(x)).mean() < np.abs(series(x) - f(x)).mean() / 20

    nodes, weights = np.polynomial.legendre.leggauss(16)
    cuts = np.union1d(np.linspace(-1, 1, 4001), function.edges.locations)
    half = np.diff(cuts)[:, None] / 2
    x = cuts[:-1, None] + half * (nodes + 1)
    assert np.sum(half * weights * function(x)) == pytest.approx(np.sum(half * weights * series(x)), abs=1e-7)


@each_basis
def test_smooth_data_comes_back_as_it_is(basis):
    series = series_of(draw(np.random.default_rng(5), basis, 0), basis, 64)
    assert np.array_equal(hpcedges.reconstruct(series)(X), series(X))


@pytest.mark.parametrize("degree", [128, 1000])
def test_the_callers_edges_are_used_as_given(degree):
    function, x = hpcedges.reconstruct(series_of(F_B, "legendre", degree), edges=[0.5, -0.5]), away(F_B, 1e-9)
    assert list(function.edges.locations) == [-0.5, 0.5]
    assert_allclose(function(x), F_B(x), atol=1e-7)
    with pytest.raises(ValueError, match="half a wavelength"):
        hpcedges.reconstruct(series_of(F_B, "legendre", 64), edges=[0.5, 0.5001])


def test_a_periodic_function_wraps_and_may_break_on_the_seam():
    function = hpcedges.reconstruct(staircase([-1], [2], "fourier", 64))
    assert_allclose([function(-1), function(-1, "left"), function(1), function(6.25)], [1, -1, 1, -0.25], atol=1e-12)


def test_complex_signals():
    rng = np.random.default_rng(6)
    re, im = (draw(rng, "fourier", 1) for _ in range(2))
    c = [np.concatenate([c[:0:-1].conj(), c]) for c in (coefficients(f, "fourier", 128) for f in (re, im))]
    function = hpcedges.reconstruct(hpcedges.Series.from_complex(c[0] + 1j * c[1], domain=(-1, 1)))
    assert_allclose(function(X), re(X) + 1j * im(X), atol=1e-8)


def test_hundreds_of_edges():
    series, at, jumps = kinds.many_edges(np.random.default_rng(7), "chebyshev", 200)
    assert_allclose(hpcedges.reconstruct(series)(X), (X[:, None] > at) @ jumps, atol=1e-7)
