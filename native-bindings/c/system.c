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

void *hpcedges_open_core(const char *name, unsigned generation, char *error, size_t capacity) {
    static wchar_t path[32768];
    const DWORD room = sizeof path / sizeof *path - 64;
    const DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    HMODULE self, core = NULL;
    (void)generation;
    if (GetModuleHandleExW(flags, (LPCWSTR)(const void *)&anchor, &self) && GetModuleFileNameW(self, path, room)) {
        wchar_t *slash = wcsrchr(path, L'\\');
        swprintf(slash ? slash + 1 : path, 64, L"hpcedges_core_%hs.dll", name);
        core = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    }
    if (!core)
        snprintf(
            error, capacity, "cannot load hpcedges_core_%s.dll, which must lie beside hpcedges.dll: error %lu", name,
            GetLastError());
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

void hpcedges_once_per_process(void (*action)(void)) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, run, &action, NULL);
}

#else
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#ifdef __linux__
#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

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

/* The system loads a file once for a process, so a second runtime needs a second file, here one in memory. */
static void *open_copy(const char *path) {
    void *core = NULL;
#ifdef __linux__
    const int source = open(path, O_RDONLY | O_CLOEXEC), copy = (int)syscall(SYS_memfd_create, "hpcedges_core", 0);
    ssize_t sent = -1;
    while (source >= 0 && copy >= 0 && (sent = sendfile(copy, source, NULL, 1 << 30)) > 0) continue;
    /* A loaded file is matched by its name for good, though the descriptor is soon another file's. So the path is spelt as
     * no host spells it, and with more slashes until no earlier core has had that name. */
    static const char slashes[] = "////////////////////////////////";
    for (int count = 1; sent == 0 && count < (int)sizeof slashes; count++) {
        char name[96];
        snprintf(name, sizeof name, "/proc/self/../self/./fd%.*s%d", count, slashes, copy);
        void *taken = dlopen(name, RTLD_NOW | RTLD_NOLOAD);
        if (!taken) {
            core = dlopen(name, RTLD_NOW | RTLD_LOCAL);
            break;
        }
        dlclose(taken);
    }
    if (source >= 0) close(source);
    if (copy >= 0) close(copy);
#else
    (void)path;
#endif
    return core;
}

void *hpcedges_open_core(const char *name, unsigned generation, char *error, size_t capacity) {
    char path[PATH_MAX + 64];
    if (!own_path[0]) find_self();
    const char *slash = strrchr(own_path, '/');
    snprintf(path, sizeof path, "%.*s/libhpcedges_core_%s" SUFFIX, slash ? (int)(slash - own_path) : 0, own_path, name);
    if (generation) return open_copy(path);
    void *core = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!core)
        snprintf(
            error, capacity, "cannot load the %s core, which must lie beside libhpcedges" SUFFIX ": %s", name,
            dlerror());
    return core;
}

hpcedges_any_function hpcedges_find(void *core, const char *symbol) {
    hpcedges_any_function function;
    void *address = dlsym(core, symbol);
    memcpy(&function, &address, sizeof function);
    return function;
}

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static int has_run;

static void before_fork(void) { pthread_mutex_lock(&gate); }

static void in_parent(void) { pthread_mutex_unlock(&gate); }

static void in_child(void) {
    has_run = 0;
    pthread_mutex_unlock(&gate);
}

static void watch_forks(void) { pthread_atfork(before_fork, in_parent, in_child); }

void hpcedges_once_per_process(void (*action)(void)) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (__atomic_load_n(&has_run, __ATOMIC_ACQUIRE)) return;
    pthread_once(&once, watch_forks);
    pthread_mutex_lock(&gate);
    if (!has_run) action();
    __atomic_store_n(&has_run, 1, __ATOMIC_RELEASE);
    pthread_mutex_unlock(&gate);
}
#endif
