using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Measurements
{
    private static readonly string[] KernelGroups = ["sums", "fft", "scattered", "batch"];
    private static readonly string[] PythonGroups = ["python", "real", "scans", "flows", "tool", "released"];

    /// <summary>
    /// Groups: sums, fft, scattered, batch, detect, mesh, plans, python, real, scans, flows, tool, released, and
    /// crossover, which runs only if named.
    /// </summary>
    public static void Bench(string[] groups)
    {
        string folder = Artifacts("bench"), compiler = NativeTarget.Host.Compiler, probe = Path.Combine(folder, "probe.c");
        File.WriteAllText(probe, "int main(void) { return 0; }\n");
        if (!OperatingSystem.IsLinux() || !Works(compiler, probe, "-o", probe + ".out", "-lfftw3", "-lgsl", "-lopenblas"))
        {
            throw new BuildFailure(
                "The peers need Linux, a C compiler, FFTW, GSL and OpenBLAS (on Debian: "
                    + "apt-get install gcc libfftw3-dev libgsl-dev libopenblas-dev).");
        }

        string[] inPython = groups.Length == 0 ? PythonGroups : [.. groups.Intersect(PythonGroups)];
        bool withPython = inPython.Length > 0;
        string? python = withPython
            ? Python.Require("numpy", "scipy", "skimage", "dask", "distributed", "pandas", "dipy", "nibabel")
            : null;
        string benchmarks = Dotnet.Build("perf/HpcEdges.Perf"), best = Checks.Levels[0];
        if (withPython)
        {
            NativeTarget.Host.Build();
        }

        // These variables would hold OpenBLAS to an older CPU's kernels, and flatter us.
        (string, string?)[] peers =
            [("OPENBLAS_CORETYPE", null), ("OPENBLAS_L2_SIZE", null), ("OPENBLAS_NUM_THREADS", "1")];
        if (groups.Length == 0 || groups.Length > inPython.Length)
        {
            Level(best, best == "avx512" ? ["-march=native", "-mavx512f"] : ["-march=native"], groups);
        }

        if (best == "avx512"
            && (groups.Length == 0 ? KernelGroups : [.. groups.Intersect(KernelGroups)]) is { Length: > 0 } narrower)
        {
            Level("avx2", ["-march=haswell"], narrower, ("OPENBLAS_CORETYPE", "Haswell"));
        }

        if (withPython)
        {
            string tool = Dotnet.Tool;
            Python.RunStaged(python!, ["perf/bench.py", benchmarks, .. inPython], [.. peers, ("HPCEDGES_TOOL", tool)]);
        }

        if (best == "avx512" && inPython.Contains("scans"))
        {
            Python.RunStaged(python!, ["perf/bench.py", benchmarks, "scans"], [.. peers, ("HPCEDGES_SIMD", "avx2")]);
        }

        void Level(string level, string[] cpu, string[] chosen, params (string, string?)[] environment)
        {
            Say($"Benchmarks at {level}; run nothing else meanwhile");
            Quietly(
                compiler,
                ["-O3", .. cpu, "-shared", "-fPIC", "perf/blocked_clenshaw.c", "-o",
                    Path.Combine(folder, $"blocked_clenshaw_{level}.so")]);
            Run("dotnet", [benchmarks, folder, .. chosen], [.. peers, ("HPCEDGES_SIMD", level), .. environment]);
        }
    }

    public static void Accuracy(string[] sections) =>
        Python.RunStaged(
            Python.Require("numpy", "scipy", "dipy"),
            ["perf/accuracy.py", .. sections],
            ("HPCEDGES_BURGERS", Dotnet.Build("examples/Burgers")));
}
