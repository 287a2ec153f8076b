/* HpcEdges: finds the jumps in spectral data, and removes the Gibbs ringing. MIT licence.
 *
 * Conventions
 *   - Every buffer belongs to the caller. Every length counts doubles, unless it is called a count or a capacity.
 *   - Complex numbers are (re, im) pairs, as C99's double _Complex and std::complex<double> store them.
 *   - Functions return a status. After any but HPCEDGES_OK, hpcedges_last_error() names the argument and the cause.
 *     Arguments are checked before anything is written; after an overflow or a cancellation outputs are partly written.
 *   - A null `options` means the defaults, and a null `batch` means one series.
 *   - Any number of threads may call at once. A plan serves one call at a time; a function may be shared.
 *   - On Linux, a process may fork after using the library. Make a child's handles in the child (see docs/limits.md).
 */
#ifndef HPCEDGES_H
#define HPCEDGES_H

#include <stdint.h>

#if defined(_WIN32) && defined(HPCEDGES_BUILD)
#define HPCEDGES_API __declspec(dllexport)
#elif defined(_WIN32)
#define HPCEDGES_API __declspec(dllimport)
#else
#define HPCEDGES_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Rises when functions or fields are added. None is ever changed or removed. */
#define HPCEDGES_ABI_VERSION 2

/* Statuses. */
enum {
    HPCEDGES_OK = 0,
    HPCEDGES_INVALID_ARGUMENT = 1,
    HPCEDGES_INVALID_HANDLE = 2,   /* null, destroyed, or of another kind */
    HPCEDGES_BUFFER_TOO_SMALL = 3, /* the count that is needed has been written */
    HPCEDGES_OUT_OF_MEMORY = 4,
    HPCEDGES_CANCELLED = 5,
    HPCEDGES_UNAVAILABLE = 6, /* no core could be loaded, HPCEDGES_SIMD is wrong, or the plan is in use */
    HPCEDGES_INTERNAL_ERROR = 7
};

/* Bases. Polynomials follow NumPy and SciPy, on the domain [a, b] mapped to [-1, 1]. */
enum {
    HPCEDGES_FOURIER = 0, /* exp(2 pi i k x / (b - a)): complex modes 0..N of a real signal, -N..N of a complex one */
    HPCEDGES_CHEBYSHEV = 1,
    HPCEDGES_LEGENDRE = 2,
    HPCEDGES_JACOBI = 3,
    HPCEDGES_COSINE = 4 /* cos(pi k (x - a) / (b - a)) */
};

/* Grids. Their points run by rising x. */
enum {
    HPCEDGES_NO_GRID = -1,
    HPCEDGES_PERIODIC = 0, /* one period, without its right end */
    HPCEDGES_UNIFORM = 1,  /* both ends, not periodic */
    HPCEDGES_CHEBYSHEV_LOBATTO = 2,
    HPCEDGES_CHEBYSHEV_GAUSS = 3,
    HPCEDGES_LEGENDRE_GAUSS = 4,
    HPCEDGES_LEGENDRE_LOBATTO = 5
};

/* Forms of input that become coefficients. All but samples need a periodic grid. */
enum {
    HPCEDGES_SAMPLES = 0,
    HPCEDGES_COMPLEX_SAMPLES = 1,
    HPCEDGES_FFT = 2,        /* the n outputs of a forward FFT of the samples: unscaled, in FFT order */
    HPCEDGES_REAL_FFT = 3,   /* the n / 2 + 1 outputs of a forward real FFT */
    HPCEDGES_COSINE_SINE = 4 /* pairs (a_k, b_k) for k = 0..N, a_0 at full weight; the grid's count is N + 1 */
};

