"""Band-limited images of ellipses and rectangles, from their exact Fourier transforms. Lengths are in pixels."""

from dataclasses import dataclass

import numpy as np
from scipy import special


@dataclass
class Ellipse:
    row: float
    column: float
    first_radius: float
    second_radius: float
    angle: float
    value: complex

    def shape(self, u, v):
        radius = 2 * np.pi * np.hypot(self.first_radius * u, self.second_radius * v) + 1e-100
        return 2 * np.pi * self.first_radius * self.second_radius * special.j1(radius) / radius

    def path(self, t):
        return self.first_radius * np.cos(t), self.second_radius * np.sin(t)

    def transform(self, rows, columns):
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        shift = np.exp(-2j * np.pi * (rows * self.row + columns * self.column))
        return self.value * shift * self.shape(cos * rows + sin * columns, cos * columns - sin * rows)

    def outline(self, count=4000):
        u, v = self.path(np.linspace(0, 2 * np.pi, count, endpoint=False))
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return np.column_stack([self.row + cos * u - sin * v, self.column + sin * u + cos * v])


class Rectangle(Ellipse):
    def shape(self, u, v):
        width, height = 2 * self.first_radius, 2 * self.second_radius
        return width * height * np.sinc(width * u) * np.sinc(height * v)

    def path(self, t):
        reach = np.maximum(np.abs(np.cos(t)), np.abs(np.sin(t)))
        return self.first_radius * np.cos(t) / reach, self.second_radius * np.sin(t) / reach


def head(rows=128, columns=128):
    """Nested and separate ellipses, with contrasts from 1 down to 0.05."""
    unit = [
        (0.5, 0.5, 0.45, 0.37, 0.05, 1), (0.51, 0.5, 0.40, 0.32, 0.05, -0.6), (0.5, 0.37, 0.17, 0.07, 0.3, -0.2),
        (0.47, 0.63, 0.13, 0.06, -0.4, 0.3), (0.23, 0.5, 0.06, 0.09, 0, 0.1), (0.77, 0.52, 0.04, 0.04, 0, 0.05),
    ]
    return [Ellipse(r * rows, c * columns, a * rows, b * columns, angle, value) for r, c, a, b, angle, value in unit]


def spectrum(shapes, rows=128, columns=128):
    """What numpy.fft.fft2 would give for the band-limited image."""
    frequencies = np.meshgrid(np.fft.fftfreq(rows), np.fft.fftfreq(columns), indexing="ij")
    return sum(shape.transform(*frequencies) for shape in shapes)


def image(shapes, rows=128, columns=128):
    return np.fft.ifft2(spectrum(shapes, rows, columns)).real


def score(edges, shapes):
    """Median distance, share of points over a pixel off, least share of a curve found, median jump and angle errors."""
    from scipy.spatial import cKDTree

    outlines = [shape.outline() for shape in shapes]
    points, tangents = np.vstack(outlines), np.vstack([np.roll(o, -1, 0) - np.roll(o, 1, 0) for o in outlines])
    distance, nearest = cKDTree(points).query(edges.points)
    outward = tangents[nearest, ::-1] * [1, -1] / np.hypot(*tangents[nearest].T)[:, None]
    across = np.abs(np.sum((edges.points - points[nearest]) * outward, axis=1))
    alignment = np.sum(edges.normals * outward, axis=1)
    true = -np.sign(alignment) * np.array([shape.value for shape in shapes])[nearest // len(outlines[0])]
    found = cKDTree(edges.points)
    return {
        "distance": np.median(np.where(distance < 1, across, distance)),
        "stray": np.mean(distance > 1),
        "found": min(np.mean(found.query(outline)[0] < 1) for outline in outlines),
        "jump": np.median(np.abs(edges.jumps / true - 1)),
        "degrees": np.degrees(np.median(np.arccos(np.minimum(np.abs(alignment), 1)))),
    }
