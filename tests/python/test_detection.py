import hard_kinds as kinds
import numpy as np
import pytest
from functions import BASES, FAMILIES, F_B, Function, background, coefficients, draw, series_of, staircase
from numpy.testing import assert_allclose

import hpcedges

each_basis = pytest.mark.parametrize("basis", BASES)


@each_basis
@pytest.mark.parametrize("family", FAMILIES)
def test_clean_data_gives_near_machine_precision(basis, family):
    def case(rng, basis, degree):
        f = draw(rng, basis, rng.integers(1, 5), family)
        return series_of(f, basis, degree), f.at, f.jumps

    for degree, bar in ((128, 1e-9), (256, 1e-12)):
        share, errors = kinds.trial(case, basis, degree, 8)
        assert share == 1 and np.median(errors[:, 0]) < bar and np.median(errors[:, 1]) < 100 * bar
        assert np.mean(errors[:, 2:] < 10) > 0.9


@each_basis
@pytest.mark.parametrize("kind, level, cases, least", [
    (kinds.clean, 64, 20, 0.9), (kinds.clean, 700, 3, 1), (kinds.small_jump, 1e-4, 20, 1), (kinds.close_pair, 2, 20, 1),
    (kinds.near_end, 2, 20, 1), (kinds.many_edges, 200, 1, 1), (kinds.few_digits, 7, 20, 1), (kinds.few_digits, 5, 20, 1),
    (kinds.zero_padded, 1.5, 10, 1), (kinds.zero_padded, 8, 10, 1), (kinds.filtered, 8, 20, 0.9),
    (kinds.point_samples, 3000, 5, 1), (kinds.kink, 0, 20, 1), (kinds.kink, 1e-3, 20, 1), (kinds.steep_front, 1, 20, 1),
])
def test_hard_kinds(basis, kind, level, cases, least):
    assert kinds.trial(kind, basis, level, cases)[0] >= least


@pytest.mark.parametrize("alpha", [-0.9, -0.5, 0.5, 4])
def test_general_jacobi(alpha):
    share, errors = kinds.trial(kinds.jacobi, "legendre", alpha, 10)
    assert share == 1 and np.median(errors[:, :2]) < 1e-9


@each_basis
@pytest.mark.parametrize("kind, level", [(kinds.noisy, 1e-6), (kinds.noisy, 3e-3), (kinds.point_samples, 256)])
def test_standard_errors_are_honest(basis, kind, level):
    share, errors = kinds.trial(kind, basis, level, 40)
    assert share >= 0.9
    assert np.all(np.mean(errors[:, 2:] < 3, axis=0) >= 0.92) and np.all(np.median(errors[:, 2:], axis=0) > 0.15)


def test_the_ends_of_a_uniform_grid_are_no_edge():
    assert kinds.trial(lambda *case: kinds.point_samples(*case, grid="uniform"), "chebyshev", 300, 20)[0] >= 0.95
    x = np.linspace(0, 1, 200)
    assert len(hpcedges.detect(hpcedges.Series.from_samples(np.exp(2 * x), "uniform"))) == 0


@each_basis
@pytest.mark.parametrize("value", [0, 1, -3e150])
def test_a_constant_has_no_edges(basis, value):
    for series in (
        hpcedges.Series(np.append(value, np.zeros(100)), basis),
        hpcedges.Series.from_samples(np.full(101, value), kinds.GRIDS[basis]),
    ):
        edges = hpcedges.detect(series)
        assert len(edges) == 0 and edges.diagnostics.is_conclusive


@each_basis
@pytest.mark.parametrize("noise", [0, 0.01])
def test_smooth_data_raises_no_alarm(basis, noise):
    rng = np.random.default_rng(3)
    for degree in (24, 64, 128, 600):
        assert len(hpcedges.detect(series_of(draw(rng, basis, 0), basis, degree, rng, noise))) == 0


@pytest.mark.parametrize("degree", [100, 2000])
@pytest.mark.parametrize("at", [-1.0, 1 - 1e-7, -1 + 1e-7])
def test_an_edge_on_the_seam_is_reported_once(at, degree):
    edges = hpcedges.detect(staircase([at], [2], "fourier", degree))
    assert_allclose([*edges.locations, *edges.jumps], [at, 2], atol=1e-11)


@each_basis
def test_complex_signals(basis):
    rng = np.random.default_rng(4)
    re, im = (coefficients(draw(rng, basis, 2, at=[-0.3, 0.4], jumps=j), basis, 128) for j in ([1, 0], [-2, 0.5]))
    if basis == "fourier":
        re, im = (np.concatenate([c[:0:-1].conj(), c]) for c in (re, im))
    edges = hpcedges.detect(hpcedges.Series.from_complex(re + 1j * im, basis, (-1, 1)))
    assert_allclose([*edges.locations, *edges.jumps], [-0.3, 0.4, 1 - 2j, 0.5j], atol=1e-8)


