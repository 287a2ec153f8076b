"""Piecewise smooth functions on [-1, 1] with known edges, and their coefficients by SciPy's quadrature rules."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

import hpcedges

BASES = ("fourier", "chebyshev", "legendre")


@dataclass
class Function:
    """smooth(x), plus onset(x - at) to the right of each `at`. A periodic one adds its onsets round the circle."""

    smooth: object
    at: np.ndarray
    onsets: list
    periodic: bool = False

    def __call__(self, x):
        total = self.smooth(x) + 0 * x
        for at, onset in zip(self.at, self.onsets):
            if self.periodic:
                # The Gaussian is below rounding by the time that it comes round.
                s = (x - at) % 2
                total = total + onset(s) * np.exp(-10 * s**2)
            else:
                total = total + np.where(x >= at, onset(np.maximum(x - at, 0)), 0)
        return total

    @property
    def jumps(self):
        return np.array([onset(0.0) for onset in self.onsets])


def _exponential(rng, jump):
    rate = rng.uniform(-3, 1)
    return lambda s: jump * np.exp(rate * s)


def _rational(rng, jump):
    pole = rng.uniform(0.4, 2)
    return lambda s: jump * pole / (pole + s)


def _cubic(rng, jump):
    c = rng.uniform(-1.5, 1.5, 3)
    return lambda s: jump + s * (c[0] + s * (c[1] + s * c[2] / 3))


def _chirp(rng, jump):
    rate, height = rng.uniform(2, 8), rng.uniform(-0.6, 0.6)
    return lambda s: jump + height * np.sin(rate * s * (1 + s / 4))


def _constant(rng, jump):
    return lambda s: jump + 0 * s


FAMILIES = {"exponential": _exponential, "rational": _rational, "cubic": _cubic, "chirp": _chirp, "constant": _constant}


def background(rng):
    height, phase = rng.uniform(0.2, 1), rng.uniform(0, 6)
    return lambda x: height * np.exp(np.sin(np.pi * x + phase) / 2)


def draw(rng, basis, count, family=None, gap=0.2, at=None, jumps=None):
    """A function with `count` jumps of size 0.1 to 2."""
    while at is None or (jumps is None and count > 1 and np.diff(at).min() < gap):
        at = np.sort(rng.uniform(-0.85, 0.85, count))
    jumps = rng.uniform(0.1, 2, count) * rng.choice([-1, 1], count) if jumps is None else jumps
    make = FAMILIES[family or rng.choice(list(FAMILIES))]
    return Function(background(rng), np.asarray(at, float), [make(rng, j) for j in jumps], basis == "fourier")


F_A = Function(lambda x: np.cos(np.pi * x / 2), np.array([0.0]),
               [lambda s: -np.cos(1.5 * np.pi * s) - np.cos(np.pi * s / 2)])
F_B = Function(lambda x: np.cos(np.pi * x / 2), np.array([-0.5, 0.5]),
               [lambda s: np.cos(1.5 * np.pi * (s - 0.5)) - np.cos(0.5 * np.pi * (s - 0.5)),
                lambda s: np.cos(3.5 * np.pi * (s + 0.5)) - np.cos(1.5 * np.pi * (s + 0.5))])


@lru_cache
def _gauss(alpha=0.0):
    return special.roots_jacobi(24, 0, alpha)


def _rule(breaks, panels, end_powers=(0, 0)):
    """Gauss panels that end at the breaks. The first and last allow for a power of the distance from their end."""
    cuts = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], panels))
    half = np.diff(cuts)[:, None] / 2
    nodes, weights = np.tile(_gauss()[0], (len(half), 1)), np.tile(_gauss()[1], (len(half), 1))
    for panel, sign, power in ((0, 1, end_powers[0]), (-1, -1, end_powers[1])):
        x, w = _gauss(power)
        nodes[panel], weights[panel] = sign * x, w / (1 + x) ** power
    return (cuts[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def coefficients(f, basis, degree):
    k, at = np.arange(degree + 1), getattr(f, "at", np.empty(0))
    if basis == "fourier":
        x, w = _rule(np.concatenate([[-1], at, [1]]), degree // 3 + 24)
        return np.exp(-1j * np.pi * np.outer(k, x)) @ (w * f(x)) / 2
    alpha, beta = {"chebyshev": (-0.5, -0.5), "legendre": (0, 0)}.get(basis) or (basis.alpha, basis.beta)
    t, w = _rule(np.arccos(np.concatenate([[1], at[::-1], [-1]])), degree // 6 + 24, (2 * alpha + 1, 2 * beta + 1))
    x = np.cos(t)
    if basis == "chebyshev":
        return np.cos(np.outer(k, t)) @ (w * f(x)) * np.where(k, 2, 1) / np.pi
    w = w * np.sin(t / 2) ** (2 * alpha + 1) * np.cos(t / 2) ** (2 * beta + 1)
    p = np.polynomial.legendre.legvander(x, degree).T if basis == "legendre" else _jacobi(degree, alpha, beta, x)
    return p @ (w * f(x)) / (p**2 @ w) if basis != "legendre" else p @ (w * f(x)) * (2 * k + 1)


def _jacobi(degree, a, b, x):
    p = np.ones((degree + 1, len(x)))
    p[1] = a + 1 + (a + b + 2) * (x - 1) / 2
    for n in range(2, degree + 1):
        s = 2 * n + a + b
        p[n] = ((s - 1) * (s * (s - 2) * x + a * a - b * b) * p[n - 1] - 2 * (n + a - 1) * (n + b - 1) * s * p[n - 2])
        p[n] /= 2 * n * (n + a + b) * (s - 2)
    return p


def series_of(f, basis, degree, rng=None, noise=0):
    """With white noise whose root mean square, as a function of x, is `noise`."""
    c, n = coefficients(f, basis, degree), degree + 1
    if noise and basis == "fourier":
        c[1:] += noise * (rng.normal(size=degree) + 1j * rng.normal(size=degree)) / np.sqrt(4 * n)
    elif noise:
        c += noise * rng.normal(size=n) * np.sqrt((2 if basis == "chebyshev" else 2 * np.arange(n) + 1) / n)
    return hpcedges.Series(c, basis, (-1, 1))


def staircase(at, jumps, basis, degree):
    """Pure steps, from closed forms, at any degree. In the Fourier basis each stands on a slope that closes it."""
    k, c = np.arange(1, degree + 1), np.zeros(degree + 1, complex if basis == "fourier" else float)
    for x, jump in zip(at, jumps):
        if basis == "fourier":
            c[1:] += jump * np.exp(-1j * np.pi * k * x) / (2j * np.pi * k)
        elif basis == "chebyshev":
            c += jump * np.append(np.arccos(x), 2 * np.sin(k * np.arccos(x)) / k) / np.pi
        else:
            p = special.lpn(degree + 1, x)[0] if hasattr(special, "lpn") else special.legendre_p_all(degree + 1, x)[0]
            c += jump * np.append(1 - x, p[:-2] - p[2:]) / 2
    return hpcedges.Series(c, basis, (-1, 1))


def wavelength(basis, degree, x=0.0):
    """Of the top mode, near x."""
    return 2 / degree if basis == "fourier" else 2 * np.pi * np.sqrt(1 - x * x) / degree


def is_right(edges, at, tolerance):
    return len(edges) == len(at) and bool(np.all(np.abs(edges.locations - at) < tolerance))
