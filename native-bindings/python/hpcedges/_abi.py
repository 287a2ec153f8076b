"""Generated from hpcedges.h by `./build.sh bindings`. Do not edit."""

from __future__ import annotations

from ctypes import POINTER, Structure, c_double, c_int32, c_int64, c_void_p
from typing import Any

VERSION = 3
OK = 0
INVALID_ARGUMENT = 1
INVALID_HANDLE = 2
BUFFER_TOO_SMALL = 3
OUT_OF_MEMORY = 4
CANCELLED = 5
UNAVAILABLE = 6
INTERNAL_ERROR = 7
FOURIER = 0
CHEBYSHEV = 1
LEGENDRE = 2
JACOBI = 3
COSINE = 4
NO_GRID = -1
PERIODIC = 0
UNIFORM = 1
CHEBYSHEV_LOBATTO = 2
CHEBYSHEV_GAUSS = 3
LEGENDRE_GAUSS = 4
LEGENDRE_LOBATTO = 5
SAMPLES = 0
COMPLEX_SAMPLES = 1
FFT = 2
REAL_FFT = 3
COSINE_SINE = 4
POLYNOMIAL = 0
TRIGONOMETRIC = 1
EXPONENTIAL = 2
BAND_PASS = 3
CONJUGATE_DIRICHLET = 4
CUSTOM = 5
MINMOD = 6
REAL_IMAGE = 0
COMPLEX_IMAGE = 1
FOURIER_IMAGE = 2
CENTRED_FOURIER_IMAGE = 3
K_SPACE = 4
POINTS = 0
ELEMENTS = 1
FLOW_GRID = 0
FLOW_POINTS = 1
FLOW_NODES = 2
FLOW_CELLS = 3
FLOW_ELEMENTS = 4
KIND_FRONT = 0
KIND_SHOCK = 1
KIND_CONTACT = 2
DOUBT_NONE = 0
DOUBT_NOISY = 1
DOUBT_COARSE = 2
DOUBT_UNEXPLAINED = 3
DOUBT_AMBIGUOUS = 4
DOUBT_MERGED = 5
DOUBT_CROWDED = 6
DOUBT_ROUNDED = 7
DOUBT_DISAGREEMENT = 8
OUTCOME_KEPT = 0
OUTCOME_FAINT = 1
OUTCOME_TOO_WIDE = 2
OUTCOME_NO_PLATEAU = 3
OUTCOME_CORNER = 4
OUTCOME_CROWDED = 5
OUTCOME_PART_OF_ANOTHER = 6
OUTCOME_BAD_SAMPLE = 7
OUTCOME_NEGLIGIBLE = 8
OUTCOME_NOT_ASKED_FOR = 9
OUTCOME_UNCONFIRMED = 10
CORRECTION_NONE = 0
CORRECTION_MILD = 1
CORRECTION_FULL = 2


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


