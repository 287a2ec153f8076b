using System.Numerics;

namespace HpcEdges;

/// <summary>
/// The passes of the local stage over samples: the concentration kernel, and the statistics that it is held against.
/// </summary>
internal static unsafe class LocalKernels<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    // Tiles are too short for the processor to see a stream in them, so each asks for the values of the next but one.
    private const int Ahead = 512;

    /// <summary>sizes[i] = |sum of taps[m] input[i + m lag]|, for five taps.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Concentrate(ReadOnlySpan<double> input, int lag, ReadOnlySpan<double> taps, Span<double> sizes)
    {
        Kernel.Requires(lag > 0 && taps.Length == 5 && input.Length >= sizes.Length + 4 * lag);
        TVec t0 = TVec.Of(taps[0]);
        TVec t1 = TVec.Of(taps[1]);
        TVec t2 = TVec.Of(taps[2]);
        TVec t3 = TVec.Of(taps[3]);
        TVec t4 = TVec.Of(taps[4]);
        fixed (double* start = input, output = sizes)
        {
            nint step = lag, whole = sizes.Length - sizes.Length % TVec.Count;
            for (nint i = 0; i < whole; i += TVec.Count)
            {
                double* p = start + i;
                Kernel.Prefetch(p + Ahead);
                TVec near = TVec.MulAdd(t1, TVec.Load(p + step), t0 * TVec.Load(p));
                TVec far = TVec.MulAdd(t3, TVec.Load(p + 3 * step), t4 * TVec.Load(p + 4 * step));
                TVec.Abs(TVec.MulAdd(t2, TVec.Load(p + 2 * step), near) + far).Store(output + i);
            }

            for (nint i = whole; i < sizes.Length; i++)
            {
                double* p = start + i;
                output[i] = Math.Abs(
                    taps[0] * p[0] + taps[1] * p[step] + taps[2] * p[2 * step]
                        + (taps[3] * p[3 * step] + taps[4] * p[4 * step]));
            }
        }
    }

    /// <summary>
    /// Lists the places, all but the first and the last, where the values are above the floor and come to a top.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static int FindTops(ReadOnlySpan<double> values, double floor, Span<int> places)
    {
        Kernel.Requires(places.Length >= values.Length / 2);
        int found = 0;
        fixed (double* p = values)
        {
            for (int i = 1; i < values.Length - 1; i += TVec.Count)
            {
                int left = values.Length - 1 - i;
                TVec here = Lanes<TVec>.Load(p + i, left);
                uint tops = TVec.LessBits(TVec.Of(floor), here);
                if (tops != 0)
                {
                    tops &= TVec.LessBits(Lanes<TVec>.Load(p + i - 1, left), here)
                        & ~TVec.LessBits(here, Lanes<TVec>.Load(p + i + 1, left));
                }

                for (; tops != 0; tops &= tops - 1)
                {
                    places[found++] = i + BitOperations.TrailingZeroCount(tops);
                }
            }
        }

        return found;
    }

    /// <summary>
    /// Continues the running sum that <paramref name="sums"/> starts with, four at a time so that few
    /// additions wait for another.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Accumulate(ReadOnlySpan<double> terms, Span<double> sums)
    {
        Kernel.Requires(sums.Length > terms.Length);
        fixed (double* start = terms, output = sums)
        {
            double sum = output[0];
            double* x = start, next = output + 1, end = start + terms.Length;
            for (; x + 4 <= end; x += 4, next += 4)
            {
                Kernel.Prefetch(next + Ahead);
                double first = x[0], pair = first + x[1], third = x[2], all = pair + (third + x[3]);
                next[0] = sum + first;
                next[1] = sum + pair;
                next[2] = sum + (pair + third);
                sum += all;
                next[3] = sum;
            }

            for (; x < end; x++, next++)
            {
                sum += *x;
                *next = sum;
            }
        }
    }

    /// <summary>output[i] = input[i stride].</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Decimate(ReadOnlySpan<double> input, int stride, Span<double> output)
    {
        Kernel.Requires(stride > 0 && input.Length > (output.Length - 1L) * stride);
        fixed (double* source = input, target = output)
        {
            nint i = 0;
            for (; stride == 2 && i + TVec.Count < output.Length; i += TVec.Count)
            {
                Kernel.Prefetch(source + 2 * (i + Ahead));
                Kernel.Prefetch(source + 2 * (i + Ahead) + TVec.Count);
                TVec.Evens(TVec.Load(source + 2 * i), TVec.Load(source + 2 * i + TVec.Count)).Store(target + i);
            }

            for (; i < output.Length; i++)
            {
                target[i] = source[i * stride];
            }
        }
    }

    /// <summary>
    /// The same kernel on uneven cells, from running sums of the values and of their places: the step between two blocks,
    /// less what the slope outside them accounts for. It is scaled so that noise gives what it would on even cells. A slope
    /// is carried no further than it was measured, or its noise would hide a jump in a wide gap.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void ConcentrateUneven(
        ReadOnlySpan<double> sums, ReadOnlySpan<double> placeSums, int lag, double scale, Span<double> sizes)
    {
        Kernel.Requires(lag > 0 && sums.Length >= sizes.Length + 4 * lag && placeSums.Length >= sums.Length);
        TVec one = TVec.Of(1), tiny = TVec.Of(1e-300), gain = TVec.Of(2.5 * scale * scale);
        fixed (double* values = sums, places = placeSums, output = sizes)
        {
            for (int i = 0; i < sizes.Length; i += TVec.Count)
            {
                int left = sizes.Length - i;
                Steps(values + i, lag, left, out TVec step, out TVec outerSteps);
                Steps(places + i, lag, left, out TVec gap, out TVec outerGaps);
                TVec ratio = gap / TVec.Max(TVec.Max(outerGaps, gap), tiny), inner = one + ratio;
                TVec evenness = TVec.Sqrt(gain / TVec.MulAdd(inner, inner, ratio * ratio));
                Lanes<TVec>.Store(TVec.Abs(TVec.NegMulAdd(ratio, outerSteps, step)) * evenness, output + i, left);
            }
        }
    }

    /// <summary>The sum and the number of the values below a limit.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static (double Sum, double Count) SumBelow(ReadOnlySpan<double> values, double limit)
    {
        TVec bound = TVec.Of(limit), sum = default, other = default;
        int i = 0, count = 0;
        fixed (double* p = values)
        {
            for (; i <= values.Length - 2 * TVec.Count; i += 2 * TVec.Count)
            {
                TVec a = TVec.Load(p + i), b = TVec.Load(p + i + TVec.Count);
                sum += TVec.IfLess(a, bound, a, default);
                other += TVec.IfLess(b, bound, b, default);
                count += BitOperations.PopCount(TVec.LessBits(a, bound) | (TVec.LessBits(b, bound) << TVec.Count));
            }

            for (; i < values.Length; i += TVec.Count)
            {
                int left = Math.Min(values.Length - i, TVec.Count);
                TVec a = Lanes<TVec>.Load(p + i, left);
                sum += TVec.IfLess(a, bound, a, default);
                count += BitOperations.PopCount(TVec.LessBits(a, bound) & ((1u << left) - 1));
            }
        }

        return (TVec.Sum(sum + other), count);
    }

    [MethodImpl(Kernel.Standalone)]
    public static (double Least, double Most, double Sum) Extent(ReadOnlySpan<double> values)
    {
        TVec least = TVec.Of(values[0]), most = least, sum = default;
        int i = 0;
        double* lanes = stackalloc double[2 * TVec.Count];
        fixed (double* p = values)
        {
            for (; i <= values.Length - TVec.Count; i += TVec.Count)
            {
                TVec value = TVec.Load(p + i);
                (least, most, sum) = (TVec.Min(least, value), TVec.Max(most, value), sum + value);
            }
        }

        least.Store(lanes);
        most.Store(lanes + TVec.Count);
        (double low, double high, double total) = (values[0], values[0], TVec.Sum(sum));
        for (int lane = 0; lane < TVec.Count; lane++)
        {
            (low, high) = (Math.Min(low, lanes[lane]), Math.Max(high, lanes[TVec.Count + lane]));
        }

        foreach (double value in values[i..])
        {
            (low, high, total) = (Math.Min(low, value), Math.Max(high, value), total + value);
        }

        return (low, high, total);
    }

    /// <summary>output = scale values + shift; it may be the values themselves.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Rescale(ReadOnlySpan<double> values, double scale, double shift, Span<double> output)
    {
        Kernel.Requires(output.Length >= values.Length);
        TVec factor = TVec.Of(scale), offset = TVec.Of(shift);
        fixed (double* p = values, q = output)
        {
            for (int i = 0; i < values.Length; i += TVec.Count)
            {
                int left = values.Length - i;
                Kernel.Prefetch(p + i + Ahead);
                Kernel.Prefetch(q + i + Ahead);
                Lanes<TVec>.Store(TVec.MulAdd(Lanes<TVec>.Load(p + i, left), factor, offset), q + i, left);
            }
        }
    }

    /// <summary>values[i] += slope (i + 1).</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void AddRamp(double slope, Span<double> values)
    {
        TVec step = TVec.Of(slope), counts = Lanes<TVec>.Indices + TVec.Of(1), advance = TVec.Of(TVec.Count);
        fixed (double* p = values)
        {
            for (int i = 0; i < values.Length; i += TVec.Count, counts += advance)
            {
                int left = values.Length - i;
                Lanes<TVec>.Store(TVec.MulAdd(counts, step, Lanes<TVec>.Load(p + i, left)), p + i, left);
            }
        }
    }

    /// <summary>Of four blocks in a row: the step between the inner two, and the sum of the other two steps.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Steps(double* sums, int lag, int left, out TVec inner, out TVec outer)
    {
        TVec s0 = Lanes<TVec>.Load(sums, left);
        TVec s1 = Lanes<TVec>.Load(sums + lag, left);
        TVec s2 = Lanes<TVec>.Load(sums + 2 * lag, left);
        TVec s3 = Lanes<TVec>.Load(sums + 3 * lag, left), s4 = Lanes<TVec>.Load(sums + 4 * lag, left);
        inner = s3 - s2 - (s2 - s1);
        outer = s4 - s3 - (s1 - s0) - inner;
    }
}
