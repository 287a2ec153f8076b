/* Finds the two edges of Gelb and Tadmor's f_b from its Chebyshev coefficients, and evaluates it beside one of them. */
#include <hpcedges.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define DEGREE 128
#define PANELS 20000

static const double pi = 3.14159265358979323846;

static void check(hpcedges_status status) {
    if (status != HPCEDGES_OK) {
        fprintf(stderr, "hpcedges: %s\n", hpcedges_last_error());
        exit(1);
    }
}

/* f_b is cos(rate pi x), with another rate on each third of the angle arccos x. Simpson's rule on each. */
static void expand(double *c) {
    static const double rates[3] = {3.5, 1.5, 0.5};
    for (int piece = 0; piece < 3; piece++) {
        for (int i = 0; i <= PANELS; i++) {
            double x = cos(pi / 3 * (piece + (double)i / PANELS)), before = x, chebyshev = 1;
            double value = (i == 0 || i == PANELS ? 1 : i % 2 ? 4 : 2) * cos(rates[piece] * pi * x) * 2 / (9 * PANELS);
            for (int k = 0; k <= DEGREE; k++) {
                double next = 2 * x * chebyshev - before;
                c[k] += k ? value * chebyshev : value / 2;
                before = chebyshev;
                chebyshev = next;
            }
        }
    }
}

int main(void) {
    double c[DEGREE + 1] = {0}, x = 0.499, y;
    hpcedges_shape shape;
    hpcedges_edge edges[8];
    hpcedges_edges found = {edges, 8, 0, NULL, NULL};
    hpcedges_points at = {HPCEDGES_NO_GRID, 1, &x};
    hpcedges_function *function;
    const char *level;

    expand(c);
    check(hpcedges_simd_level(&level));
    printf("core %s, level %s\n", hpcedges_core_name(), level);

    check(hpcedges_shape_init(&shape, HPCEDGES_CHEBYSHEV, DEGREE));
    check(hpcedges_detect(&shape, c, DEGREE + 1, &found, NULL, NULL));
    for (int i = 0; i < found.count; i++) printf("edge at %+.8f, jump %+.6f\n", edges[i].location, edges[i].jump);

    check(hpcedges_reconstruct(&shape, c, DEGREE + 1, NULL, -1, NULL, &function));
    check(hpcedges_function_evaluate(function, &at, &y, 1, NULL));
    check(hpcedges_function_destroy(function));
    printf("f(%g) = %.6f\n", x, y);
    return 0;
}
