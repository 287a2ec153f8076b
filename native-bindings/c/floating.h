/* The core runs with the default rounding, gradual underflow and no traps, whatever its caller has set. The caller gets
 * its own state back, flags included. Not installed. */
#ifndef HPCEDGES_FLOATING_H
#define HPCEDGES_FLOATING_H

#include <fenv.h>

/* Saving the whole state costs more than a short call does. A state that is the default already needs only its flags. */
#if defined(__GNUC__) && defined(__x86_64__)
#define HPCEDGES_READS_REGISTERS 1
enum { FLAG_BITS = 0x3F, DEFAULT_SSE = 0x1F80, DEFAULT_X87 = 0x037F };

static inline unsigned x87_control(void) {
    unsigned short word;
    __asm__ volatile("fnstcw %0" : "=m"(word));
    return word;
}

static inline unsigned x87_flags(void) {
    unsigned short word;
    __asm__ volatile("fnstsw %0" : "=a"(word));
    return word & FLAG_BITS;
}
#endif

typedef struct {
    int is_default;
    unsigned sse;
    fenv_t whole;
} floating_state;

static inline void floating_enter(floating_state *caller) {
#ifdef HPCEDGES_READS_REGISTERS
    caller->sse = __builtin_ia32_stmxcsr();
    caller->is_default =
        (caller->sse & ~(unsigned)FLAG_BITS) == DEFAULT_SSE && x87_control() == DEFAULT_X87 && !x87_flags();
    if (caller->is_default) return;
#endif
    fegetenv(&caller->whole);
    fesetenv(FE_DFL_ENV);
}

static inline void floating_leave(const floating_state *caller) {
#ifdef HPCEDGES_READS_REGISTERS
    if (caller->is_default) {
        if (__builtin_ia32_stmxcsr() != caller->sse) __builtin_ia32_ldmxcsr(caller->sse);
        if (x87_flags()) __asm__ volatile("fnclex");
        return;
    }
#endif
    fesetenv(&caller->whole);
}

#endif
