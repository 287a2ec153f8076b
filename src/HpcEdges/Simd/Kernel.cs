// Kernels fill their stack scratch before they read it; clearing it first would cost as much as a short sum.
[module: SkipLocalsInit]

namespace HpcEdges;

internal static class Kernel
{
    /// <summary>
    /// Compiled fully at first use, and never inlined: inside a small caller the JIT's inlining budget runs out, and
    /// the vector operations become calls.
    /// </summary>
    public const MethodImplOptions Standalone = AggressiveOptimization | NoInlining;
}
