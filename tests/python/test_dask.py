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
