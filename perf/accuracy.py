"""Prints the tables of docs/accuracy.md and docs/paper.md. `./build.sh accuracy [SECTION...]` runs it."""

from __future__ import annotations

import io
import multiprocessing
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence

import diffusion
import hard_kinds as kinds
import numpy as np
import phantoms
import scans
import solvers
import stress
import stress_rows
from functions import BASES, F_A, F_B, Function, draw, series_of

import hpcedges

Row = Sequence[object]
X = np.linspace(-1, 1, 20_001)


def table(header: Row, rows: Iterable[Row]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(f"{cell:.2g}" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print(flush=True)


def paper() -> None:
    def errors(name: str, degree: int, x: Sequence[float]) -> Iterator[float]:
        f = F_A if name == "a" else F_B
        for basis in ("legendre", "chebyshev"):
            exact = [f.jumps[f.at == point].sum() for point in x]
            yield from np.abs(hpcedges.jump_function(series_of(f, basis, degree), x) - exact)

    away = (-0.998, -0.9805, 0.5, 0.75)
    for name, x in (("a", away), ("b", away), ("a", [0]), ("b", [-0.5, 0.5])):
        columns = [f"{basis} {point}" for basis in ("Legendre", "Chebyshev") for point in x]
        table([f"f_{name}, N", *columns], ([n, *errors(name, n, x)] for n in (40, 80, 160)))
    table(["L1, N", "a Legendre", "a Chebyshev", "b Legendre", "b Chebyshev"], (
        [n, *(2 * part.mean() for name in "ab" for part in np.split(np.fromiter(errors(name, n, X + 1e-17), float), 2))]
        for n in (40, 80, 160)
    ))

    def detected(f: Function, basis: str, degree: int) -> Iterator[object]:
        for options in ({"power": 2, "threshold": 5}, {}):
            edges = hpcedges.detect(series_of(f, basis, degree), **options)
            yield len(edges)
            nearest = np.abs(edges.locations[:, None] - f.at).argmin(axis=0)
            yield from (np.abs(edges.locations[nearest] - f.at).max(), np.abs(edges.jumps[nearest] - f.jumps).max())

    table(["series", "N", "p = 2, J = 5: edges", "location", "jump", "default: edges", "location", "jump"], (
        [f"f_{name}, {basis}", n, *detected(f, basis, n)]
        for name, f, basis in (
            ("a", F_A, "fourier"), ("b", F_B, "fourier"), ("a", F_A, "legendre"), ("b", F_B, "chebyshev")
        )
        for n in (40, 80, 160)
    ))


def clean() -> None:
    def rows() -> Iterator[Row]:
        for basis in BASES:
            for degree in (32, 64, 128, 256):
                share, errors = kinds.trial(kinds.clean, basis, degree, 100)

                # The paper's method gets the best of two factors and four thresholds, which a user could not know.
                first, first_errors = max((
                    kinds.trial(kinds.clean, basis, degree, 100, factor=factor, threshold=degree * smallest**2)
                    for factor in (hpcedges.factors.Trigonometric(), hpcedges.factors.Minmod())
                    for smallest in (0.05, 0.08, 0.15, 0.3)
                ), key=lambda result: result[0])
                yield [
                    basis, degree, f"{share:.0%}", *np.median(errors[:, :2], axis=0),
                    f"{first:.0%}", *np.median(first_errors[:, :2], axis=0),
                ]

    table(["basis", "N", "right", "location", "jump", "paper: right", "location", "jump"], rows())


def honesty() -> None:
    def rows() -> Iterator[Row]:
        for name, kind, level in (
            ("clean, N = 128", kinds.clean, 128), ("noise 1e-6", kinds.noisy, 1e-6), ("noise 1e-2", kinds.noisy, 1e-2),
            ("five digits", kinds.few_digits, 5), ("256 point samples", kinds.point_samples, 256),
            ("filter of order 8", kinds.filtered, 8),
        ):
            z = np.vstack([kinds.trial(kind, basis, level, 60)[1][:, 2:] for basis in BASES])
            yield [name, *(cell for part in z.T for cell in (np.median(part), f"{np.mean(part < 3):.0%}"))]

    table(["data", "location: median", "within 3", "jump: median", "within 3"], rows())


def hard() -> None:
    ladders = {
        kinds.small_jump: (1e-8, 1e-11), kinds.close_pair: (2, 1, 0.7, 0.25, 0.1), kinds.near_end: (1, 0.25),
        kinds.many_edges: (300, 600, 1200), kinds.few_digits: (2, 1), kinds.noisy: (0.01, 0.03, 0.1),
        kinds.zero_padded: (64,), kinds.filtered: (4, 2), kinds.point_samples: (128, 64, 32),
        kinds.kink: (0.1,), kinds.steep_front: (0.5, 0.3), kinds.jacobi: (8, 16, 24),
    }

    def row(kind: object, level: float) -> Row:
        bases, cases = ["legendre"] if kind is kinds.jacobi else BASES, 4 if kind is kinds.many_edges else 40
        return [kind.__name__, f"{level:g}", *(f"{kinds.trial(kind, basis, level, cases)[0]:.0%}" for basis in bases)]

    table(["kind", "level", *BASES], (row(kind, level) for kind, levels in ladders.items() for level in levels))


def solver() -> None:
    def row(points: int) -> Row:
        results = []
        for time, drift in ((0.6, 0.3), (0.8, -0.45), (1.3, 0.11)):
            command = ["dotnet", os.environ["HPCEDGES_BURGERS"], *map(str, (points, time, drift))]
            x, u = np.loadtxt(
                io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout), delimiter=",", skiprows=1
            ).T

            # The exact solution, by characteristics from either side of the shock.
            start = np.linspace(0, np.arccos(-1 / (np.pi * time)) / np.pi, 400_001)
            offset = (x - drift * time) % 2 - 1
            side = np.interp(np.append(1 - np.abs(offset), 1), start + time * np.sin(np.pi * start), np.sin(np.pi * start))
            exact, far = drift - np.sign(offset) * side[:-1], np.abs(offset) > 4 / points
            series = hpcedges.Series.from_samples(u, "periodic", (-1, 1))
            (location,), (jump,) = (edges := hpcedges.detect(series)).locations, edges.jumps
            filtered = [hpcedges.exponential_filter(series, order)(x) for order in (2, 4, 6, 8, 12, 16)]
            errors = [np.abs(values - exact)[far].mean() for values in (u, hpcedges.reconstruct(series)(x), *filtered)]
            cells = abs((location - drift * time) % 2 - 1) * points / 2
            results.append([cells, abs(jump / (2 * side[-1]) + 1), errors[0], min(errors[2:]), errors[1]])
        return [points, *np.max(results, axis=0)]

    table(
        ["points", "location, cells", "jump", "solver", "best filter", "reconstruction"], map(row, (32, 64, 128, 256, 512))
    )


def reconstruction() -> None:
    def error(basis: str, degree: int, noise: float) -> float:
        rng, errors = np.random.default_rng(1), []
        for _ in range(40):
            f = draw(rng, basis, rng.integers(1, 5))
            series, x = series_of(f, basis, degree, rng, noise), X[np.abs(X[:, None] - f.at).min(axis=1) > 1e-4]
            miss = np.abs(hpcedges.reconstruct(series)(x) - f(x))
            errors.append(miss.mean() / np.abs(series(x) - f(x)).mean() if noise else miss.max())
        return float(np.median(errors))

    columns = [(64, 0), (128, 0), (256, 0), (128, 1e-6), (128, 1e-3), (128, 1e-1)]
    table(["basis", *columns], ([basis, *(error(basis, *column) for column in columns)] for basis in BASES))


def images() -> None:
    head, (y, x), noise = phantoms.head(), np.mgrid[:128, :128], np.random.default_rng(1).normal(size=(128, 128))
    corners = [phantoms.Rectangle(60, 66, 30, 40, 0.3, 1), phantoms.Rectangle(60.3, 66.2, 10, 12, 0, 0.5)]
    stripe = [phantoms.Ellipse(64, 64, 50, 40, 0.2, 1), phantoms.Ellipse(64, 64, 47.5, 37.5, 0.2, -0.8)]
    cases = {
        "ellipses, 128 x 128": (head, phantoms.image(head)),
        "127 x 181": (phantoms.head(127, 181), phantoms.image(phantoms.head(127, 181), 127, 181)),
        "noise 0.01": (head, phantoms.image(head) + 0.01 * noise),
        "noise 0.02": (head, phantoms.image(head) + 0.02 * noise),
        "noise 0.03": (head, phantoms.image(head) + 0.03 * noise),
        "on a slope of up to 0.03 a pixel": (head, phantoms.image(head) + 0.5 * np.sin(x / 20 + y / 31)),
        "rectangles": (corners, phantoms.image(corners)), "a ring 2.5 pixels thick": (stripe, phantoms.image(stripe)),
    }
    scores = {name: phantoms.score(hpcedges.detect_image(pixels), shapes) for name, (shapes, pixels) in cases.items()}
    table(["image", "distance", "stray", "found", "jump", "normal"], (
        [
            name, s["distance"], f"{s['stray']:.1%}", f"{s['found']:.0%}", f"{s['jump']:.2%}", s["degrees"]
        ] for name, s in scores.items()
    ))


def tube() -> None:
    def row(cells: int) -> Row:
        x, density = solvers.sod(cells)
        edges = hpcedges.detect(density, x=x)
        errors = cells * abs(
            edges.locations - solvers.SOD_LOCATIONS
        ), abs(edges.jumps / solvers.SOD_JUMPS - 1), cells * edges.widths
        return [cells, *np.transpose(errors).ravel()]

    columns = [f"{edge}: {what}" for edge in ("contact", "shock") for what in ("place, cells", "jump", "width, cells")]
    table(["cells", *columns], map(row, (200, 400, 800, 1600)))


def mixed() -> None:
    with multiprocessing.Pool() as pool:
        records = pool.starmap(stress.run, [(2040, index) for index in range(24_000)], 50)
    table(["figure", "value"], ([name, f"{value:.5g}"] for name, value in stress.summary(records).items()))


def rows() -> None:
    with multiprocessing.Pool() as pool:
        figures = {
            kind.__name__: stress_rows.summary(pool.starmap(stress_rows.run, [(kind, 2040, i) for i in range(1000)], 50))
            for kind in stress_rows.KINDS
        }
    table(["kind", *figures["staircases"]], (
        [name.replace("_", " "), *(f"{share:.1%}" for share in own.values())] for name, own in figures.items()
    ))


def ringing() -> None:
    from dipy.denoise.gibbs import gibbs_removal
    from real_input import mrdegibbs

    def row(shape: tuple[int, ...], noise: float) -> Row:
        image, axes = scans.scan(shape) + noise * np.random.default_rng(1).normal(size=shape), range(len(shape))
        ours = [hpcedges.reconstruct_image(image, axes=axes, quality=quality) for quality in ("fast", "best")]
        results = image, mrdegibbs(image), gibbs_removal(image, inplace=False), *ours
        return [" x ".join(map(str, shape)), noise, *(scans.rms(result - scans.pixel_means(shape)) for result in results)]

    cases = ((128, 128), 0), ((128, 128), 0.01), ((128, 128), 0.1), ((64, 64, 64), 0)
    table(["size", "noise", "input", "mrdegibbs", "DIPY", "fast", "best"], (row(*case) for case in cases))


def tensors() -> None:
    from real_input import mrdegibbs

    def rows() -> Iterator[Row]:
        for fraction, noise in ((1, 0), (1, 0.025), (0.75, 0), (0.75, 0.025)):
            images, truth, beside = diffusion.scan(fraction, noise)
            ours = hpcedges.reconstruct_image(images, axes=(0, 1), partial_fourier=(fraction, 1))
            results = images, mrdegibbs(images), ours
            by_measure = np.transpose([diffusion.errors(result, truth, beside) for result in results])
            for name, errors in zip(diffusion.MEASURES, by_measure):
                yield [f"{fraction:g}", noise, name, *errors]

    table(["Fourier", "noise", "measure", "input", "mrdegibbs", "ours"], rows())


if __name__ == "__main__":
    for section in (paper, clean, honesty, hard, solver, reconstruction, images, tube, mixed, rows, ringing, tensors):
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"## {section.__name__}\n")
            section()
