using System.Numerics;
using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>The variable in which a face of a flow changes most.</summary>
internal enum Channel
{
    Pressure,
    Density,
    Velocity,
}

/// <summary>
/// The one pass over a whole flow. A line of nodes is a row of densities, one of pressures and one for each velocity, a
/// pitch apart. A single variable has only the first.
/// </summary>
internal static unsafe class FlowKernels
{
    public static int Width => Vector<double>.Count;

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

    /// <summary>
    /// Lists the vectors of a line in which some variable may change by <paramref name="least"/> towards the next node on
    /// any axis. Those lie at three offsets from the line. Most of a flow ends here.
    /// </summary>
    public static int FindChanges(
        ReadOnlySpan<double> tile, int own, (int First, int Middle, int Last) next, int pitch, int count, int velocities,
            double least, Span<int> found)
    {
        int low = Math.Min(Math.Min(next.First, next.Middle), Math.Min(next.Last, 0));
        int high = Math.Max(Math.Max(next.First, next.Middle), Math.Max(next.Last, 0));
        Kernel.Requires(own + low >= 0 && tile.Length >= own + high + (velocities + 1) * pitch + count + Width);
        Kernel.Requires(found.Length > count / Width);
        (int total, Vector<double> bound) = (0, new Vector<double>(least * least / 2));
        (nint a, nint b, nint c) = (next.First, next.Middle, next.Last);
        fixed (double* start = tile)
        {
            for (int i = 0; i < count; i += Width)
            {
                double* at = start + own + i;
                Vector<long> isQuiet;
                if (velocities == 0)
                {
                    isQuiet = Vector.LessThan(SquaredSteps(at, a, b, c), bound);
                }
                else
                {
                    (Vector<double> rho, Vector<double> p) = (Vector.Load(at), Vector.Load(at + pitch));
                    Vector<double> shear = SquaredSteps(at + 2 * pitch, a, b, c);
                    shear += velocities > 1 ? SquaredSteps(at + 3 * pitch, a, b, c) : default;
                    shear += velocities > 2 ? SquaredSteps(at + 4 * pitch, a, b, c) : default;
                    isQuiet = Vector.LessThan(SquaredSteps(at, a, b, c), bound * rho * rho)
                        & Vector.LessThan(SquaredSteps(at + pitch, a, b, c), bound * p * p)
                        & Vector.LessThan(shear * rho, bound * p);
                }

                found[total] = i;
                total += Vector.AllWhereAllBitsSet(isQuiet) ? 0 : 1;
            }
        }

        return total;
    }

    /// <summary>Whether all values are finite, and the densities and pressures positive.</summary>
    public static bool AreSound(ReadOnlySpan<double> rows, int pitch, int count, int velocities)
    {
        if (count < Width)
        {
            return false;
        }

        Kernel.Requires(rows.Length >= (velocities > 0 ? velocities + 1 : 0) * pitch + count);
        (Vector<double> sum, Vector<double> least) = (Vector<double>.Zero, Vector<double>.One);
        fixed (double* first = rows)
        {
            for (int i = 0; i < count; i += Width)
            {
                double* at = first + Math.Min(i, count - Width);
                Vector<double> own = Vector.Load(at);
                if (velocities > 0)
                {
                    least = Vector.MinNative(least, Vector.MinNative(own, Vector.Load(at + pitch)));
                    own += Vector.Load(at + pitch) + SquaredSpeed(at, null, pitch, velocities);
                }

                sum += own * 0;
            }
        }

        return Vector.Sum(sum) == 0 && Vector.GreaterThanAll(least, Vector<double>.Zero);
    }

