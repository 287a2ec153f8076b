import euler
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hpcedges
import hpcedges.dask

da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")

X = hpcedges.Grid("periodic", 256).points()
PULSES = (np.abs(X - np.linspace(-1, 1, 60).reshape(6, 10, 1)) < 1) * np.arange(60).reshape(6, 10, 1)


def test_two_worker_processes_give_the_edges_of_one():
    series = hpcedges.Series.from_samples(PULSES, "periodic")
    array, grid = da.from_array(PULSES, chunks=(4, 3, 100)), hpcedges.Grid("periodic", 100)
    cluster = distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, distributed.Client(cluster):
        table = hpcedges.dask.detect(array, grid="periodic").compute().sort_values(["row", "location"])
        jumps = hpcedges.dask.jump_function(array, grid, grid="periodic").compute()
    edges = hpcedges.detect(series)
    assert list(table.columns) == ["row", "location", "jump", "location_error", "jump_error"] and len(table) == 118
    assert_array_equal(table.T, [edges.rows, edges.locations, edges.jumps, edges.location_errors, edges.jump_errors])
    assert_allclose(jumps, hpcedges.jump_function(series, grid), atol=1e-12)


def test_nothing_is_computed_until_asked_and_a_bad_chunk_is_named():
    rows = np.ones((8, 64))
    rows[6, 3] = np.nan
    table = hpcedges.dask.detect(da.from_array(rows, chunks=(4, 64)), basis="legendre")
    with pytest.raises(ValueError, match=r"starts at \(4,\): coefficients\[3\] of row 2 is NaN"):
        table.compute(scheduler="synchronous")


def assert_same_points(table, found):
    ours, expected = table.compute(scheduler="synchronous"), found.to_dict()
    assert len(ours) == len(found) > 300 and set(expected) - set(ours) == {"label"}
    order, own = (np.lexsort(np.round([each[axis] for axis in "xy"], 6)) for each in (expected, ours))
    for name in ours.columns.drop("kind"):
        assert_allclose(ours[name].to_numpy()[own], expected[name][order], atol=1e-7, err_msg=name)


@pytest.mark.parametrize("periodic", [False, True])
def test_chunks_of_a_flow_give_the_points_of_one_call(periodic):
    x, y = np.ogrid[:260, :190]
    across, up = (x - 20.3 + 130) % 260 - 130, (y - 90.6 + 95) % 190 - 95
    radius = np.hypot(across, up)
    density, velocity, pressure = euler.shock(radius - 70, [across / radius, up / radius], 2, 2)
    lazy = [da.from_array(each, chunks=(90, 30)) for each in (density, *velocity, pressure)]
    mesh = {"x": (0.5 * x.ravel(), 0.5 * y.ravel() + 3), "periodic": periodic}
    assert_same_points(
        hpcedges.dask.detect_shocks(lazy[0], lazy[1:3], lazy[3], **mesh),
        hpcedges.detect_shocks(density, velocity, pressure, **mesh))


def test_the_smallest_front_of_a_chunk_is_set_by_the_whole_field():
    x, y = np.mgrid[:200, :200]
    field, curved = 100.0 * (x > 20.5 + y / 7) + 0.5 * (x > 150) + 2 * (x > 170), (x + 0.1 * y, y + 0.0)
    assert_same_points(
        hpcedges.dask.detect_fronts(da.from_array(field, chunks=100), curved), hpcedges.detect_fronts(field, curved))
