using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Arrays of a whole row or volume. Touching their pages for the first time can cost as much as the work, so Linux is
/// asked for large pages, as NumPy does.
/// </summary>
internal static class LargeArray
{
    private const int LargePage = 2 << 20, LeastBytes = 8 * LargePage, LargePageAdvice = 14;

    /// <summary>The values are not cleared.</summary>
    public static double[] Allocate(int length) => Allocate<double>(length);

    public static T[] Allocate<T>(int length)
    {
        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: IsLarge<T>(length));
        AskForLargePages(array);
        return array;
    }

    /// <summary>The array must be pinned if it is large, and its pages should not have been touched yet.</summary>
    public static void AskForLargePages<T>(T[] array)
    {
        if (IsLarge<T>(array.Length))
        {
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), skipped = -start & (LargePage - 1);
            nint bytes = ((nint)array.Length * Unsafe.SizeOf<T>() - skipped) & -LargePage;

            // It is only advice, so a refusal changes nothing.
            _ = Advise(start + skipped, bytes, LargePageAdvice);
        }
    }

    private static bool IsLarge<T>(int length) => length >= LeastBytes / Unsafe.SizeOf<T>() && OperatingSystem.IsLinux();

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nint length, int advice);
}
