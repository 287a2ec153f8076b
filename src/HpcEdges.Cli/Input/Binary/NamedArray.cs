namespace HpcEdges.Cli;

/// <summary>One array of a file that holds several. <paramref name="Shape"/> is null if it is not of numbers.</summary>
internal sealed record NamedArray(string Name, long[]? Shape, Func<ArrayValues> Read)
{
    /// <summary>The name of each axis, which is also that of its coordinate, if the file gives them.</summary>
    public string[] Dimensions { get; init; } = [];

    /// <summary>Whether it gives the places along an axis of other arrays, or the bounds of their cells.</summary>
    public bool IsCoordinate { get; init; }

    /// <summary>Whether the file marks it as time, whatever its name.</summary>
    public bool IsMarkedAsTime { get; init; }

    public string ShortName => ShortOf(Name);

    /// <summary>With a slash at its end, unless it is the root.</summary>
    public string Group => Name[..^ShortName.Length];

    /// <summary>Its number of values, if they lie along one axis.</summary>
    public long? Length => Shape is { Length: > 0 } && Shape.Count(length => length != 1) <= 1 ? Shape.Max() : null;

    public static string ShortOf(string name) => name[(name.LastIndexOf('/') + 1)..];

    public override string ToString() => Shape is { Length: > 0 } ? $"{Name} ({string.Join(" x ", Shape)})" : Name;
}