class Band(Structure):
    _fields_ = [
        ("lowest", c_int64 * 3),
        ("highest", c_int64 * 3),
        ("zero_filled", c_int64),
        ("fallbacks", c_int64),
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
        ("max_width", c_double),
        ("explain", c_int64),
        ("sharpen", c_int64),
        ("as_samples", c_int64),
        ("column_scale", c_double),
        ("smallest_jumps", c_void_p),
        ("partial_fourier", c_double),
        ("partial_axis", c_int64),
        ("zero_filled", c_int64),
        ("band", c_void_p),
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


class Front(Structure):
    _fields_ = [
        ("location", c_double),
        ("jump", c_double),
        ("jump_imaginary", c_double),
        ("location_error", c_double),
        ("jump_error", c_double),
        ("width", c_double),
        ("width_error", c_double),
        ("derivative", c_int32),
        ("element", c_int32),
    ]


class Verdict(Structure):
    _fields_ = [
        ("noise_level", c_double),
        ("residual", c_double),
        ("first_mode", c_int32),
        ("last_mode", c_int32),
        ("is_conclusive", c_int64),
        ("reason", c_int64),
        ("place", c_double),
    ]


class Candidate(Structure):
    _fields_ = [
        ("location", c_double),
        ("jump", c_double),
        ("jump_imaginary", c_double),
        ("width", c_double),
        ("outcome", c_int32),
        ("row", c_int32),
    ]


class Report(Structure):
    _fields_ = [
        ("fronts", c_void_p),
        ("capacity", c_int64),
        ("count", c_int64),
        ("offsets", c_void_p),
        ("verdicts", c_void_p),
        ("candidates", c_void_p),
        ("candidate_capacity", c_int64),
        ("candidate_count", c_int64),
    ]


class Piece(Structure):
    _fields_ = [
        ("lower", c_double),
        ("upper", c_double),
        ("correction", c_int64),
    ]


class Mesh(Structure):
    _fields_ = [
        ("kind", c_int64),
        ("count", c_int64),
        ("x", c_void_p),
        ("degree", c_int64),
        ("is_periodic", c_int64),
        ("is_complex", c_int64),
        ("is_orthonormal", c_int64),
    ]


class Image(Structure):
    _fields_ = [
        ("form", c_int64),
        ("rows", Grid),
        ("columns", Grid),
    ]


class Array(Structure):
    _fields_ = [
        ("rank", c_int64),
        ("shape", c_void_p),
        ("form", c_int64),
        ("is_float", c_int64),
        ("axis_count", c_int64),
        ("axes", c_int64 * 3),
        ("lowest", c_int64 * 3),
        ("highest", c_int64 * 3),
        ("is_best", c_int64),
        ("upsample", c_int64),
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


class Field(Structure):
    _fields_ = [
        ("data", c_void_p),
        ("length", c_int64),
        ("is_float", c_int64),
        ("origin", c_int64),
        ("is_strided", c_int64),
        ("strides", c_int64 * 3),
    ]


class FlowMesh(Structure):
    _fields_ = [
        ("kind", c_int64),
        ("dimensions", c_int64),
        ("shape", c_int64 * 3),
        ("x", Field),
        ("y", Field),
        ("z", Field),
        ("periodic", c_int64 * 3),
        ("ghosts_before", c_int64 * 3),
        ("ghosts_after", c_int64 * 3),
        ("cell_count", c_int64),
        ("offsets", c_void_p),
        ("nodes", c_void_p),
        ("element_grid", c_int64),
        ("element_nodes", c_int64),
    ]


class Flow(Structure):
    _fields_ = [
        ("density", Field),
        ("velocity_x", Field),
        ("velocity_y", Field),
        ("velocity_z", Field),
        ("pressure", Field),
        ("gamma_field", Field),
        ("gamma", c_double),
        ("is_conserved", c_int64),
        ("min_mach", c_double),
        ("min_jump", c_double),
        ("max_width", c_double),
    ]


class GasState(Structure):
    _fields_ = [
        ("density", c_double),
        ("velocity", c_double * 3),
        ("pressure", c_double),
    ]


class FrontPoint(Structure):
    _fields_ = [
        ("place", c_double * 3),
        ("normal", c_double * 3),
        ("mach", c_double),
        ("speed", c_double),
        ("width", c_double),
        ("place_error", c_double),
        ("mach_error", c_double),
        ("ahead", GasState),
        ("behind", GasState),
        ("node", c_int32),
        ("kind", c_int32),
        ("label", c_int32),
        ("reserved", c_int32),
    ]


class Fronts(Structure):
    _fields_ = [
        ("points", c_void_p),
        ("capacity", c_int64),
        ("count", c_int64),
        ("connections", c_void_p),
        ("connection_capacity", c_int64),
        ("connection_count", c_int64),
        ("dimensions", c_int64),
    ]


FUNCTIONS: dict[str, list[Any]] = {
    "simd_level": [
        c_void_p,
    ],
    "options_init": [
        POINTER(Options),
        c_int64,
    ],
    "options_check": [
        POINTER(Options),
    ],
    "shape_init": [
        POINTER(Shape),
        c_int64,
        c_int64,
    ],
    "shape_length": [
        POINTER(Shape),
        c_void_p,
    ],
    "coefficients_check": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Batch),
    ],
    "samples_check": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Batch),
    ],
    "grid_points": [
        POINTER(Grid),
        c_void_p,
        c_int64,
    ],
    "input_shape": [
        c_int64,
        POINTER(Grid),
        POINTER(Shape),
    ],
    "coefficients": [
        c_int64,
        POINTER(Grid),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "evaluate": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Points),
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "mesh_check": [
        POINTER(Mesh),
        c_void_p,
        c_int64,
        POINTER(Batch),
    ],
    "mesh_coefficients": [
        POINTER(Mesh),
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "mesh_evaluate": [
        POINTER(Mesh),
        c_void_p,
        c_int64,
        POINTER(Points),
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "jump_function": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Points),
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "tensor_jump_function": [
        POINTER(Shape),
        POINTER(Points),
        c_int64,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Options),
    ],
    "mollify": [
        POINTER(Grid),
        c_double,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Points),
        c_void_p,
        c_int64,
        POINTER(Options),
    ],
    "detect": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Edges),
        POINTER(Batch),
        POINTER(Options),
    ],
    "analyze": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Report),
        POINTER(Batch),
        POINTER(Options),
    ],
    "analyze_mesh": [
        POINTER(Mesh),
        c_void_p,
        c_int64,
        POINTER(Report),
        POINTER(Batch),
        POINTER(Options),
    ],
    "doubt_text": [
        c_int64,
        c_void_p,
    ],
    "outcome_text": [
        c_int64,
        c_void_p,
    ],
    "detect_image": [
        POINTER(Image),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        POINTER(Options),
    ],
    "detect_image_array": [
        POINTER(Image),
        c_void_p,
        c_int64,
        c_int64,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        POINTER(Options),
    ],
    "detect_shocks": [
        POINTER(FlowMesh),
        POINTER(Flow),
        POINTER(Fronts),
        POINTER(Options),
    ],
    "detect_fronts": [
        POINTER(FlowMesh),
        POINTER(Flow),
        POINTER(Fronts),
        POINTER(Options),
    ],
    "save_fronts": [
        POINTER(Fronts),
        c_void_p,
    ],
    "reconstruct_image": [
        POINTER(Array),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Options),
    ],
    "survey_band": [
        POINTER(Array),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Band),
        POINTER(Options),
    ],
    "reconstruct": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Options),
        c_void_p,
    ],
    "reconstruct_batch": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
        c_void_p,
        c_int64,
    ],
    "reconstruct_points": [
        POINTER(Mesh),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Options),
        c_void_p,
    ],
    "reconstruct_mesh": [
        POINTER(Mesh),
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
        c_void_p,
        c_int64,
    ],
    "function_report": [
        c_void_p,
        POINTER(Report),
        c_void_p,
        c_int64,
        c_void_p,
    ],
    "function_evaluate": [
        c_void_p,
        POINTER(Points),
        c_void_p,
        c_int64,
        POINTER(Options),
    ],
    "function_edges": [
        c_void_p,
        POINTER(Edges),
        c_void_p,
    ],
    "function_smallest_jump": [
        c_void_p,
        c_void_p,
    ],
    "function_destroy": [
        c_void_p,
    ],
    "filter": [
        POINTER(Shape),
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "plan_evaluate": [
        POINTER(Shape),
        POINTER(Points),
        POINTER(Options),
        c_void_p,
    ],
    "plan_jump_function": [
        POINTER(Shape),
        POINTER(Points),
        POINTER(Options),
        c_void_p,
    ],
    "plan_tensor_jump_function": [
        POINTER(Shape),
        POINTER(Points),
        c_int64,
        c_int64,
        POINTER(Options),
        c_void_p,
    ],
    "plan_coefficients": [
        c_int64,
        POINTER(Grid),
        c_void_p,
    ],
    "plan_mollify": [
        POINTER(Grid),
        c_double,
        c_int64,
        POINTER(Options),
        c_void_p,
    ],
    "plan_filter": [
        POINTER(Shape),
        POINTER(Options),
        c_void_p,
    ],
    "plan_detect": [
        POINTER(Shape),
        POINTER(Options),
        c_void_p,
    ],
    "plan_detect_mesh": [
        POINTER(Mesh),
        POINTER(Options),
        c_void_p,
    ],
    "plan_detect_image": [
        POINTER(Image),
        POINTER(Options),
        c_void_p,
    ],
    "plan_reconstruct_image": [
        POINTER(Array),
        c_void_p,
    ],
    "plan_flow": [
        POINTER(FlowMesh),
        c_void_p,
    ],
    "execute": [
        c_void_p,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Batch),
        POINTER(Options),
    ],
    "execute_detect": [
        c_void_p,
        c_void_p,
        c_int64,
        POINTER(Edges),
        POINTER(Batch),
        POINTER(Options),
    ],
    "execute_analyze": [
        c_void_p,
        c_void_p,
        c_int64,
        POINTER(Report),
        POINTER(Batch),
        POINTER(Options),
    ],
    "execute_detect_image": [
        c_void_p,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        c_void_p,
        POINTER(Options),
    ],
    "execute_reconstruct_image": [
        c_void_p,
        c_void_p,
        c_int64,
        c_void_p,
        c_int64,
        POINTER(Options),
    ],
    "execute_shocks": [
        c_void_p,
        POINTER(Flow),
        POINTER(Fronts),
        POINTER(Options),
    ],
    "execute_fronts": [
        c_void_p,
        POINTER(Flow),
        POINTER(Fronts),
        POINTER(Options),
    ],
    "fetch_fronts": [
        c_void_p,
        POINTER(Fronts),
    ],
    "plan_destroy": [
        c_void_p,
    ],
    "clear_cache": [
        c_void_p,
    ],
}
