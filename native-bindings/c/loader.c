/* libhpcedges: loads the best core for the CPU on first use, and passes every call on to it. */
#define HPCEDGES_BUILD
#include "hpcedges.h"
#include "loader.h"

#include <stdio.h>

static struct {
#define FORWARD(name, parameters, arguments) hpcedges_status(*name) parameters;
#include "functions.inc"
#undef FORWARD
    const char *(*last_error)(void);
} core;

static const char *loaded_name = "";
static char load_error[1024];

static hpcedges_any_function require(void *library, const char *symbol) {
    hpcedges_any_function function = hpcedges_find(library, symbol);
    if (!function) snprintf(load_error, sizeof load_error, "the core lacks %s: it is from another version of HpcEdges", symbol);
    return function;
}

static void load(void) {
    const char *name = hpcedges_best_core();
    if (!*name) {
        snprintf(load_error, sizeof load_error, "this CPU lacks SSE4.2 or POPCNT, which the oldest core needs");
        return;
    }
    void *library = hpcedges_open_core(name, load_error, sizeof load_error);
    if (!library) return;
#define FORWARD(name, parameters, arguments) core.name = (hpcedges_status(*) parameters)require(library, "hpcedges_" #name);
#include "functions.inc"
#undef FORWARD
    core.last_error = (const char *(*)(void))require(library, "hpcedges_last_error");
    if (!*load_error) loaded_name = name;
}

static int ready(void) {
    hpcedges_once(load);
    return *loaded_name != 0;
}

int32_t hpcedges_abi_version(void) { return HPCEDGES_ABI_VERSION; }

const char *hpcedges_core_name(void) { return ready() ? loaded_name : ""; }

const char *hpcedges_last_error(void) { return ready() ? core.last_error() : load_error; }

#define FORWARD(name, parameters, arguments) \
    hpcedges_status hpcedges_##name parameters { return ready() ? core.name arguments : HPCEDGES_UNAVAILABLE; }
#include "functions.inc"
