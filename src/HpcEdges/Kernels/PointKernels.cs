using System.Numerics;
using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>Picks and sorts the points near a place. Branches on distances would be mispredicted half the time.</summary>
internal static unsafe class PointKernels
{
    /// <summary>The six directions along the axes, and the eight corners between them.</summary>
    public const int Cones = 14;

    /// <summary>The low bits of a key of <see cref="NearestInCones"/>, which hold an index.</summary>
    public const int ConeIndexMask = (1 << 12) - 1;

    /// <summary>
    /// For states of five values, the largest changes from one to some others: of the first value, of the last, and as the
    /// sum of squares over the three between.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (double First, double Last, double Between) LargestChanges(
        ReadOnlySpan<double> states, int own, ReadOnlySpan<int> others)
    {
        (Vector256<double> head, double last) = (Vector256.Create(states.Slice(5 * own, 4)), states[5 * own + 4]);
        (Vector256<double> most, double mostLast) = (default, 0);
        foreach (int other in others)
        {
            ReadOnlySpan<double> state = states.Slice(5 * other, 5);
            most = Vector256.MaxNative(Vector256.Abs(Vector256.Create(state) - head), most);
            mostLast = double.MaxNative(Math.Abs(state[4] - last), mostLast);
        }

        return (most[0], mostLast, most[1] * most[1] + most[2] * most[2] + most[3] * most[3]);
    }

    /// <summary>
    /// For each cone around a place, the key of the nearest point in it whose squared distance is above
    /// <paramref name="least"/> and below 1, or else int.MaxValue. A point is in the cone of an axis if its squared cosine
    /// with it is above <paramref name="along"/>. The coordinates are read up to a whole vector.
    /// </summary>
    public static void NearestInCones(
        ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, int count, (float X, float Y, float Z) place,
        float least, float along, Span<int> keys)
    {
        int width = Vector<float>.Count;
        Kernel.Requires(
            Math.Min(Math.Min(x.Length, y.Length), z.Length) >= count + width && count <= ConeIndexMask + 1
                && keys.Length >= Cones);
        int* found = stackalloc int[count + width], cones = stackalloc int[count + width];
        int* kept = stackalloc int[count + width + 1];
        fixed (float* xs = x, ys = y, zs = z)
        {
            Vector<int> index = Vector<int>.Indices, one = Vector<int>.One, two = new(2), four = new(4);
            for (int i = 0; i < count; i += width, index += new Vector<int>(width))
            {
                Vector<float> a = Vector.Load(xs + i) - new Vector<float>(place.X);
                Vector<float> b = Vector.Load(ys + i) - new Vector<float>(place.Y);
                Vector<float> c = Vector.Load(zs + i) - new Vector<float>(place.Z);
                Vector<float> aa = a * a, bb = b * b, cc = c * c, square = aa + bb + cc, bound = square * along;
                Vector<int> right = Vector.GreaterThan(a, Vector<float>.Zero);
                Vector<int> up = Vector.GreaterThan(b, Vector<float>.Zero);
                Vector<int> deep = Vector.GreaterThan(c, Vector<float>.Zero);
                Vector<int> cone = new Vector<int>(6) + (right & one) + (up & two) + (deep & four);
                cone = Vector.ConditionalSelect(Vector.GreaterThan(cc, bound), four - deep, cone);
                cone = Vector.ConditionalSelect(Vector.GreaterThan(bb, bound), two - up, cone);
                Vector.ConditionalSelect(Vector.GreaterThan(aa, bound), -right, cone).Store(cones + i);

                // Positive floats have the order of their bits.
                Vector<int> isNear = Vector.LessThan(square, Vector<float>.One) & Vector.GreaterThan(square, new(least));
                ((Vector.AndNot(Vector.AsVectorInt32(square), new(ConeIndexMask)) | index) & isNear).Store(found + i);
            }
        }

        int total = 0;
        for (int i = 0; i < count; i++)
        {
            kept[total] = found[i];
            total += found[i] != 0 ? 1 : 0;
        }

        keys.Fill(int.MaxValue);
        fixed (int* best = keys)
        {
            for (int i = 0; i < total; i++)
            {
                int* own = best + cones[kept[i] & ConeIndexMask];
                int excess = kept[i] - *own;
                *own += excess & (excess >> 31);
            }
        }
    }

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
