namespace HpcEdges;

/// <summary>The plateau on one side of a front.</summary>
/// <param name="Count">The positions that it was seen on.</param>
/// <param name="Length">The distance from the first to the last.</param>
/// <param name="Unrest">The range of the level over them.</param>
/// <param name="Return">How far the level comes back towards the other side.</param>
/// <param name="Roughness">The mean second difference of the level.</param>
internal readonly record struct Flat(int Count, double Length, double Unrest, double Return, double Roughness);

/// <summary>The gas of one side, carried to the front, and the standard error of its level.</summary>
internal readonly record struct SideState(GasState State, double Error);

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

    // A scheme's overshoot has died within this many nodes. A state is good enough at this share of the jump.
    private const int Settling = 4;
    private const double Settled = 0.002;

    private readonly GasState[] states = new GasState[2 * Reach + 2];
    private readonly double[] distances = new double[2 * Reach + 2], levels = new double[2 * Reach + 2];
    private readonly double[] slopes = new double[2 * Reach + 2];
    private (int From, int To) known;
    private (bool Before, bool After) isOpen;
    private GasState weights;
    private double pressure, compression;

    public ref readonly GasState this[int position]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref states[position + Reach];
    }

    [MethodImpl(AggressiveInlining)]
    public double DistanceAt(int position) => distances[position + Reach];

    [MethodImpl(AggressiveInlining)]
    public double LevelAt(int position) => levels[position + Reach];

    /// <summary>
    /// With a <paramref name="gamma"/>, the level is the density brought to the seed's pressure, in which sound does
    /// not show.
    /// False if the path has no rise at its seed.
    /// </summary>
    public bool Start<TPath>(ref TPath path, in GasState of, double gamma)
        where TPath : IPath, allows ref struct
    {
        (int first, int last) = (path.Read(0, states, distances), path.Read(1, states, distances));
        (pressure, weights) = ((this[0].Pressure + this[1].Pressure) / 2, of);
        compression = gamma > 0 ? (gamma - 1) / (gamma + 1) : 0;
        weights = LevelOf(this[1]) < LevelOf(this[0]) ? default(GasState).Plus(of, -1) : of;
        (known, isOpen, levels[Reach]) = ((0, 0), (true, true), LevelOf(this[0]));
        (known.To, known.From) = (Measure(1, last, 1), Measure(-1, first, -1));
        return known.To > 0 && LevelAt(1) > LevelAt(0);
    }

    /// <summary>The jump conditions stand in for the isentrope, which they match to third order.</summary>
    [MethodImpl(AggressiveInlining)]
    public double LevelOf(in GasState state) => compression == 0
        ? state.Dot(weights)
        : weights.Density * state.Density * (pressure + compression * state.Pressure) / (state.Pressure
            + compression * pressure);

    /// <summary>
    /// The position at which the rise ends, in a direction of 1 or -1; null if the path ends while it is steep.
    /// </summary>
    public int? EndOfRise<TPath>(ref TPath path, int direction)
        where TPath : IPath, allows ref struct
    {
        double steepest = SlopeAfter(0), last = steepest;
        int position = direction > 0 ? 1 : 0;
        for (; Extend(ref path, position + direction); position += direction)
        {
            double slope = SlopeAfter(Math.Min(position, position + direction));
            bool hasLevelled = last < Low * steepest && slope > Levelled * last;
            if (slope < Dead * steepest || hasLevelled || IsShocked(position, position + direction))
            {
                return position;
            }

            (steepest, last) = (double.MaxNative(steepest, slope), slope);
        }

        return last < Low * steepest ? position : null;
    }

    /// <summary>The plateau from an end on, over at least five nodes if there are so many, and a length.</summary>
    public Flat FlatFrom<TPath>(ref TPath path, int end, int direction, double length)
        where TPath : IPath, allows ref struct
    {
        (int count, double least, double most, double bends) = (1, 0, 0, 0);
        while ((count < 5 || Math.Abs(DistanceAt(end + (count - 1) * direction) - DistanceAt(end)) < length)
            && Extend(ref path, end + count * direction)
            && !IsShocked(end + (count - 1) * direction, end + count * direction))
        {
            int at = end + count * direction;
            double onward = direction * (LevelAt(at) - LevelAt(end));
            (least, most) = (double.MinNative(least, onward), double.MaxNative(most, onward));
            bends += count > 1 ? Math.Abs(LevelAt(at) - 2 * LevelAt(at - direction) + LevelAt(at - 2 * direction)) : 0;
            count++;
        }

        double seen = Math.Abs(DistanceAt(end + (count - 1) * direction) - DistanceAt(end));
        return new(count, seen, most - least, -least, bends / Math.Max(count - 2, 1));
    }

    /// <summary>
    /// Carries a side's state to the front along the line through four nodes. As in an ENO scheme, those are the ones
    /// whose bend would spoil that least, which steps over an overshoot or a tail.
    /// </summary>
    public SideState Carry<TPath>(ref TPath path, int end, int direction, int count, double place, double jump)
        where TPath : IPath, allows ref struct
    {
        (int best, double least) = (-1, double.MaxValue);
        for (int skipped = 0; skipped <= Math.Max(Settling, count - 4) && least > Settled * jump; skipped++)
        {
            int first = end + skipped * direction, last = first + 3 * direction, low = Math.Min(first, last);
            if (count < 4 || !Extend(ref path, last) || IsShocked(last - direction, last))
            {
                break;
            }

            double bend =
                Math.Abs(SlopeAfter(low + 1) - SlopeAfter(low)) + Math.Abs(SlopeAfter(low + 2) - SlopeAfter(low + 1));
            double reach = DistanceAt(first + direction) - place, span = DistanceAt(low + 3) - DistanceAt(low);
            double error = bend * reach * reach / (2 * span) + jump * EntropyBetween(end, first + direction);
            (best, least) = error < least ? (skipped, error) : (best, least);
        }

        if (best < 0)
        {
            return new(this[end], Math.Abs(LevelAt(end) - LevelAt(end - direction)));
        }

        (int near, int middle, int far) =
            (end + best * direction, end + (best + 1) * direction, end + (best + 2) * direction);
        GasState slope = Median(GradientAfter(near, direction), GradientAfter(middle, direction), default);
        slope = Median(slope, GradientAfter(far, direction), default);
        GasState state = Median(this[near], this[middle], this[far]),
            carried = state.Plus(slope, place - DistanceAt(middle));

        // A slope that would take a gas through zero is no guide.
        bool isSound = pressure == 0 || (2 * carried.Density > state.Density && 2 * carried.Pressure > state.Pressure);
        return new(isSound ? carried : state, least + Math.Abs(LevelOf(carried) - LevelOf(state)) / 2);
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

    public double WidthBetween(int from, int to, double low, double high) =>
        Crossing(double.Lerp(low, high, 0.9), from, to) - Crossing(double.Lerp(low, high, 0.1), from, to);

    /// <summary>The start of the step in which a distance lies.</summary>
    public int PositionBefore(double distance)
    {
        int position = 0;
        while (position + 1 < known.To && DistanceAt(position + 1) <= distance)
        {
            position++;
        }

        while (position > known.From && DistanceAt(position) > distance)
        {
            position--;
        }

        return position;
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

    [MethodImpl(AggressiveInlining)]
    private static GasState Median(in GasState a, in GasState b, in GasState c) => new(
        Median(a.Density, b.Density, c.Density),
        new(
            Median(a.Velocity.X, b.Velocity.X, c.Velocity.X), Median(a.Velocity.Y, b.Velocity.Y, c.Velocity.Y),
            Median(a.Velocity.Z, b.Velocity.Z, c.Velocity.Z)),
        Median(a.Pressure, b.Pressure, c.Pressure));

    /// <summary>A shock changes the entropy too, so a contact ends where the pressure takes over.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool IsShocked(int position, int next) =>
        compression > 0 && Math.Abs(this[next].Pressure - this[position].Pressure) is var step
            && step > FlowLimits.WeakestContact * this[position].Pressure
            && step > Math.Abs(LevelAt(next) / LevelAt(position) - 1) * this[position].Pressure;

    /// <summary>
    /// Beside a shock, the share by which the density changes beyond the pressure, as it does at a contact.
    /// </summary>
    private double EntropyBetween(int one, int other) => weights.Pressure == 0 ? 0 : Math.Max(
        Math.Abs(this[other].Density / this[one].Density - 1) - Math.Abs(this[other].Pressure / this[one].Pressure - 1), 0);

    [MethodImpl(AggressiveInlining)]
    private double SlopeAfter(int position) => slopes[position + Reach];

    [MethodImpl(AggressiveInlining)]
    private GasState GradientAfter(int position, int direction) => default(GasState).Plus(
        this[position + direction].Plus(this[position], -1), 1 / (DistanceAt(position + direction) - DistanceAt(position)));

    /// <summary>Reads a position if it is the next one out. False if the path does not get there.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool Extend<TPath>(ref TPath path, int position)
        where TPath : IPath,
            allows ref struct => (position >= known.From && position <= known.To) || Add(ref path, position);

    private bool Add<TPath>(ref TPath path, int position)
        where TPath : IPath, allows ref struct
    {
        if ((uint)(position + Reach) >= states.Length || !(position > 0 ? isOpen.After : isOpen.Before))
        {
            return false;
        }

        int direction = Math.Sign(position), reached = Measure(position, path.Read(position, states, distances), direction);
        (position > 0 ? ref known.To : ref known.From) = reached;
        return reached != position - direction;
    }

    /// <summary>Finds the levels and slopes of positions that were read. Returns the last one before any solid.</summary>
    private int Measure(int first, int last, int direction)
    {
        (double level, double distance) = (LevelAt(first - direction), DistanceAt(first - direction));
        for (int at = first + Reach, behind = direction > 0 ? 1 : 0; at != last + Reach + direction; at += direction)
        {
            (double next, double there) = (LevelOf(states[at]), distances[at]);
            if (double.IsNaN(next))
            {
                (direction > 0 ? ref isOpen.After : ref isOpen.Before) = false;
                return at - Reach - direction;
            }

            (levels[at], slopes[at - behind]) = (next, (next - level) / (there - distance));
            (level, distance) = (next, there);
        }

        return last;
    }
}
