namespace HpcEdges.Cli;

/// <summary>What the numbers of a column count, if it held time stamps.</summary>
internal enum TimeKind
{
    None,

    /// <summary>Seconds since midnight.</summary>
    Clock,

    /// <summary>Seconds since 1970, in UTC.</summary>
    Date,
}

/// <summary>
/// One column of a file. <paramref name="Name"/> is null without a header, and <paramref name="Number"/> counts from 1.
/// Its values may be <see cref="MissingValues.Mark"/>.
/// </summary>
internal sealed record Column(int Number, string? Name, double[] Real, double[]? Imaginary = null)
{
    public string Label => string.IsNullOrEmpty(Name) ? $"column {Number}" : Name;

    /// <summary>For one snapshot of a variable, the name that all of its snapshots share.</summary>
    public string? Variable { get; init; }

    public TimeKind Time { get; init; }

    /// <summary>The file itself says that this is x.</summary>
    public bool IsAxis { get; init; }

    /// <summary>It says where or whether a row was taken, and is a series only if it is asked for.</summary>
    public bool IsAside { get; init; }

    /// <summary>Why it could not be read. That is an error only if the column is used.</summary>
    public string? Fault { get; init; }

    /// <summary>Where its first NaN is.</summary>
    public string? FirstNaN { get; init; }

    /// <summary>A complex array stores its x column, too, with imaginary parts of zero.</summary>
    public static Column Of(int number, string? name, double[] real, double[]? imaginary) =>
        new(number, name, real, imaginary is not null && imaginary.Any(value => value != 0) ? imaginary : null);

    public Column Sound() => Fault is null ? this : throw new UserError(Fault);

    public Column Slice(Range rows) => this with { Real = Real[rows], Imaginary = Imaginary?[rows] };

    public Column Reversed() =>
        this with { Real = Reverse(Real), Imaginary = Imaginary is null ? null : Reverse(Imaginary) };

    public Column At(int[] rows) =>
        this with { Real = Pick(Real, rows), Imaginary = Imaginary is null ? null : Pick(Imaginary, rows) };

    private static double[] Pick(double[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    private static double[] Reverse(double[] values)
    {
        double[] reversed = [.. values];
        Array.Reverse(reversed);
        return reversed;
    }
}
