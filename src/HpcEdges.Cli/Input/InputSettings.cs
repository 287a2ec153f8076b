namespace HpcEdges.Cli;

/// <summary>What each row holds after its two faces, in a file with a row for each element.</summary>
internal enum ElementRows
{
    Modes,
    Means,
}

/// <summary>What the user said about the input.</summary>
internal sealed record InputSettings(string Path)
{
    public GridKind? Grid { get; init; }

    public Basis? Basis { get; init; }

    public Domain? Domain { get; init; }

    public string[] Columns { get; init; } = [];

    public string[] Datasets { get; init; } = [];

    public string? XColumn { get; init; }

    public Layout? Layout { get; init; }

    public bool? HasHeader { get; init; }

    public bool Complex { get; init; }

    public bool TwoSided { get; init; }

    public bool? DecimalComma { get; init; }

    public string? Encoding { get; init; }

    public DateOrder? Dates { get; init; }

    /// <summary>Whether NaN is a gap.</summary>
    public bool SkipsMissing { get; init; }

    /// <summary>The nodes in each element.</summary>
    public int? Nodes { get; init; }

    public ElementRows? Elements { get; init; }

    public bool IsPeriodic { get; init; }

    public bool IsOrthonormal { get; init; }
}
