using System.Numerics;

namespace HpcEdges;

/// <summary>One-pass operations on spans.</summary>
internal static unsafe class Elementwise<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    /// <summary>The index of the first value that is NaN or not strictly between the bounds, or -1.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static int FirstOutside(ReadOnlySpan<double> values, double lower, double upper)
    {
        uint all = (1u << TVec.Count) - 1;
        TVec below = TVec.Of(lower), above = TVec.Of(upper);
        int i = 0;
        fixed (double* x = values)
        {
            // Four vectors a test; a NaN survives the sum of products with zero, as it would not a minimum.
            for (; i <= values.Length - 4 * TVec.Count; i += 4 * TVec.Count)
            {
                TVec a = TVec.Load(x + i), b = TVec.Load(x + i + TVec.Count);
                TVec c = TVec.Load(x + i + 2 * TVec.Count), d = TVec.Load(x + i + 3 * TVec.Count);
                TVec poison = a - a + (b - b) + (c - c + (d - d));
                TVec least = TVec.Min(TVec.Min(a, b), TVec.Min(c, d)), most = TVec.Max(TVec.Max(a, b), TVec.Max(c, d));
                if ((TVec.LessBits(below, least + poison) & TVec.LessBits(most, above)) != all)
                {
                    break;
                }
            }
        }

        for (; i < values.Length; i++)
        {
            if (!(values[i] > lower && values[i] < upper))
            {
                return i;
            }
        }

        return -1;
    }

    [MethodImpl(Kernel.Standalone)]
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        TVec most = default, other = default;
        fixed (double* x = values)
        {
            for (int i = 0; i < values.Length; i += 2 * TVec.Count)
            {
                most = TVec.Max(most, TVec.Abs(Lanes<TVec>.Load(x + i, values.Length - i)));
                other = TVec.Max(other, TVec.Abs(Lanes<TVec>.Load(x + i + TVec.Count, values.Length - i - TVec.Count)));
            }
        }

        double* lanes = stackalloc double[TVec.Count];
        TVec.Max(most, other).Store(lanes);
        double result = 0;
        for (int i = 0; i < TVec.Count; i++)
        {
            result = double.MaxNative(result, lanes[i]);
        }

        return result;
    }

    [MethodImpl(Kernel.Standalone)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product)
    {
        Kernel.Requires(b.Length >= a.Length && product.Length >= a.Length);
        fixed (double* x = a, y = b, z = product)
        {
            for (int i = 0; i < a.Length; i += TVec.Count)
            {
                int left = a.Length - i;
                Lanes<TVec>.Store(Lanes<TVec>.Load(x + i, left) * Lanes<TVec>.Load(y + i, left), z + i, left);
            }
        }
    }

    [MethodImpl(Kernel.Standalone)]
    public static void Multiply(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> product)
    {
        Kernel.Requires(b.Length >= a.Length && product.Length >= a.Length);
        int i = 0;
        fixed (Complex* x = a, y = b, z = product)
        {
            for (; i <= a.Length - TVec.Count; i += TVec.Count)
            {
                var factor = ComplexDoubles<TVec>.LoadPairs((double*)(x + i));
                (factor * ComplexDoubles<TVec>.LoadPairs((double*)(y + i))).StorePairs((double*)(z + i));
            }
        }

        for (; i < a.Length; i++)
        {
            product[i] = a[i] * b[i];
        }
    }

    [MethodImpl(Kernel.Standalone)]
    public static void Abs(Span<double> values)
    {
        fixed (double* x = values)
        {
            for (int i = 0; i < values.Length; i += TVec.Count)
            {
                Lanes<TVec>.Store(TVec.Abs(Lanes<TVec>.Load(x + i, values.Length - i)), x + i, values.Length - i);
            }
        }
    }

    /// <summary>y += scale x.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums)
    {
        Kernel.Requires(sums.Length >= values.Length);
        TVec factor = TVec.Of(scale);
        fixed (double* x = values, y = sums)
        {
            for (int i = 0; i < values.Length; i += TVec.Count)
            {
                int left = values.Length - i;
                Lanes<TVec>.Store(
                    TVec.MulAdd(factor, Lanes<TVec>.Load(x + i, left), Lanes<TVec>.Load(y + i, left)), y + i, left);
            }
        }
    }

    /// <summary>Maps [lower, upper] to [-1, 1]. A point that rounding put outside lands on the end.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void ToUnit(ReadOnlySpan<double> points, double lower, double upper, Span<double> mapped)
    {
        Kernel.Requires(mapped.Length >= points.Length);
        TVec middle = TVec.Of(lower / 2 + upper / 2);
        TVec half = TVec.Of(upper / 2 - lower / 2);
        TVec one = TVec.Of(1);
        TVec minusOne = TVec.Of(-1);
        fixed (double* p = points, y = mapped)
        {
            for (int i = 0; i < points.Length; i += TVec.Count)
            {
                TVec x = Lanes<TVec>.Load(p + i, points.Length - i);
                TVec unit = TVec.Max(minusOne, TVec.Min(one, (x - middle) / half));
                unit = TVec.IfLess(TVec.Of(lower), x, TVec.IfLess(x, TVec.Of(upper), unit, one), minusOne);
                Lanes<TVec>.Store(unit, y + i, points.Length - i);
            }
        }
    }

    /// <summary>values *= sqrt(1 - x^2).</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void TimesSine(ReadOnlySpan<double> points, Span<double> values)
    {
        Kernel.Requires(values.Length >= points.Length);
        TVec one = TVec.Of(1);
        fixed (double* p = points, y = values)
        {
            for (int i = 0; i < points.Length; i += TVec.Count)
            {
                int left = points.Length - i;
                TVec x = Lanes<TVec>.Load(p + i, left);
                Lanes<TVec>.Store(Lanes<TVec>.Load(y + i, left) * TVec.Sqrt((one - x) * (one + x)), y + i, left);
            }
        }
    }

    /// <summary>Keeps the smaller of two values of one sign, and zero where the signs differ.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Minmod(ReadOnlySpan<double> other, Span<double> values)
    {
        Kernel.Requires(values.Length >= other.Length);
        fixed (double* x = other, y = values)
        {
            for (int i = 0; i < other.Length; i += TVec.Count)
            {
                int left = other.Length - i;
                TVec a = Lanes<TVec>.Load(x + i, left), b = Lanes<TVec>.Load(y + i, left);
                Lanes<TVec>.Store(TVec.Max(TVec.Min(a, b), TVec.Min(TVec.Max(a, b), default)), y + i, left);
            }
        }
    }

    /// <summary>Sets values of magnitude at most <paramref name="threshold"/> to zero.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void KeepAbove(double threshold, Span<double> values)
    {
        fixed (double* y = values)
        {
            for (int i = 0; i < values.Length; i += TVec.Count)
            {
                TVec a = Lanes<TVec>.Load(y + i, values.Length - i);
                Lanes<TVec>.Store(TVec.IfLess(TVec.Of(threshold), TVec.Abs(a), a, default), y + i, values.Length - i);
            }
        }
    }

    /// <summary>
    /// Whether the sum of the squares is finite, so that every value is below 1e154. Some values count twice.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static bool HaveFiniteSquares(ReadOnlySpan<double> values)
    {
        fixed (double* start = values)
        {
            // After the first vector the loads are aligned, since one that straddles two cache lines costs double.
            TVec a = Squared(Lanes<TVec>.Load(start, values.Length), default), b = default, c = default, d = default;
            double* x = start + (-(nint)start & (sizeof(TVec) - 1)) / sizeof(double), end = start + values.Length;
            for (; x + 8 * TVec.Count <= end; x += 8 * TVec.Count)
            {
                TVec* v = (TVec*)x;
                a += Squared(v[0], v[1] * v[1]);
                b += Squared(v[2], v[3] * v[3]);
                c += Squared(v[4], v[5] * v[5]);
                d += Squared(v[6], v[7] * v[7]);
            }

            for (; x < end; x += TVec.Count)
            {
                a += Squared(Lanes<TVec>.Load(x, (int)(end - x)), default);
            }

            return TVec.LessBits(a + b + (c + d), TVec.Of(double.PositiveInfinity)) == (1u << TVec.Count) - 1;
        }

        [MethodImpl(AggressiveInlining)]
        static TVec Squared(TVec value, TVec sum) => TVec.MulAdd(value, value, sum);
    }

    [MethodImpl(Kernel.Standalone)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Kernel.Requires(b.Length >= a.Length);
        TVec first = default, second = default;
        int i = 0;
        fixed (double* x = a, y = b)
        {
            for (; i <= a.Length - 2 * TVec.Count; i += 2 * TVec.Count)
            {
                first = TVec.MulAdd(TVec.Load(x + i), TVec.Load(y + i), first);
                second = TVec.MulAdd(TVec.Load(x + i + TVec.Count), TVec.Load(y + i + TVec.Count), second);
            }
        }

        double sum = TVec.Sum(first + second);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
