namespace HpcEdges;

/// <summary>One snapshot of an ideal gas. A node with a NaN in any variable lies in a solid body.</summary>
public readonly ref struct Flow()
{
    /// <summary>Positive.</summary>
    public required FlowArray Density { get; init; }

    /// <summary>The velocity along the first coordinate.</summary>
    public required FlowArray VelocityX { get; init; }

    /// <summary>Along the second, in two dimensions or three.</summary>
    public FlowArray VelocityY { get; init; }

    /// <summary>Along the third, in three dimensions.</summary>
    public FlowArray VelocityZ { get; init; }

    /// <summary>Positive.</summary>
    public required FlowArray Pressure { get; init; }

    /// <summary>The ratio of specific heats, above 1; 1.4 by default.</summary>
    public double Gamma { get; init; } = 1.4;

    /// <summary>Gamma at each node, if it varies.</summary>
    public FlowArray GammaField { get; init; }

    /// <summary>
    /// Whether the velocities hold the momentum and the pressure the total energy, each for a unit of volume.
    /// </summary>
    public bool IsConserved { get; init; }
}

/// <summary>The gas on one side of a front. For a single variable, its value is the density and the rest is 0.</summary>
/// <param name="Density">The density.</param>
/// <param name="Velocity">The velocity.</param>
/// <param name="Pressure">The pressure.</param>
public readonly record struct GasState(double Density, Vector3D Velocity, double Pressure)
{
    internal static GasState Solid => new(double.NaN, new(double.NaN, double.NaN, double.NaN), double.NaN);

    internal bool IsSolid => double.IsNaN(Density);

    internal bool HasNaN
    {
        [MethodImpl(AggressiveInlining)]
        get => double.IsNaN(Density + Pressure + (Velocity.X + Velocity.Y + Velocity.Z));
    }

    [MethodImpl(AggressiveInlining)]
    internal GasState Plus(in GasState other, double times = 1) =>
        new(Density + times * other.Density, Velocity.Plus(other.Velocity, times), Pressure + times * other.Pressure);

    /// <summary>The sum of its variables, weighted by another's.</summary>
    [MethodImpl(AggressiveInlining)]
    internal double Dot(in GasState weights) =>
        Density * weights.Density + Velocity.Dot(weights.Velocity) + Pressure * weights.Pressure;
}
