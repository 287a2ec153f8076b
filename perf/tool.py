"""The tool from its start to its answer, and long series of modes, beside what a user would otherwise wait for."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas
import solvers
from timing import Comparison

import hpcedges


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def files() -> Iterator[Comparison]:
    detect = partial(run, "dotnet", os.environ["HPCEDGES_TOOL"], "detect")
    with tempfile.TemporaryDirectory() as folder:
        short, long, count = Path(folder, "short.csv"), Path(folder, "long.csv"), 2 * 10**6
        pandas.DataFrame(dict(zip("xu", solvers.sod(800)))).to_csv(short, index=False)
        steps = solvers.stairs(count, 10, np.random.default_rng(1))
        pandas.DataFrame({"x": np.arange(count) / count, "u": steps}).to_csv(long, index=False)
        yield "the tool on 2e6 rows", partial(detect, long), "pandas.read_csv alone", partial(pandas.read_csv, long)
        starting = partial(run, sys.executable, "-c", "import numpy")
        yield "the tool on 800 rows", partial(detect, short), "importing NumPy", starting
        probe = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); print(resource.getrusage(-1).ru_maxrss)"
        peak = 1024 * int(run(sys.executable, "-c", probe, *detect.args, long).split()[-1])
        print(f"| the tool's peak memory on 2e6 rows, over the file's size | | | | {peak / long.stat().st_size:.2g} |")


def modes() -> Iterator[Comparison]:
    k = np.arange(1, 10**6 + 1)
    steps = np.append(0, np.exp(-1j * np.outer(k, [-2, 0.3, 1.7])) @ [1, -2, 1] / (2j * np.pi * k))
    long, short = (hpcedges.Series(steps[:count + 1], "fourier") for count in (10**6, 10**5))
    slow = partial(hpcedges.reconstruct, long)
    yield "reconstruct, 1e5 modes", partial(hpcedges.reconstruct, short), "ten times the modes", slow
    yield "detect, 1e6 modes", partial(hpcedges.detect, long), "reconstruct", slow