/* Concentration factors sigma(xi), with what `first` and `second` mean. The library normalises each. */
enum {
    HPCEDGES_POLYNOMIAL = 0,    /* xi^first */
    HPCEDGES_TRIGONOMETRIC = 1, /* sin(first xi) */
    HPCEDGES_EXPONENTIAL = 2,   /* xi exp(1 / (first xi (xi - 1))) */
    HPCEDGES_BAND_PASS = 3,     /* a smooth bump on [first, second] */
    HPCEDGES_CONJUGATE_DIRICHLET = 4,
    HPCEDGES_CUSTOM = 5, /* the callback */
    HPCEDGES_MINMOD = 6  /* stands for polynomial 1, exponential 2 and band pass 0 to 0.5 */
};

/* Forms of an image. */
enum {
    HPCEDGES_REAL_IMAGE = 0,
    HPCEDGES_COMPLEX_IMAGE = 1,
    HPCEDGES_FOURIER_IMAGE = 2,         /* fft2(image) */
    HPCEDGES_CENTRED_FOURIER_IMAGE = 3, /* fftshift(fft2(image)) */
    HPCEDGES_K_SPACE = 4                /* fftshift(fft2(ifftshift(image))) */
};

/* Kinds of mesh. */
enum {
    HPCEDGES_POINTS = 0,  /* samples at any rising or falling x */
    HPCEDGES_ELEMENTS = 1 /* Legendre modes of one element after another, between rising faces */
};

/* Why an answer is not conclusive. hpcedges_doubt_text says what to do. */
enum {
    HPCEDGES_DOUBT_NONE = 0,
    HPCEDGES_DOUBT_NOISY = 1,
    HPCEDGES_DOUBT_COARSE = 2,
    HPCEDGES_DOUBT_UNEXPLAINED = 3,
    HPCEDGES_DOUBT_AMBIGUOUS = 4,
    HPCEDGES_DOUBT_MERGED = 5,
    HPCEDGES_DOUBT_CROWDED = 6,
    HPCEDGES_DOUBT_ROUNDED = 7,
    HPCEDGES_DOUBT_DISAGREEMENT = 8
};

/* What became of a candidate. hpcedges_outcome_text puts it in words. */
enum {
    HPCEDGES_OUTCOME_KEPT = 0,
    HPCEDGES_OUTCOME_FAINT = 1,
    HPCEDGES_OUTCOME_TOO_WIDE = 2,
    HPCEDGES_OUTCOME_NO_PLATEAU = 3,
    HPCEDGES_OUTCOME_CORNER = 4,
    HPCEDGES_OUTCOME_CROWDED = 5,
    HPCEDGES_OUTCOME_PART_OF_ANOTHER = 6,
    HPCEDGES_OUTCOME_BAD_SAMPLE = 7,
    HPCEDGES_OUTCOME_NEGLIGIBLE = 8,
    HPCEDGES_OUTCOME_NOT_ASKED_FOR = 9,
    HPCEDGES_OUTCOME_UNCONFIRMED = 10
};

/* What reconstruction did to a piece. */
enum {
    HPCEDGES_CORRECTION_NONE = 0, /* the input as it is */
    HPCEDGES_CORRECTION_MILD = 1, /* the edges put in, and everything that was measured kept */
    HPCEDGES_CORRECTION_FULL = 2  /* ringing or noise in the measured values removed as well */
};

typedef int32_t hpcedges_status;
typedef struct hpcedges_plan hpcedges_plan;
typedef struct hpcedges_function hpcedges_function;

/* Gets the fraction done, on the calling thread, about every 20 ms and with 1 at the end. Nonzero cancels the call. */
typedef int32_t (*hpcedges_progress)(double fraction, void *context);

/* A factor on (0, 1] that tends to 0 at 0. It runs on the calling thread, and must stay valid while its plan lives. */
typedef double (*hpcedges_sigma)(double xi, void *context);

/* A grid and the domain that it covers. */
typedef struct hpcedges_grid {
    int64_t kind;
    int64_t count;
    double lower;
    double upper;
} hpcedges_grid;

