"""The kinds of row in the stress run that a mix of lone features does not draw. Each takes a generator, and returns
x, the samples, and the true edges as (location, jump, width)."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from stress import PROFILES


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


KINDS = [staircases, short_pulses, thin_shells, lopsided_fronts, ringing_boxes, very_uneven_x, textured_rows]
