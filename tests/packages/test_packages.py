"""Installs each package of artifacts/ outside the checkout, and uses it as the manual says."""

import email
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
ARTIFACTS = ROOT / "artifacts"
MANUAL = "\n".join(page.read_text() for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))])
MACHINE = {"x86_64": "x64", "aarch64": "arm64"}.get(platform.machine())
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="installs the Linux packages, and reads them with binutils")
on_x64 = pytest.mark.skipif(MACHINE != "x64", reason="emulates other CPUs from x86-64")

PYTHON_PROGRAM = """
import sys, numpy, hpcedges
edges = hpcedges.detect(hpcedges.Series(numpy.loadtxt(sys.argv[1]), basis="chebyshev"))
for x, jump in zip(edges.locations, edges.jumps):
    print(f"edge at {x:+.8f}, jump {jump:+.6f}")
print(hpcedges.__file__, hpcedges.simd_level())
"""
CSHARP_PROGRAM = """
using HpcEdges;
double[] c = [.. File.ReadLines(args[0]).Select(double.Parse)];
foreach (Edge e in new Series(c, Basis.Chebyshev).Detect().Edges)
    Console.WriteLine($"edge at {e.Location:+0.00000000;-0.00000000}, jump {e.Jump:+0.000000;-0.000000}");
"""
EXPECTED = "edge at -0.50000000, jump -1.414214\nedge at +0.50000000, jump +1.414214\n"


def run(*command, cwd, **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "HPCEDGES_SIMD")}
    done = subprocess.run(
        [
            str(word) for word in command
        ], cwd=cwd, env={**inherited, **environment}, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def only(pattern):
    (path,) = ARTIFACTS.glob(pattern)
    return path


def unpack(runtime, folder):
    with tarfile.open(only(f"hpcedges-*-linux-{runtime}.tar.gz")) as archive:
        archive.extractall(folder)
    return next(folder.glob("hpcedges-*"))


def environment_with(requirement, folder, *options):
    run(sys.executable, "-m", "venv", "--system-site-packages", "venv", cwd=folder)
    run(folder / "venv/bin/pip", "install", "--no-index", *options, requirement, cwd=folder)
    return folder / "venv/bin/python"


def examples(language):
    """Each block of the manual in this language, with the output shown after it."""
    found = re.findall(rf"```{language}\n(.*?)```\s+```text\n(.*?)```", MANUAL, flags=re.S)
    assert found and len(found) == MANUAL.count(f"```{language}\n")
    return found


@pytest.fixture(scope="module")
def f_b(tmp_path_factory):
    """A file of the Chebyshev coefficients of the paper's f_b, by Gauss quadrature on each piece."""
    nodes, weights = np.polynomial.legendre.leggauss(200)
    t, k = np.pi / 3 * (np.arange(3)[:, None] + (nodes + 1) / 2), np.arange(129)
    values = weights / 3 * np.cos(np.pi * np.array([[3.5], [1.5], [0.5]]) * np.cos(t))
    path = tmp_path_factory.mktemp("data") / "f_b.txt"
    np.savetxt(path, np.cos(np.outer(k, t)) @ values.ravel() / np.where(k, 1, 2))
    return path


@pytest.fixture(scope="module")
def installed_python(tmp_path_factory):
    return environment_with(only(f"hpcedges-*{platform.machine()}.whl"), tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return unpack(MACHINE, tmp_path_factory.mktemp("archive"))


def by_pkg_config(archive, source, folder):
    flags = run("pkg-config", "--cflags", "--libs", "hpcedges", cwd=folder, PKG_CONFIG_PATH=archive / "lib/pkgconfig")
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", source, *flags.split(), "-lm", "-o", "program", cwd=folder)
    return folder / "program"


def test_the_wheel(installed_python, f_b, tmp_path):
    output = run(installed_python, "-c", PYTHON_PROGRAM, f_b, cwd=tmp_path)
    assert output.startswith(EXPECTED + str(installed_python.parents[1]))


def test_the_wheels_tag_is_honest(installed_python, tmp_path):
    wheel = only(f"hpcedges-*{platform.machine()}.whl")
    (package,) = installed_python.parents[1].glob("lib/*/site-packages/hpcedges")
    headers = run("objdump", "-p", *package.glob("lib/*.so"), cwd=tmp_path)
    newest = max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers)))
    assert f"py3-none-manylinux_2_{newest}_" in wheel.name and (package / "py.typed").exists()
    assert all(re.match(r"lib(c|m|dl|pthread|rt)\.so|ld-linux", name) for name in re.findall(r"NEEDED\s+(\S+)", headers))


