"""Samples as solvers and instruments give them: smeared fronts, and noise of every kind."""

import numpy as np
import pytest
import solvers
import stress
import stress_rows
from numpy.testing import assert_allclose
from scipy import signal, special

import hpcedges

X = np.linspace(0, 1, 2000)
NOISES = {
    "white": lambda rng: rng.normal(size=len(X)),
    "coloured": lambda rng: 0.6 * signal.lfilter([1], [1, -0.8], rng.normal(size=len(X))),
    "uneven": lambda rng: (0.2 + 1.5 * X) * rng.normal(size=len(X)),
    "heavy-tailed": lambda rng: 0.6 * rng.standard_t(3, len(X)),
    "hum": lambda rng: np.sin(700 * X + rng.uniform(0, 6)) + 0.1 * rng.normal(size=len(X)),
    "bad samples": lambda rng: np.where(np.arange(len(X)) % 411 == 100, -99900, rng.normal(size=len(X))),
}


def rise(at, width):
    """An error function that goes from 10% to 90% over the width."""
    return special.ndtr((X - at) / width * 2 * special.ndtri(0.9))


@pytest.mark.parametrize("cells", [200, 400, 800, 1600])
def test_a_shock_tube_has_a_contact_and_a_narrower_shock_and_no_edge_at_its_fan(cells):
    x, density = solvers.sod(cells)
    edges = hpcedges.detect(density, x=x)
    assert edges.diagnostics.is_conclusive
    assert_allclose(edges.locations, solvers.SOD_LOCATIONS, atol=1.5 / cells)
    assert_allclose(edges.jumps, solvers.SOD_JUMPS, rtol=0.03)
    assert edges.widths[0] > edges.widths[1] > 0


@pytest.mark.parametrize("kind", NOISES)
def test_each_kind_of_noise_hides_no_step_and_makes_none(kind):
    smooth, right = np.sin(3 * X), 0
    for seed in range(10):
        noise = 0.05 * NOISES[kind](np.random.default_rng(seed))
        edges = hpcedges.detect(smooth + (X > 0.3) - 0.7 * (X > 0.64) + noise, x=X)
        right += len(edges) == 2 and np.allclose(
            [edges.locations, edges.jumps], [[0.3, 0.64], [1, -0.7]], atol=[[0.002], [0.15]]
        )
        right += len(hpcedges.detect(smooth + noise, x=X)) == 0
    assert right >= 19


def test_standard_errors_cover_the_place_the_jump_and_the_width():
    rng, ratios = np.random.default_rng(1), []
    for _ in range(200):
        at, jump, width = rng.uniform(0.3, 0.7), rng.uniform(0.5, 2), rng.uniform(0.003, 0.025)
        (edge,) = hpcedges.detect(X**2 + jump * rise(at, width) + 0.02 * rng.normal(size=len(X)), x=X)
        errors = np.abs([edge.location - at, edge.jump - jump, edge.width - width])
        ratios.append(errors / [edge.location_error, edge.jump_error, edge.width_error])
    assert (np.mean(np.less(ratios, 3), axis=0) >= 0.95).all() and (np.median(ratios, axis=0) > 0.2).all()


def test_the_width_limit_decides_what_is_a_front():
    u = rise(0.2, 0.01) + (X > 0.5) + rise(0.8, 0.05)
    assert_allclose(hpcedges.detect(u, x=X).widths, [0.01, 0], atol=2e-4)
    assert_allclose(hpcedges.detect(u, x=X, max_width=0).locations, [0.5], atol=1e-3)
    assert_allclose(hpcedges.detect(u, x=X, max_width=0.1).widths, [0.01, 0, 0.05], atol=2e-3)


@pytest.mark.parametrize(
    "u", [np.exp(-((X - 0.5) / 0.01) ** 2), np.clip(X, 0.3, 0.6), np.sin(300 * X)], ids=["bump", "fan", "wave"]
)
def test_what_is_no_front(u):
    assert len(hpcedges.detect(u, x=X)) == 0


@pytest.mark.parametrize("length, places", [(1, []), (3, [89.5, 92.5]), (4, [89.5, 93.5])])
def test_three_samples_are_a_pulse_and_one_is_a_bad_sample(length, places):
    u = np.sin(np.arange(200) / 50) + 0.01 * np.random.default_rng(1).normal(size=200)
    u[90:90 + length] += 1
    edges = hpcedges.detect(u)
    assert edges.diagnostics.is_conclusive
    assert_allclose(edges.locations, places, atol=0.1)


@pytest.mark.parametrize("jump", [-0.3, 0.3, 0.5])
def test_a_jump_between_steep_sides_is_found_among_few_samples(jump):
    x = np.linspace(-1, 1, 40)
    (edge,) = hpcedges.detect(np.sin(2 * x) + (x > 0) * (jump + 3 * x), x=x)
    assert abs(edge.location) < 0.01 and abs(edge.jump - jump) < 0.01


@pytest.mark.parametrize("at", np.linspace(0, 2 / 39, 6))
def test_a_corner_or_a_cusp_among_few_samples_is_no_sure_jump(at):
    x = np.linspace(-1, 1, 40)
    assert len(hpcedges.detect(np.sin(2 * x) + 3 * np.maximum(x - at, 0))) == 0
    cusp = hpcedges.detect(np.sqrt(np.maximum(x - at, 0)))
    assert len(cusp) == 0 or not cusp.diagnostics.is_conclusive


