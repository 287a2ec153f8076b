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
/// pitch apart. A single variable has only the first. NaN stands for a node that is not there.
/// </summary>
internal static unsafe class FlowKernels
{
    private static int Width => Vector<double>.Count;

    /// <summary>
    /// Lists the vectors of a line in which some variable may change by <paramref name="least"/> towards the next node on
    /// any axis. Those lie at three offsets from the line. Most of a flow ends here, but no value that is not finite, and
    /// no density or pressure that is not positive.
    /// </summary>
    public static int FindChanges(
        ReadOnlySpan<double> tile, int own, (int First, int Middle, int Last) next, int pitch, int count, int velocities,
        double least, Span<int> found)
    {
        int low = Math.Min(Math.Min(next.First, next.Middle), Math.Min(next.Last, 0));
        int high = Math.Max(Math.Max(next.First, next.Middle), Math.Max(next.Last, 0));
        Kernel.Requires(own + low >= 0 && tile.Length >= own + high + (velocities + 1) * pitch + count + Width);
        Kernel.Requires(found.Length > count / Width);
        (nint a, nint b, nint c, nint row) = (next.First, next.Middle, next.Last, pitch);

        // A face is measured by the mean of its nodes, which may be a little below the one used here.
        Vector<double> bound = new(0.98 * least * least);
        int total = 0;
        fixed (double* start = tile)
        fixed (int* list = found)
        {
            double* at = start + own;
            for (int i = 0; i < count; i += Width, at += Width)
            {
                Vector<long> isQuiet;
                if (velocities == 0)
                {
                    isQuiet = Vector.LessThan(SquaredSteps(at, a, b, c), bound);
                }
                else
                {
                    (Vector<double> rho, Vector<double> p) = (Vector.Load(at), Vector.Load(at + row));
                    Vector<double> shear = SquaredSteps(at + 2 * row, a, b, c);
                    shear = velocities > 1 ? shear + SquaredSteps(at + 3 * row, a, b, c) : shear;
                    shear = velocities > 2 ? shear + SquaredSteps(at + 4 * row, a, b, c) : shear;
                    isQuiet = Vector.LessThan(SquaredSteps(at, a, b, c), bound * rho * Vector.Abs(rho))
                        & Vector.LessThan(SquaredSteps(at + row, a, b, c), bound * p * p)
                        & Vector.LessThan(shear * rho, bound * p);
                }

                if (!Vector.AllWhereAllBitsSet(isQuiet))
                {
                    list[total++] = i;
                }
            }
        }

        return total;
    }

    /// <summary>Lists the nodes, in some vectors of a line, that have a bad value or a NaN.</summary>
    public static int FindUnsound(
        ReadOnlySpan<double> line, int pitch, int count, int velocities, ReadOnlySpan<int> vectors, Span<int> found)
    {
        int total = 0;
        Kernel.Requires(line.Length >= (velocities + 1) * pitch + count + Width);
        fixed (double* start = line)
        {
            foreach (int i in vectors)
            {
                Kernel.Requires((uint)i < count);
                Vector<double> sum = Vector.Load(start + i), least = Vector<double>.One;
                if (velocities > 0)
                {
                    least = Vector.MinNative(sum, Vector.Load(start + i + pitch));
                    sum += Vector.Load(start + i + pitch) + SquaredSpeed(start + i, null, pitch, velocities);
                }

                uint bad = Bits(~Vector.GreaterThan(least + sum * 0, Vector<double>.Zero));
                for (; bad != 0; bad &= bad - 1)
                {
                    found[total] = i + BitOperations.TrailingZeroCount(bad);
                    total += found[total] < count ? 1 : 0;
                }
            }
        }

        return total;
    }

