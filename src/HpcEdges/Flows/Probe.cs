namespace HpcEdges;

/// <summary>A point of a front before it is linked to its neighbours.</summary>
/// <param name="Point">All but its normal, its speed and its label.</param>
/// <param name="Chart">See <see cref="Footing"/>.</param>
/// <param name="Normal">In the chart, pointing ahead.</param>
/// <param name="Size">The distance between neighbours in the chart.</param>
/// <param name="Thickness">The width in the chart.</param>
/// <param name="Rank">Of two points at one place, the one with the higher rank stays.</param>
internal record struct Sighting(
    FrontPoint Point, Vector3D Chart, Vector3D Normal, double Size, double Thickness, double Rank);

/// <summary>Decides what lies at a seed, from all the variables along a path through it. Each thread has its own.</summary>
internal sealed class Probe
{
    // A scheme's profile is lopsided, so its middle is off the true front by about this share of a cell plus its width.
    private const double SchemeShare = 0.06;

    private readonly Transect transect = new();
    private FlowOptions options = FlowOptions.Default;
    private bool isGas;
    private double leastJump;

    public List<Sighting> Found { get; } = [];

    /// <summary>
    /// The weights that pick a channel's variable. For the velocity, that is its part along its own change.
    /// </summary>
    public static GasState WeightsOf(Channel channel, in GasState change) => channel switch
    {
        Channel.Pressure => new(0, default, 1),
        Channel.Density => new(1, default, 0),
        _ => new(0, change.Velocity.Unit, 0),
    };

    /// <summary>Whether a change of the velocity lies along a front, more than it passes through.</summary>
    public static bool IsSlip(Vector3D change, Vector3D normal) =>
        2 * change.Dot(normal) * change.Dot(normal) < change.Square * normal.Square;

    public void Start(FlowOptions limits, bool ofGas, double smallestJump)
    {
        (options, isGas, leastJump) = (limits, ofGas, smallestJump);
        Found.Clear();
    }

    public void Run<TPath>(ref TPath path, Channel channel, in GasState weights)
        where TPath : IPath, allows ref struct
    {
        if (!transect.Start(ref path, weights, isGas && channel == Channel.Density ? path.GammaAt(0) : 0)
            || transect.EndOfRise(ref path, -1) is not int from
            || transect.EndOfRise(ref path, 1) is not int to)
        {
            return;
        }

        // Each plateau must be as long as the front is wide, or the flank of a long wave would pass for one.
        (double bottom, double top) = (transect.LevelAt(from), transect.LevelAt(to));
        (double width, double jump) = (WidthBetween(from, to, bottom, top), top - bottom);
        (Flat low, Flat high) = (transect.FlatFrom(ref path, from, -1, width), transect.FlatFrom(ref path, to, 1, width));
        int calmSides = (IsCalm(low, width, jump) ? 1 : 0) + (IsCalm(high, width, jump) ? 1 : 0);
        if (calmSides == 0)
        {
            return;
        }

        double place = transect.Crossing((bottom + top) / 2, from, to);
        (GasState before, double lowDoubt) = transect.Carry(ref path, from, -1, low.Count, place, jump);
        (GasState after, double highDoubt) = transect.Carry(ref path, to, 1, high.Count, place, jump);
        (bottom, top) = (transect.LevelOf(before), transect.LevelOf(after));
        (place, jump) = (transect.EqualArea(from, to, bottom, top), top - bottom);
        if (!(jump > FlowLimits.NoiseScore * Math.Min(low.Roughness, high.Roughness)) || double.IsNaN(place))
        {
            return;
        }

        int position = from;
        while (position + 1 < to && transect.DistanceAt(position + 1) <= place)
        {
            position++;
        }

        Footing footing = path.FootingAt(place, position);
        width = WidthBetween(from, to, bottom, top);
        bool isAfterAhead =
            channel == Channel.Pressure ? after.Pressure < before.Pressure : after.Density <= before.Density;
        Vector3D normal = footing.Normal.Times(isAfterAhead ? 1 : -1),
            outward = footing.Outward.Times(isAfterAhead ? 1 : -1);
        double spread = (lowDoubt + highDoubt) / jump * (transect.DistanceAt(to) - transect.DistanceAt(from)) / 2;
        double smear = (footing.Cell + width) * SchemeShare;
        FrontPoint point = new()
        {
            Place = footing.Place,
            Node = footing.Node,
            Width = width * footing.Length,
            PlaceError = Math.Sqrt(spread * spread + smear * smear) * footing.Length,
            Ahead = isAfterAhead ? after : before,
            Behind = isAfterAhead ? before : after,
            Mach = double.NaN,
            MachError = double.NaN,
        };
        double cells = width / footing.Cell, gamma = isGas ? path.GammaAt(isAfterAhead ? to : from) : 0;
        double comeBack = Math.Max(low.Return, high.Return) / jump;
        FrontPoint? front = !isGas ? Fits(point, cells, FlowLimits.WidestCells) && jump >= leastJump ? point : null
            : channel == Channel.Pressure
                ? AsShock(point, outward, gamma, cells, calmSides, lowDoubt + highDoubt)
            : comeBack < 2 * FlowLimits.Calm ? AsContact(point, outward, gamma, cells, channel)
            : null;
        if (front is { } found && Math.Abs(found.Jump) >= (options.MinJump ?? 0) && double.IsFinite(found.Width))
        {
            double steepness = (transect.LevelAt(1) - transect.LevelAt(0)) / jump;
            Found.Add(new(found, footing.Chart, normal, footing.Size, cells * footing.Size,
                steepness - (channel == Channel.Velocity ? 10 : 0)));
        }
    }

