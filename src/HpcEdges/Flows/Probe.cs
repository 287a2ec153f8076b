namespace HpcEdges;

/// <summary>A point of a front before it is linked to its neighbours.</summary>
/// <param name="Point">Its normal and speed are still rough, and it has no label.</param>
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
        double gamma = isGas ? path.GammaAt(0) : 0;
        if (!transect.Start(ref path, weights, channel == Channel.Density ? gamma : 0)
            || !Ascent.Find(transect, ref path, out Ascent rise))
        {
            return;
        }

        Footing footing = path.FootingAt(rise.Place, transect.PositionBefore(rise.Place));
        bool isAfterAhead = channel == Channel.Pressure
            ? rise.After.Pressure < rise.Before.Pressure
            : rise.After.Density <= rise.Before.Density;
        (double sense, double cells) = (isAfterAhead ? 1 : -1, rise.Width / footing.Cell);
        double smear = (footing.Cell + rise.Width) * SchemeShare;
        FrontPoint point = new()
        {
            Place = footing.Place,
            Node = footing.Node,
            Normal = footing.Outward.Times(sense),
            Width = rise.Width * footing.Length,
            PlaceError = Math.Sqrt(rise.PlaceError * rise.PlaceError + smear * smear) * footing.Length,
            Ahead = isAfterAhead ? rise.After : rise.Before,
            Behind = isAfterAhead ? rise.Before : rise.After,
            Mach = double.NaN,
            MachError = double.NaN,
        };
        gamma = isGas ? path.GammaAt(isAfterAhead ? rise.To : rise.From) : 0;
        bool isFront = !isGas ? IsScalarFront(point, rise, cells)
            : channel == Channel.Pressure ? TryShock(ref point, rise, gamma, cells)
            : TryContact(ref point, rise, gamma, cells, channel);
        if (isFront && Math.Abs(point.Jump) >= (options.MinJump ?? 0) && double.IsFinite(point.Width))
        {
            // Where a contact also slips, the density places it better.
            double rank = (transect.LevelAt(1) - transect.LevelAt(0)) / rise.Jump - (channel == Channel.Velocity ? 10 : 0);
            Found.Add(new(point, footing.Chart, footing.Normal.Times(sense), footing.Size, cells * footing.Size, rank));
        }
    }

    private bool Fits(in FrontPoint point, double cells, double mostCells) =>
        options.MaxWidth is double most ? point.Width <= most : cells <= mostCells;

    /// <summary>A single variable has no scale of its own, so a thin layer must stand out from its calm side.</summary>
    private bool IsScalarFront(in FrontPoint point, in Ascent rise, double cells) =>
        rise.Jump >= leastJump
        && (!rise.IsThin || rise.LeastUnrest < FlowLimits.WeakestContact * rise.Jump)
        && Fits(point, cells, rise.IsThin ? FlowLimits.ShockCells : FlowLimits.WidestCells);

    /// <summary>A shock slows the gas as the jump conditions say for its pressures. A fan speeds it up.</summary>
    private bool TryShock(ref FrontPoint point, in Ascent rise, double gamma, double cells)
    {
        (GasState ahead, GasState behind) = (point.Ahead, point.Behind);
        double gain = (gamma + 1) / (2 * gamma), excess = behind.Pressure / ahead.Pressure - 1;
        double mach = Math.Sqrt(1 + gain * excess), sound = Math.Sqrt(gamma * ahead.Pressure / ahead.Density);
        double expected = 2 * sound * (mach - 1 / mach) / (gamma + 1);
        double agreement = behind.Velocity.Minus(ahead.Velocity).Dot(point.Normal) / expected;

        // The velocities give a second Mach number, and half of the gap counts as an error.
        double byPressure = gain * (rise.LowError * (1 + excess) + rise.HighError) / ahead.Pressure / (2 * mach);
        double byVelocity = (agreement - 1) * (mach - 1 / mach) / (1 + 1 / (mach * mach)) / 2;
        double error = Math.Sqrt(byPressure * byPressure + byVelocity * byVelocity) + FlowLimits.SeedShare * (mach - 1);
        point = point with { Kind = FrontKind.Shock, Mach = mach, MachError = error, Speed = mach * sound };

        // A smooth compression has no plateaus, and steepens at once if it doubles the pressure within a few cells.
        bool mayBeWide = rise.IsBetweenPlateaus || (excess > 1 && !rise.IsThin);
        return FlowLimits.Agrees(agreement)
            && mach >= (options.MinMach ?? FlowLimits.WeakestMach)
            && (!rise.IsThin || excess > FlowLimits.WeakestLayer)
            && Fits(point, cells, mayBeWide ? FlowLimits.WidestCells : FlowLimits.ShockCells);
    }

    /// <summary>At a contact, the pressure and the normal velocity change far less than the density or the slip.</summary>
    private bool TryContact(ref FrontPoint point, in Ascent rise, double gamma, double cells, Channel channel)
    {
        (GasState ahead, GasState behind) = (point.Ahead, point.Behind);
        Vector3D change = behind.Velocity.Minus(ahead.Velocity);
        double sound = Math.Sqrt(gamma * (ahead.Pressure + behind.Pressure) / (ahead.Density + behind.Density));
        double through = change.Dot(point.Normal), acoustic = Math.Abs(Math.Log(behind.Pressure / ahead.Pressure));
        (double strength, double rival) = channel == Channel.Density
            ? (Math.Log(behind.Density / ahead.Density), acoustic)
            : (change.Plus(point.Normal, -through).Length / sound, Math.Max(acoustic, Math.Abs(through) / sound));
        double weakest = options.MinJump is not null && channel == Channel.Density ? 0
            : rise.IsThin ? FlowLimits.WeakestLayer
            : FlowLimits.WeakestContact;
        point = point with { Kind = FrontKind.Contact };
        return strength > weakest
            && 2 * rival < strength
            && Fits(point, cells, rise.IsThin ? FlowLimits.ShockCells : FlowLimits.WidestCells);
    }
}