    /// <summary>
    /// Lists the faces between two lines, among some of their vectors, at which a variable changes by more than
    /// <paramref name="least"/>, and by more than at the faces before and after. For a gas that is a share of the variable.
    /// Each entry is 4 times the node plus the <see cref="Channel"/>. The lines start at four offsets.
    /// </summary>
    public static int FindRidges(
        ReadOnlySpan<double> tile, (int Before, int Own, int Next, int After) lines, int pitch, int count, int velocities,
        double least, ReadOnlySpan<int> vectors, Span<int> found)
    {
        int last = Math.Max(Math.Max(lines.Before, lines.Own), Math.Max(lines.Next, lines.After));
        Kernel.Requires(tile.Length >= last + (velocities + 1) * pitch + count + Width);
        Kernel.Requires(Math.Min(Math.Min(lines.Before, lines.Own), Math.Min(lines.Next, lines.After)) >= 0);
        int total = 0;
        fixed (double* start = tile)
        {
            foreach (int i in vectors)
            {
                Kernel.Requires((uint)i < count);
                double* before = start + lines.Before + i, own = start + lines.Own + i;
                double* next = start + lines.Next + i, after = start + lines.After + i;
                Vector<double> densityStep = Vector.Abs(Vector.Load(next) - Vector.Load(own));
                Vector<long> byDensity = Peaks(before, own, next, after), byPressure = default, byVelocity = default;
                if (velocities == 0)
                {
                    byDensity &= Vector.GreaterThan(densityStep, new Vector<double>(least));
                }
                else
                {
                    Vector<double> perDensity = new Vector<double>(2) / (Vector.Load(own) + Vector.Load(next));
                    Vector<double> perPressure =
                        new Vector<double>(2) / (Vector.Load(own + pitch) + Vector.Load(next + pitch));
                    Vector<double> ofPressure =
                        Vector.Abs(Vector.Load(next + pitch) - Vector.Load(own + pitch)) * perPressure;
                    Vector<double> ofDensity = densityStep * perDensity, floor = new(least);
                    byPressure = Vector.GreaterThan(ofPressure, floor)
                        & Peaks(before + pitch, own + pitch, next + pitch, after + pitch);

                    // Across a shock or a fan, the pressure changes by a larger share than the density or the speed does.
                    byDensity &= Vector.GreaterThan(ofDensity, Vector.MaxNative(ofPressure, floor));
                    Vector<double> other = Vector.MaxNative(2 * Vector.MaxNative(ofPressure, ofDensity), floor);
                    Vector<double> shear = SquaredSpeed(next, own, pitch, velocities);
                    byVelocity = Vector.GreaterThan(shear * perPressure, other * other * perDensity);
                    if (byVelocity != Vector<long>.Zero)
                    {
                        byVelocity &= Vector.GreaterThan(shear, SquaredSpeed(own, before, pitch, velocities))
                            & Vector.GreaterThanOrEqual(shear, SquaredSpeed(after, next, pitch, velocities));
                    }
                }

                (int shocks, int dense, int slips) = ((int)Bits(byPressure), (int)Bits(byDensity), (int)Bits(byVelocity));
                for (int lanes =
                    (shocks | dense | slips) & ((1 << Math.Min(count - i, Width)) - 1); lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(lanes);
                    found[total] = 4 * (i + lane) + (int)Channel.Pressure;
                    total += shocks >> lane & 1;
                    found[total] = 4 * (i + lane) + (int)Channel.Velocity - (dense >> lane & 1);
                    total += (dense | slips) >> lane & 1;
                }
            }
        }

        return total;
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Bits(Vector<long> flags) =>
        Width == 2 ? flags.AsVector128().ExtractMostSignificantBits()
        : Width == 4 ? flags.AsVector256().ExtractMostSignificantBits()
        : (uint)flags.AsVector512().ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SquaredSteps(double* at, nint a, nint b, nint c)
    {
        Vector<double> own = Vector.Load(at), first = own - Vector.Load(at + a);
        Vector<double> second = own - Vector.Load(at + b), third = own - Vector.Load(at + c);
        return Vector.MultiplyAddEstimate(first, first, Vector.MultiplyAddEstimate(second, second, third * third));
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
