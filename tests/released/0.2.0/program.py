"""A program for release 0.2.0. With a path, it stores its results there; format2.pickle was written so by that release."""

import pickle
import sys

import numpy as np

import hpcedges

x = np.linspace(0, 1, 200) ** 1.2
front = np.tanh((x - 0.4) / 0.005) + 3 * (x > 0.7)
faces = np.linspace(0, 1, 41)
mesh = hpcedges.Elements.from_samples(np.repeat(1.0 * (faces[:-1] >= 0.5), 3).reshape(40, 3), faces, "legendre-gauss")
pulse = hpcedges.Series.from_samples(np.arange(64) // 16 % 3 == 1, "periodic", (0, 64))
results = {
    "edges": hpcedges.detect(front, x=x, explain=True),
    "batch": hpcedges.detect(np.outer([1, -2], front), x=x, min_jump=0.1),
    "function": hpcedges.reconstruct(front, x=x, sharpen=True),
    "functions": hpcedges.reconstruct(np.outer([1, -2], front), x=x),
    "mesh": mesh,
    "on_mesh": hpcedges.detect(mesh),
    "of_mesh": hpcedges.reconstruct(mesh),
    "sampled": pulse,
    "at_edges": hpcedges.reconstruct(pulse, [15.5, 31.5]),
    "image": hpcedges.detect_image(1 / (1 + np.exp(3 * (np.hypot(*np.mgrid[-16:16, -16:16]) - 9)))),
}
if __name__ == "__main__":
    with open(sys.argv[1], "wb") as file:
        pickle.dump(results, file)