@pytest.mark.parametrize("index", [0, 1, 2, -3, -2, -1])
def test_a_spike_next_to_an_end_spoils_only_its_own_cells(index):
    x = np.cumsum(np.random.default_rng(1).uniform(1, 3, 300)) / 600
    u = np.sin(3 * x) + (x > 0.5)
    u[index] = -999
    calm = np.concatenate([np.linspace(0.05, 0.48, 500), np.linspace(0.52, 0.95, 500)])
    assert_allclose(hpcedges.reconstruct(u, x=x)(calm), np.sin(3 * calm) + (calm > 0.5), atol=1e-3)


def test_complex_samples_and_batches():
    edges = hpcedges.detect(np.outer([1, 2j], np.exp(2j * X) + (1 - 1j) * rise(0.4, 0.01)), x=X)
    assert_allclose([edges.jumps, edges.widths], [[1 - 1j, 2 + 2j], [0.01, 0.01]], rtol=0.01)


def test_a_front_stays_unless_it_is_sharpened_and_then_keeps_its_integral():
    u = np.cos(X) + rise(0.4, 0.02)
    assert_allclose(hpcedges.reconstruct(u, x=X)(X), u, atol=1e-9)
    sharp, fine = hpcedges.reconstruct(u, x=X, sharpen=True), (np.arange(10**6) + 0.5) / 10**6
    assert_allclose(sharp([0.399, 0.401]), np.cos([0.399, 0.401]) + [0, 1], atol=2e-3)
    assert_allclose(sharp(fine).mean(), np.sin(1) + 0.6, atol=2e-6)


def test_explain_says_what_became_of_each_candidate():
    u = (X > 0.5) + 0.1 * (X > 0.7) + rise(0.2, 0.06)
    u[1800] = 50
    candidates = hpcedges.detect(u, x=X, explain=True, min_jump=0.15).candidates
    outcomes = {(round(each.location, 1), each.outcome) for each in candidates}
    assert outcomes >= {(0.2, "too wide"), (0.5, "kept"), (0.7, "not asked for"), (0.9, "bad sample")}


def test_one_long_signal_gives_the_same_bits_on_two_threads():
    u = solvers.stairs(3_000_000, 700, np.random.default_rng(1))
    one, two = hpcedges.detect(u), hpcedges.detect(u, threads=2)
    assert len(one) == 700 and np.array_equal([one.locations, one.jumps], [two.locations, two.jumps])
    x = np.linspace(0, len(u) - 1, 10_007)
    assert np.array_equal(hpcedges.reconstruct(u)(x), hpcedges.reconstruct(u, threads=2)(x))


def test_a_slice_of_the_stress_run():
    records = [stress.run(7, index) for index in range(2400)]
    figures = stress.summary(records)
    assert figures["wrong yet conclusive"] <= 0.002 and figures["plain, right and conclusive"] >= 0.9
    assert figures["cases over 1.15"] == 0 and figures["error estimate covers"] >= 0.95


@pytest.mark.parametrize("kind", stress_rows.KINDS, ids=lambda kind: kind.__name__)
def test_a_slice_of_each_kind_of_row(kind):
    figures = stress_rows.summary([stress_rows.run(kind, 7, index) for index in range(150)])
    assert figures["wrong yet conclusive"] <= 0.02 and figures["changed by a symmetry"] <= 0.02
    assert figures["right"] >= 0.85 and figures["right and conclusive"] >= 0.5


def test_a_run_of_steps_is_not_coloured_noise():
    edges = hpcedges.detect(np.repeat(10.0 * np.arange(25), 8) + np.random.default_rng(1).normal(size=200))
    assert_allclose(edges.locations, 8 * np.arange(1, 25) - 0.5, atol=0.5)


def test_the_smallest_jump_is_found_and_a_quarter_of_it_is_not():
    rng, step = np.random.default_rng(1), np.arange(1000) > 400
    smallest = hpcedges.detect(3 * rng.normal(size=1000)).diagnostics.smallest_jump
    rows = 3 * rng.normal(size=(2, 40, 1000)) + np.array([1.25, 1 / 4])[:, None, None] * smallest * step
    batch = hpcedges.detect(rows)
    found = np.diff(batch.offsets).reshape(2, 40).sum(axis=1)
    assert found[0] >= 38 and found[1] <= 4
    assert_allclose(np.median(batch.smallest_jumps), smallest, rtol=0.25)
    assert hpcedges.reconstruct(rows[0, 0]).diagnostics.smallest_jump == batch[0].diagnostics.smallest_jump


def test_a_contact_of_root_n_cells_is_a_front():
    x = np.arange(200.0)
    assert_allclose(hpcedges.detect(special.ndtr((x - 90) / 12 * 2 * special.ndtri(0.9))).widths, [12], rtol=0.02)


@pytest.mark.parametrize("rounded", [lambda x: x.astype("f4"), lambda x: 1.7e9 + 40 * x, lambda x: x.round(2)])
def test_even_x_that_was_rounded_is_still_even(rounded):
    x, k = 3 + np.arange(400) / 400, np.arange(1, 81)
    u = 400 * np.fft.irfft(np.append(0, (np.exp(-2j * k) - np.exp(-4j * k)) / (2j * np.pi * k)), 400)
    assert_allclose(hpcedges.detect(u, x=rounded(x)).jumps, [1, -1], atol=2e-3)


def test_between_very_uneven_samples_a_reconstruction_stays_in_their_range():
    for seed in range(20):
        x, u, _ = stress_rows.very_uneven_x(np.random.default_rng(seed))
        values = hpcedges.reconstruct(u, x=x)(np.linspace(x[0], x[-1], 3000))
        assert max(values.max() - u.max(), u.min() - values.min()) < 0.06 * np.ptp(u)
