"""Times the Python package against its peers. `./build.sh bench` runs it, and passes the C# benchmark, which times
the JIT build."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Iterator

import dask.array
import distributed
import numpy as np
import phantoms
import real_input
import released
import scipy.fft
import tool
import whole_flows
from functions import F_B, series_of
from numpy.polynomial import chebyshev, legendre
from skimage import data
from skimage.feature import canny
from timing import Comparison, Turn, duel, turn

import hpcedges
import hpcedges.dask

RNG = np.random.default_rng(1)

MEMORY_PROBE = """
import sys, numpy as np, hpcedges
def kilobytes(field):
    return int([line for line in open('/proc/self/status') if line.startswith(field)][0].split()[1])
values = np.empty(10_000_001)
for start in range(0, len(values), 100_000):
    k = np.maximum(np.arange(start, min(start + 100_000, len(values))), 1)
    noisy_steps = k // 1000 % 2 + 0.05 * np.random.default_rng(start).normal(size=len(k))
    values[start:start + len(k)] = noisy_steps if sys.argv[2] == 'samples' else (np.sin(0.7 * k) - np.sin(2.1 * k)) / k
before = kilobytes('VmRSS')
getattr(hpcedges, sys.argv[1])(values if sys.argv[2] == 'samples' else hpcedges.Series(values, 'chebyshev'))
print(1024 * (kilobytes('VmHWM') - before) / values.nbytes)
"""


def against_jit(ours: Turn, case: str) -> list[float]:
    with subprocess.Popen(["dotnet", sys.argv[1]], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as jit:
        def theirs() -> float:
            assert jit.stdin and jit.stdout
            print(case, file=jit.stdin, flush=True)
            return float(jit.stdout.readline())

        return duel(ours, theirs)


def sums() -> Iterator[Comparison]:
    c, x, out = RNG.normal(size=1024), np.linspace(-1, 1, 4096), np.empty(4096)
    for name, peer in (("chebyshev", chebyshev.chebval), ("legendre", legendre.legval)):
        series, label = hpcedges.Series(c, name), f"{name.title()}, 1,024 terms at 4,096 points"
        yield label, lambda: series(x), f"NumPy {peer.__name__}", lambda: peer(x, c)
        yield label, lambda: series(x, out=out), "the JIT build", name.title()


def grids() -> Iterator[Comparison]:
    for n in (65_536, 4099, 65_537, 1_000_003):
        c = np.append(0, RNG.normal(size=n // 2) + 1j * RNG.normal(size=n // 2))
        series, grid = hpcedges.Series(c, "fourier", (0, 1)), hpcedges.Grid("periodic", n)
        weights = 1j * np.pi * np.arange(len(c)) / (len(c) - 1)
        yield (
            f"jump function on a grid of {n:,}", lambda: hpcedges.jump_function(series, grid),
            "weighting + scipy.fft.irfft", lambda: scipy.fft.irfft(weights * c, n, norm="forward", overwrite_x=True),
        )


def detection() -> Iterator[Comparison]:
    c, x = series_of(F_B, "chebyshev", 256).coefficients, np.linspace(-1, 1, 1024)
    envelope = np.pi * np.sqrt(1 - x**2) / 256
    yield (
        "detect f_b, 257 coefficients", lambda: hpcedges.detect(hpcedges.Series(c, "chebyshev")),
        "NumPy chebder, chebval, threshold",
        lambda: x[np.abs(envelope * chebyshev.chebval(x, chebyshev.chebder(c))) > 0.14],
    )
    clean = phantoms.image(phantoms.head(512, 512), 512, 512)
    noise, slope = RNG.normal(size=clean.shape), np.sin(np.add.outer(np.arange(512) / 50, np.arange(512) / 40))
    for name, pixels in (
        ("phantom", clean), ("noisy phantom", clean + 0.02 * noise),
        ("noisy phantom on a slope", clean + slope + 0.002 * noise),
        ("photograph", data.camera() / 255),
    ):
        label = f"detect_image, 512 x 512 {name}"
        yield label, lambda: hpcedges.detect_image(pixels), "scikit-image canny", lambda: canny(pixels)


def pulses(rows: np.ndarray) -> np.ndarray:
    return (np.abs(hpcedges.Grid("periodic", 65_536).points() - np.sin(rows)) < 1).astype(float)


def stream() -> None:
    limit, rows = 500_000_000, dask.array.arange(4096, chunks=32)[:, None]
    array = rows.map_blocks(pulses, chunks=(32, 65_536), dtype=float)
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, memory_limit=limit, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster):
        start = time.perf_counter()
        count = len(hpcedges.dask.detect(array, grid="periodic").compute())
        print(
            f"Dask streamed {array.nbytes / 1e9:.1f} GB through two workers of {limit / 1e9} GB in "
            f"{time.perf_counter() - start:.0f} s, and found {count} of {2 * len(array)} edges."
        )


def show(name: str, mine: float, peer_name: str, theirs: float) -> None:
    print(f"| {name} | {1e3 * mine:.3g} ms | {peer_name} | {1e3 * theirs:.3g} ms | {theirs / mine:.3g} |", flush=True)


def main() -> None:
    print(
        f"\nPython at {hpcedges.simd_level()}\n\n| case | time | peer | its time | ratio |\n| --- | --- | --- | --- | --- |"
    )
    groups = {
        "python": (sums(), grids(), detection()), "real": (real_input.samples(), real_input.growth()),
        "scans": (real_input.ringing(),), "flows": (whole_flows.grids(), whole_flows.points()),
        "tool": (tool.files(), tool.modes()), "released": (),
    }
    for group in (group for chosen in sys.argv[2:] for group in groups[chosen]):
        for name, ours, peer_name, peer in group:
            mine, theirs = against_jit(turn(ours), peer) if isinstance(peer, str) else duel(turn(ours), turn(peer))
            show(name, mine, peer_name, theirs)
    for name, mine, theirs in released.timings() if "released" in sys.argv else ():
        show(name, mine, "release 0.2.0", theirs)
    if "real" in sys.argv:
        for call, kind in (("detect", "samples"), ("reconstruct", "samples"), ("detect", "modes")):
            probe = subprocess.run(
                [sys.executable, "-c", MEMORY_PROBE, call, kind], capture_output=True, text=True, check=True
            )
            print(
                f"\n{call} on 1e7 {kind} added {float(probe.stdout):.1f} times the input to the peak resident memory.",
                flush=True
            )
    if "python" in sys.argv:
        stream()
    if "flows" in sys.argv:
        whole_flows.stream()


if __name__ == "__main__":
    main()
