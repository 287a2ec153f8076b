namespace HpcEdges;

/// <summary>One side of a front: where its rise ends on the path, and the gas there.</summary>
/// <param name="End">The first position of the plateau.</param>
/// <param name="Count">The positions that it was seen on.</param>
/// <param name="Centre">The distance at which <paramref name="State"/> holds.</param>
/// <param name="State">A median, which steps over a scheme's overshoot.</param>
/// <param name="Slope">Its change with the distance, where that is steady.</param>
/// <param name="Unrest">The range of the level over the plateau.</param>
/// <param name="Return">How far the level comes back towards the other side.</param>
/// <param name="Roughness">The mean second difference of the level.</param>
internal readonly record struct Flat(
    int End, int Count, double Centre, GasState State, GasState Slope, double Unrest, double Return, double Roughness)
{
    public GasState At(double distance) => State.Plus(Slope, distance - Centre);
}

/// <summary>
/// The states along one path, read as far as they are needed, and the level that the front shows in. The level is signed
/// so that it rises at the seed.
/// </summary>
internal sealed class Transect
{
    private const int Reach = FlowLimits.Reach;

    // A rise has ended where its slope is below the first share of its steepest, or below the second and no longer halves
    // in three steps, as the tail of any scheme's front does.
    private const double Dead = 0.01, Low = 0.3, Levelled = 0.8;

    private readonly GasState[] states = new GasState[2 * Reach + 2];
    private readonly double[] distances = new double[2 * Reach + 2], levels = new double[2 * Reach + 2];
    private (int From, int To) known;
    private (bool Before, bool After) isOpen;
    private GasState weights;
    private double pressure, exponent;

    public ref readonly GasState this[int position] => ref states[position + Reach];

    public double DistanceAt(int position) => distances[position + Reach];

    public double LevelAt(int position) => levels[position + Reach];

    /// <summary>
    /// With a <paramref name="gamma"/>, the level is the density brought to the seed's pressure, in which sound does
    /// not show.
    /// False if the path has no rise at its seed.
    /// </summary>
    public bool Start<TPath>(ref TPath path, in GasState of, double gamma)
        where TPath : IPath, allows ref struct
    {
        states[Reach] = path.Read(0, out distances[Reach]);
        states[Reach + 1] = path.Read(1, out distances[Reach + 1]);
        (known, isOpen, weights) = ((0, 1), (true, true), of);
        (pressure, exponent) = ((this[0].Pressure + this[1].Pressure) / 2, gamma > 0 ? 1 / gamma : 0);
        weights = LevelOf(this[1]) < LevelOf(this[0]) ? default(GasState).Plus(of, -1) : of;
        (levels[Reach], levels[Reach + 1]) = (LevelOf(this[0]), LevelOf(this[1]));
        return LevelAt(1) > LevelAt(0);
    }

    [MethodImpl(AggressiveInlining)]
    public double LevelOf(in GasState state)
    {
        double level = state.Dot(weights), excess = exponent == 0 ? 0 : state.Pressure / pressure - 1;
        return excess == 0 ? level
            : Math.Abs(excess) < FlowLimits.WeakestContact ? level * (1 - exponent * excess)
            : level * Math.Pow(1 + excess, -exponent);
    }

    /// <summary>The position at which the rise ends, in a direction of 1 or -1; null if the path ends first.</summary>
    public int? EndOfRise<TPath>(ref TPath path, int direction)
        where TPath : IPath, allows ref struct
    {
        double steepest = SlopeAfter(0), last = steepest;
        for (int position = direction > 0 ? 1 : 0; Extend(ref path, position + direction); position += direction)
        {
            double slope = SlopeAfter(Math.Min(position, position + direction));
            if (slope < Dead * steepest || (last < Low * steepest && slope > Levelled * last))
            {
                return position;
            }

            (steepest, last) = (Math.Max(steepest, slope), slope);
        }

        return null;
    }

