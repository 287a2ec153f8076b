"""Finds the jumps in spectral data, and gives back the function without the Gibbs ringing.

>>> import numpy as np, hpcedges
>>> k = np.arange(1, 65)
>>> sawtooth = hpcedges.Series.from_cosine_sine(np.zeros(65), np.append(0, 1 / k))
>>> hpcedges.detect(sawtooth).jumps.round(9)
array([3.14159265])
"""

from . import _native, factors
from ._detection import detect
from ._edges import Candidate, Diagnostics, Edge, Edges, EdgesBatch
from ._elements import Elements
from ._flows import FlowPlan, detect_fronts, detect_shocks
from ._fronts import Fronts
from ._images import ImageEdges, detect_image
from ._jumps import jump_function, mollified_jump_function, quadratic_filter, tensor_jump_function
from ._native import clear_cache, simd_level
from ._reconstruction import FunctionBatch, Piece, PiecewiseFunction, exponential_filter, reconstruct
from ._ringing import measured_band, reconstruct_image
from ._series import Series
from ._shapes import Grid, Jacobi
from ._surfaces import paraview_plugin

__version__ = _native.VERSION
__all__ = [
    "Candidate",
    "Diagnostics",
    "Edge",
    "Edges",
    "EdgesBatch",
    "Elements",
    "FlowPlan",
    "Fronts",
    "FunctionBatch",
    "Grid",
    "ImageEdges",
    "Jacobi",
    "Piece",
    "PiecewiseFunction",
    "Series",
    "clear_cache",
    "detect",
    "detect_fronts",
    "detect_image",
    "detect_shocks",
    "exponential_filter",
    "factors",
    "jump_function",
    "measured_band",
    "mollified_jump_function",
    "paraview_plugin",
    "quadratic_filter",
    "reconstruct",
    "reconstruct_image",
    "simd_level",
    "tensor_jump_function",
]