/* Everything about a series but its coefficients. Fill it with hpcedges_shape_init or hpcedges_input_shape. */
typedef struct hpcedges_shape {
    int64_t basis;
    int64_t degree; /* the highest mode, N: at most 2^26 */
    double lower;
    double upper;
    double alpha; /* Jacobi's weight is (1 - x)^alpha (1 + x)^beta, with both above -1 */
    double beta;
    int64_t is_orthonormal;
    int64_t is_complex;  /* whether the function's values are complex; outputs are then pairs */
    int64_t sample_grid; /* the grid of the samples that the coefficients came from, or HPCEDGES_NO_GRID */
    int64_t sample_count;
} hpcedges_shape;

/* Where to evaluate: `count` points at `x`, or with a `grid` other than HPCEDGES_NO_GRID, on that grid over the domain. */
typedef struct hpcedges_points {
    int64_t grid;
    int64_t count; /* at most 2^27 */
    const double *x;
} hpcedges_points;

/* Many series in an array indexed [outer][element][inner]; each series is called a row, counted in C order. Strides count
 * doubles, in that order of axes. With all three 0 the array is dense, so {n, 1} is n series one after another. */
typedef struct hpcedges_batch {
    int64_t outer;
    int64_t inner;
    int64_t input_strides[3];
    int64_t output_strides[3];
} hpcedges_batch;

typedef struct hpcedges_factor {
    int64_t kind;
    double first;
    double second;
    hpcedges_sigma sigma;
    void *context;
} hpcedges_factor;

/* Fill it with hpcedges_options_init, then change what you need. Each function reads the fields that concern it. A plan
 * reads threads, progress and context each time that it is executed, and the rest when it is made. */
typedef struct hpcedges_options {
    int64_t size;    /* sizeof(hpcedges_options), by which later versions know the fields that a caller has */
    int64_t threads; /* 1; results are the same bits for any count */
    hpcedges_progress progress;
    void *context;
    int64_t derivative;             /* 0; evaluation gives this derivative */
    int64_t left_limit;             /* 0; nonzero makes a function give f(x-) instead of f(x+) on an edge */
    const hpcedges_factor *factors; /* polynomial 1 if none; several are joined by minmod */
    int64_t factor_count;
    int64_t enhance;        /* 0; nonzero keeps a jump function K only where N^(power/2) |K|^power > threshold */
    double power;           /* 2 */
    double threshold;       /* 5 */
    double noise_level;     /* 0, unknown; detection assumes noise of at least this root mean square */
    double min_jump;        /* 0; smaller jumps are not reported */
    int64_t max_edges;      /* -1, all; otherwise only this many of the largest jumps in the value */
    int64_t derivatives;    /* 0; detection also reports jumps in derivatives up to this one, 1 or 2 */
    double filter_order;    /* 8; the filter is exp(-filter_strength (k / N)^filter_order) */
    double filter_strength; /* 36 */
    double image_scale;     /* 0, from the data; or the pixels in half a wavelength of the finest detail, 1 to 8 */
    double max_width;       /* -1: true jumps from coefficients, narrow fronts too from samples; or the widest front */
    int64_t explain;        /* 0; nonzero lists every candidate in a report */
    int64_t sharpen;        /* 0; nonzero makes reconstruction put a true jump in place of each resolved front */
    int64_t as_samples;     /* 0; nonzero gives detection and hpcedges_reconstruct_batch a shape's samples, not its modes */
    double column_scale;    /* 0; if not, the scale along an image's rows, and image_scale is that down its columns */
} hpcedges_options;

typedef struct hpcedges_edge {
    double location;
    double jump; /* f(x+) - f(x-), or its real part */
    double jump_imaginary;
    double location_error; /* standard errors */
    double jump_error;
    int32_t derivative; /* 0 for a jump in the value, else the derivative that jumps */
    int32_t reserved;
} hpcedges_edge;

typedef struct hpcedges_diagnostics {
    double noise_level; /* root mean square, as a function of x */
    double residual;    /* the part of the fitted modes that the fit left, 0 to 1 */
    int32_t first_mode; /* the modes that were fitted */
    int32_t last_mode;
    int64_t is_conclusive; /* 0 if the edges may not be the whole story; a verdict says why */
} hpcedges_diagnostics;

