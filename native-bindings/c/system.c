/* The loader's dealings with the operating system. A core is never closed: its runtime cannot be unloaded. */
#ifndef _WIN32
#define _GNU_SOURCE
#endif

#include "loader.h"

#include <stdio.h>
#include <string.h>

/* Any address inside this library tells the system which file it is. */
static const char anchor = 0;

#ifdef _WIN32
#include <wchar.h>
#include <windows.h>

void *hpcedges_open_core(const char *name, char *error, size_t capacity) {
    static wchar_t path[32768];
    const DWORD room = sizeof path / sizeof *path - 64;
    const DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    HMODULE self, core = NULL;
    if (GetModuleHandleExW(flags, (LPCWSTR)(const void *)&anchor, &self) && GetModuleFileNameW(self, path, room)) {
        wchar_t *slash = wcsrchr(path, L'\\');
        swprintf(slash ? slash + 1 : path, 64, L"hpcedges_core_%hs.dll", name);
        core = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    }
    if (!core)
        snprintf(error, capacity, "cannot load hpcedges_core_%s.dll, which must lie beside hpcedges.dll: error %lu", name, GetLastError());
    return core;
}

hpcedges_any_function hpcedges_find(void *core, const char *symbol) {
    return (hpcedges_any_function)GetProcAddress((HMODULE)core, symbol);
}

static BOOL CALLBACK run(PINIT_ONCE once, PVOID action, PVOID *context) {
    (void)once;
    (void)context;
    (*(hpcedges_any_function *)action)();
    return TRUE;
}

void hpcedges_once(void (*action)(void)) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, run, &action, NULL);
}

#else
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#ifdef __APPLE__
#define SUFFIX ".dylib"
#else
#define SUFFIX ".so"
#endif

static char own_path[PATH_MAX];

/* Resolved at load time, since the path may be relative and the program may change its directory later. */
__attribute__((constructor)) static void find_self(void) {
    Dl_info self;
    if (!dladdr(&anchor, &self) || !realpath(self.dli_fname, own_path)) own_path[0] = 0;
}

void *hpcedges_open_core(const char *name, char *error, size_t capacity) {
    char path[PATH_MAX + 64];
    if (!own_path[0]) find_self();
    const char *slash = strrchr(own_path, '/');
    snprintf(path, sizeof path, "%.*s/libhpcedges_core_%s" SUFFIX, slash ? (int)(slash - own_path) : 0, own_path, name);
    void *core = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!core) snprintf(error, capacity, "cannot load the %s core, which must lie beside libhpcedges" SUFFIX ": %s", name, dlerror());
    return core;
}

hpcedges_any_function hpcedges_find(void *core, const char *symbol) {
    hpcedges_any_function function;
    void *address = dlsym(core, symbol);
    memcpy(&function, &address, sizeof function);
    return function;
}

void hpcedges_once(void (*action)(void)) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, action);
}
#endif
