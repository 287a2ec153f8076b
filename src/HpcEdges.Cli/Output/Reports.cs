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
            new("x", i => IsTime(data) ? Rounding.Place(x[i % x.Length], 0, data.Time) : x[i % x.Length]),
            new(quantity, i => values[i * parts]),
            new($"{quantity}_imaginary", i => values[i * parts + 1], data.IsComplex),
            new("time", i => Rounding.Stamp(x[i % x.Length], data.Time), IsTime(data)),
        ]);
    }

    public static Report Edges(
        Dataset data, Func<int, Edge[]> edgesOf, bool withDerivative, bool withWidth) => Build<Edge>("edges", data, edgesOf,
    [
        new("location", edge => Rounding.Place(edge.Location, edge.LocationError, data.Time)),
        new("jump", edge => Rounding.ToError(edge.Jump, edge.JumpError)),
        new("jump_imaginary", edge => Rounding.ToError(edge.JumpImaginary, edge.JumpError), data.IsComplex),
        new("location_error", edge => edge.LocationError),
        new("jump_error", edge => edge.JumpError),
        new("derivative", edge => edge.Derivative, withDerivative),
        new("width", edge => Rounding.ToError(edge.Width, edge.WidthError), withWidth),
        new("width_error", edge => edge.WidthError, withWidth),
        new("element", edge => edge.Element, withWidth && data is MeshData { Mesh.Degree: not null }),
        new("time", edge => Rounding.Stamp(edge.Location, data.Time), IsTime(data)),
    ]);

    public static Report Candidates(Dataset data, EdgeSet found)
    {
        Report report = Build<Candidate>("candidates", data, row => Features(data, found.Candidates(row).ToArray()),
        [
            new("location", candidate => Rounding.Place(candidate.Location, 0, data.Time)),
            new("jump", candidate => Rounding.ToDigits(candidate.Jump, 4)),
            new("jump_imaginary", candidate => Rounding.ToDigits(candidate.JumpImaginary, 4), data.IsComplex),
            new("width", candidate => Rounding.ToDigits(candidate.Width, 3)),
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

    public static double SizeOf(Candidate candidate) => double.Hypot(candidate.Jump, candidate.JumpImaginary);

    private static bool IsTime(Dataset data) => data.Time != TimeKind.None;

    /// <summary>
    /// Each feature once, the largest first. One that was dropped is the same as a kept or larger one if it lies within the
    /// wider of the two, or within two cells.
    /// </summary>
    private static IEnumerable<Candidate> Features(Dataset data, Candidate[] candidates)
    {
        double cell = (data.Domain.Upper - data.Domain.Lower) / data.Columns[0].Real.Length;
        Array.Sort(candidates, (a, b) => a.Location.CompareTo(b.Location));
        (bool, double, int) Rank(int i) => (candidates[i].Outcome == Outcome.Kept, SizeOf(candidates[i]), i);
        bool[] isRepeat = new bool[candidates.Length];
        for (int i = 0; i < candidates.Length; i++)
        {
            double reach = Math.Max(2 * cell, candidates[i].Width / 2);
            foreach (int step in (int[])[-1, 1])
            {
                bool IsNear(int j) =>
                    j >= 0 && j < candidates.Length && Math.Abs(candidates[j].Location - candidates[i].Location) <= reach;
                for (int j = i + step; IsNear(j); j += step)
                {
                    isRepeat[Rank(j).CompareTo(Rank(i)) < 0 ? j : i] = true;
                }
            }
        }

        return candidates.Where((each, i) => !isRepeat[i] || each.Outcome == Outcome.Kept).OrderByDescending(SizeOf);
    }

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
        int labels = data.HasSeveral ? 1 : 0;
        return new(
            name,
            [.. Enumerable.Repeat("series", labels), .. shown.Select(field => field.Name)],
            data.Columns.SelectMany((column, row) => itemsOf(row).Select(item =>
                (object?[])[.. Enumerable.Repeat(column.Label, labels), .. shown.Select(field => field.Read(item))])))
        {
            NotInTable = "time",
        };
    }

    private sealed record Field<T>(string Name, Func<T, object?> Read, bool IsWanted = true);
}
