"""A seeded corpus that mixes every form of input with every kind of feature and flaw. perf/accuracy.py runs all of it,
and test_fronts.py a slice. The truth of each case is a closed form; coefficients come from Gauss quadrature."""

from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import legendre
from scipy.signal import lfilter
from scipy.special import erf

import hpcedges

GRIDS = ["periodic", "uniform", "chebyshev-lobatto", "chebyshev-gauss", "legendre-gauss", "legendre-lobatto"]
BASES = ["fourier", "chebyshev", "legendre", "cosine"]
FORMS = BASES + GRIDS + ["points", "elements"]
PROFILES = [lambda t: (1 + erf(1.8124 * t)) / 2, lambda t: (1 + np.tanh(2.1972 * t)) / 2]
NOISES = {
    "white": lambda rng, n: rng.normal(size=n),
    "coloured": lambda rng, n: lfilter([0.6], [1, -0.8], rng.normal(size=n + 50))[50:],
    "uneven": lambda rng, n: rng.normal(size=n) * np.linspace(0.3, 1.7, n),
    "heavy-tailed": lambda rng, n: rng.standard_t(3, n) / 1.7,
}
NODES, WEIGHTS = legendre.leggauss(24)


@dataclass
class Case:
    """A function on [-1, 1]. `cells` is the number of cells, or of half wavelengths of the top mode."""

    form: str
    cells: int
    parts: list = field(default_factory=list)
    edges: list = field(default_factory=list)  # (location, jump, width)
    breaks: list = field(default_factory=list)
    tags: list = field(default_factory=list)
    disturbance: float = 0  # the root mean square of the noise, the rounding and the tone

    def __call__(self, x):
        return sum(part(x) for part in self.parts)

    @property
    def is_periodic(self):
        return self.form in ("fourier", "periodic")

    def cell(self, x):
        is_polynomial = "cheb" in self.form or "legendre" in self.form
        return np.pi * np.sqrt(1 - np.square(x)) / self.cells if is_polynomial else 2 / self.cells + 0 * x


def add_feature(rng, case, kind, at):
    size, cell = rng.choice([-1, 1]) * rng.uniform(0.3, 2), case.cell(at)

    # Smooth and periodic, apart from a jump of 1 at the feature, where it has no slope.
    def closed(rise, x):
        s = (x - at + 1) % 2 - 1 if case.is_periodic else x - at
        return rise(s) - (s / 2 - np.sin(np.pi * s) / (2 * np.pi) if case.is_periodic else 0)

    def fading(x):
        s = (x - at + 1) % 2 - 1 if case.is_periodic else x - at
        return s, np.exp(-3 * s * s) * np.cos(np.pi * s / 2) ** 8 if case.is_periodic else np.exp(-4 * s * s)

    if kind == "jump":
        slope = rng.choice([0, 1]) * rng.uniform(-2, 2)
        case.parts.append(
            lambda x: size * closed(lambda s: 1.0 * (s >= 0), x) + slope * np.maximum(fading(x)[0], 0) * fading(x)[1]
        )
        case.edges.append((at, size, 0))
    elif kind == "front":
        width, profile = np.exp(rng.uniform(np.log(1.5 * cell), np.log(max(4 * cell, 0.05)))), PROFILES[rng.integers(2)]
        case.parts.append(lambda x: size * closed(lambda s: profile(s / width), x))
        case.edges.append((at, size, width))
    elif kind == "kink":
        case.parts.append(lambda x: size * np.maximum(fading(x)[0], 0) * fading(x)[1])
    elif kind == "cusp":
        left = rng.choice([0, 1])
        case.parts.append(lambda x: size * np.sqrt(abs(fading(x)[0])) * fading(x)[1] * np.where(fading(x)[0] > 0, 1, left))
    else:
        width = np.exp(rng.uniform(np.log(3 * cell), np.log(max(4 * cell, 0.1))))
        case.parts.append(lambda x: size * np.exp(-np.square(fading(x)[0] / width)))
    case.breaks.append(at)
    case.tags.append(kind)


