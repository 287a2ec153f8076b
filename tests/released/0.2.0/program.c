/* Every function of the C interface once with good arguments, and the statuses for bad ones. */
#include <hpcedges.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define N 64
#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) EXPECT((call) == HPCEDGES_OK)
#define REFUSED(call, status, words) EXPECT((call) == (status) && strstr(hpcedges_last_error(), words))
#define NEAR(value, expected, tolerance) EXPECT(fabs((value) - (expected)) <= (tolerance))

static const double pi = 3.14159265358979323846;
static int passed, failed;
static hpcedges_shape shape;
static hpcedges_options defaults;

/* Two rows: a step of 2 at 0.25, and one of -1 at -0.5. */
static double steps[2][N + 1];

static void expect(int holds, const char *what, int line) {
    if (!holds) printf("line %d: %s\n  last error: %s\n", line, what, hpcedges_last_error());
    *(holds ? &passed : &failed) += 1;
}

static double linear(double xi, void *calls) {
    ++*(int *)calls;
    return 5 * xi;
}

static int32_t stop(double fraction, void *seen) {
    *(double *)seen = fraction;
    return 1;
}

static void sums(void) {
    double square[3] = {0.5, 0, 0.5}, x[2] = {0.5, -1}, y[4], samples[3] = {1, 0, 1}, c[3];
    hpcedges_points at = {HPCEDGES_NO_GRID, 2, x}, lobatto = {HPCEDGES_CHEBYSHEV_LOBATTO, 3, NULL};
    hpcedges_grid grid = {HPCEDGES_CHEBYSHEV_LOBATTO, 3, -1, 1};
    hpcedges_options options = defaults;
    hpcedges_shape parabola;
    hpcedges_plan *plan;
    int64_t length;

    OK(hpcedges_input_shape(HPCEDGES_SAMPLES, &grid, &parabola));
    OK(hpcedges_shape_length(&parabola, &length));
    EXPECT(length == 3 && parabola.basis == HPCEDGES_CHEBYSHEV);
    OK(hpcedges_grid_points(&grid, y, 4));
    EXPECT(y[0] == -1 && y[1] == 0 && y[2] == 1);
    OK(hpcedges_coefficients(HPCEDGES_SAMPLES, &grid, samples, 3, c, 3, NULL, NULL));
    NEAR(c[2], 0.5, 1e-15);
    OK(hpcedges_evaluate(&parabola, square, 3, &at, y, 2, NULL, NULL));
    NEAR(y[0], 0.25, 1e-15);

    options.derivative = 1;
    OK(hpcedges_plan_evaluate(&parabola, &lobatto, &options, &plan));
    OK(hpcedges_execute(plan, square, 3, NULL, 0, y, 3, NULL, NULL));
    NEAR(y[0], -2, 1e-15);
    REFUSED(hpcedges_execute(plan, square, 3, x, 2, y, 3, NULL, NULL), HPCEDGES_INVALID_ARGUMENT, "made for a grid");
    OK(hpcedges_plan_destroy(plan));
    REFUSED(hpcedges_execute(plan, square, 3, NULL, 0, y, 3, NULL, NULL), HPCEDGES_INVALID_HANDLE, "destroyed");
    REFUSED(hpcedges_plan_destroy(plan), HPCEDGES_INVALID_HANDLE, "destroyed");
    REFUSED(hpcedges_plan_destroy(NULL), HPCEDGES_INVALID_HANDLE, "null");

    OK(hpcedges_plan_coefficients(HPCEDGES_SAMPLES, &grid, &plan));
    OK(hpcedges_execute(plan, samples, 3, NULL, 0, y, 3, NULL, NULL));
    EXPECT(memcmp(y, c, sizeof c) == 0);
    OK(hpcedges_plan_destroy(plan));

    OK(hpcedges_filter(&parabola, square, 3, c, 3, NULL, NULL));
    NEAR(c[2], 0.5 * exp(-36), 1e-30);
    OK(hpcedges_plan_filter(&parabola, NULL, &plan));
    OK(hpcedges_execute(plan, square, 3, NULL, 0, y, 3, NULL, NULL));
    EXPECT(memcmp(y, c, sizeof c) == 0);
    OK(hpcedges_plan_destroy(plan));

    REFUSED(hpcedges_evaluate(NULL, square, 3, &at, y, 2, NULL, NULL), HPCEDGES_INVALID_ARGUMENT, "shape is null");
    REFUSED(
        hpcedges_evaluate(&parabola, NULL, 3, &at, y, 2, NULL, NULL), HPCEDGES_INVALID_ARGUMENT,
        "coefficients is null");
    REFUSED(hpcedges_evaluate(&parabola, square, 3, &at, y, -1, NULL, NULL), HPCEDGES_INVALID_ARGUMENT, "output is -1");
    REFUSED(hpcedges_evaluate(&parabola, square, INT64_MAX, &at, y, 2, NULL, NULL), HPCEDGES_INVALID_ARGUMENT, "length");
    REFUSED(hpcedges_evaluate(&parabola, square, 3, &at, y, 1, NULL, NULL), HPCEDGES_INVALID_ARGUMENT, "2 are needed");
    square[1] = NAN;
    REFUSED(hpcedges_coefficients_check(&parabola, square, 3, NULL), HPCEDGES_INVALID_ARGUMENT, "coefficients[1] is NaN");
    options.size = 8;
    REFUSED(hpcedges_options_check(&options), HPCEDGES_INVALID_ARGUMENT, "size 8");
}

