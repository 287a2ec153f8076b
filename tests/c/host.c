/* The library leaves its host as it found it: the floating-point state, and the names of loaded files. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <fenv.h>
#include <hpcedges.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)
enum { ROWS = 64, COUNT = 4096, TRAPS = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW };

static int failed, callbacks;
static double samples[ROWS][COUNT];

static void expect(int holds, const char *what, int line) {
    if (!holds) printf("line %d: %s\n  last error: %s\n", line, what, hpcedges_last_error());
    failed += !holds;
}

static int traps(void) {
#ifdef __GLIBC__
    return fegetexcept();
#else
    return 0;
#endif
}

static int32_t watch(double fraction, void *expected_traps) {
    (void)fraction;
    callbacks++;
    EXPECT(fegetround() == FE_UPWARD && traps() == *(int *)expected_traps);
    return 0;
}

static void detect(hpcedges_edge *found, hpcedges_progress progress, void *context) {
    const hpcedges_grid grid = {HPCEDGES_UNIFORM, COUNT, 0, 1};
    hpcedges_batch batch = {0};
    hpcedges_edges results = {0};
    hpcedges_shape shape;
    hpcedges_options options;
    batch.outer = ROWS, batch.inner = 1;
    results.edges = found, results.capacity = ROWS;
    EXPECT(hpcedges_options_init(&options, sizeof options) == HPCEDGES_OK);
    options.threads = 2, options.as_samples = 1, options.progress = progress, options.context = context;
    EXPECT(hpcedges_input_shape(HPCEDGES_SAMPLES, &grid, &shape) == HPCEDGES_OK);
    EXPECT(hpcedges_detect(&shape, samples[0], ROWS * COUNT, &results, &batch, &options) == HPCEDGES_OK);
    EXPECT(results.count == ROWS);
}

static void floating_point(void) {
    static hpcedges_edge strict[ROWS], plain[ROWS];
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    feenableexcept(TRAPS);
#endif
    int before = traps();
    detect(strict, watch, &before);
    EXPECT(callbacks > 0 && fegetround() == FE_UPWARD && traps() == before && fetestexcept(FE_ALL_EXCEPT) == 0);

    fesetenv(FE_DFL_ENV);
    detect(plain, NULL, NULL);
    EXPECT(fetestexcept(FE_ALL_EXCEPT) == 0 && memcmp(strict, plain, sizeof plain) == 0);
    feraiseexcept(FE_OVERFLOW);
    const int raised = fetestexcept(FE_ALL_EXCEPT);
    detect(plain, NULL, NULL);
    EXPECT(fetestexcept(FE_ALL_EXCEPT) == raised);
}

/* No descriptor that the child's core was loaded through may still lead to it. */
static void names_after_a_fork(void) {
    int status = -1;
    if (fork() == 0) {
        EXPECT(*hpcedges_core_name());
        for (int i = 0; i < 8; i++) {
            char name[32];
            snprintf(name, sizeof name, "/proc/self/fd/%d", open("/dev/null", O_RDONLY));
            EXPECT(!dlopen(name, RTLD_NOW));
        }
        fflush(stdout);
        _exit(failed != 0);
    }
    wait(&status);
    EXPECT(status == 0);
}

int main(void) {
    for (int row = 0; row < ROWS; row++)
        for (int i = 0; i < COUNT; i++) samples[row][i] = (i > 1000 + row) + (row % 2) * i * 1e-4;
    floating_point();
#ifdef __linux__
    names_after_a_fork();
#endif
    printf("%d failed\n", failed);
    return failed != 0;
}
