using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Measurements
{
    private static readonly string[] KernelGroups = ["sums", "fft", "scattered", "batch"];

    /// <summary>Groups: sums, fft, scattered, batch, detect, plans, python, and crossover, which runs only if named.</summary>
    public static void Bench(string[] groups)
    {
        string folder = Artifacts("bench"), compiler = NativeTarget.Host.Compiler, probe = Path.Combine(folder, "probe.c");
        File.WriteAllText(probe, "int main(void) { return 0; }\n");
        if (!OperatingSystem.IsLinux() || !Works(compiler, probe, "-o", probe + ".out", "-lfftw3", "-lgsl", "-lopenblas"))
        {
            throw new BuildFailure("The peers need Linux, a C compiler, FFTW, GSL and OpenBLAS (on Debian: apt-get install gcc libfftw3-dev libgsl-dev libopenblas-dev).");
        }

        bool withPython = groups.Length == 0 || groups.Contains("python");
        string? python = withPython ? Python.Require("numpy", "scipy", "skimage", "dask", "distributed", "pandas") : null;
        string benchmarks = Dotnet.Build("perf/HpcEdges.Perf"), best = Checks.Levels[0];
        if (withPython)
        {
            NativeTarget.Host.Build();
        }

        // These variables would hold OpenBLAS to an older CPU's kernels, and flatter us.
        (string, string?)[] peers = [("OPENBLAS_CORETYPE", null), ("OPENBLAS_L2_SIZE", null), ("OPENBLAS_NUM_THREADS", "1")];
        if (groups is not ["python"])
        {
            Level(best, best == "avx512" ? ["-march=native", "-mavx512f"] : ["-march=native"], groups);
        }

        if (best == "avx512" && (groups.Length == 0 ? KernelGroups : [.. groups.Intersect(KernelGroups)]) is { Length: > 0 } narrower)
        {
            Level("avx2", ["-march=haswell"], narrower, ("OPENBLAS_CORETYPE", "Haswell"));
        }

        if (withPython)
        {
            Python.RunStaged(python!, ["perf/bench.py", benchmarks], peers);
        }

        void Level(string level, string[] cpu, string[] chosen, params (string, string?)[] environment)
        {
            Say($"Benchmarks at {level}; run nothing else meanwhile");
            Quietly(compiler, ["-O3", .. cpu, "-shared", "-fPIC", "perf/blocked_clenshaw.c", "-o", Path.Combine(folder, $"blocked_clenshaw_{level}.so")]);
            Run("dotnet", [benchmarks, folder, .. chosen], [.. peers, ("HPCEDGES_SIMD", level), .. environment]);
        }
    }

    public static void Accuracy(string[] sections) =>
        Python.RunStaged(Python.Require("numpy", "scipy"), ["perf/accuracy.py", .. sections], ("HPCEDGES_BURGERS", Dotnet.Build("examples/Burgers")));
}
