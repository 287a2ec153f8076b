"""The library as a guest in a process: threads, forks, signals and memory."""

import multiprocessing
import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from functions import staircase
from numpy.testing import assert_allclose

import hpcedges

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and sets resource limits")
PRELUDE = """
import os, resource, signal, threading, time
import numpy as np, hpcedges
def resident():
    return int(open('/proc/self/statm').read().split()[1]) * os.sysconf('SC_PAGE_SIZE')
"""


def script(code, **environment):
    run = subprocess.run(
        [sys.executable, "-c", PRELUDE + textwrap.dedent(code)],
        capture_output=True, text=True, timeout=120, env={**os.environ, **environment},
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


def locate(at):
    rows = np.tile(staircase([at], [1], "chebyshev", 200).coefficients, (40, 1))
    for _ in range(20):
        found = hpcedges.detect(hpcedges.Series(rows, "chebyshev"), threads=2)
        hpcedges.reconstruct(hpcedges.Series(np.append(rows[0], np.zeros(20_000)), "chebyshev"))
    return found[39].locations[0]


def test_eight_threads_at_once():
    places = np.linspace(-0.7, 0.7, 8)
    with ThreadPoolExecutor(8) as pool:
        assert_allclose(list(pool.map(locate, places)), places, atol=1e-12)


@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_workers_after_the_parent_has_used_threads(method):
    locate(0.1)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert_allclose(pool.map_async(locate, [-0.5, 0.2, 0.6]).get(timeout=100), [-0.5, 0.2, 0.6], atol=1e-12)


@linux_only
def test_children_and_grandchildren_may_start_threads_whenever_they_were_forked():
    assert script("""
        rows = hpcedges.Series(np.ones((40, 200)), "chebyshev")
        line = hpcedges.reconstruct(hpcedges.Series([1, 2] + [0] * 30, "legendre"))
        def work(seen, rounds):
            for _ in range(rounds):
                hpcedges.detect(rows, threads=2)
                hpcedges.reconstruct(hpcedges.Series(np.append(1, np.zeros(20_000)), "chebyshev"))
                seen.append(round(line(1), 9))
        def child_succeeds(depth):
            if pid := os.fork():
                return os.waitpid(pid, 0)[1] == 0
            signal.alarm(60)
            seen = []
            team = [threading.Thread(target=work, args=(seen, 6)) for _ in range(3)]
            [thread.start() for thread in team]
            [thread.join() for thread in team]
            os._exit(0 if seen == [3] * 18 and (depth == 0 or child_succeeds(depth - 1)) else 1)
        threading.Thread(target=work, args=([], 40)).start()
        print(sum(child_succeeds(2) for _ in range(5)))
    """) == "5"


@linux_only
def test_an_inherited_handle_reaches_the_core_that_made_it():
    assert script("""
        def constant(value):
            return hpcedges.reconstruct(hpcedges.Series([value] + [0] * 30, "legendre"))
        inherited = constant(3)
        if os.fork() == 0:
            own = constant(5)
            inherited._owner = os.getpid()  # As a C program would, keep the parent's handle.
            print(round(inherited(0), 9), round(own(0), 9), flush=True)
            os._exit(0)
        os.wait()
    """) == "3.0 5.0"


@linux_only
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_interrupts_a_long_call(threads):
    """The call would take an hour. The timer's thread can run only if the GIL is released."""
    assert script(f"""
        series = hpcedges.Series(np.ones(2_000_000), hpcedges.Jacobi(3, 3))
        threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            series(np.zeros(40_000_000), threads={threads})
        except KeyboardInterrupt:
            print("interrupted", hpcedges.Series([1, 2], "legendre")(1))
    """) == "interrupted 3.0"


@linux_only
def test_the_hosts_sigpipe_is_left_as_it_was():
    program = "import signal; signal.signal(signal.SIGPIPE, signal.SIG_DFL);"
    program += "import hpcedges, os; r, w = os.pipe(); os.close(r);"
    run = subprocess.run(
        [sys.executable, "-c", program + "hpcedges.detect([0.0] * 20 + [1.0] * 20); os.write(w, b'x')"], timeout=60
    )
    assert run.returncode == -signal.SIGPIPE


def limited(gigabytes, code):
    command = [
        "sh", "-c", f'ulimit -v {int(gigabytes * 2**20)} && exec "$@"', "sh", sys.executable, "-c", textwrap.dedent(code)
    ]
    run = subprocess.run(
        command, capture_output=True, text=True, timeout=120, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


@linux_only
def test_a_limit_on_address_space_leaves_room_for_the_host_and_its_children():
    assert limited(4, """
        import multiprocessing, os, numpy as np, hpcedges
        def count(n):
            u = np.arange(n) // 1000 % 2 + 0.01 * np.random.default_rng(1).normal(size=n)
            return len(hpcedges.detect(u, threads=2))
        print(count(1_000_000), "DOTNET_GCRegionRange" in os.popen("env").read())
        array = np.empty(2**28)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map_async(count, [3000, 5000]).get(timeout=60))
    """) == "999 False\n[2, 4]"


@linux_only
def test_a_child_with_no_room_for_a_runtime_gets_an_error():
    assert "ulimit -v" in limited(2, """
        import mmap, os, hpcedges
        blocks = []
        try:
            while True:
                blocks.append(mmap.mmap(-1, 2**25, prot=0))
        except OSError:
            del blocks[-2:]
        if os.fork() == 0:
            try:
                hpcedges.simd_level()
            except RuntimeError as error:
                print(error, flush=True)
            os._exit(0)
        assert os.wait()[1] == 0
    """)


@linux_only
def test_a_child_that_cannot_load_its_own_core_does_not_use_its_parents():
    """On macOS no child can. Here it is one that may open no file."""
    assert "Start workers with spawn" in script("""
        if os.fork() == 0:
            resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
            try:
                hpcedges.simd_level()
            except RuntimeError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """)


@linux_only
def test_the_plan_cache_is_bounded_and_can_be_cleared():
    held, left = map(int, script("""
        before = resident()
        for n in (1_000_000, 1_200_000, 1_500_000, 2_000_000):
            hpcedges.Series(np.ones(n), "chebyshev")(hpcedges.Grid("chebyshev-gauss", n))
        print(hpcedges.clear_cache(), resident() - before)
    """).split())
    assert 0 < held <= 2**28 and left < 40e6 and script("print(hpcedges.clear_cache())") == "0"


def test_progress_is_reported_and_may_raise():
    series, seen = hpcedges.Series(np.ones(100_000), hpcedges.Jacobi(3, 3)), []
    series(np.zeros(40_000), progress=seen.append)
    assert len(seen) > 1 and seen == sorted(seen) and seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        series(np.zeros(40_000), progress=lambda fraction: 1 / 0)


@linux_only
def test_memory_stays_flat_over_100000_cycles():
    assert int(script("""
        def cycle(count):
            for i in range(count):
                hpcedges.reconstruct(hpcedges.Series([1, 0, 0, 0, 0], "chebyshev", (0, 1 + i % 50 // 10)))(0.5)
            return resident()
        before = cycle(20_000)
        print(cycle(100_000) - before)
    """)) < 8e6


@linux_only
def test_running_out_of_memory_is_an_exception():
    assert script("""
        try:
            hpcedges.Series.from_samples(np.ones(8_000_001), "legendre-gauss").coefficients
        except MemoryError as error:
            print(error, hpcedges.Series([1, 2], "legendre")(1))
    """, DOTNET_GCHeapHardLimit="8000000") == "There is not enough memory for a problem of this size. 3.0"


@linux_only
def test_sizes_past_the_limits_are_refused_under_a_memory_and_time_cap():
    assert script("""
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
        small = hpcedges.Series(np.ones((40, 8)), "legendre")
        for call in (
            lambda: hpcedges.Series(np.zeros(2**26 + 2), "legendre"),
            lambda: hpcedges.Series.from_samples(np.broadcast_to(0.0, 2**27 + 1), "chebyshev-gauss"),
            lambda: small(hpcedges.Grid("uniform", 2**27)),
            lambda: small(np.broadcast_to(0.0, 2**28)),
            lambda: hpcedges.Series(np.broadcast_to(1.0, (2**28, 4)), "legendre"),
            lambda: hpcedges.detect_image(np.broadcast_to(1.0, (2**14, 2**14))),
        ):
            try:
                call()
            except ValueError:
                print(end="refused ")
    """, OPENBLAS_NUM_THREADS="1").split() == ["refused"] * 6


def test_the_level_can_be_forced_and_an_unknown_one_is_an_error():
    assert script("print(hpcedges.simd_level())", HPCEDGES_SIMD="scalar") == "scalar"
    assert "HPCEDGES_SIMD is 'fast'" in script("""
        try:
            hpcedges.Series([1, 2], "legendre")(0)
        except RuntimeError as error:
            print(error)
    """, HPCEDGES_SIMD="fast")