    /// <summary>The plateau from an end on, over at least four nodes if there are so many, and a length.</summary>
    public Flat FlatFrom<TPath>(ref TPath path, int end, int direction, double length)
        where TPath : IPath, allows ref struct
    {
        (int count, double least, double most, double bends) = (1, 0, 0, 0);
        while ((count < 5 || Math.Abs(DistanceAt(end + (count - 1) * direction) - DistanceAt(end)) < length)
            && Extend(ref path, end + count * direction)
            && !(exponent > 0 && count > 1 && IsShocked(end + count * direction)))
        {
            int at = end + count * direction;
            double onward = direction * (LevelAt(at) - LevelAt(end));
            (least, most) = (Math.Min(least, onward), Math.Max(most, onward));
            bends += count > 1 ? Math.Abs(LevelAt(at) - 2 * LevelAt(at - direction) + LevelAt(at - 2 * direction)) : 0;
            count++;
        }

        (int middle, int outer) = (end + Math.Min(count - 1, 1) * direction, end + Math.Min(count - 1, 2) * direction);
        GasState slope = count < 4 ? default : Median(
            Median(GradientAfter(end, direction), GradientAfter(middle, direction), default),
                GradientAfter(outer, direction), default);
        GasState state = count < 3 ? this[end] : Median(this[end], this[middle], this[outer]);
        return new(end, count, DistanceAt(middle), state, slope, most - least, -least, bends / Math.Max(count - 2, 1));
    }

    /// <summary>The distance at which the level first passes a value, going out from the seed.</summary>
    public double Crossing(double level, int from, int to)
    {
        int position = 0;
        while (position + 1 < to && LevelAt(position + 1) < level)
        {
            position++;
        }

        while (position > from && LevelAt(position) > level)
        {
            position--;
        }

        double share = Math.Clamp((level - LevelAt(position)) / (LevelAt(position + 1) - LevelAt(position)), 0, 1);
        return double.Lerp(DistanceAt(position), DistanceAt(position + 1), share);
    }

    /// <summary>Where a sharp step between two levels would hold as much as the rise does.</summary>
    public double EqualArea(int from, int to, double low, double high)
    {
        double area = 0;
        for (int position = from; position < to; position++)
        {
            area += ((LevelAt(position) + LevelAt(position + 1)) / 2 - low) * (DistanceAt(position + 1) - DistanceAt(
                position));
        }

        return Math.Clamp(DistanceAt(to) - area / (high - low), DistanceAt(from), DistanceAt(to));
    }

    [MethodImpl(AggressiveInlining)]
    private static double Median(double a, double b, double c) =>
        double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));

    private static GasState Median(in GasState a, in GasState b, in GasState c) => new(
        Median(a.Density, b.Density, c.Density),
        new(
            Median(a.Velocity.X, b.Velocity.X, c.Velocity.X), Median(a.Velocity.Y, b.Velocity.Y, c.Velocity.Y),
            Median(a.Velocity.Z, b.Velocity.Z, c.Velocity.Z)),
        Median(a.Pressure, b.Pressure, c.Pressure));

    /// <summary>A shock changes the entropy too, so a contact's plateau ends at one.</summary>
    private bool IsShocked(int position) => Math.Abs(this[position].Pressure / pressure - 1) > 2 * FlowLimits.Calm;

    private double SlopeAfter(int position) =>
        (LevelAt(position + 1) - LevelAt(position)) / (DistanceAt(position + 1) - DistanceAt(position));

    [MethodImpl(AggressiveInlining)]
    private GasState GradientAfter(int position, int direction) => default(GasState).Plus(
        this[position + direction].Plus(this[position], -1), 1 / (DistanceAt(position + direction) - DistanceAt(position)));

    /// <summary>Reads a position if it is the next one out. False if the path does not get there.</summary>
    private bool Extend<TPath>(ref TPath path, int position)
        where TPath : IPath, allows ref struct
    {
        if (position >= known.From && position <= known.To)
        {
            return true;
        }

        ref bool goesOn = ref position > 0 ? ref isOpen.After : ref isOpen.Before;
        goesOn &= position >= -Reach && position <= Reach + 1;
        if (goesOn)
        {
            states[position + Reach] = path.Read(position, out distances[position + Reach]);
            levels[position + Reach] = LevelOf(this[position]);
            goesOn = !this[position].IsSolid;
            known = goesOn ? (Math.Min(known.From, position), Math.Max(known.To, position)) : known;
        }

        return goesOn;
    }
}
