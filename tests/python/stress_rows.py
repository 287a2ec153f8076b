"""The kinds of row in the stress run that a mix of lone features does not draw. Each takes a generator, and returns
x, the samples, and the true edges as (location, jump, width); and the noise and the range if those are needed."""

import numpy as np
import stress
from scipy.ndimage import gaussian_filter1d
from stress import PROFILES

import hpcedges


def _between(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def _size(rng):
    return rng.choice([-1, 1]) * rng.uniform(0.5, 2)


def _row(rng, least=200, most=1500):
    """The places of a row, and a smooth background on them."""
    x = np.arange(float(int(_between(rng, least, most))))
    return x, rng.uniform(0, 0.4) * np.sin(rng.uniform(1, 8) * x / len(x) + rng.uniform(0, 6.3))


def staircases(rng):
    gap, count = int(_between(rng, 8, 120)), rng.integers(5, 30)
    lengths = rng.integers(gap * 3 // 4, gap * 5 // 4 + 1, count + 1)
    jumps = rng.choice([[1, 1], [-1, 1]][rng.integers(2)], count) * rng.uniform(35, 70, count) / np.sqrt(gap)
    u = np.repeat(np.cumsum(np.append(0, jumps)), lengths) + rng.normal(size=lengths.sum())
    return np.arange(float(len(u))), u, [(at - 0.5, jump, 0) for at, jump in zip(np.cumsum(lengths), jumps)]


def short_pulses(rng):
    (x, u), edges, is_filtered = _row(rng), [], rng.random() < 0.5
    pulses, count = _between(rng, 0.003, 0.06) * rng.normal(size=len(x)), rng.integers(1, 4)
    for slot in range(count):
        start, size = int(len(x) * (slot + rng.uniform(0.2, 0.5)) / count), _size(rng)
        length = int(_between(rng, 5 if is_filtered else 3, 25))
        pulses[start:start + length] += size
        edges += [(start - 0.5, size, 0), (start + length - 0.5, -size, 0)]
    return x, u + (np.convolve(pulses, [0.25, 0.5, 0.25], "same") if is_filtered else pulses), edges


def thin_shells(rng):
    """A contact and a shock that nearly touch."""
    (x, u), contact, shock = _row(rng), rng.uniform(2, 6), rng.uniform(1.2, 2.5)
    at, height = rng.uniform(0.3, 0.7) * len(x), rng.uniform(1, 4)
    edges = [
        (at, height * rng.uniform(0.4, 1), contact),
        (at + rng.choice([-1, 1]) * (contact + shock) * rng.uniform(0.4, 2), -height * rng.uniform(0.4, 1), shock),
    ]
    u = u + sum(jump * PROFILES[rng.integers(2)]((x - place) / width) for place, jump, width in edges)
    return x, u + _between(rng, 1e-6, 0.01) * rng.normal(size=len(x)), edges


def lopsided_fronts(rng):
    (x, u), size, slow = _row(rng, 600, 3000), _size(rng), rng.uniform(0.2, 0.7)
    at, decay, way = rng.uniform(0.3, 0.7) * len(x), rng.uniform(2, np.sqrt(len(x)) / 3), rng.choice([-1, 1])
    rise = (way * (x - at) > 0) * (1 - slow * np.exp(-abs(x - at) / decay))
    noise = _between(rng, 1e-4, 0.02) * rng.normal(size=len(x))
    return x, u + size * (rise + noise), [(at, way * size, decay * np.log(10 * slow))]


def ringing_boxes(rng):
    (x, u), size = _row(rng), _size(rng)
    count, k = len(x), np.arange(1, max(int(len(x) / rng.uniform(2.1, 8)), 60))
    rise, fall = rng.uniform(0.15, 0.4) * count, rng.uniform(0.6, 0.85) * count
    modes = (np.exp(-2j * np.pi * k * rise / count) - np.exp(-2j * np.pi * k * fall / count)) / (2j * np.pi * k)
    u = rng.integers(2) * u + size * count * np.fft.irfft(np.append(0, modes), count)
    width = 0.45 * count / len(k)
    return x, u + _between(rng, 1e-8, 0.01) * rng.normal(size=count), [(rise, size, width), (fall, -size, width)]


def very_uneven_x(rng):
    x = np.cumsum(10 ** rng.uniform(-rng.uniform(2, 6), 0, rng.integers(150, 800)))
    x, cuts = x / x[-1], np.sort(rng.choice(np.arange(20, len(x) - 20, 15), rng.integers(0, 4), replace=False))
    edges = [((x[cut - 1] + x[cut]) / 2, _size(rng), 0) for cut in cuts]
    u = rng.uniform(0, 0.6) * np.sin(rng.uniform(1, 6) * x) + sum(jump * (x > at) for at, jump, _ in edges)
    return x, u + rng.integers(2) * _between(rng, 1e-5, 0.02) * rng.normal(size=len(x)), edges


def textured_rows(rng):
    (x, u), count = _row(rng), rng.integers(0, 4)
    texture = gaussian_filter1d(rng.normal(size=len(x)), _between(rng, 0.7, 6))
    edges = [(int(len(x) * (slot + rng.uniform(0.3, 0.7)) / count) + 0.5, _size(rng), 0) for slot in range(count)]
    u = u + _between(rng, 0.005, 0.05) * texture / texture.std() + sum(jump * (x > at) for at, jump, _ in edges)
    return x, u, edges


def short_rows(rng):
    """The mix of the stress run on 32 to 100 cells."""
    case = stress.draw_function(rng, "uniform", (32, 100))
    x = np.linspace(-1, 1, case.cells)
    u = stress.spoil(rng, case, case(x))
    return x, u, case.edges, case.disturbance, np.ptp(case(x))


KINDS = [staircases, short_pulses, thin_shells, lopsided_fronts, ringing_boxes, very_uneven_x, textured_rows, short_rows]


class Row:
    """A drawn row, in the form that stress.faults judges."""

    def __init__(self, kind, seed, index):
        self.x, self.u, self.edges, *rest = kind(np.random.default_rng([seed, index]))
        self.disturbance, self.span = rest or (0, np.ptp(self.u))

    def cell(self, at):
        after = np.clip(np.searchsorted(self.x, at), 1, len(self.x) - 1)
        return self.x[after] - self.x[after - 1]


def _differ(one, other, places, sign):
    """Whether two answers differ in their verdict, or in an edge by more than its errors."""
    order = np.argsort(places)
    return (
        one.diagnostics.is_conclusive != other.diagnostics.is_conclusive or len(one) != len(other)
        or (abs(one.locations - places[order]) > one.location_errors).any()
        or (abs(one.jumps - sign * other.jumps[order]) > one.jump_errors + 1e-9 * abs(one.jumps)).any()
    )


def run(kind, seed, index):
    """How detection did on one row, and whether mirroring it, an offset or a shifted period changes the answer."""
    row = Row(kind, seed, index)
    x, u, count = row.x, row.u, len(row.u)
    found = hpcedges.detect(u, x=x)
    mirrored, raised = hpcedges.detect(u[::-1], x=-x[::-1]), hpcedges.detect(u + 10 * row.span, x=x)
    shift = np.random.default_rng(index).integers(count)
    period, shifted = (
        hpcedges.detect(hpcedges.Series.from_samples(np.roll(u, by), "periodic", (0, count))) for by in (0, shift)
    )
    return {
        "kind": kind.__name__, "index": index, "faults": stress.faults(row, found, row.span),
        "is_conclusive": found.diagnostics.is_conclusive,
        "changes": [
            _differ(found, mirrored, -mirrored.locations, -1), _differ(found, raised, raised.locations, 1),
            _differ(period, shifted, (shifted.locations - shift) % count, 1),
        ],
    }


def summary(records):
    return {
        "right": np.mean([not r["faults"] for r in records]),
        "right and conclusive": np.mean([not r["faults"] and r["is_conclusive"] for r in records]),
        "wrong yet conclusive": np.mean([bool(r["faults"]) and r["is_conclusive"] for r in records]),
        "changed by a symmetry": np.mean([any(r["changes"]) for r in records]),
    }