def test_pip_builds_from_a_git_url(f_b, tmp_path):
    python = environment_with(f"git+{ROOT.as_uri()}", tmp_path)
    assert run(python, "-c", PYTHON_PROGRAM, f_b, cwd=tmp_path).startswith(EXPECTED + str(tmp_path))


def test_an_sdist_is_valid_and_installs_also_as_an_editable_folder(f_b, tmp_path):
    backend = f"import build_backend; print(build_backend.build_sdist({str(tmp_path)!r}))"
    with tarfile.open(
        tmp_path / run(sys.executable, "-B", "-c", backend, cwd=ROOT / "native-bindings/python").strip()
    ) as sdist:
        sdist.extractall(tmp_path)
    source = tmp_path / Path(sdist.name).name.removesuffix(".tar.gz")
    metadata = email.message_from_string((source / "PKG-INFO").read_text())
    assert float(metadata["Metadata-Version"]) >= 2.2 and (source / metadata["License-File"]).exists()
    assert "Gibbs" in metadata.get_payload() and source.name == f"hpcedges-{metadata['Version']}"
    python = environment_with(source, tmp_path)
    assert run(python, "-c", PYTHON_PROGRAM, f_b, cwd=tmp_path).startswith(EXPECTED + str(tmp_path / "venv"))
    python = environment_with(source, tmp_path, "-e")
    assert run(python, "-c", PYTHON_PROGRAM, f_b, cwd=tmp_path).startswith(EXPECTED + str(source))


def test_each_package_with_others_code_holds_their_notices(archive):
    assert ".NET Foundation" in (archive / "THIRD-PARTY-NOTICES.txt").read_text()
    for package, names in (
        (f"hpcedges-*{platform.machine()}.whl", [".NET Foundation"]),
        (
            f"HpcEdges.Tool.linux-{MACHINE}.*.nupkg",
            ["ScottPlot", "SkiaSharp", "HarfBuzz", "PureHDF", "Sep", "System.CommandLine"]
        ),
    ):
        files = zipfile.ZipFile(only(package))
        (notices,) = (files.read(name).decode() for name in files.namelist() if name.endswith("THIRD-PARTY-NOTICES.txt"))
        assert all(name in notices for name in names)


def test_a_program_of_the_first_release_runs_with_this_library(archive, tmp_path):
    """It was compiled with that release's header, and linked to a library whose name had no number."""
    released = ROOT / "tests/released/0.1.0"
    run("cc", "-c", "-fPIC", f"-I{released}", released / "program.c", cwd=tmp_path)
    names = re.findall(r"U (hpcedges_\w+)", run("nm", "program.o", cwd=tmp_path))
    (tmp_path / "stub.c").write_text("".join(f"void {name}(void) {{}}\n" for name in names))
    run("cc", "-shared", "-fPIC", "stub.c", "-Wl,-soname,libhpcedges.so", "-o", "libhpcedges.so", cwd=tmp_path)
    run("cc", "program.o", "-L.", "-lhpcedges", "-lm", "-o", "program", cwd=tmp_path)
    assert EXPECTED in run("./program", cwd=tmp_path, LD_LIBRARY_PATH=archive / "lib")
    assert re.search(r"SONAME\s+libhpcedges.so.1\n", run("objdump", "-p", archive / "lib/libhpcedges.so", cwd=tmp_path))