/* Where detection writes. Row by row come the jumps in the value by rising location, then those in derivatives. */
typedef struct hpcedges_edges {
    hpcedges_edge *edges;
    int64_t capacity;
    int64_t count;                     /* set to the number of edges, even when they do not fit */
    int64_t *offsets;                  /* null, or rows + 1 entries: row i's edges start at offsets[i] */
    hpcedges_diagnostics *diagnostics; /* null, or one entry a row */
} hpcedges_edges;

/* An edge with its width. */
typedef struct hpcedges_front {
    double location;
    double jump;
    double jump_imaginary;
    double location_error;
    double jump_error;
    double width; /* the rise from 10% to 90%; 0 for a true jump */
    double width_error;
    int32_t derivative;
    int32_t element; /* the element that holds it, or -1 */
} hpcedges_front;

/* The diagnostics, with the reason for any doubt. */
typedef struct hpcedges_verdict {
    double noise_level;
    double residual;
    int32_t first_mode; /* 0 if the values themselves were fitted */
    int32_t last_mode;
    int64_t is_conclusive;
    int64_t reason;
    double place; /* where the doubt lies; NaN if there is none, or if it concerns the whole row */
} hpcedges_verdict;

/* Something that looked like an edge, and what became of it. */
typedef struct hpcedges_candidate {
    double location;
    double jump;
    double jump_imaginary;
    double width;
    int32_t outcome;
    int32_t row;
} hpcedges_candidate;

/* Where analysis writes: as hpcedges_edges, with more. Start from zeros. Both counts are set even when they do not fit. */
typedef struct hpcedges_report {
    hpcedges_front *fronts;
    int64_t capacity;
    int64_t count;
    int64_t *offsets;               /* null, or rows + 1 entries */
    hpcedges_verdict *verdicts;     /* null, or one entry a row */
    hpcedges_candidate *candidates; /* by row and location, if the options ask to explain */
    int64_t candidate_capacity;
    int64_t candidate_count;
} hpcedges_report;

/* The stretch of a function between two edges or ends. */
typedef struct hpcedges_piece {
    double lower;
    double upper;
    int64_t correction;
} hpcedges_piece;

/* Where piecewise data lies. One row holds count values, or count x (degree + 1) modes; pairs of them if complex. */
typedef struct hpcedges_mesh {
    int64_t kind;
    int64_t count;          /* points, or elements */
    const double *x;        /* count points, or count + 1 faces */
    int64_t degree;         /* of each element, 0 to 32; degree 0 holds cell means */
    int64_t is_periodic;    /* whether the last face is the first again */
    int64_t is_complex;
    int64_t is_orthonormal; /* whether mode k multiplies sqrt(k + 1/2) P_k */
} hpcedges_mesh;

/* An image stored row by row, or several one after another. An axis' `kind` may be HPCEDGES_NO_GRID, and its domain is
 * then not read: its coordinate is the index. Each `count` is at least 8. */
typedef struct hpcedges_image {
    int64_t form;
    hpcedges_grid rows;
    hpcedges_grid columns;
} hpcedges_image;

/* An array of any rank, stored row by row, whose ringing is to be removed. Two or three of its axes span one image, and the
 * others are a batch. Apart from `rank` and `shape`, zero gives each field its default. */
typedef struct hpcedges_array {
    int64_t rank;
    const int64_t *shape;
    int64_t form;       /* the result is real for HPCEDGES_REAL_IMAGE, and (re, im) pairs for all others */
    int64_t is_float;   /* whether the input and the result are floats, not doubles */
    int64_t axis_count; /* 2 or 3; 0 for the last two axes */
    int64_t axes[3];    /* negative ones count from the end */
    int64_t lowest[3];  /* each axis' measured modes, such as -32 to 31; 0 to 0 recognises them from the data */
    int64_t highest[3];
    int64_t is_best;    /* nonzero takes about nine times as long, for accuracy */
    int64_t upsample;   /* divides each pixel into this many along each of the axes, up to 8 */
} hpcedges_array;

