namespace HpcEdges.Cli;

/// <summary>One column of a file. <paramref name="Name"/> is null without a header, and <paramref name="Number"/> counts from 1.</summary>
internal sealed record Column(int Number, string? Name, double[] Real, double[]? Imaginary = null)
{
    public string Label => string.IsNullOrEmpty(Name) ? $"column {Number}" : Name;

    /// <summary>Fewer than four rows cannot be series, so such a table holds its series in its rows.</summary>
    public static List<Column> Upright(List<Column> columns)
    {
        int rows = columns[0].Real.Length;
        bool complex = columns.Any(column => column.Imaginary is not null);
        return rows >= 4 || columns.Count < 4
            ? columns
            : [.. Enumerable.Range(0, rows).Select(row => Of(
                row + 1, null, [.. columns.Select(c => c.Real[row])], complex ? [.. columns.Select(c => c.Imaginary?[row] ?? 0)] : null))];
    }

    /// <summary>A complex array stores its x column, too, with imaginary parts of zero.</summary>
    public static Column Of(int number, string? name, double[] real, double[]? imaginary) =>
        new(number, name, real, imaginary is not null && imaginary.Any(value => value != 0) ? imaginary : null);
}
