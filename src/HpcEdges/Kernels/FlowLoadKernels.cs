using System.Numerics;
using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>
/// Brings the strided doubles or floats of a flow into dense rows, laid out for <see cref="FlowKernels"/>.
/// </summary>
internal static unsafe class FlowLoadKernels
{
    /// <summary>Copies values that lie a step apart, to places that lie a pitch apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy<T>(ReadOnlySpan<T> source, int start, int step, Span<double> target, int pitch, int count)
        where T : unmanaged, INumber<T>
    {
        Kernel.Requires(
            (uint)start < source.Length && (ulong)(start + (count - 1L) * step) < (ulong)source.Length
            && (count - 1L) * pitch < target.Length && pitch > 0);
        fixed (T* first = source)
        fixed (double* to = target)
        {
            T* from = first + start;
            for (nint i = 0, end = (nint)count * pitch; i < end; i += pitch, from += step)
            {
                to[i] = double.CreateTruncating(*from);
            }
        }
    }

    /// <summary>
    /// The same into a dense row. It also asks for the next line's memory, <paramref name="ahead"/> further on.
    /// </summary>
    public static void CopyRow<T>(ReadOnlySpan<T> source, int start, int step, int ahead, Span<double> row)
        where T : unmanaged, INumber<T>
    {
        const int Chunk = 8;
        Kernel.Requires((uint)start < source.Length && (ulong)(start + (row.Length - 1L) * step) < (ulong)source.Length);
        fixed (T* first = source)
        fixed (double* target = row)
        {
            T* from = first + start;
            double* to = target, end = target + row.Length;
            for (nint by = step; to + Chunk <= end; to += Chunk, from += Chunk * by)
            {
                Kernel.Prefetch(from + ahead);
                if (by == 1 && typeof(T) == typeof(double))
                {
                    Vector512.Load((double*)from).Store(to);
                    continue;
                }

                Kernel.Prefetch(from + ahead + 3 * by);
                Kernel.Prefetch(from + ahead + 6 * by);
                Four(from, by).Store(to);
                Four(from + 4 * by, by).Store(to + 4);
            }

            for (; to < end; to++, from += step)
            {
                *to = double.CreateTruncating(*from);
            }
        }
    }

    /// <summary>Asks for values that lie a step apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Prefetch<T>(ReadOnlySpan<T> source, int start, int step, int count)
        where T : unmanaged
    {
        fixed (T* first = source)
        {
            T* from = first + start;
            for (int i = 0; i < count; i++, from += step)
            {
                Kernel.Prefetch(from);
            }
        }
    }

    /// <summary>
    /// Turns rows of momentum and energy into velocity and pressure. The rows have room for a whole vector.
    /// </summary>
    public static void ToPrimitive(Span<double> rows, int pitch, int count, int velocities, ReadOnlySpan<double> gammas)
    {
        int width = Vector<double>.Count;
        Kernel.Requires(rows.Length >= (velocities + 1) * pitch + count + width && gammas.Length >= count + width);
        fixed (double* first = rows, ratios = gammas)
        {
            for (int i = 0; i < count; i += width)
            {
                (Vector<double> volume, Vector<double> motion) = (Vector<double>.One / Vector.Load(first + i), default);
                for (int at = 2 * pitch + i; at < (2 + velocities) * pitch; at += pitch)
                {
                    Vector<double> momentum = Vector.Load(first + at), velocity = momentum * volume;
                    motion += velocity * momentum;
                    velocity.Store(first + at);
                }

                Vector<double> heat = Vector.Load(first + pitch + i) - motion * 0.5;
                ((Vector.Load(ratios + i) - Vector<double>.One) * heat).Store(first + pitch + i);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Four<T>(T* from, nint step)
        where T : unmanaged, INumber<T> => Vector256.Create(
            double.CreateTruncating(from[0]), double.CreateTruncating(from[step]),
            double.CreateTruncating(from[2 * step]), double.CreateTruncating(from[3 * step]));
}
