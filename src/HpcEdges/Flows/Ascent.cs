namespace HpcEdges;

/// <summary>A step of a transect's level, with the gas on both sides. Lengths are in the path's distance.</summary>
internal readonly struct Ascent
{
    /// <summary>The positions at which it starts and ends.</summary>
    public int From { get; private init; }

    public int To { get; private init; }

    public GasState Before { get; private init; }

    public GasState After { get; private init; }

    public double Jump { get; private init; }

    public double Place { get; private init; }

    public double Width { get; private init; }

    /// <summary>The standard errors of the levels before and after it.</summary>
    public double LowError { get; private init; }

    public double HighError { get; private init; }

    public double PlaceError { get; private init; }

    /// <summary>The range of the level on the calmer side.</summary>
    public double LeastUnrest { get; private init; }

    public bool IsBetweenPlateaus { get; private init; }

    /// <summary>One side is a peak and no plateau: a thin layer, a blast, or only the bend at the end of a fan.</summary>
    public bool IsThin { get; private init; }

    /// <summary>False if the rise at the seed has no calm side, or is no more than noise.</summary>
    public static bool Find<TPath>(Transect transect, ref TPath path, out Ascent rise)
        where TPath : IPath, allows ref struct
    {
        rise = default;
        if (transect.EndOfRise(ref path, -1) is not int from || transect.EndOfRise(ref path, 1) is not int to)
        {
            return false;
        }

        // Each plateau must be as long as the front is wide, or the flank of a long wave would pass for one.
        (double bottom, double top) = (transect.LevelAt(from), transect.LevelAt(to));
        (double width, double seen) = (transect.WidthBetween(from, to, bottom, top), top - bottom);
        (Flat low, Flat high) = (transect.FlatFrom(ref path, from, -1, width), transect.FlatFrom(ref path, to, 1, width));
        (bool isLowCalm, bool isHighCalm) = (IsCalm(low, width, seen), IsCalm(high, width, seen));
        bool hasPlateau = (isLowCalm && low.Count >= 3) || (isHighCalm && high.Count >= 3);
        if (!hasPlateau || seen <= FlowLimits.NoiseScore * Math.Min(low.Roughness, high.Roughness))
        {
            return false;
        }

        double middle = transect.Crossing((bottom + top) / 2, from, to);
        SideState before = transect.Carry(ref path, from, -1, low.Count, middle, seen);
        SideState after = transect.Carry(ref path, to, 1, high.Count, middle, seen);

        // The slopes beside a front may correct its jump, but neither make nor undo it.
        bool isCarried = FlowLimits.Agrees((transect.LevelOf(after.State) - transect.LevelOf(before.State)) / seen);
        (before, after) =
            isCarried ? (before, after) : (new(transect[from], low.Unrest / 2), new(transect[to], high.Unrest / 2));
        (bottom, top) = (transect.LevelOf(before.State), transect.LevelOf(after.State));
        rise = new()
        {
            From = from,
            To = to,
            Before = before.State,
            After = after.State,
            Jump = top - bottom,
            Place = transect.EqualArea(from, to, bottom, top),
            Width = transect.WidthBetween(from, to, bottom, top),
            LowError = before.Error,
            HighError = after.Error,
            PlaceError =
                (before.Error + after.Error) / (top - bottom) * (transect.DistanceAt(to) - transect.DistanceAt(from)) / 2,
            LeastUnrest = Math.Min(low.Unrest, high.Unrest),
            IsBetweenPlateaus = isLowCalm && isHighCalm,
            IsThin = !isCarried || Math.Max(low.Return, high.Return) > 2 * FlowLimits.Calm * seen,
        };
        return true;
    }

    /// <summary>A plateau that a wall or another front cuts short must be calmer in proportion.</summary>
    private static bool IsCalm(in Flat side, double width, double jump) =>
        side.Unrest <= FlowLimits.Calm * jump * Math.Min(side.Length / width, 1);
}
