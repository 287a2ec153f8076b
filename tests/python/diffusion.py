"""A diffusion phantom: textured tissue around two ventricles, under a coil's shading, and the fit of its tensors."""

import itertools

import numpy as np
from scipy.ndimage import binary_dilation, binary_erosion, gaussian_filter

SIZE, FINE, DIRECTIONS = 96, 5, 18
MEASURES = ["mean diffusivity", "anisotropy", "kurtosis"]

_TURNS = np.arange(DIRECTIONS) + 0.5
_HEIGHTS, _ANGLES = _TURNS / DIRECTIONS, np.pi * (1 + 5**0.5) * _TURNS
_UNIT = np.c_[np.sqrt(1 - _HEIGHTS**2) * np.cos(_ANGLES), np.sqrt(1 - _HEIGHTS**2) * np.sin(_ANGLES), _HEIGHTS]

# In ms / um^2: two volumes without weighting, and two shells.
B = np.repeat([0, 1, 2], [2, DIRECTIONS, DIRECTIONS])
G = np.vstack([np.zeros((2, 3)), _UNIT, _UNIT])


def _object(rng):
    """The signals on a fine grid, [volume, y, x], and where the fluid and the tissue are."""
    y, x = np.ix_(*[(np.arange(SIZE * FINE) - FINE // 2) / (SIZE * FINE) * 2 - 1] * 2)
    radius = np.hypot(y / 0.86, x / 0.72)
    ventricles = sum(np.hypot((y + 0.05) / 0.33, (x - side * (0.13 + 0.25 * y * y)) / 0.075) < 1 for side in (-1, 1))
    fluid = (radius < 1) & ((radius > 0.93) | (ventricles > 0))
    tissue = (radius < 1) & ~fluid

    def texture():
        field = gaussian_filter(rng.normal(size=radius.shape), 1.2 * FINE)
        return field / field.std()

    turn, along, across = 2 * y + x + 0.2 * texture(), 1.4 + 0.08 * texture(), 0.5 + 0.03 * texture()
    density, shading = 1 + 0.04 * texture(), 0.6 + 0.9 * radius**2 + 0.25 * x
    signals = []
    for b, g in zip(B, G):
        rate = across + (along - across) * (g[0] * np.cos(turn) + g[1] * np.sin(turn)) ** 2

        # Two equal pools, one of them slow, give a kurtosis near 1.
        solid = density * (np.exp(-0.45 * b * rate) + np.exp(-1.55 * b * rate)) / 2
        signals.append(shading * (tissue * solid + fluid * 3 * np.exp(-3 * b)))
    return np.array(signals), fluid, tissue, np.exp(1j * (0.8 * x + 0.6 * y * y))


def scan(fraction=1.0, noise=0.0, seed=1):
    """Magnitudes and true pixel means as [y, x, volume], and the tissue within three pixels of the fluid. The first
    `1 - fraction` of the lines along x are left at zero. `noise` is a share of the tissue's unweighted signal."""
    rng = np.random.default_rng(seed)
    signals, fluid, tissue, phase = _object(rng)
    modes = np.fft.fftfreq(SIZE, 1 / SIZE).astype(int)
    k = np.fft.fft2(signals * phase, norm="forward")[:, modes[:, None], modes]
    k = k * np.exp(2j * np.pi * (modes[:, None] + modes) * (FINE // 2) / (SIZE * FINE))
    k = k + noise / SIZE * (rng.normal(size=k.shape) + 1j * rng.normal(size=k.shape))
    k[:, :, modes < SIZE / 2 - fraction * SIZE] = 0

    def means(fine):
        return fine.reshape(*fine.shape[:-2], SIZE, FINE, SIZE, FINE).mean((-3, -1))

    beside = (means(tissue) == 1) & binary_dilation(means(fluid) > 0, iterations=3)
    beside &= binary_erosion(means(fluid | tissue) == 1)
    return np.moveaxis(abs(np.fft.ifft2(k, norm="forward")), 0, -1), np.moveaxis(means(signals), 0, -1), beside


def fit(signals):
    """The three measures of each row of signals, by least squares on their logarithms."""
    pairs, quads = (list(itertools.combinations_with_replacement(range(3), order)) for order in (2, 4))
    second, fourth = (np.array([G[:, list(axes)].prod(1) for axes in terms]).T for terms in (pairs, quads))
    design = np.c_[np.ones(len(B)), -B[:, None] * second, B[:, None] ** 2 / 6 * fourth]
    terms = np.linalg.lstsq(design, np.log(np.maximum(signals, 1e-3)).T, rcond=None)[0].T
    tensor = np.zeros((len(signals), 3, 3))
    for (i, j), term in zip(pairs, terms[:, 1:7].T):
        tensor[:, i, j] = tensor[:, j, i] = term / (1 + (i != j))
    rates = np.linalg.eigvalsh(tensor)
    mean = rates.mean(1)
    anisotropy = np.sqrt(1.5 * ((rates - mean[:, None]) ** 2).sum(1) / (rates**2).sum(1))
    kurtosis = (terms[:, 7:] @ fourth[B == 1].T).mean(1) / mean**2
    return np.array([mean, np.minimum(anisotropy, 1), np.clip(kurtosis, -3, 5)])


def errors(images, truth, beside):
    """The root mean square error of each measure."""
    return np.sqrt(np.mean((fit(images[beside]) - fit(truth[beside])) ** 2, axis=1))
