using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>Zeroed doubles that start on a cache line, so that no vector load straddles two.</summary>
internal readonly struct AlignedBuffer
{
    private const int Line = 64;
    private readonly double[] array;
    private readonly int offset;

    public AlignedBuffer(int length)
    {
        array = GC.AllocateArray<double>(length + Line / sizeof(double), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (Line - 1)) / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public Span<double> Span => new(array, offset, Length);

    public static implicit operator Span<double>(AlignedBuffer buffer) => buffer.Span;

    public static implicit operator ReadOnlySpan<double>(AlignedBuffer buffer) => buffer.Span;
}