static void jump_functions(void) {
    double x = 0.25, y[2], z[2], samples[6] = {0, 0, 0, 3, 3, 3}, field[2][3], zero = 0;
    int calls = 0;
    hpcedges_factor custom = {HPCEDGES_CUSTOM, 0, 0, linear, NULL};
    hpcedges_points at = {HPCEDGES_NO_GRID, 1, &x}, middle = {HPCEDGES_NO_GRID, 1, &zero};
    hpcedges_points grids[2] = {{HPCEDGES_UNIFORM, 2, NULL}, {HPCEDGES_UNIFORM, 3, NULL}};
    hpcedges_grid uniform = {HPCEDGES_UNIFORM, 6, -1, 1};
    hpcedges_batch both = {2, 1, {0, 0, 0}, {0, 0, 0}};
    hpcedges_options options = defaults;
    hpcedges_shape axes[2];
    hpcedges_plan *plan;

    OK(hpcedges_jump_function(&shape, steps[0], 2 * (N + 1), &at, y, 2, &both, NULL));
    NEAR(y[0], 2, 0.05);
    custom.context = &calls;
    options.factors = &custom;
    options.factor_count = options.enhance = 1;
    OK(hpcedges_plan_jump_function(&shape, &at, &options, &plan));
    OK(hpcedges_execute(plan, steps[0], 2 * (N + 1), &x, 1, z, 2, &both, NULL));
    NEAR(z[0], y[0], 1e-13);
    EXPECT(calls >= N && z[1] == 0);
    OK(hpcedges_plan_destroy(plan));

    /* With the rows as the coefficients of 1 and y, the jump function at y = 1 is the sum of theirs. */
    OK(hpcedges_shape_init(&axes[0], HPCEDGES_LEGENDRE, 1));
    axes[1] = shape;
    OK(hpcedges_jump_function(&shape, steps[0], 2 * (N + 1), &middle, y, 2, &both, NULL));
    OK(hpcedges_tensor_jump_function(axes, grids, 2, 1, steps[0], 2 * (N + 1), field[0], 6, NULL));
    NEAR(field[1][1], y[0] + y[1], 1e-14);
    OK(hpcedges_plan_tensor_jump_function(axes, grids, 2, 1, NULL, &plan));
    OK(hpcedges_execute(plan, steps[0], 2 * (N + 1), NULL, 0, field[0], 6, NULL, NULL));
    NEAR(field[0][1], y[0] - y[1], 1e-14);
    OK(hpcedges_plan_destroy(plan));

    OK(hpcedges_mollify(&uniform, 0.5, 0, samples, 6, &middle, y, 1, NULL));
    NEAR(y[0], 3, 1e-14);
    OK(hpcedges_plan_mollify(&uniform, 0.5, 1, NULL, &plan));
    OK(hpcedges_execute(plan, samples, 6, &zero, 1, y, 1, NULL, NULL));
    NEAR(y[0], 9, 1e-14);
    OK(hpcedges_plan_destroy(plan));
}

