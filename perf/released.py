"""Detection beside that of release 0.2.0, which is built from its commit and timed in a process of its own."""

from __future__ import annotations

import os
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import solvers
from timing import Timed, duel, turn

import hpcedges

COMMIT = "90c2748"
ROOT = Path(__file__).resolve().parents[1]


def cases() -> dict[str, Timed]:
    rng, x = np.random.default_rng(1), hpcedges.Grid("chebyshev-gauss", 4096).points((0, 1))
    fine = hpcedges.Series.from_samples(np.interp(x, *solvers.sod(4000)), "chebyshev-gauss").coefficients[:256]
    ringing = hpcedges.exponential_filter(hpcedges.Series(fine, "chebyshev"), 12)(hpcedges.Grid("chebyshev-lobatto", 256))
    rows = (np.arange(128) > rng.integers(20, 100, (1000, 1))) + np.sin(np.arange(128) / 30)
    inputs = {
        "256 Chebyshev samples of a shock tube that ring": hpcedges.Series.from_samples(ringing, "chebyshev-lobatto"),
        "a shock tube on 800 cells": solvers.sod(800)[1],
        "1e6 noisy samples, 10 steps": solvers.stairs(10**6, 10, rng),
        "1e5 noisy samples, 1,000 steps": solvers.stairs(10**5, 1000, rng),
        "1,000 rows of 128": rows,
    }
    return {name: partial(hpcedges.detect, each) for name, each in inputs.items()}


def installed() -> Path:
    folder = ROOT / "artifacts" / "bench" / COMMIT
    if not (folder / "site").exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["git", "archive", "-o", folder / "source.tar", COMMIT], cwd=ROOT, check=True)
        with tarfile.open(folder / "source.tar") as source:
            source.extractall(folder)
        subprocess.run([folder / "build.sh", "wheel", folder], check=True, capture_output=True)
        zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    return folder / "site"


def timings() -> Iterator[tuple[str, float, float]]:
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(installed()), str(ROOT / "tests" / "python")])}
    with subprocess.Popen(
        [sys.executable, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as release:
        def theirs(name: str) -> float:
            assert release.stdin and release.stdout
            print(name, file=release.stdin, flush=True)
            return float(release.stdout.readline())

        for name, action in cases().items():
            ours, other = duel(turn(action), partial(theirs, name))
            yield f"detect, {name}", ours, other


if __name__ == "__main__":
    turns = {name: turn(action) for name, action in cases().items()}
    for line in sys.stdin:
        print(turns[line.strip()](), flush=True)