def test_a_program_of_the_second_release_runs_with_this_library(archive, tmp_path):
    """It calls every function of that release, through that release's header."""
    released, lib = ROOT / "tests/released/0.2.0", archive / "lib"
    run("cc", f"-I{released}", released / "program.c", f"-L{lib}", "-lhpcedges", "-lm", "-o", "program", cwd=tmp_path)
    assert run("./program", cwd=tmp_path, LD_LIBRARY_PATH=lib).endswith(" 0 failed\n")


def test_fortran_by_cmake_with_traps_on(archive, tmp_path):
    traps = "-DCMAKE_Fortran_FLAGS=-ffpe-trap=zero,invalid,overflow"
    run("cmake", archive / "example-fortran", f"-DCMAKE_PREFIX_PATH={archive}", traps, cwd=tmp_path)
    run("cmake", "--build", ".", cwd=tmp_path)
    lines = run("./piston", cwd=tmp_path).splitlines()
    assert lines == [f"t = {t:.3f}: 16 shock points at x = {0.2 + 2 * t:.2f}, Mach 2.00" for t in 0.075 * np.arange(1, 5)]
    assert "PolyData" in (tmp_path / "piston.vtp").read_text(errors="replace")


def test_fortran_by_hand(archive, tmp_path):
    for source, output in [((ROOT / "tests/packages/arrays.f90").read_text(), "passed\n"), *examples("fortran")]:
        (tmp_path / "program.f90").write_text(source)
        flags = ["-std=f2018", "-fcheck=bounds", f"-L{archive}/lib", f"-Wl,-rpath,{archive}/lib", "-lhpcedges"]
        run("gfortran", archive / "include/hpcedges.f90", "program.f90", *flags, cwd=tmp_path)
        assert run("./a.out", cwd=tmp_path) == output


def test_the_paraview_page_with_the_installed_wheel(installed_python, tmp_path):
    """ParaView's own interpreter has no hpcedges but the one beside the plugin."""
    plugin = run(installed_python, "-c", "import hpcedges; print(hpcedges.paraview_plugin())", cwd=tmp_path).strip()
    for script, output in examples("python"):
        assert run(sys.executable, "-c", script, plugin, cwd=tmp_path) == output


def test_c_by_cmake(tmp_path):
    archive = unpack(MACHINE, tmp_path)
    run("cmake", archive / "example", f"-DCMAKE_PREFIX_PATH={archive}", cwd=tmp_path)
    run("cmake", "--build", ".", cwd=tmp_path)
    assert EXPECTED in run("./detect", cwd=tmp_path)
    run("cmake", "--install", ".", "--prefix", "installed", cwd=tmp_path)
    shutil.rmtree(archive)
    assert EXPECTED in run("installed/bin/detect", cwd=tmp_path)


def test_c_by_pkg_config(archive, tmp_path):
    for variable, file in (("libdir", "libhpcedges.so"), ("includedir", "hpcedges.h")):
        folder = run(
            "pkg-config", f"--variable={variable}", "hpcedges", cwd=tmp_path, PKG_CONFIG_PATH=archive / "lib/pkgconfig"
        )
        assert Path(folder.strip(), file).exists()
    assert EXPECTED in run(by_pkg_config(archive, archive / "example/detect.c", tmp_path), cwd=tmp_path)
    for source, output in examples("c"):
        (tmp_path / "example.c").write_text(source)
        assert run(by_pkg_config(archive, "example.c", tmp_path), cwd=tmp_path) == output


