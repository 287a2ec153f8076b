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
#define HPCEDGES_ABI_VERSION 1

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
    int64_t is_conclusive; /* 0 if the data is too coarse or noisy to decide */
} hpcedges_diagnostics;

/* Where detection writes. Row by row come the jumps in the value by rising location, then those in derivatives. */
typedef struct hpcedges_edges {
    hpcedges_edge *edges;
    int64_t capacity;
    int64_t count;                     /* set to the number of edges, even when they do not fit */
    int64_t *offsets;                  /* null, or rows + 1 entries: row i has the edges from offsets[i] up to offsets[i + 1] */
    hpcedges_diagnostics *diagnostics; /* null, or one entry a row */
} hpcedges_edges;

/* An image stored row by row, or several one after another. An axis' `kind` may be HPCEDGES_NO_GRID, and its domain is
 * then not read: its coordinate is the index. Each `count` is at least 8. */
typedef struct hpcedges_image {
    int64_t form;
    hpcedges_grid rows;
    hpcedges_grid columns;
} hpcedges_image;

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

/* Finds the edge points of an image, or of each slice of a volume. `count` is set even when they do not fit. */
HPCEDGES_API hpcedges_status hpcedges_detect_image(
    const hpcedges_image *image, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity,
    int64_t *count, const hpcedges_options *options);

/* ---- Reconstruction ---- */

/* Makes the function without the ringing. With `edge_count` -1 it finds the edges; otherwise it breaks at those given. */
HPCEDGES_API hpcedges_status hpcedges_reconstruct(
    const hpcedges_shape *shape, const double *coefficients, int64_t length, const double *edges, int64_t edge_count,
    const hpcedges_options *options, hpcedges_function **function);

/* The function's values, or a derivative's. `output` must not overlap the points. */
HPCEDGES_API hpcedges_status hpcedges_function_evaluate(
    hpcedges_function *function, const hpcedges_points *points, double *output, int64_t output_length,
    const hpcedges_options *options);

/* The function's jumps (offsets and diagnostics are not written), and the likely size of the error in its values. */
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

HPCEDGES_API hpcedges_status hpcedges_plan_detect_image(
    const hpcedges_image *image, const hpcedges_options *options, hpcedges_plan **plan);

/* Runs a plan whose output is doubles. `x` is for plans made with a number of points and for the mollifier; pass null
 * and 0 to the others. Tensor and mollifier plans take no batch. */
HPCEDGES_API hpcedges_status hpcedges_execute(
    hpcedges_plan *plan, const double *input, int64_t length, const double *x, int64_t point_count, double *output,
    int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_execute_detect(
    hpcedges_plan *plan, const double *coefficients, int64_t length, hpcedges_edges *results,
    const hpcedges_batch *batch, const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_execute_detect_image(
    hpcedges_plan *plan, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity,
    int64_t *count, const hpcedges_options *options);

HPCEDGES_API hpcedges_status hpcedges_plan_destroy(hpcedges_plan *plan);

#ifdef __cplusplus
}
#endif

#endif
