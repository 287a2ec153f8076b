"""The fronts of flows beside what people write by hand, and how their cost grows."""

from __future__ import annotations

import functools
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import dask.array
import distributed
import euler
import numpy as np
from scipy.spatial import cKDTree
from timing import Comparison

import hpcedges
import hpcedges.dask

MEMORY_PROBE = """
import numpy as np, hpcedges
def kilobytes(field):
    return int([line for line in open('/proc/self/status') if line.startswith(field)][0].split()[1])
gas = np.empty((4, 3000, 3000))
for i in range(3000):
    behind = np.hypot(i - 1500, np.arange(3000) - 1500) < 1000
    gas[:, i] = np.where(behind, [[3.7], [0], [0], [1]], [[1.4], [0], [0], [1]])
hpcedges.detect_fronts(gas[0, :50, :50])
before = kilobytes('VmRSS')
assert len(hpcedges.detect_shocks(gas[0], gas[1:3], gas[3])) > 5000
print(1024 * (kilobytes('VmHWM') - before) / gas.nbytes)
"""


def blast(x: Any, side: float) -> tuple[Any, list[Any], Any]:
    """A round shock of Mach 2 that is two cells wide, in a box with this side."""
    offsets = [own - side / 2 - 0.3 for own in x]
    radius = np.sqrt(sum(own**2 for own in offsets))
    gas: tuple[Any, list[Any], Any] = euler.shock(radius - side / 3, [own / radius for own in offsets], 2, 2)
    return gas


def on_grid(side: int, dimensions: int) -> tuple[Any, list[Any], Any]:
    return blast(np.indices([side] * dimensions, sparse=True), side)


def by_hand(density: Any, velocity: list[Any], pressure: Any) -> Any:
    """The pressure's gradient and a threshold."""
    return np.nonzero(sum(part**2 for part in np.gradient(pressure)) > 0.01)


def grids() -> Iterator[Comparison]:
    for small, large, dimensions in ((1000, 3162, 2), (100, 215, 3)):
        few, many, name = on_grid(small, dimensions), on_grid(large, dimensions), f"detect_shocks, {large}^{dimensions}"
        ours = functools.partial(hpcedges.detect_shocks, *many)
        yield name, ours, "NumPy gradient and threshold", lambda: by_hand(*many)
        yield f"detect_shocks, {small}^{dimensions}", lambda: hpcedges.detect_shocks(*few), "ten times the cells", ours
        yield f"{name}, two threads", lambda: ours(threads=2), "one thread", ours


def scattered(count: int, dimensions: int) -> Any:
    side = round(count ** (1 / dimensions))
    points = np.indices([side] * dimensions).reshape(dimensions, -1).T.astype(float)
    rng = np.random.default_rng(1)
    points = rng.permutation(points + rng.uniform(-0.3, 0.3, points.shape))
    x = [np.ascontiguousarray(own) for own in points.T]
    return points, x, blast(x, side)


def points() -> Iterator[Comparison]:
    for dimensions in (2, 3):
        (places, x, gas), (_, few_x, few) = scattered(10**6, dimensions), scattered(10**5, dimensions)
        cold, plan = functools.partial(hpcedges.detect_shocks, *gas, x), hpcedges.FlowPlan(len(places), x)
        name = f"bare points in {dimensions}-D"
        yield f"1e6 {name}", cold, "building SciPy's cKDTree", lambda: cKDTree(places)
        yield f"1e6 {name}, warm plan", lambda: plan.detect_shocks(*gas), "cold", cold
        yield f"1e5 {name}", lambda: hpcedges.detect_shocks(*few, few_x), "ten times the points", cold


def variable(x: Any, y: Any, index: int, side: int) -> Any:
    density, velocity, pressure = blast([x, y], side)
    return [density, *velocity, pressure][index]


def stream() -> None:
    probe = subprocess.run([sys.executable, "-c", MEMORY_PROBE], capture_output=True, text=True, check=True)
    print(f"\ndetect_shocks on 3000^2 added {float(probe.stdout):.2f} times the input to the peak resident memory.")
    limit, side = 600_000_000, 10_000
    line = dask.array.arange(side, chunks=500, dtype=float)
    gas = [dask.array.map_blocks(variable, line[:, None], line[None], i, side, dtype=float) for i in range(4)]
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, memory_limit=limit, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster):
        start = time.perf_counter()
        table = hpcedges.dask.detect_shocks(gas[0], gas[1:3], gas[3]).compute()
        off = abs(np.hypot(table.x - side / 2 - 0.3, table.y - side / 2 - 0.3) - side / 3).max()
        print(
            f"Dask streamed a flow of {4 * gas[0].nbytes / 1e9:.1f} GB through two workers of {limit / 1e9} GB in "
            f"{time.perf_counter() - start:.0f} s, and found {len(table)} points within {off:.2f} cells of the shock."
        )
