using System.CommandLine;

namespace HpcEdges.Cli;

/// <summary>What the commands on series share: the options that describe the input, and the order of a run.</summary>
internal abstract class SeriesCommand : FileCommand
{
    private readonly InputOptions input = new();

    protected SeriesCommand(string name, string description, Terminal terminal)
        : base(name, description, "Text, .npy, .npz, HDF5, netCDF-4 or .xlsx; - for standard input.", terminal) =>
        AddAll([.. input.All, Format, .. OutputOptions]);

    /// <summary>Computes the results, and says how to draw them.</summary>
    protected abstract (Report[] Reports, Action<Picture> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run);

    protected sealed override void Run(ParseResult parsed, string path, OutputFiles files, RunOptions run)
    {
        List<Dataset> sets = SeriesLoader.Load(input.Settings(parsed, path), Terminal);
        (Report[] Reports, Action<Picture> Draw)[] results = [.. sets.Select(set => Compute(parsed, set, run))];
        WritePicture(parsed, files, () =>
        {
            Picture picture = Figure.Blank();
            Array.ForEach(results, result => result.Draw(picture));
            return picture;
        });
        Report Joined(Report first, int index) =>
            first with { Rows = results.SelectMany(each => each.Reports[index].Rows) };
        WriteReports(parsed, files, [.. results[0].Reports.Select(Joined)]);
    }

    /// <summary>Says why the first inconclusive series is so, and how many more there are.</summary>
    protected void WarnOfDoubts(Dataset data, IReadOnlyList<Diagnostics> diagnostics)
    {
        int[] doubtful = [.. Enumerable.Range(0, diagnostics.Count).Where(row => !diagnostics[row].IsConclusive)];
        if (doubtful.Length == 0)
        {
            return;
        }

        Diagnostics first = diagnostics[doubtful[0]];
        string which = !data.HasSeveral
            ? "the answer"
            : data.Columns[doubtful[0]].Label + (doubtful.Length > 1 ? $", like {doubtful.Length - 1} more," : "");
        string where = first.Place is double place ? $" at x = {Rounding.Place(place, 0, data.Time).Text}" : "";
        Terminal.Note($"{which} is not conclusive ({Names.Of(first.Reason)}{where}). {first.Advice}");
    }

    /// <summary>The grid for a table of values: the samples' own, or one that resolves the top mode.</summary>
    protected static Grid OutputGrid(Dataset data, int? points) => UserError.AsUsage(() =>
    {
        GridKind even = data.IsPeriodic ? GridKind.Periodic : GridKind.Uniform;
        return (points, data) switch
        {
            ( < 2, _) => throw UserError.Usage($"--points is {points}; it must be at least 2."),
            (int count, _) => new Grid(even, count),
            (_, SeriesData { Shape.SampledOn: { } own }) => own,
            (_, SeriesData { Shape: var shape }) when data.IsPeriodic => new(even, 2 * shape.Degree),
            (_, SeriesData { Shape: var shape }) =>
                new(shape.Basis.Kind == BasisKind.Cosine ? even : GridKind.ChebyshevLobatto, 2 * shape.Degree + 1),
            _ => new(even, 2 * data.Columns[0].Real.Length + 1),
        };
    });

    protected static double[] Allocate(Dataset data, int points) =>
        (long)data.Columns.Count * points <= Limits.MaxPoints
            ? new double[data.Columns.Count * points * (data.IsComplex ? 2 : 1)]
            : throw UserError.Usage(
                $"{data.Columns.Count} series at {points} points are more than the limit of {Limits.MaxPoints} values.");
}
