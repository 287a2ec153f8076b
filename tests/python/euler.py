"""Gas flows for the tests: the jump conditions in closed form, and a small finite-volume solver in two dimensions."""

import functools

import numpy as np
from scipy.optimize import brentq

GAMMA = 1.4


def behind_shock(mach, gamma=GAMMA):
    """The density, the speed and the pressure behind a shock that runs into still gas of density gamma and pressure 1."""
    density = gamma * (gamma + 1) * mach**2 / ((gamma - 1) * mach**2 + 2)
    return density, mach * (1 - gamma / density), (2 * gamma * mach**2 - gamma + 1) / (gamma + 1)


def shock(distance, normal, mach, width, gamma=GAMMA):
    """A smeared shock where `distance` is 0, which rises over `width` from 10% to 90%."""
    density, speed, pressure = behind_shock(mach, gamma)
    share = (1 - np.tanh(2.1972 * distance / width)) / 2
    return gamma + (density - gamma) * share, [speed * share * part for part in normal], 1 + (pressure - 1) * share


def reflected_mach(mach, angle):
    """The normal Mach number of the shock that turns a flow along a wall again, behind an oblique one at `angle`."""
    def turn(m, beta):
        return np.arctan(2 / np.tan(beta) * ((m * np.sin(beta)) ** 2 - 1) / (m**2 * (GAMMA + np.cos(2 * beta)) + 2))

    normal, theta = mach * np.sin(angle), turn(mach, angle)
    after = np.sqrt((normal**2 + 5) / (7 * normal**2 - 1)) / np.sin(angle - theta)
    return after * np.sin(brentq(lambda beta: turn(after, beta) - theta, np.arcsin(1 / after), 1.1))


def solve(state, cell, end, put_ghosts, order=2):
    """Advances (density, u, v, pressure), which has two ghost layers, by HLL fluxes and Heun's method."""
    def conserved(w):
        return np.array([w[0], w[0] * w[1], w[0] * w[2], w[3] / (GAMMA - 1) + w[0] * (w[1] ** 2 + w[2] ** 2) / 2])

    def primitive(q, time):
        w = np.array([q[0], q[1] / q[0], q[2] / q[0], (GAMMA - 1) * (q[3] - (q[1] ** 2 + q[2] ** 2) / q[0] / 2)])
        put_ghosts(w, time)
        return w

    def along_first_axis(w):
        before, after = np.diff(w, axis=1)[:, :-1], np.diff(w, axis=1)[:, 1:]
        slope = (order - 1) * np.maximum(before * after, 0) / (before + after + 1e-300)
        sides = (w[:, 1:-1] + slope)[:, :-1], (w[:, 1:-1] - slope)[:, 1:]
        sound = [np.sqrt(GAMMA * s[3] / s[0]) for s in sides]
        low = np.minimum(np.minimum(sides[0][1] - sound[0], sides[1][1] - sound[1]), 0)
        high = np.maximum(np.maximum(sides[0][1] + sound[0], sides[1][1] + sound[1]), 0)
        q = [conserved(s) for s in sides]
        f = [own * s[1] + np.array([0 * s[3], s[3], 0 * s[3], s[1] * s[3]]) for own, s in zip(q, sides)]
        return -np.diff((high * f[0] - low * f[1] + low * high * (q[1] - q[0])) / (high - low), axis=1)[:, :, 2:-2]

    def change(w):
        across = along_first_axis(w[[0, 2, 1, 3]].swapaxes(1, 2))[[0, 2, 1, 3]].swapaxes(1, 2)
        return np.pad(along_first_axis(w) + across, ((0, 0), (2, 2), (2, 2))) / cell

    w, time = primitive(conserved(state), 0), 0.0
    while time < end:
        step = min(0.8 * cell / (abs(w[1]) + abs(w[2]) + 2 * np.sqrt(GAMMA * w[3] / w[0])).max(), end - time)
        time += step
        trial = primitive(conserved(w) + step * change(w), time)
        w = primitive((conserved(w) + conserved(trial) + step * change(trial)) / 2, time)
    return w[:, 2:-2, 2:-2]


def _centres(length, cells):
    return (np.mgrid[-2:round(length * cells) + 2, -2:cells + 2] + 0.5) / cells


def _open_with_a_floor(w, wall_from=0):
    w[:, :2], w[:, -2:], w[:, :, -2:] = w[:, 2:3], w[:, -3:-2], w[:, :, -3:-2]
    w[:, :, :2] = w[:, :, [3, 2]]
    w[2, wall_from:, :2] *= -1


def _plane(x, y, mach, normal, place):
    density, speed, pressure = behind_shock(mach)
    behind, ahead = [density, speed * normal[0], speed * normal[1], pressure], [GAMMA, 0, 0, 1]
    return np.where(x * normal[0] + y * normal[1] < place, *(np.reshape(each, (4, 1, 1)) for each in (behind, ahead)))


@functools.cache
def oblique(order=2, cells=50):
    """A steady shock of 29 degrees in a flow of Mach 2.9, from (0, 1) down to the wall y = 0, and its reflection."""
    x, y = _centres(3.4, cells)
    normal = -np.sin(np.radians(29)), -np.cos(np.radians(29))
    exact = _plane(x, y, 2.9 * -normal[0], normal, normal[1]) + np.reshape([0, 2.9, 0, 0], (4, 1, 1))

    def put_ghosts(w, _):
        _open_with_a_floor(w)
        w[:, :2], w[:, :, -2:] = exact[:, :2], exact[:, :, -2:]

    return (x[2:-2, 0], y[0, 2:-2]), solve(exact, 1 / cells, 1.2, put_ghosts, order)


@functools.cache
def mach_reflection(cells=70):
    """A shock of Mach 3 that meets the wall y = 0 at 30 degrees from x = 0.2 on, after a time of 0.35."""
    x, y = _centres(2.2, cells)
    normal, wall = (np.cos(np.pi / 6), -0.5), round(0.2 * cells) + 2

    def put_ghosts(w, time):
        _open_with_a_floor(w, wall)
        exact = _plane(x, y, 3, normal, 0.2 * normal[0] + 3 * time)
        w[:, :, -2:], w[:, :2], w[:, :wall, :2] = exact[:, :, -2:], exact[:, :2], exact[:, :wall, :2]

    return (x[2:-2, 0], y[0, 2:-2]), solve(_plane(x, y, 3, normal, 0.2 * normal[0]), 1 / cells, 0.35, put_ghosts)
