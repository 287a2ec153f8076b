/* libhpcedges: loads the best core for the CPU on first use, and passes every call on to it.
 *
 * A forked child inherits the core's runtime without its threads, and its next garbage collection may wait for them for
 * ever or read stacks that have been reused. So a child loads a core of its own, the next generation. A handle carries
 * its generation, and a call on it goes to the core that made it. */
#define HPCEDGES_BUILD
#include "hpcedges.h"
#include "floating.h"
#include "loader.h"

#include <stdio.h>

/* Forks within forks go two or three deep in practice. Beyond this depth, a child's calls fail. */
enum { MAX_GENERATIONS = 16, GENERATION_SHIFT = 48 };

typedef struct {
#define FORWARD(name, handle, parameters, arguments) hpcedges_status(*name) parameters;
#include "functions.inc"
#undef FORWARD
    const char *(*last_error)(void);
} core_functions;

typedef void (*callback_setter)(hpcedges_any_function progress, hpcedges_any_function sigma);

static core_functions cores[MAX_GENERATIONS];
static unsigned generations;
static const char *loaded_name = "";
static char load_error[1024];
static HPCEDGES_THREAD_LOCAL const core_functions *last_failed;

/* The state of this thread's innermost caller. The core's own threads have none, and inherit the default. */
static HPCEDGES_THREAD_LOCAL floating_state *caller;

static floating_state *enter(floating_state *saved) {
    floating_state *outer = caller;
    floating_enter(saved);
    caller = saved;
    return outer;
}

static void leave(floating_state *outer) {
    floating_leave(caller);
    caller = outer;
}

/* A callback is the caller's code, so it runs in the caller's state, and what it changes there stays. */
#define CALL_BACK(type, callback, value, context)       \
    floating_state own;                                 \
    floating_state *state = caller ? caller : &own;     \
    if (caller) floating_leave(caller);                 \
    const type result = callback(value, context);       \
    floating_enter(state);                              \
    return result

static int32_t call_progress(hpcedges_progress progress, double fraction, void *context) {
    CALL_BACK(int32_t, progress, fraction, context);
}

static double call_sigma(hpcedges_sigma sigma, double xi, void *context) { CALL_BACK(double, sigma, xi, context); }

static hpcedges_any_function require(void *library, const char *symbol) {
    hpcedges_any_function function = hpcedges_find(library, symbol);
    if (!function)
        snprintf(load_error, sizeof load_error, "the core lacks %s: it is from another version of HpcEdges", symbol);
    return function;
}

static void load(void) {
    const char *name = hpcedges_best_core();
    *load_error = 0;
    if (!*name) {
        snprintf(load_error, sizeof load_error, "this CPU lacks SSE4.2 or POPCNT, which the oldest core needs");
        return;
    }
    void *library =
        generations < MAX_GENERATIONS ? hpcedges_open_core(name, generations, load_error, sizeof load_error) : NULL;
    if (!library) {
        if (generations)
            snprintf(load_error, sizeof load_error,
                     "this process was forked after the library was used, and cannot start a runtime of its own here. "
                     "Start workers with spawn, or fork before the first call");
        return;
    }
    core_functions *core = &cores[generations];
#define FORWARD(name, handle, parameters, arguments) \
    core->name = (hpcedges_status(*) parameters)require(library, "hpcedges_" #name);
#include "functions.inc"
#undef FORWARD
    core->last_error = (const char *(*)(void))require(library, "hpcedges_last_error");
    const hpcedges_core_start start = (hpcedges_core_start)require(library, "hpcedges_core_start");
    const callback_setter set_callers = (callback_setter)require(library, "hpcedges_core_set_callers");
    if (*load_error) return;
    if (!hpcedges_start_core(start, (uint64_t)generations << GENERATION_SHIFT)) {
        snprintf(load_error, sizeof load_error, "the limit on address space (ulimit -v) leaves too little room to start");
        return;
    }
    set_callers((hpcedges_any_function)call_progress, (hpcedges_any_function)call_sigma);
    generations++;
    loaded_name = name;
}

static const core_functions *core_for(const void *handle) {
    hpcedges_once_per_process(load);
    if (*load_error) return NULL;
    const uint64_t generation = (uint64_t)(uintptr_t)handle >> GENERATION_SHIFT;
    return &cores[handle && generation < generations ? generation : generations - 1];
}

int32_t hpcedges_abi_version(void) { return HPCEDGES_ABI_VERSION; }

const char *hpcedges_core_name(void) {
    floating_state saved, *outer = enter(&saved);
    const char *name = core_for(NULL) ? loaded_name : "";
    leave(outer);
    return name;
}

const char *hpcedges_last_error(void) {
    floating_state saved, *outer = enter(&saved);
    const core_functions *core = last_failed && !*load_error ? last_failed : core_for(NULL);
    const char *message = core ? core->last_error() : load_error;
    leave(outer);
    return message;
}

#define FORWARD(name, handle, parameters, arguments)                                       \
    hpcedges_status hpcedges_##name parameters {                                           \
        floating_state saved, *outer = enter(&saved);                                      \
        const core_functions *core = core_for(handle);                                     \
        const hpcedges_status status = core ? core->name arguments : HPCEDGES_UNAVAILABLE; \
        if (status != HPCEDGES_OK) last_failed = core;                                     \
        leave(outer);                                                                      \
        return status;                                                                     \
    }
#include "functions.inc"
