using System.Numerics;

namespace HpcEdges;

/// <summary>The passes of a separable gradient filter, and the search for the ridges of its magnitude.</summary>
internal static unsafe class Stencils<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    /// <summary>Smooths and differentiates down the columns. <paramref name="rowStarts"/> lists the rows from -radius to radius.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void FilterDown(
        ReadOnlySpan<double> image, ReadOnlySpan<int> rowStarts, ReadOnlySpan<double> even, ReadOnlySpan<double> odd, Span<double> smoothed, Span<double> derivative)
    {
        int radius = rowStarts.Length / 2;
        fixed (double* pixels = image, g = even, d = odd, s = smoothed, t = derivative)
        fixed (int* rows = &rowStarts[radius])
        {
            for (int j = 0; j < smoothed.Length; j += TVec.Count)
            {
                int left = smoothed.Length - j;
                TVec sum = Lanes<TVec>.Load(pixels + rows[0] + j, left) * TVec.Of(g[0]), slope = default;
                for (int r = 1; r <= radius; r++)
                {
                    TVec after = Lanes<TVec>.Load(pixels + rows[r] + j, left), before = Lanes<TVec>.Load(pixels + rows[-r] + j, left);
                    sum = TVec.MulAdd(after + before, TVec.Of(g[r]), sum);
                    slope = TVec.MulAdd(after - before, TVec.Of(d[r]), slope);
                }

                Lanes<TVec>.Store(sum, s + j, left);
                Lanes<TVec>.Store(slope, t + j, left);
            }
        }
    }

    /// <summary>
    /// Finishes the gradient along one row, whose lines start a radius before the outputs, and adds its square to
    /// <paramref name="power"/>. The outputs are a whole number of vectors.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void FilterAlong(
        ReadOnlySpan<double> smoothed, ReadOnlySpan<double> derivative, ReadOnlySpan<double> even, ReadOnlySpan<double> odd,
        Span<double> down, Span<double> along, Span<double> power)
    {
        int radius = even.Length - 1;
        fixed (double* s = &smoothed[radius], t = &derivative[radius], g = even, d = odd, y = down, x = along, p = power)
        {
            for (int j = 0; j < down.Length; j += TVec.Count)
            {
                TVec vertical = TVec.Load(t + j) * TVec.Of(g[0]), horizontal = default;
                for (int r = 1; r <= radius; r++)
                {
                    vertical = TVec.MulAdd(TVec.Load(t + j + r) + TVec.Load(t + j - r), TVec.Of(g[r]), vertical);
                    horizontal = TVec.MulAdd(TVec.Load(s + j + r) - TVec.Load(s + j - r), TVec.Of(d[r]), horizontal);
                }

                vertical.Store(y + j);
                horizontal.Store(x + j);
                TVec.MulAdd(vertical, vertical, TVec.MulAdd(horizontal, horizontal, TVec.Load(p + j))).Store(p + j);
            }
        }
    }

    /// <summary>Lists the columns 1..<paramref name="count"/> of the middle row of three where the power is above the floor and peaks along either axis.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static int FindRidges(ReadOnlySpan<double> power, int pitch, int count, double floor, Span<int> columns)
    {
        int found = 0;
        fixed (double* row = &power[pitch])
        {
            for (int j = 1; j <= count; j += TVec.Count)
            {
                TVec here = TVec.Load(row + j);
                uint along = TVec.LessBits(TVec.Load(row + j - 1), here) & ~TVec.LessBits(here, TVec.Load(row + j + 1));
                uint down = TVec.LessBits(TVec.Load(row + j - pitch), here) & ~TVec.LessBits(here, TVec.Load(row + j + pitch));
                uint inside = (1u << Math.Min(count + 1 - j, TVec.Count)) - 1;
                for (uint hits = (along | down) & TVec.LessBits(TVec.Of(floor), here) & inside; hits != 0; hits &= hits - 1)
                {
                    columns[found++] = j + BitOperations.TrailingZeroCount(hits);
                }
            }
        }

        return found;
    }
}