/* Crossing the edge along the unit normal, the image changes by the jump, whose real part is positive. */
typedef struct hpcedges_edge_point {
    double row; /* fractional indices */
    double column;
    double row_coordinate;
    double column_coordinate;
    double normal_row; /* in coordinates */
    double normal_column;
    double jump;
    double jump_imaginary;
    int32_t curve; /* the points of a curve are consecutive, and in order along it */
    int32_t slice;
} hpcedges_edge_point;

/* ---- The library ---- */

/* The HPCEDGES_ABI_VERSION of the library that is loaded. */
HPCEDGES_API int32_t hpcedges_abi_version(void);

/* Why this thread's last failed call failed, in UTF-8. Valid until its next call; never null. */
HPCEDGES_API const char *hpcedges_last_error(void);

/* The core that was picked for this CPU: "avx512", "avx2", "sse" or "neon"; "" if there is none. */
HPCEDGES_API const char *hpcedges_core_name(void);

/* The level in use: the core's, or the lower one, down to "scalar", that the variable HPCEDGES_SIMD names. */
HPCEDGES_API hpcedges_status hpcedges_simd_level(const char **level);

/* Sets the defaults. Pass sizeof(hpcedges_options). */
HPCEDGES_API hpcedges_status hpcedges_options_init(hpcedges_options *options, int64_t size);

/* Checks every field of the options, without using them. */
HPCEDGES_API hpcedges_status hpcedges_options_check(const hpcedges_options *options);

/* ---- Series ---- */

/* A real series in the standard normalisation, on [-pi, pi) for Fourier and [-1, 1] for the others. */
HPCEDGES_API hpcedges_status hpcedges_shape_init(hpcedges_shape *shape, int64_t basis, int64_t degree);

/* Checks a shape, and gives the number of doubles in one series' coefficients. */
HPCEDGES_API hpcedges_status hpcedges_shape_length(const hpcedges_shape *shape, int64_t *length);

/* Checks coefficients as every call does, without using them. */
HPCEDGES_API hpcedges_status hpcedges_coefficients_check(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_batch *batch);

/* The same for the samples of a shape from hpcedges_input_shape. */
HPCEDGES_API hpcedges_status hpcedges_samples_check(
    const hpcedges_shape *shape, const double *values, int64_t length, const hpcedges_batch *batch);

/* Writes the grid's points. */
HPCEDGES_API hpcedges_status hpcedges_grid_points(const hpcedges_grid *grid, double *output, int64_t output_length);

/* The shape of the series that hpcedges_coefficients makes from this form of input. */
HPCEDGES_API hpcedges_status hpcedges_input_shape(int64_t form, const hpcedges_grid *grid, hpcedges_shape *shape);

