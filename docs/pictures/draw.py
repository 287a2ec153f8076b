"""Draws the manual's pictures into this folder. `./build.sh pictures` runs it; run nothing else meanwhile, since it
takes timings."""

from __future__ import annotations

import doctest
import os
import re
import timeit
from functools import partial
from pathlib import Path

import hard_kinds
import matplotlib.pyplot as plt
import numpy as np
import scans
import solvers
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

import hpcedges


def tutorials() -> None:
    for page in sorted(Path("..").glob("tutorial-*.md")):
        text = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), flags=re.S))
        exec(doctest.script_from_examples(text), {})
    Path("fronts.vtp").unlink()


def overview() -> None:
    figure, (flow, before, after) = plt.subplots(1, 3, figsize=(11, 3.6), width_ratios=(1.25, 1, 1), layout="constrained")
    run = np.load("../../artifacts/demo/quadrants.npz")
    x, velocity = (run["x"], run["y"]), [run["velocity_x"], run["velocity_y"]]
    hpcedges.detect_shocks(run["density"], velocity, run["pressure"], x).plot(run["density"], x, flow)
    flow.set(title="A flow: shocks, and contacts in blue", xticks=[], yticks=[], xlabel="", ylabel="")
    image = scans.scan((64, 64))
    for ax, pixels, title in ((before, image, "A scan, before"), (after, hpcedges.reconstruct_image(image), "and after")):
        ax.imshow(pixels, cmap="gray", clim=(0.1, 0.85))
        ax.set(title=title, xticks=[], yticks=[])
    figure.savefig("overview.png")


def accuracy() -> None:
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True, layout="constrained")
    degrees = [32, 45, 64, 90, 128, 180, 256]
    for basis in ("fourier", "chebyshev", "legendre"):
        default = [np.median(hard_kinds.trial(hard_kinds.clean, basis, n, 40)[1], axis=0) for n in degrees]
        first_order = partial(hard_kinds.trial, hard_kinds.clean, basis, factor=hpcedges.factors.Minmod())
        theirs = [np.median(first_order(n, 40, threshold=n * 0.08**2)[1], axis=0) for n in degrees]
        for column, ax in enumerate(panels):
            (line,) = ax.loglog(degrees, [row[column] for row in default], "o-", label=basis.title())
            ax.loglog(degrees, [row[column] for row in theirs], "--", color=line.get_color())
    for ax, title in zip(panels, ("Median error of the place", "Median relative error of the jump")):
        ax.set(title=title, xlabel="N")
        ax.minorticks_off()
        ax.set_xticks(degrees[::2], map(str, degrees[::2]))
    panels[0].legend()
    figure.savefig("accuracy.png")


def speed() -> None:
    figure, ax = plt.subplots(figsize=(6, 3.4), layout="constrained")
    signals = [solvers.stairs(10**power, 10, np.random.default_rng(1)) for power in range(3, 8)]
    for name, call in (
        ("reconstruct", hpcedges.reconstruct), ("detect", hpcedges.detect),
        (
            "SciPy: Gaussian derivative and threshold",
            lambda u: find_peaks(abs(gaussian_filter1d(u, 3, order=1)), height=0.05)
        ),
    ):
        ax.loglog(
            [len(u) for u in signals], [
                min(timeit.repeat(partial(call, u), number=1, repeat=5)) for u in signals
            ], "o-", label=name
        )
    ax.set(title="Ten steps under noise", xlabel="samples", ylabel="seconds")
    ax.legend()
    figure.savefig("speed.png")


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    for draw in (tutorials, overview, accuracy, speed):
        draw()
