namespace HpcEdges;

/// <summary>Optional limits on the fronts of a flow. None is needed.</summary>
public sealed record FlowOptions
{
    internal static FlowOptions Default { get; } = new();

    /// <summary>Weaker shocks are left out. By default those below 1.01 are, which no scheme tells from sound.</summary>
    public double? MinMach { get; init => field = value is double least ? AtLeast(least, 1, "minMach") : null; }

    /// <summary>
    /// Fronts whose density or value jumps by less are left out. By default that is 4% of the density for a contact, and 1%
    /// of the range of a single variable.
    /// </summary>
    public double? MinJump { get; init => field = value is double least ? AtLeast(least, 0, "minJump") : null; }

    /// <summary>
    /// The widest front, from 10% to 90% along its normal, in the units of the coordinates. By default that is 12 cells,
    /// or 4 for a thin layer or a weak shock without plateaus. No front of more than about 20 cells is found.
    /// </summary>
    public double? MaxWidth { get; init => field = value is double most ? Check.Above(most, 0, "maxWidth") : null; }

    private static double AtLeast(double value, double least, string name) =>
        value == least ? value : Check.Above(value, least, name);
}
