"""The declarations of hpcedges.h, for ctypes."""

from __future__ import annotations

from ctypes import POINTER, Structure, c_double, c_int32, c_int64, c_void_p
from typing import Any

VERSION = 1
NO_GRID = -1


class Grid(Structure):
    _fields_ = [
        ("kind", c_int64),
        ("count", c_int64),
        ("lower", c_double),
        ("upper", c_double),
    ]


class Shape(Structure):
    _fields_ = [
        ("basis", c_int64),
        ("degree", c_int64),
        ("lower", c_double),
        ("upper", c_double),
        ("alpha", c_double),
        ("beta", c_double),
        ("is_orthonormal", c_int64),
        ("is_complex", c_int64),
        ("sample_grid", c_int64),
        ("sample_count", c_int64),
    ]


class Points(Structure):
    _fields_ = [
        ("grid", c_int64),
        ("count", c_int64),
        ("x", c_void_p),
    ]


class Batch(Structure):
    _fields_ = [
        ("outer", c_int64),
        ("inner", c_int64),
        ("input_strides", c_int64 * 3),
        ("output_strides", c_int64 * 3),
    ]


class Factor(Structure):
    _fields_ = [
        ("kind", c_int64),
        ("first", c_double),
        ("second", c_double),
        ("sigma", c_void_p),
        ("context", c_void_p),
    ]


class Options(Structure):
    _fields_ = [
        ("size", c_int64),
        ("threads", c_int64),
        ("progress", c_void_p),
        ("context", c_void_p),
        ("derivative", c_int64),
        ("left_limit", c_int64),
        ("factors", POINTER(Factor)),
        ("factor_count", c_int64),
        ("enhance", c_int64),
        ("power", c_double),
        ("threshold", c_double),
        ("noise_level", c_double),
        ("min_jump", c_double),
        ("max_edges", c_int64),
        ("derivatives", c_int64),
        ("filter_order", c_double),
        ("filter_strength", c_double),
        ("image_scale", c_double),
    ]


class Edge(Structure):
    _fields_ = [
        ("location", c_double),
        ("jump", c_double),
        ("jump_imaginary", c_double),
        ("location_error", c_double),
        ("jump_error", c_double),
        ("derivative", c_int32),
        ("reserved", c_int32),
    ]


class Diagnostics(Structure):
    _fields_ = [
        ("noise_level", c_double),
        ("residual", c_double),
        ("first_mode", c_int32),
        ("last_mode", c_int32),
        ("is_conclusive", c_int64),
    ]


class Edges(Structure):
    _fields_ = [
        ("edges", c_void_p),
        ("capacity", c_int64),
        ("count", c_int64),
        ("offsets", c_void_p),
        ("diagnostics", c_void_p),
    ]


class Image(Structure):
    _fields_ = [
        ("form", c_int64),
        ("rows", Grid),
        ("columns", Grid),
    ]


class EdgePoint(Structure):
    _fields_ = [
        ("row", c_double),
        ("column", c_double),
        ("row_coordinate", c_double),
        ("column_coordinate", c_double),
        ("normal_row", c_double),
        ("normal_column", c_double),
        ("jump", c_double),
        ("jump_imaginary", c_double),
        ("curve", c_int32),
        ("slice", c_int32),
    ]


# The arguments of each function that returns a status. Python plans through the library's own cache.
FUNCTIONS: dict[str, list[Any]] = {
    "simd_level": [c_void_p],
    "options_init": [POINTER(Options), c_int64],
    "options_check": [POINTER(Options)],
    "shape_init": [POINTER(Shape), c_int64, c_int64],
    "shape_length": [POINTER(Shape), c_void_p],
    "coefficients_check": [POINTER(Shape), c_void_p, c_int64, POINTER(Batch)],
    "grid_points": [POINTER(Grid), c_void_p, c_int64],
    "input_shape": [c_int64, POINTER(Grid), POINTER(Shape)],
    "coefficients": [c_int64, POINTER(Grid), c_void_p, c_int64, c_void_p, c_int64, POINTER(Batch), POINTER(Options)],
    "evaluate": [
        POINTER(Shape), c_void_p, c_int64, POINTER(Points), c_void_p, c_int64, POINTER(Batch), POINTER(Options),
    ],
    "jump_function": [
        POINTER(Shape), c_void_p, c_int64, POINTER(Points), c_void_p, c_int64, POINTER(Batch), POINTER(Options),
    ],
    "tensor_jump_function": [
        POINTER(Shape), POINTER(Points), c_int64, c_int64, c_void_p, c_int64, c_void_p, c_int64, POINTER(Options),
    ],
    "mollify": [
        POINTER(Grid), c_double, c_int64, c_void_p, c_int64, POINTER(Points), c_void_p, c_int64, POINTER(Options),
    ],
    "detect": [POINTER(Shape), c_void_p, c_int64, POINTER(Edges), POINTER(Batch), POINTER(Options)],
    "detect_image": [POINTER(Image), c_void_p, c_int64, c_void_p, c_int64, c_void_p, POINTER(Options)],
    "reconstruct": [POINTER(Shape), c_void_p, c_int64, c_void_p, c_int64, POINTER(Options), c_void_p],
    "function_evaluate": [c_void_p, POINTER(Points), c_void_p, c_int64, POINTER(Options)],
    "function_edges": [c_void_p, POINTER(Edges), c_void_p],
    "function_destroy": [c_void_p],
    "filter": [POINTER(Shape), c_void_p, c_int64, c_void_p, c_int64, POINTER(Batch), POINTER(Options)],
}
