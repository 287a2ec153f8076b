/* The peer for direct Chebyshev sums: Clenshaw's recurrence on blocks of points, left to the compiler to vectorise. */
#include <stddef.h>

#ifdef __AVX512F__
#define LANES 8
#define CHAINS 8
#else
#define LANES 4
#define CHAINS 5
#endif

typedef double vector __attribute__((vector_size(8 * LANES), aligned(8)));

/* `terms` is even; points past the last whole block are left out. Returns how many were summed. */
size_t blocked_clenshaw(const double *c, size_t terms, const double *x, size_t count, double *y) {
    size_t start = 0;
    for (; start + LANES * CHAINS <= count; start += LANES * CHAINS) {
        vector twice[CHAINS], even[CHAINS] = {{0}}, odd[CHAINS] = {{0}};
        for (int j = 0; j < CHAINS; j++) twice[j] = 2 * ((const vector *)(x + start))[j];
        for (size_t k = terms; k > 0; k -= 2) {
            for (int j = 0; j < CHAINS; j++) odd[j] = twice[j] * even[j] + (c[k - 1] - odd[j]);
            for (int j = 0; j < CHAINS; j++) even[j] = twice[j] * odd[j] + (c[k - 2] - even[j]);
        }
        for (int j = 0; j < CHAINS; j++) ((vector *)(y + start))[j] = even[j] - 0.5 * twice[j] * odd[j];
    }
    return start;
}