/* Turns samples, FFT output or cosine and sine pairs into coefficients. */
HPCEDGES_API hpcedges_status hpcedges_coefficients(
    int64_t form, const hpcedges_grid *grid, const double *input, int64_t length, double *output, int64_t output_length,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* The series' values, or a derivative's. For one real series, `output` may be the points themselves. */
HPCEDGES_API hpcedges_status hpcedges_evaluate(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_points *points,
    double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

/* ---- Meshes ---- */

/* Checks a mesh and its rows as every call does, without using them. */
HPCEDGES_API hpcedges_status hpcedges_mesh_check(
    const hpcedges_mesh *mesh, const double *input, int64_t length, const hpcedges_batch *batch);

/* Turns values on the nodes of each element into modes. `nodes` is a kind of grid that is not periodic. */
HPCEDGES_API hpcedges_status hpcedges_mesh_coefficients(
    const hpcedges_mesh *mesh, int64_t nodes, const double *values, int64_t length, double *output,
    int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

/* The elements' values, or a derivative's. On a face, the options' left_limit picks the element. */
HPCEDGES_API hpcedges_status hpcedges_mesh_evaluate(
    const hpcedges_mesh *mesh, const double *coefficients, int64_t length, const hpcedges_points *points,
    double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

/* ---- Jump functions ---- */

/* The concentration sum, which tends to f(x+) - f(x-). */
HPCEDGES_API hpcedges_status hpcedges_jump_function(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_points *points,
    double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

/* The jump function along one axis of a C-ordered array of coefficients, with `rank` shapes and as many grids (their
 * `x` is not read). At most one axis may be real Fourier, and the field is then real. The entries are complex if any
 * axis is Fourier or complex. */
HPCEDGES_API hpcedges_status hpcedges_tensor_jump_function(
    const hpcedges_shape *shapes, const hpcedges_points *grids, int64_t rank, int64_t axis, const double *coefficients,
    int64_t length, double *output, int64_t output_length, const hpcedges_options *options);

/* The jump function of real samples by the compact kernel that reaches `width` to each side. With `squared` nonzero,
 * its square: the quadratic filter. */
HPCEDGES_API hpcedges_status hpcedges_mollify(
    const hpcedges_grid *grid, double width, int64_t squared, const double *values, int64_t length,
    const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_options *options);

/* ---- Edges ---- */

/* Finds the jumps, with nothing to tune. With factors or enhancement in the options, uses Gelb and Tadmor's method. */
HPCEDGES_API hpcedges_status hpcedges_detect(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, hpcedges_edges *results,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* As hpcedges_detect, with the width of each edge, the reason for any doubt, and the candidates if asked. */
HPCEDGES_API hpcedges_status hpcedges_analyze(
    const hpcedges_shape *shape, const double *input, int64_t length, hpcedges_report *report,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* The same across a mesh: an edge inside an element, on a face, or spread over several is one edge. */
HPCEDGES_API hpcedges_status hpcedges_analyze_mesh(
    const hpcedges_mesh *mesh, const double *input, int64_t length, hpcedges_report *report,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* A verdict's reason in words, with what to do. The text lasts as long as the process. */
HPCEDGES_API hpcedges_status hpcedges_doubt_text(int64_t doubt, const char **text);

/* A candidate's outcome in words. */
HPCEDGES_API hpcedges_status hpcedges_outcome_text(int64_t outcome, const char **text);

/* Finds the edge points of an image, or of each slice of a volume. `count` is set even when they do not fit. */
HPCEDGES_API hpcedges_status hpcedges_detect_image(
    const hpcedges_image *image, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity,
    int64_t *count, const hpcedges_options *options);

/* The same for an array of any rank, whose images lie along two of its axes. Slices count through the others, row by row.
 * The counts in `image` are the lengths of those two axes. */
HPCEDGES_API hpcedges_status hpcedges_detect_image_array(
    const hpcedges_image *image, const int64_t *shape, int64_t rank, int64_t row_axis, int64_t column_axis,
    const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity, int64_t *count,
    const hpcedges_options *options);

/* ---- Reconstruction ---- */

/* Removes the ringing from images or volumes, and writes the mean over each pixel. The lengths count floats or doubles. NaN
 * pixels, and patches that are exactly zero, stay as they are. */
HPCEDGES_API hpcedges_status hpcedges_reconstruct_image(
    const hpcedges_array *array, const void *data, int64_t length, void *output, int64_t output_length,
    const hpcedges_options *options);

/* Makes the function without the ringing. With `edge_count` -1 it finds the edges; otherwise it breaks at those given. */
HPCEDGES_API hpcedges_status hpcedges_reconstruct(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, const double *edges, int64_t edge_count,
    const hpcedges_options *options, hpcedges_function **function);

/* Makes one function for each row, with detection's options and `sharpen`. Destroy each of them. */
HPCEDGES_API hpcedges_status hpcedges_reconstruct_batch(
    const hpcedges_shape *shape, const double *input, int64_t length, const hpcedges_batch *batch,
    const hpcedges_options *options, hpcedges_function **functions, int64_t capacity);

/* The same for a mesh. Elements keep their integral. */
HPCEDGES_API hpcedges_status hpcedges_reconstruct_mesh(
    const hpcedges_mesh *mesh, const double *input, int64_t length, const hpcedges_batch *batch,
    const hpcedges_options *options, hpcedges_function **functions, int64_t capacity);

/* The function's edges and its one verdict, and what was done to each piece. Counts are set even when they do not fit. */
HPCEDGES_API hpcedges_status hpcedges_function_report(
    hpcedges_function *function, hpcedges_report *report, hpcedges_piece *pieces, int64_t capacity, int64_t *count);

/* The function's values, or a derivative's. `output` must not overlap the points. */
HPCEDGES_API hpcedges_status hpcedges_function_evaluate(
    hpcedges_function *function, const hpcedges_points *points, double *output, int64_t output_length,
    const hpcedges_options *options);

/* The function's jumps (offsets and diagnostics are not written), and what the error in its values stays below. */
HPCEDGES_API hpcedges_status hpcedges_function_edges(
    hpcedges_function *function, hpcedges_edges *results, double *error_estimate);

HPCEDGES_API hpcedges_status hpcedges_function_destroy(hpcedges_function *function);

/* The ordinary exponential filter, from coefficients to coefficients. */
HPCEDGES_API hpcedges_status hpcedges_filter(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, double *output, int64_t output_length,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* ---- Plans: each does the work of the call of the same name, and allocates nothing on a repeated execution ---- */

/* `points` gives a grid, or the usual number of points a call, which picks the route; its `x` is not read. */
HPCEDGES_API hpcedges_status hpcedges_plan_evaluate(
    const hpcedges_shape *shape, const hpcedges_points *points, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_jump_function(
    const hpcedges_shape *shape, const hpcedges_points *points, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_tensor_jump_function(
    const hpcedges_shape *shapes, const hpcedges_points *grids, int64_t rank, int64_t axis,
    const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_coefficients(int64_t form, const hpcedges_grid *grid, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_mollify(
    const hpcedges_grid *grid, double width, int64_t squared, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_filter(
    const hpcedges_shape *shape, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_detect(
    const hpcedges_shape *shape, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_detect_mesh(
    const hpcedges_mesh *mesh, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_detect_image(
    const hpcedges_image *image, const hpcedges_options *options, hpcedges_plan **plan);

HPCEDGES_API hpcedges_status hpcedges_plan_reconstruct_image(const hpcedges_array *array, hpcedges_plan **plan);

/* Runs a plan whose output is doubles. `x` is for plans made with a number of points and for the mollifier; pass null
 * and 0 to the others. Tensor and mollifier plans take no batch. */
HPCEDGES_API hpcedges_status hpcedges_execute(
    hpcedges_plan *plan, const double *input, int64_t length, const double *x, int64_t point_count, double *output,
    int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_execute_detect(
    hpcedges_plan *plan, const double *coefficients, int64_t length, hpcedges_edges *results,
    const hpcedges_batch *batch, const hpcedges_options *options);

/* Runs a plan from hpcedges_plan_detect or hpcedges_plan_detect_mesh, as hpcedges_analyze. */
HPCEDGES_API hpcedges_status hpcedges_execute_analyze(
    hpcedges_plan *plan, const double *input, int64_t length, hpcedges_report *report, const hpcedges_batch *batch,
    const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_execute_detect_image(
    hpcedges_plan *plan, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity,
    int64_t *count, const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_execute_reconstruct_image(
    hpcedges_plan *plan, const void *data, int64_t length, void *output, int64_t output_length,
    const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_plan_destroy(hpcedges_plan *plan);

/* Calls without a plan keep theirs for the next call, up to 256 MiB in all. This drops them and returns their memory to the
 * system. `bytes`, if not null, receives an estimate of what they held. */
HPCEDGES_API hpcedges_status hpcedges_clear_cache(int64_t *bytes);

#ifdef __cplusplus
}
#endif

#endif