static void edges_and_functions(void) {
    hpcedges_edge edges[2];
    hpcedges_diagnostics diagnostics[2];
    int64_t offsets[3];
    hpcedges_edges found = {NULL, 0, 0, NULL, NULL};
    hpcedges_batch both = {2, 1, {N + 1, 1, 0}, {0, 0, 0}};
    hpcedges_options options = defaults;
    double seen = -1, x = 0.25, y, error;
    hpcedges_points at = {HPCEDGES_NO_GRID, 1, &x};
    hpcedges_function *function;
    hpcedges_plan *plan;

    REFUSED(hpcedges_detect(&shape, steps[0], 2 * (N + 1), &found, &both, NULL), HPCEDGES_BUFFER_TOO_SMALL, "there are 2");
    EXPECT(found.count == 2);
    found = (hpcedges_edges){edges, 2, 0, offsets, diagnostics};
    OK(hpcedges_plan_detect(&shape, NULL, &plan));
    options.threads = 2;
    OK(hpcedges_execute_detect(plan, steps[0], 2 * (N + 1), &found, &both, &options));
    EXPECT(offsets[1] == 1 && offsets[2] == 2 && diagnostics[1].is_conclusive && edges[1].derivative == 0);
    NEAR(edges[0].location, 0.25, 1e-13);
    NEAR(edges[1].jump, -1, 1e-12);
    options.progress = stop;
    options.context = &seen;
    REFUSED(hpcedges_execute_detect(plan, steps[0], N + 1, &found, NULL, &options), HPCEDGES_CANCELLED, "cancelled");
    EXPECT(seen >= 0);
    REFUSED(hpcedges_execute(plan, steps[0], N + 1, NULL, 0, &y, 1, NULL, NULL), HPCEDGES_INVALID_HANDLE, "kind");
    REFUSED(hpcedges_function_destroy((hpcedges_function *)plan), HPCEDGES_INVALID_HANDLE, "kind");
    OK(hpcedges_plan_destroy(plan));

    OK(hpcedges_reconstruct(&shape, steps[0], N + 1, &x, 1, NULL, &function));
    OK(hpcedges_function_edges(function, &found, &error));
    EXPECT(found.count == 1 && edges[0].location == x && error < 1e-10);
    OK(hpcedges_function_evaluate(function, &at, &y, 1, NULL));
    NEAR(y, 2, 1e-12);
    options = defaults;
    options.left_limit = 1;
    OK(hpcedges_function_evaluate(function, &at, &y, 1, &options));
    NEAR(y, 0, 1e-12);
    OK(hpcedges_function_destroy(function));
    REFUSED(hpcedges_function_evaluate(function, &at, &y, 1, NULL), HPCEDGES_INVALID_HANDLE, "destroyed");
}

static void images(void) {
    static double pixels[20][30];
    hpcedges_image image = {HPCEDGES_REAL_IMAGE, {HPCEDGES_NO_GRID, 20, 0, 0}, {HPCEDGES_UNIFORM, 30, 0, 58}};
    hpcedges_edge_point points[20];
    hpcedges_plan *plan;
    int64_t count;

    for (int i = 0; i < 600; i++) pixels[i / 30][i % 30] = i % 30 < 12 ? 4 : 1;
    REFUSED(
        hpcedges_detect_image(&image, pixels[0], 600, points, 3, &count, NULL), HPCEDGES_BUFFER_TOO_SMALL,
        "there are 20");
    OK(hpcedges_plan_detect_image(&image, NULL, &plan));
    OK(hpcedges_execute_detect_image(plan, pixels[0], 600, points, count, &count, NULL));
    NEAR(points[7].column_coordinate, 23, 1e-9);
    NEAR(points[7].jump * points[7].normal_column, -3, 0.1);
    OK(hpcedges_plan_destroy(plan));
}

