/* What the loader's parts share. Not installed. */
#ifndef HPCEDGES_LOADER_H
#define HPCEDGES_LOADER_H

#include <stddef.h>

typedef void (*hpcedges_any_function)(void);

/* "" if the CPU is too old for every core. */
const char *hpcedges_best_core(void);

/* Opens the named core from this library's own folder. On failure returns null, with the cause in `error`. */
void *hpcedges_open_core(const char *name, char *error, size_t capacity);

hpcedges_any_function hpcedges_find(void *core, const char *symbol);

/* Runs `action` once, however many threads arrive together. */
void hpcedges_once(void (*action)(void));

#endif
