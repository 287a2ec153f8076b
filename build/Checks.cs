using System.Runtime.Intrinsics.X86;
using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Checks
{
    public static readonly string[] CFlags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"];
    private static readonly List<string> Skipped = [];

    /// <summary>In the order of their compilation.</summary>
    public static string[] FortranSources =>
        [At("native-bindings", "fortran", "hpcedges_c.f90"), At("native-bindings", "fortran", "hpcedges.f90")];

    /// <summary>The SIMD levels that this CPU has, best first.</summary>
    public static string[] Levels =>
        NativeTarget.Host.Processor == "arm64" ? ["neon", "scalar"]
        : Avx512F.IsSupported ? ["avx512", "avx2", "sse", "scalar"]
        : Fma.IsSupported && Avx2.IsSupported ? ["avx2", "sse", "scalar"]
        : ["sse", "scalar"];

    /// <summary>
    /// A part whose tools are missing is skipped aloud; with HPCEDGES_REQUIRE_ALL set, as in CI, it fails instead.
    /// </summary>
    public static bool CanRun(string part, string? missing)
    {
        if (missing is not null)
        {
            Skipped.Add($"{part} need {missing}.");
            Say(Environment.GetEnvironmentVariable("HPCEDGES_REQUIRE_ALL") is null
                ? $"SKIPPED: {Skipped[^1]}"
                : throw new BuildFailure(Skipped[^1]));
        }

        return missing is null;
    }

    public static void Test()
    {
        string tests = Dotnet.Build("tests/HpcEdges.Tests");
        List<string> ran = [$"C# ({string.Join(", ", Levels)})"];
        foreach (string level in Levels)
        {
            // The tool's tests and the fuzzers say nothing about the kernels, so they run once.
            string[] filter = level == Levels[0] ? [] : ["--filter", "Level!=Best"];
            Say($"C# tests at {level}");
            Run("dotnet", ["test", tests, .. filter], ("HPCEDGES_SIMD", level));
        }

        if (CanRun("The C and Python tests", NativeTarget.Host.Missing))
        {
            ran.AddRange(TestC() ? ["C"] : []);
            ran.AddRange(TestPython() ? ["Python"] : []);
        }

        string rest = Skipped.Count == 0
            ? "Nothing was left out."
            : $"NOT RUN: {string.Join(' ', Skipped)} To install all of it on Debian or Ubuntu: .ci/install";
        Say($"Passed: {string.Join(", ", ran)}. {rest}");
    }

    public static void TestPackages()
    {
        Packages.PackAll();
        Run(Python.Require("numpy", "scipy", "pytest"), ["-m", "pytest", "tests/packages"]);
    }

    public static void Lint()
    {
        Say("The files that are generated from hpcedges.h");
        Bindings.Verify();
        Say("dotnet format, and the analysers");
        Quietly("dotnet", "build", "HpcEdges.sln", "-c", "Release", "-v", "quiet");
        Run("dotnet", ["format", "HpcEdges.sln", "--verify-no-changes"]);
        string python = Python.Require("numpy", "flake8", "mypy");
        Say("flake8 and mypy");
        Run(python, ["-m", "flake8"]);
        Run(python, ["-m", "mypy", "--strict", "native-bindings/python"]);
        Say("The C sources, and the header as C++");
        string[] folders = ["native-bindings/c", "examples/c", "tests/c", "perf"];
        Run(
            NativeTarget.Host.Compiler,
            [.. CFlags, "-fsyntax-only", "-Inative-bindings/c",
                .. folders.SelectMany(folder => Directory.GetFiles(At(folder), "*.c"))]);
        Run("c++", ["-std=c++11", .. CFlags[1..], "-fsyntax-only", "-x", "c++", "native-bindings/c/hpcedges.h"]);
        if (CanRun("The checks of the Fortran sources", Works("gfortran", "--version") ? null : "gfortran"))
        {
            Say("The Fortran sources");
            Run(
                "gfortran",
                ["-std=f2018", .. CFlags[1..], "-fsyntax-only", "-J", Emptied("fortran"), .. FortranSources,
                    "examples/fortran/piston.f90", "tests/packages/arrays.f90"]);
        }
    }

    /// <summary>Tests that need an optional module skip themselves, so those that are missing are named here.</summary>
    private static bool TestPython()
    {
        string[] modules = ["numpy", "scipy", "pytest"];
        string? python = Python.Find(modules);
        if (!CanRun("The Python tests", python is null ? "Python 3.10 or later with NumPy, SciPy and pytest" : null))
        {
            return false;
        }

        string[] optional =
        [
            "matplotlib", "pandas", "xarray", "dask", "distributed", "h5py", "netCDF4", "openpyxl", "nibabel", "dipy",
            "meshio", "vtkmodules", "paraview",
        ];
        string Probe(string module) => $"import importlib.util as u; assert u.find_spec('{module}')";
        string[] missing =
        [
            .. optional.Where(module => !Works(python!, "-c", Probe(module))),
            .. Works("mrconvert", "-version") ? [] : (string[])["MRtrix"],
        ];
        CanRun("Some Python tests", missing.Length == 0 ? null : string.Join(", ", missing));
        Say("Python tests");
        Python.RunStaged(python!, ["-m", "pytest", "tests/python"], ("HPCEDGES_TOOL", Dotnet.Tool));
        return true;
    }

    /// <summary>The loader is compiled into each test, so that AddressSanitizer watches it too.</summary>
    private static bool TestC()
    {
        NativeTarget host = NativeTarget.Host;
        string folder = Emptied("c-tests"), probe = Path.Combine(folder, "probe.c");
        string[] flags =
        [
            .. CFlags, "-g", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-Inative-bindings/c",
        ];
        File.WriteAllText(probe, "int main(void) { return 0; }\n");
        if (!CanRun(
            "The C tests",
            Works(host.Compiler, [.. flags, probe, "-o", probe + ".out"]) ? null : "gcc or clang with AddressSanitizer"))
        {
            return false;
        }

        Copy(Directory.GetFiles(host.Build(), "*core*"), folder);
        foreach (string source in Directory.GetFiles(At("tests", "c"), "*.c").Order())
        {
            Say($"C test {Path.GetFileName(source)}, under AddressSanitizer");
            string program = Path.Combine(folder, Path.GetFileNameWithoutExtension(source));
            Quietly(
                host.Compiler,
                [.. flags, source, .. Directory.GetFiles(At("native-bindings", "c"), "*.c"),
                    "-o", program, "-ldl", "-lpthread", "-lm"]);

            // The core's runtime keeps its own tables until the process ends, which is no leak.
            Run(program, [], ("ASAN_OPTIONS", "detect_leaks=0"));
        }

        return true;
    }
}