static void fronts_and_meshes(void) {
    double u[200], x[200], faces[101], modes[200], places[2] = {50.2, 150.2}, y[2];
    hpcedges_grid grid = {HPCEDGES_UNIFORM, 200, 0, 199};
    hpcedges_mesh points = {HPCEDGES_POINTS, 200, x, 0, 0, 0, 0}, elements = {HPCEDGES_ELEMENTS, 100, faces, 1, 0, 0, 0};
    hpcedges_points at = {HPCEDGES_NO_GRID, 2, places};
    hpcedges_front fronts[2];
    hpcedges_verdict verdict;
    hpcedges_candidate candidates[16];
    hpcedges_report report = {fronts, 2, 0, NULL, &verdict, candidates, 16, 0};
    hpcedges_options options = defaults;
    hpcedges_shape sampled;
    hpcedges_piece pieces[2];
    hpcedges_function *function;
    hpcedges_plan *plan;
    const char *text;
    int64_t count;
    for (int j = 0; j < 200; j++) {
        x[j] = j;
        u[j] = tanh((j - 80.3) / 2);
    }
    for (int e = 0; e <= 100; e++) faces[e] = 2 * e - 0.5;

    options.as_samples = options.explain = options.sharpen = 1;
    OK(hpcedges_input_shape(HPCEDGES_SAMPLES, &grid, &sampled));
    OK(hpcedges_samples_check(&sampled, u, 200, NULL));
    OK(hpcedges_analyze(&sampled, u, 200, &report, NULL, &options));
    EXPECT(report.count == 1 && report.candidate_count >= 1 && verdict.is_conclusive && fronts[0].element == -1);
    NEAR(fronts[0].width, 4 * atanh(0.8), 0.01);
    OK(hpcedges_outcome_text(HPCEDGES_OUTCOME_KEPT, &text));
    OK(hpcedges_doubt_text(verdict.reason, &text));
    OK(hpcedges_reconstruct_batch(&sampled, u, 200, NULL, &options, &function, 1));
    OK(hpcedges_function_report(function, &report, pieces, 2, &count));
    NEAR(pieces[0].upper, 80.3, 0.01);
    OK(hpcedges_function_destroy(function));
    OK(hpcedges_analyze_mesh(&points, u, 200, &report, NULL, NULL));
    NEAR(fronts[0].location, 80.3, 0.01);

    OK(hpcedges_mesh_coefficients(&elements, HPCEDGES_LEGENDRE_GAUSS, u, 200, modes, 200, NULL, NULL));
    OK(hpcedges_mesh_evaluate(&elements, modes, 200, &at, y, 2, NULL, NULL));
    NEAR(y[1] - y[0], 2, 1e-9);
    OK(hpcedges_plan_detect_mesh(&elements, NULL, &plan));
    OK(hpcedges_execute_analyze(plan, modes, 200, &report, NULL, NULL));
    EXPECT(report.count == 1 && fronts[0].element == 40);
    OK(hpcedges_plan_destroy(plan));
    OK(hpcedges_reconstruct_mesh(&elements, modes, 200, NULL, NULL, &function, 1));
    OK(hpcedges_function_destroy(function));
    faces[7] = faces[6];
    REFUSED(hpcedges_mesh_check(&elements, modes, 200, NULL), HPCEDGES_INVALID_ARGUMENT, "faces[7]");
}

static void scans(void) {
    const int64_t lengths[2] = {8, 32};
    float pixels[8][32], means[8][32];
    double doubles[8][32];
    hpcedges_array array = {0};
    hpcedges_image image = {HPCEDGES_REAL_IMAGE, {HPCEDGES_NO_GRID, 32, 0, 0}, {HPCEDGES_NO_GRID, 8, 0, 0}};
    hpcedges_edge_point points[16];
    hpcedges_plan *plan;
    int64_t count;

    /* The partial sum of a square wave of height pi / 2, which overshoots by 9%. */
    memset(doubles, 0, sizeof doubles);
    for (int i = 0; i < 8 * 32; i++) {
        for (int k = 1; k < 16; k += 2) doubles[i / 32][i % 32] += sin(k * pi * i / 16) / k;
        pixels[i / 32][i % 32] = (float)doubles[i / 32][i % 32];
    }
    array.rank = 2;
    array.shape = lengths;
    array.is_float = 1;
    OK(hpcedges_reconstruct_image(&array, pixels, 256, means, 256, NULL));
    NEAR(means[3][2], pi / 4, 0.02);
    OK(hpcedges_plan_reconstruct_image(&array, &plan));
    OK(hpcedges_execute_reconstruct_image(plan, pixels, 256, means, 256, NULL));
    REFUSED(
        hpcedges_execute_reconstruct_image(plan, pixels, 256, means, 255, NULL), HPCEDGES_INVALID_ARGUMENT,
        "output holds 255");
    OK(hpcedges_plan_destroy(plan));
    OK(hpcedges_detect_image_array(&image, lengths, 2, 1, 0, doubles[0], 256, points, 16, &count, NULL));
    EXPECT(count >= 8 && fabs(points[count - 1].row - 16) < 0.01);
    OK(hpcedges_clear_cache(&count));
    EXPECT(count > 0);
}

int main(void) {
    const double at[2] = {0.25, -0.5}, jumps[2] = {2, -1};
    const char *level;
    for (int row = 0; row < 2; row++)
        for (int k = 0; k <= N; k++) steps[row][k] = jumps[row] / pi * (k ? 2 * sin(k * acos(at[row])) / k : acos(at[row]));

    EXPECT(hpcedges_abi_version() >= HPCEDGES_ABI_VERSION);
    OK(hpcedges_simd_level(&level));
    EXPECT(getenv("HPCEDGES_SIMD") || strcmp(level, hpcedges_core_name()) == 0);
    OK(hpcedges_options_init(&defaults, sizeof defaults));
    OK(hpcedges_shape_init(&shape, HPCEDGES_CHEBYSHEV, N));
    sums();
    jump_functions();
    edges_and_functions();
    images();
    fronts_and_meshes();
    scans();
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
