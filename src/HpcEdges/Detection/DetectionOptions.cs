namespace HpcEdges;

/// <summary>Optional knowledge for detection. None is needed: by default everything comes from the data.</summary>
public sealed record DetectionOptions
{
    internal static DetectionOptions Default { get; } = new();

    /// <summary>The root mean square of the noise as a function of x, if known. The fit assumes no less.</summary>
    public double NoiseLevel { get; init => field = NotNegative(value, "noiseLevel"); }

    /// <summary>Jumps in the value that are smaller than this are not reported.</summary>
    public double MinJump { get; init => field = NotNegative(value, "minJump"); }

    /// <summary>Reports only this many of the largest jumps in the value, if set.</summary>
    public int? MaxEdges
    {
        get; init => field = value is { } most
        ? Check.InRange(most, 0, int.MaxValue, "maxEdges")
        : null;
    }

    /// <summary>
    /// The widest front to report, as a rise from 10% to 90% in x; 0 for true jumps alone. If it is not set,
    /// coefficients give true jumps alone, and n samples give fronts of up to the largest of 1/30 of the domain, 6 cells
    /// and sqrt(n) cells.
    /// </summary>
    public double? MaxWidth { get; init => field = value is { } width ? NotNegative(width, "maxWidth") : null; }

    /// <summary>Also lists every candidate, kept or dropped, in <see cref="EdgeSet.Candidates"/>.</summary>
    public bool Explain { get; init; }

    /// <summary>Also reports the jumps in derivatives up to this one: 0, 1 or 2.</summary>
    public int Derivatives { get; init => field = Check.InRange(value, 0, 2, "derivatives"); }

    /// <summary>
    /// If this or <see cref="Enhancement"/> is set, edges are the peaks of the enhanced jump function, as in Gelb and
    /// Tadmor's paper: first-order accurate, and dependent on the threshold. The other takes its default.
    /// </summary>
    public ConcentrationFactor? Factor { get; init; }

    /// <summary>The paper's p and J; see <see cref="Factor"/>.</summary>
    public Enhancement? Enhancement { get; init; }

    internal bool UsesJumpFunction => Factor is not null || Enhancement is not null;

    private static double NotNegative(double value, string name) => value == 0 ? 0 : Check.Above(value, 0, name);
}
