namespace HpcEdges;

/// <summary>Optional choices for reconstruction.</summary>
public sealed record ReconstructionOptions
{
    internal static ReconstructionOptions Default { get; } = new();

    /// <summary>How the edges are found, and which of them count.</summary>
    public DetectionOptions Detection
    {
        get;
        init => field = value ?? throw new ArgumentNullException("detection");
    } = DetectionOptions.Default;

    /// <summary>
    /// Puts a true jump in place of each resolved front too, with the same integral.
    /// Coefficients are then searched for fronts as samples are.
    /// </summary>
    public bool Sharpen { get; init; }
}
