using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace HpcEdges;

/// <summary>The instruction set that the kernels run on.</summary>
public static class Simd
{
    private const string Variable = "HPCEDGES_SIMD";
    private static string? level;

    /// <summary>
    /// "avx512", "avx2", "sse", "neon" or "scalar": the best that the CPU has, or the lower one that the
    /// environment variable HPCEDGES_SIMD names. It is read once.
    /// </summary>
    /// <exception cref="InvalidOperationException">HPCEDGES_SIMD is unknown, or above what the CPU has.</exception>
    public static string Level => level ??= Choose(Environment.GetEnvironmentVariable(Variable));

    /// <summary>The levels that this process can run, best first.</summary>
    internal static string[] Available =>
        AdvSimd.Arm64.IsSupported ? ["neon", "scalar"]
        : Avx512F.IsSupported ? ["avx512", "avx2", "sse", "scalar"]
        : Avx2.IsSupported && Fma.IsSupported ? ["avx2", "sse", "scalar"]
        : Sse2.IsSupported ? ["sse", "scalar"]
        : ["scalar"];

    internal static string Choose(string? forced)
    {
        if (string.IsNullOrWhiteSpace(forced))
        {
            return Available[0];
        }

        string name = forced.Trim().ToLowerInvariant();
        string cause = name is "avx512" or "avx2" or "sse" or "neon" ? "this CPU does not have" : "is not a known level";
        return Available.Contains(name)
            ? name
            : throw new InvalidOperationException(
                $"{Variable} is '{forced}', which {cause}. Use one of: {string.Join(", ", Available)}.");
    }
}