def draw_function(rng, form, lengths=None):
    case = Case(form, int(np.exp(rng.uniform(*np.log(lengths or (100, 700 if form in BASES else 3000))))))
    height, phase = rng.uniform(0, 0.6), rng.uniform(0, 6.3)
    rate, slope = (np.pi * rng.integers(1, 3), 0) if case.is_periodic else (rng.uniform(1, 6), rng.uniform(-1, 1))
    case.parts.append(lambda x: height * np.sin(rate * x + phase) + slope * x)

    # Coefficients report true jumps alone, and cannot tell one from a front of a cell or two.
    kinds = ["jump", "jump", "jump", "kink", "cusp", "bump"] + ["front", "front"] * (form not in BASES)
    count = rng.integers(0, 3 if case.cells < 250 else 5)
    for slot in range(count):
        add_feature(rng, case, rng.choice(kinds), -0.85 + 1.7 * (slot + rng.uniform(0.3, 0.7)) / count)
    if rng.random() < 0.15:
        amplitude, mode = 10 ** rng.uniform(-3, -1.3), rng.integers(8, max(case.cells // 5, 9))
        case.parts.append(lambda x: amplitude * np.sin(np.pi * mode * x + phase))
        case.disturbance = amplitude
        case.tags.append("tone")
    return case


def spoil(rng, case, values, gain=1.0):
    """Adds noise, a spike and rounding. `gain` is what noise of size 1 in x gives each number."""
    are_samples = case.form not in BASES + ["elements"]
    if rng.random() < 0.55:
        kind, level = rng.choice(list(NOISES)) if are_samples else "white", 10 ** rng.uniform(-6, -1.2)
        noise = NOISES[kind](rng, values.size).reshape(values.shape)
        if case.form == "fourier":
            noise = noise + 1j * rng.normal(size=len(values)) * (np.arange(len(values)) > 0)
        values = values + level * gain * noise
        case.disturbance = np.hypot(case.disturbance, level * (1 if kind == "white" else 2))
        case.tags.append(kind)
    if are_samples and rng.random() < 0.12:
        values[rng.integers(len(values))] += rng.choice([-1, 1]) * 10 ** rng.uniform(0, 4)
        case.tags.append("spike")
    if rng.random() < 0.12:
        digits = rng.integers(2, 7) if are_samples else rng.integers(4, 9)
        values = np.round(values, digits)
        case.disturbance = np.hypot(case.disturbance, 10.0**-digits / np.min(gain) / 3)
        case.tags.append("rounded")
    return values


def quadrature(cuts):
    half = np.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + half * (NODES + 1)).ravel(), (half * WEIGHTS).ravel()


def graded(cuts, breaks):
    """Panels shrink towards each break, which a cusp needs."""
    near = np.add.outer(breaks, np.outer([-1, 0, 1], np.diff(cuts).min() * 10.0 ** -np.arange(1, 5)).ravel())
    return np.unique(np.clip(np.append(cuts, near), cuts[0], cuts[-1]))


def as_coefficients(rng, case):
    degree = case.cells // 2 if case.is_periodic else case.cells
    k, is_polynomial = np.arange(degree + 1), case.form in ("chebyshev", "legendre")
    to_x = np.cos if is_polynomial else lambda t: 2 * t / np.pi - 1
    breaks = np.arccos(case.breaks) if is_polynomial else np.pi * (np.array(case.breaks) + 1) / 2
    t, w = quadrature(graded(np.linspace(0, np.pi, case.cells // 6 + 8), breaks))
    x = to_x(t)
    if case.form == "legendre":
        c, gain = (w * case(x) * np.sin(t)) @ legendre.legvander(x, degree) * (k + 0.5), np.sqrt((2 * k + 1) / len(k))
    else:
        waves = np.cumprod(np.broadcast_to(np.exp(-1j * (np.pi * x if case.is_periodic else t)), (degree, len(t))), axis=0)
        c = np.append(w @ case(x), waves @ (w * case(x))) / np.pi
        c, gain = (c, 0.5 / np.sqrt(len(k))) if case.is_periodic else (c.real * np.where(k, 2, 1), np.sqrt(2 / len(k)))
    series = hpcedges.Series(spoil(rng, case, c, gain), case.form, (-1, 1))
    return (series, {}), series


def as_elements(rng, case):
    degree = rng.integers(0, 6)
    faces = np.cumsum(np.append(0, rng.uniform(1, rng.choice([1, 2]), case.cells // (degree + 1))))
    faces = 2 * faces / faces[-1] - 1
    x, w = quadrature(graded(faces, case.breaks))
    element = np.clip(np.searchsorted(faces, x) - 1, 0, len(faces) - 2)
    half = np.diff(faces)[element] / 2
    terms = legendre.legvander((x - faces[element]) / half - 1, degree) * (w * case(x) / half)[:, None]
    modes = np.array([np.bincount(element, column) * (k + 0.5) for k, column in enumerate(terms.T)]).T
    mesh = hpcedges.Elements(spoil(rng, case, modes, np.sqrt((2 * np.arange(degree + 1) + 1) / (degree + 1))), faces)
    return (mesh, {}), mesh


def as_samples(rng, case):
    if case.form == "points":
        x = np.cumsum(rng.uniform(1, 3, case.cells))
        x = 2 * (x - x[0]) / (x[-1] - x[0]) - 1
        u = spoil(rng, case, case(x))
        return (u, {"x": x}), lambda y: np.interp(y, x, u)
    series = hpcedges.Series.from_samples(
        spoil(rng, case, case(hpcedges.Grid(case.form, case.cells).points((-1, 1)))), case.form, (-1, 1)
    )
    return (series, {}), series


def make(seed, index, lengths=None):
    """The case, the arguments that describe it to the library, and the input as a function."""
    rng = np.random.default_rng([seed, index])
    case = draw_function(rng, FORMS[index % len(FORMS)], lengths)
    return case, *(
        as_coefficients if case.form in BASES else as_elements if case.form == "elements" else as_samples
    )(rng, case)


def faults(case, found, span):
    """A stray edge above 2% of the range, a plain one that is missing, or a jump off by 10% and four standard errors."""
    spare, wrong = abs(found.jumps) > 0.02 * span, []
    for at, jump, width in case.edges:
        near = np.flatnonzero(abs(found.locations - at) <= 1.5 * case.cell(at) + width / 2 + 3 * found.location_errors)
        if len(near):
            best = near[np.argmax(abs(found.jumps[near]))]
            spare[best] = False
            wrong += ["jump"] * bool(abs(found.jumps[best] - jump) > max(0.1 * abs(jump), 4 * found.jump_errors[best]))
        elif is_plain(case, jump, span):
            wrong.append("missed")
    return wrong + ["stray"] * int(spare.sum())


def is_plain(case, jump, span):
    return abs(jump) > max(10 * case.disturbance, 0.05 * span)


def run(seed, index):
    """One record: what the case was, and how detection and reconstruction did."""
    case, (data, where), given = make(seed, index)

    # The midpoint rule, on panels that are much finer around each feature, where most of the error is.
    near = [at + case.cell(at) * np.linspace(-3, 3, 241) for at in case.breaks]
    cuts = np.unique(np.concatenate([np.linspace(-1, 1, 4 * case.cells + 4), *near]))
    x, weights = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts) / 2
    truth, function = case(x), hpcedges.reconstruct(data, **where)
    found, span = hpcedges.detect(data, **where), np.ptp(truth)
    error, away = abs(function(x) - truth), np.ones(len(x), bool)
    for edge in found:
        away &= abs(x - edge.location) > 2 * case.cell(edge.location) + edge.width + 3 * edge.location_error
    return {
        "index": index, "form": case.form, "tags": case.tags, "faults": faults(case, found, span),
        "is_conclusive": found.diagnostics.is_conclusive, "reason": found.diagnostics.reason,
        "is_plain": case.disturbance < 0.02 * span and all(is_plain(case, jump, span) for _, jump, _ in case.edges),
        "harm": weights @ error / (weights @ abs(given(x) - truth) + 1e-12 * span),
        "coverage": error[away].max(initial=0) / (function.error_estimate + 1e-300),
    }


def summary(records):
    plain = [r for r in records if r["is_plain"]]
    return {
        "cases": len(records),
        "wrong yet conclusive": np.mean([bool(r["faults"]) and r["is_conclusive"] for r in records]),
        "plain": len(plain) / len(records),
        "plain, right and conclusive": np.mean([not r["faults"] and r["is_conclusive"] for r in plain]),
        "worst error over the input's": max(r["harm"] for r in records),
        "cases over 1.15": sum(r["harm"] > 1.15 for r in records),
        "median error over the input's": np.median([r["harm"] for r in records]),
        "error estimate covers": np.mean([r["coverage"] <= 1 for r in records]),
    }
