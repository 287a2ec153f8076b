"""The cases of bench.py that are what people really have: solver output, noisy steps, short rows and scans."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import nibabel
import numpy as np
import scans
import solvers
from dipy.denoise.gibbs import gibbs_removal
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks
from timing import Comparison

import hpcedges

RNG = np.random.default_rng(1)


def by_hand(u: np.ndarray) -> object:
    """What people write with SciPy, with a width and a threshold that were tuned to the data."""
    return find_peaks(abs(gaussian_filter1d(u, 3, order=1)).ravel(), height=0.05)


def samples() -> Iterator[Comparison]:
    rows = (np.arange(128) > RNG.integers(20, 100, (1000, 1))) + np.sin(np.arange(128) / 30)
    for name, u in (
        ("1e6 noisy samples, 10 steps", solvers.stairs(10**6, 10, RNG)),
        ("1e5 noisy samples, 1,000 steps", solvers.stairs(10**5, 1000, RNG)),
        ("a shock tube on 800 cells", solvers.sod(800)[1]),
        ("a shock tube on 10,000 cells", solvers.sod(10_000)[1]),
        ("1,000 rows of 128", rows),
    ):
        yield f"detect, {name}", partial(hpcedges.detect, u), "SciPy by hand", partial(by_hand, u)


def growth() -> Iterator[Comparison]:
    signals = {power: solvers.stairs(10**power, 10 ** (power - 3), RNG) for power in (4, 5, 6, 7)}
    for call in (hpcedges.detect, hpcedges.reconstruct):
        for power in (4, 5, 6):
            small, large = partial(call, signals[power]), partial(call, signals[power + 1])
            yield f"{call.__name__}, 1e{power} samples", small, "ten times the samples and steps", large
    one = partial(hpcedges.detect, signals[7])
    yield "detect, 1e7 samples on two threads", partial(one, threads=2), "one thread", one


def mrdegibbs(volume: np.ndarray) -> np.ndarray:
    """On one thread, slice by slice along the last axis. Its time includes starting it and passing files."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.nii"), Path(folder, "out.nii")
        nibabel.save(nibabel.Nifti1Image(np.atleast_3d(volume).astype("f4"), np.eye(4)), source)
        subprocess.run(["mrdegibbs", "-quiet", "-nthreads", "0", source, target], check=True)
        return np.array(nibabel.load(target).dataobj).reshape(volume.shape)


def ringing() -> Iterator[Comparison]:
    volume = (scans.scan((128, 128))[:, :, None] + 0.01 * RNG.normal(size=(128, 128, 100))).astype("f4")
    slices, few = partial(hpcedges.reconstruct_image, volume, axes=(0, 1)), volume[:, :, :4].copy()
    yield "reconstruct_image, 100 slices of 128 x 128", slices, "mrdegibbs", partial(mrdegibbs, volume)
    fast = partial(hpcedges.reconstruct_image, few, axes=(0, 1))
    yield "4 slices", fast, "DIPY", partial(gibbs_removal, few, inplace=False)
    yield "4 slices", fast, 'quality="best"', partial(fast, quality="best")
    yield "100 slices on two threads", partial(slices, threads=2), "one thread", slices
    whole = partial(hpcedges.reconstruct_image, scans.scan((96, 96, 96)).astype("f4"), axes=(0, 1, 2))
    yield "96 x 96 x 96 along three axes on two threads", partial(whole, threads=2), "one thread", whole