@on_x64
def test_the_same_library_picks_its_core_for_each_cpu(archive, installed_python, f_b, tmp_path):
    flags = Path("/proc/cpuinfo").read_text().split()
    native = "avx512" if "avx512vl" in flags else "avx2" if "avx2" in flags else "sse"
    program = by_pkg_config(archive, archive / "example/detect.c", tmp_path)
    for cpu, level in ((None, native), ("Haswell", "avx2"), ("SandyBridge", "sse"), ("Nehalem", "sse")):
        emulator = ["qemu-x86_64", "-cpu", cpu] if cpu else []
        assert run(*emulator, program, cwd=tmp_path).startswith(f"core {level}, level {level}\n{EXPECTED}")
    output = run(
        "qemu-x86_64", "-cpu", "Nehalem", installed_python, "-c", PYTHON_PROGRAM,
        f_b, cwd=tmp_path, OPENBLAS_CORETYPE="Nehalem"
    )
    assert output.startswith(EXPECTED) and output.endswith(" sse\n")
    too_old = subprocess.run(["qemu-x86_64", "-cpu", "core2duo", program], capture_output=True, text=True)
    assert too_old.returncode == 1 and "lacks SSE4.2" in too_old.stderr


@on_x64
def test_arm64_runs_on_neon(tmp_path):
    archive = unpack("arm64", tmp_path)
    flags = [f"-I{archive}/include", f"-L{archive}/lib", f"-Wl,-rpath,{archive}/lib", "-lhpcedges", "-lm", "-o", "program"]
    outputs = []
    for source in (archive / "example/detect.c", ROOT / "tests/c/api.c"):
        run("aarch64-linux-gnu-gcc", source, *flags, cwd=tmp_path)
        outputs.append(run("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "./program", cwd=tmp_path))
    assert outputs[0].startswith(f"core neon, level neon\n{EXPECTED}") and outputs[1].endswith(" 0 failed\n")


def test_a_missing_core_is_a_status(tmp_path):
    archive = unpack(MACHINE, tmp_path)
    for core in archive.glob("lib/*core*"):
        core.unlink()
    done = subprocess.run([by_pkg_config(archive, archive / "example/detect.c", tmp_path)], capture_output=True, text=True)
    assert done.returncode == 1 and "must lie beside libhpcedges.so" in done.stderr


def test_the_nuget_package(f_b, tmp_path):
    assert "lib/net10.0/HpcEdges.xml" in zipfile.ZipFile(only("HpcEdges.[0-9]*[0-9].nupkg")).namelist()
    assert "lib/net10.0/HpcEdges.pdb" in zipfile.ZipFile(only("HpcEdges.*.snupkg")).namelist()
    readme = zipfile.ZipFile(only("HpcEdges.[0-9]*[0-9].nupkg")).read("package.md").decode()
    assert "Gibbs" in readme and not re.search(r"\]\((?!https:)", readme), "a gallery cannot follow relative links"
    folder, private = tmp_path / "app", {"NUGET_PACKAGES": tmp_path / "cache", "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1"}
    run("dotnet", "new", "console", "-o", folder, cwd=tmp_path, **private)
    run("dotnet", "add", "package", "HpcEdges", "--source", ARTIFACTS, cwd=folder, **private)
    for source, output in [(CSHARP_PROGRAM, EXPECTED), *examples("csharp")]:
        (folder / "Program.cs").write_text(source)
        assert run("dotnet", "run", "--no-restore", f_b, cwd=folder, **private) == output


def test_the_installed_tool(f_b, tmp_path):
    run("dotnet", "tool", "install", "HpcEdges.Tool", "--source", ARTIFACTS, "--tool-path", "bin", cwd=tmp_path)
    tool = tmp_path / "bin/hpcedges"
    assert sum(file.lstat().st_size for file in tool.parent.rglob("*")) < 50e6
    found = run(
        tool, "detect", f_b, "--basis", "chebyshev", "--format", "json",
        "--plot", "f.png", cwd=tmp_path, LC_ALL="de_DE.UTF-8"
    )
    assert "".join(f"edge at {e['location']:+.8f}, jump {e['jump']:+.6f}\n" for e in json.loads(found)["edges"]) == EXPECTED
    assert (tmp_path / "f.png").stat().st_size > 10_000
    for script, output in examples("bash"):
        assert run("bash", "-ec", script, cwd=tmp_path, PATH=f"{tool.parent}:{os.environ['PATH']}") == output
