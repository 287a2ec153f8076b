using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>The tables that the commands on series print.</summary>
internal static class Reports
{
    /// <summary>
    /// One line for each point of each series, whose values follow one another in <paramref name="values"/>.
    /// </summary>
    public static Report Values(Dataset data, double[] x, double[] values, string quantity)
    {
        int parts = data.IsComplex ? 2 : 1;
        return Build<int>("values", data, row => Enumerable.Range(row * x.Length, x.Length),
        [
            new("x", i => x[i % x.Length]),
            new(quantity, i => values[i * parts]),
            new($"{quantity}_imaginary", i => values[i * parts + 1], data.IsComplex),
            new("time", i => Stamp(x[i % x.Length]), data.IsTime),
        ]);
    }

    public static Report Edges(
        Dataset data, Func<int, Edge[]> edgesOf, bool withDerivative, bool withWidth) => Build<Edge>("edges", data, edgesOf,
    [
        new("location", edge => edge.Location),
        new("jump", edge => edge.Jump),
        new("jump_imaginary", edge => edge.JumpImaginary, data.IsComplex),
        new("location_error", edge => edge.LocationError),
        new("jump_error", edge => edge.JumpError),
        new("derivative", edge => edge.Derivative, withDerivative),
        new("width", edge => edge.Width, withWidth),
        new("width_error", edge => edge.WidthError, withWidth),
        new("element", edge => edge.Element, withWidth && data is MeshData { Mesh.Degree: not null }),
        new("time", edge => Stamp(edge.Location), data.IsTime),
    ]);

    public static Report Candidates(Dataset data, EdgeSet found)
    {
        Report report = Build<Candidate>("candidates", data, row => found.Candidates(row).ToArray(),
        [
            new("location", candidate => candidate.Location),
            new("jump", candidate => candidate.Jump),
            new("jump_imaginary", candidate => candidate.JumpImaginary, data.IsComplex),
            new("width", candidate => candidate.Width),
            new("outcome", candidate => Names.Of(candidate.Outcome)),
            new("explanation", candidate => candidate.Explanation),
        ]);
        return report with { IsShown = true };
    }

    public static Report Diagnostics(Dataset data, Diagnostics[] diagnostics) =>
        Build("diagnostics", data, row => [diagnostics[row]], DiagnosticsFields<Diagnostics>(d => d));

    public static Report Diagnostics(Dataset data, PiecewiseFunction[] functions) =>
        Build<PiecewiseFunction>("diagnostics", data, row => [functions[row]],
        [
            new("edge_count", function => function.Edges.Length),
            new("error_estimate", function => function.ErrorEstimate),
            .. DiagnosticsFields<PiecewiseFunction>(function => function.Diagnostics),
        ]);

    public static Report Pieces(Dataset data, PiecewiseFunction[] functions) =>
        Build<Piece>("pieces", data, row => functions[row].Pieces.ToArray(),
        [
            new("lower", piece => piece.Lower),
            new("upper", piece => piece.Upper),
            new("correction", piece => Names.Of(piece.Correction)),
        ]);

    public static string Stamp(double seconds) =>
        DateTime.UnixEpoch.AddMilliseconds(Math.Round(1000 * seconds))
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    private static Field<T>[] DiagnosticsFields<T>(Func<T, Diagnostics> of) =>
    [
        new("noise_level", item => of(item).NoiseLevel),
        new("residual", item => of(item).Residual),
        new("first_mode", item => of(item).FirstMode),
        new("last_mode", item => of(item).LastMode),
        new("is_conclusive", item => of(item).IsConclusive),
        new("reason", item => of(item).IsConclusive ? null : Names.Of(of(item).Reason)),
        new("place", item => of(item).Place),
        new("advice", item => of(item).Advice),
        new("smallest_jump", item => of(item).SmallestJump),
    ];

    /// <summary>The series' name is shown only if there are several.</summary>
    private static Report Build<T>(string name, Dataset data, Func<int, IEnumerable<T>> itemsOf, Field<T>[] fields)
    {
        Field<T>[] shown = [.. fields.Where(field => field.IsWanted)];
        int labels = data.Columns.Count > 1 ? 1 : 0;
        return new(
            name,
            [.. Enumerable.Repeat("series", labels), .. shown.Select(field => field.Name)],
            data.Columns.SelectMany((column, row) => itemsOf(row).Select(item =>
                (object?[])[.. Enumerable.Repeat(column.Label, labels), .. shown.Select(field => field.Read(item))])));
    }

    private sealed record Field<T>(string Name, Func<T, object?> Read, bool IsWanted = true);
}