    /// <summary>
    /// Lists the faces between two lines, among the vectors of <see cref="FindChanges"/>, at which a variable changes
    /// by more than <paramref name="least"/>, and by more
    /// than at the faces before and after. For a gas that is a share of the variable. Each entry is 4 times the node plus
    /// the <see cref="Channel"/>. The lines start at four offsets, and NaN stands for a node that is not there.
    /// </summary>
    public static int FindRidges(
        ReadOnlySpan<double> tile, (int Before, int Own, int Next, int After) lines, int pitch, int count, int velocities,
        double least, ReadOnlySpan<int> changes, Span<int> found)
    {
        int last = Math.Max(Math.Max(lines.Before, lines.Own), Math.Max(lines.Next, lines.After));
        Kernel.Requires(tile.Length >= last + (velocities + 1) * pitch + count + Width && found.Length >= 2 * count);
        Kernel.Requires(Math.Min(Math.Min(lines.Before, lines.Own), Math.Min(lines.Next, lines.After)) >= 0);
        int total = 0;
        fixed (double* start = tile)
        {
            foreach (int i in changes)
            {
                Kernel.Requires((uint)i < count);
                double* own = start + lines.Own + i, next = start + lines.Next + i;
                Vector<double> rho = Vector.Load(own) + Vector.Load(next),
                    densityStep = Vector.Abs(Vector.Load(next) - Vector.Load(own));
                Vector<long> byDensity, byPressure = default, byVelocity = default;
                if (velocities == 0)
                {
                    byDensity = Vector.GreaterThan(densityStep, new Vector<double>(least));
                }
                else
                {
                    // Twice the means stand in the denominators, and are multiplied out.
                    Vector<double> p = Vector.Load(own + pitch) + Vector.Load(next + pitch);
                    Vector<double> pressureStep = Vector.Abs(Vector.Load(next + pitch) - Vector.Load(own + pitch));
                    Vector<double> shear = SquaredSpeed(next, own, pitch, velocities) * rho;
                    byPressure = Vector.GreaterThan(pressureStep, p * (least / 2));
                    byDensity = Vector.GreaterThan(densityStep, rho * (least / 2));
                    byVelocity = Vector.GreaterThan(shear, p * (least * least));
                    if ((byPressure | byDensity | byVelocity) == Vector<long>.Zero)
                    {
                        continue;
                    }

                    // Across a shock or a fan, the pressure changes by a larger share than the density or the speed does.
                    (Vector<double> ofPressure, Vector<double> ofDensity) = (2 * pressureStep / p, 2 * densityStep / rho);
                    Vector<double> other = Vector.MaxNative(ofPressure, ofDensity);
                    byDensity &= Vector.GreaterThan(ofDensity, ofPressure);
                    byVelocity &= Vector.GreaterThan(shear, 4 * p * other * other);
                }

                double* before = start + lines.Before + i, after = start + lines.After + i;
                byDensity &= Peaks(before, own, next, after);
                if (velocities > 0)
                {
                    byPressure &= Peaks(before + pitch, own + pitch, next + pitch, after + pitch);
                    Vector<double> shear = SquaredSpeed(next, own, pitch, velocities);
                    byVelocity &= Vector.GreaterThan(shear, SquaredSpeed(own, before, pitch, velocities))
                        & Vector.GreaterThanOrEqual(shear, SquaredSpeed(after, next, pitch, velocities));
                }

                for (int lane = 0; (byPressure | byDensity | byVelocity) != Vector<long>.Zero
                    && lane < Math.Min(Width, count - i); lane++)
                {
                    found[total] = 4 * (i + lane) + (int)Channel.Pressure;
                    total -= (int)byPressure[lane];
                    if ((byDensity[lane] | byVelocity[lane]) != 0)
                    {
                        found[total++] = 4 * (i + lane) + (int)(byDensity[lane] != 0 ? Channel.Density : Channel.Velocity);
                    }
                }
            }
        }

        return total;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Four<T>(T* from, nint step)
        where T : unmanaged, INumber<T> => Vector256.Create(
            double.CreateTruncating(from[0]), double.CreateTruncating(from[step]),
            double.CreateTruncating(from[2 * step]), double.CreateTruncating(from[3 * step]));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SquaredSteps(double* at, nint a, nint b, nint c)
    {
        Vector<double> own = Vector.Load(at);
        Vector<double> first = Vector.Load(at + a) - own, second = Vector.Load(at + b) - own,
            third = Vector.Load(at + c) - own;
        return first * first + second * second + third * third;
    }

    /// <summary>Whether the middle one of three steps is the largest in its own direction.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<long> Peaks(double* before, double* own, double* next, double* after)
    {
        Vector<double> step = Vector.Load(next) - Vector.Load(own), sign = Vector.CopySign(Vector<double>.One, step);
        return Vector.GreaterThan(sign * step, sign * (Vector.Load(own) - Vector.Load(before)))
            & Vector.GreaterThanOrEqual(sign * step, sign * (Vector.Load(after) - Vector.Load(next)));
    }

    /// <summary>Of one line's velocity less another's, if there is one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SquaredSpeed(double* line, double* other, int pitch, int velocities)
    {
        Vector<double> sum = default;
        for (int at = 2 * pitch; at < (2 + velocities) * pitch; at += pitch)
        {
            Vector<double> change =
                other is null ? Vector.Load(line + at) : Vector.Load(line + at) - Vector.Load(other + at);
            sum += change * change;
        }

        return sum;
    }
}
