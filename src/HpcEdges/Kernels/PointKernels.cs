using System.Numerics;

namespace HpcEdges;

/// <summary>Picks and sorts the points near a place. Branches on distances would be mispredicted half the time.</summary>
internal static unsafe class PointKernels
{
    /// <summary>
    /// Writes a key for each point within a radius: its squared distance as a share of the radius, above its index.
    /// The coordinates are read up to a whole vector.
    /// </summary>
    public static int KeysWithin(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, int count,
        (double X, double Y, double Z) place, double radius, int indexBits, Span<int> keys)
    {
        int width = Vector<double>.Count, total = 0, outside = 1 << (30 - indexBits);
        Kernel.Requires(Math.Min(Math.Min(x.Length, y.Length), Math.Min(z.Length, keys.Length)) >= count + width);
        Vector<double> scale = new(outside / (radius * radius)), limit = new(outside);

        // Adding this leaves a rounded whole number in the low bits of a double.
        Vector<double> shift = new(1L << 52);
        fixed (double* xs = x, ys = y, zs = z)
        fixed (int* found = keys)
        {
            long* shares = stackalloc long[Vector<long>.Count];
            for (int i = 0; i < count; i += width)
            {
                Vector<double> a = Vector.Load(xs + i) - new Vector<double>(place.X);
                Vector<double> b = Vector.Load(ys + i) - new Vector<double>(place.Y);
                Vector<double> c = Vector.Load(zs + i) - new Vector<double>(place.Z);
                (Vector.MinNative((a * a + b * b + c * c) * scale, limit) + shift).Store((double*)shares);
                for (int lane = 0; lane < Vector<double>.Count; lane++)
                {
                    int share = (int)shares[lane];
                    found[total] = share << indexBits | (i + lane);
                    total += (uint)share < outside ? 1 : 0;
                }
            }
        }

        return total;
    }

    /// <summary>
    /// Sorts a few distinct keys by counting the smaller ones. The keys need a vector of room after them.
    /// </summary>
    public static void SortByRank(Span<int> keys, int count, Span<int> sorted)
    {
        int width = Vector<int>.Count;
        Kernel.Requires(keys.Length >= count + width && sorted.Length >= count);
        fixed (int* own = keys, target = sorted)
        {
            int* ranks = stackalloc int[Vector<int>.Count];
            for (int start = 0; start < count; start += width)
            {
                (Vector<int> these, Vector<int> smaller) = (Vector.Load(own + start), Vector<int>.Zero);
                for (int i = 0; i < count; i++)
                {
                    smaller -= Vector.LessThan(new Vector<int>(own[i]), these);
                }

                smaller.Store(ranks);
                for (int lane = 0; lane < Math.Min(width, count - start); lane++)
                {
                    target[ranks[lane]] = own[start + lane];
                }
            }
        }
    }
}