@pytest.mark.parametrize("basis", [*BASES, hpcedges.Jacobi(1.5, -0.3)])
@pytest.mark.parametrize("degree", [200, 600])
def test_jumps_in_derivatives_are_reported_apart(basis, degree):
    onsets = [lambda s: 3 * s, lambda s: 1 - 2 * s + 4 * s**2, lambda s: -2.5 * s**2]
    f = Function(background(np.random.default_rng(1)), np.array([-0.6, 0.1, 0.55]), onsets, basis == "fourier")
    series = hpcedges.Series(coefficients(f, basis, degree), basis, (-2, 2))
    edges = hpcedges.detect(series, derivatives=2)
    first, second = edges.derivative_jumps[1], edges.derivative_jumps[2]
    assert_allclose([*edges.locations, *edges.jumps], [0.2, 1], atol=1e-8)
    assert_allclose([*first.locations, *first.jumps], [-1.2, 0.2, 3 / 2, -2 / 2], atol=1e-5)

    # A periodic onset is damped by exp(-10 s^2), which adds -20 times its jump.
    curvature = 8 - 20 * (basis == "fourier")
    assert_allclose([*second.locations, *second.jumps], [0.2, 1.1, curvature / 4, -5 / 4], atol=1e-3)
    assert hpcedges.detect(series).derivative_jumps == {}


def test_the_optional_limits():
    series = staircase([-0.5, 0, 0.5], [1, -0.01, 2], "chebyshev", 128)
    assert_allclose(hpcedges.detect(series, min_jump=0.1).jumps, [1, 2])
    assert_allclose(hpcedges.detect(series, max_edges=1).jumps, [2])
    assert_allclose(hpcedges.detect(series, noise_level=0.02).jumps, [1, 2], rtol=0.02)
    assert len(hpcedges.detect(series, max_edges=0)) == 0


@each_basis
def test_the_diagnostics_measure_noise_and_admit_doubt(basis):
    rng = np.random.default_rng(5)
    diagnostics = hpcedges.detect(series_of(draw(rng, basis, 2), basis, 400, rng, 1e-3)).diagnostics
    assert diagnostics.noise_level == pytest.approx(1e-3, rel=0.15) and diagnostics.is_conclusive
    assert not hpcedges.detect(series_of(F_B, basis, 6)).diagnostics.is_conclusive
    assert not hpcedges.detect(
        hpcedges.Series.from_samples(rng.normal(size=99), kinds.GRIDS[basis])
    ).diagnostics.is_conclusive


def test_a_weak_edge_in_long_noisy_data_is_found_in_the_low_modes():
    rng = np.random.default_rng(6)
    x = hpcedges.Grid("periodic", 100_000).points()
    edges = hpcedges.detect(hpcedges.Series.from_samples((np.abs(x) < 1) + 0.7 * rng.normal(size=len(x)), "periodic"))
    assert_allclose(edges.locations, [-1, 1], atol=0.005)
    assert_allclose(edges.jumps, [1, -1], atol=0.4)


def test_a_batch_is_indexed_by_row():
    at = np.linspace(-0.5, 0.5, 6)
    c = np.array([staircase([x], [1], "legendre", 24).coefficients for x in at])
    c[4] = 0
    found = hpcedges.detect(hpcedges.Series(c.reshape(2, 3, 25), "legendre"), threads=2)
    assert list(found.rows) == [0, 1, 2, 3, 5] and list(found.offsets) == [0, 1, 2, 3, 4, 4, 5]
    assert_allclose([found[2].locations, found[1, 0].locations, found[-1].locations], at[[2, 3, 5], None], atol=1e-5)
    assert len(found[4]) == 0 and len(list(found)) == 6
    assert np.array_equal(hpcedges.detect(hpcedges.Series(c.T.copy(), "legendre", axis=0)).jumps, found.jumps)
    with pytest.raises(IndexError):
        found[6]


def test_the_last_bit_of_the_coefficients_does_not_decide_a_close_pair():
    cases, bits = np.random.default_rng([1, 8]), np.random.default_rng(5)
    for series, at, _ in [kinds.close_pair(cases, "legendre", 2) for _ in range(12)]:
        changed = series.coefficients + 2e-16 * np.sqrt(np.arange(129) + 0.5) * bits.normal(size=(60, 129))
        found = hpcedges.detect(hpcedges.Series(changed, "legendre"))
        np.testing.assert_allclose(found.locations, np.tile(at, 60), atol=1e-4)