    /// <summary>A plateau that a wall or another front cuts short must be calmer in proportion.</summary>
    private static bool IsCalm(in Flat side, double width, double jump) =>
        side.Count >= 3 && side.Unrest < FlowLimits.Calm * jump * Math.Min(side.Length / width, 1);

    private double WidthBetween(int from, int to, double low, double high) =>
        transect.Crossing(double.Lerp(low, high, 0.9), from, to) - transect.Crossing(double.Lerp(low, high, 0.1), from, to);

    private bool Fits(in FrontPoint point, double cells, double mostCells) =>
        options.MaxWidth is double most ? point.Width <= most : cells <= mostCells;

    /// <summary>A shock slows the gas as the jump conditions say for its pressures. A fan speeds it up.</summary>
    private FrontPoint? AsShock(
        in FrontPoint point, Vector3D normal, double gamma, double cells, int calmSides, double pressureError)
    {
        (GasState ahead, GasState behind) = (point.Ahead, point.Behind);
        double gain = (gamma + 1) / (2 * gamma), ratio = behind.Pressure / ahead.Pressure;
        double mach = Math.Sqrt(1 + gain * (ratio - 1)), sound = Math.Sqrt(gamma * ahead.Pressure / ahead.Density);
        double agreement =
            behind.Velocity.Minus(ahead.Velocity).Dot(normal) / (2 * sound * (mach - 1 / mach) / (gamma + 1));

        // Only between two plateaus can a weak, wide shock be told from a smooth compression.
        double spread = calmSides == 2 ? FlowLimits.WeakShockCells / (mach - 1) : 0;
        double mostCells = Math.Min(FlowLimits.ShockCells + spread, FlowLimits.WidestCells);
        bool isShock = agreement is > 1 / FlowLimits.Mismatch and < FlowLimits.Mismatch
            && mach >= (options.MinMach ?? FlowLimits.WeakestMach)
            && Fits(point, cells, mostCells);

        // The velocities give a second Mach number, and half of the gap counts as an error.
        double byPressure = gain * pressureError / ahead.Pressure / (2 * mach);
        double byVelocity = (agreement - 1) * (mach - 1 / mach) / (1 + 1 / (mach * mach)) / 2;
        double error = Math.Sqrt(byPressure * byPressure + byVelocity * byVelocity) + FlowLimits.SeedShare * (mach - 1);
        return isShock ? point with { Kind = FrontKind.Shock, Mach = mach, MachError = error, Speed = mach * sound } : null;
    }

    /// <summary>At a contact, the pressure and the normal velocity change far less than the density or the slip.</summary>
    private FrontPoint? AsContact(in FrontPoint point, Vector3D normal, double gamma, double cells, Channel channel)
    {
        (GasState ahead, GasState behind) = (point.Ahead, point.Behind);
        Vector3D change = behind.Velocity.Minus(ahead.Velocity);
        double sound = Math.Sqrt(gamma * (ahead.Pressure + behind.Pressure) / (ahead.Density + behind.Density));
        double through = Math.Abs(change.Dot(normal)) / sound;
        double strength = channel == Channel.Density
            ? Math.Log(behind.Density / ahead.Density)
            : change.Plus(normal, -change.Dot(normal)).Length / sound;
        double acoustic = Math.Abs(Math.Log(behind.Pressure / ahead.Pressure));
        bool isContact =
            strength > (options.MinJump is not null && channel == Channel.Density ? 0 : FlowLimits.WeakestContact)
            && Math.Max(acoustic, channel == Channel.Velocity ? through : 0) < 2 * FlowLimits.Calm * strength
            && Fits(point, cells, FlowLimits.WidestCells);
        return isContact ? point with { Kind = FrontKind.Contact } : null;
    }
}
