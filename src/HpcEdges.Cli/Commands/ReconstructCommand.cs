using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class ReconstructCommand : SeriesCommand
{
    private readonly SearchOptions search = new();
    private readonly Option<int?> points = new("--points")
    {
        Description = "Use this many equally spaced points. [default: the samples' own, or two a mode]",
    };
    private readonly Option<bool> sharpen = new("--sharpen")
    {
        Description = "Put a true jump in place of each resolved front too.",
    };
    private readonly Option<double[]> edges = CommonOptions.Numbers(
        "--edges", "Break the function at these places, and at no others.");
    private readonly Option<double?> filter = CommonOptions.Number(
        "--filter", "Only apply the exponential filter of this order, which smears the jumps.");
    private readonly Option<int> derivative = new("--derivative") { Description = "Tabulate this derivative." };

    public ReconstructCommand(Terminal terminal)
        : base("reconstruct", "Tabulates the function without the Gibbs ringing.", terminal) =>
        AddAll([points, sharpen, edges, filter, derivative, .. search.All]);

    protected override (Report[] Reports, Action<Picture> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run)
    {
        int order = parsed.GetValue(derivative);
        if (order < 0 || order > Limits.MaxDerivative)
        {
            throw UserError.Usage($"--derivative is {order}; it must be from 0 to {Limits.MaxDerivative}.");
        }

        PiecewiseFunction[] functions = Rebuild(parsed, data, run);
        double[] x = parsed.GetValue(points) is null && data.X is { } own
            ? own
            : OutputGrid(data, parsed.GetValue(points)).GetPoints(data.Domain);
        double[] values = Allocate(data, x.Length);

        // Of the two nodes on a face of DG output, the first belongs to the element on the left.
        double[] limits =
        [
            .. x.Select((place, i) => i > 0 && i + 1 < x.Length && x[i + 1] == place ? Math.BitDecrement(place) : place),
        ];
        for (int row = 0; row < functions.Length; row++)
        {
            functions[row].Evaluate(
                limits, values.AsSpan(row * (values.Length / functions.Length)), order, Side.Right, run);
        }

        Report[] Details() =>
        [
            Reports.Diagnostics(data, functions),
            Reports.Edges(data, row => functions[row].Edges.ToArray(), false, true),
            Reports.Pieces(data, functions),
        ];
        Report[] details = parsed.GetValue(filter) is null ? Details() : [];
        return ([Reports.Values(data, x, values, "value"), .. details], Draw);

        void Draw(Picture picture)
        {
            Figure figure = new(data, picture);
            double[] inside = [.. figure.X[..^1], Math.BitDecrement(figure.X[^1])];
            foreach (int row in figure.Rows)
            {
                figure.Input(row, "Before").Mark([], parsed.GetValue(filter) is null ? functions[row].Diagnostics : null);
                figure.Curve(row, "After", functions[row].Evaluate(inside));
            }
        }
    }

    private PiecewiseFunction[] Rebuild(ParseResult parsed, Dataset data, RunOptions run)
    {
        (double[] given, double? order) = (parsed.GetValue(edges) ?? [], parsed.GetValue(filter));
        ReconstructionOptions options = new() { Detection = search.Read(parsed), Sharpen = parsed.GetValue(sharpen) };
        if (order is null && given.Length == 0)
        {
            PiecewiseFunction[] functions = data.Reconstruct(options, run);
            WarnOfDoubts(data, [.. functions.Select(function => function.Diagnostics)]);
            return functions;
        }

        if ((order is not null && given.Length > 0) || options != new ReconstructionOptions())
        {
            throw UserError.Usage(
                "Give --filter or --edges, not both, and neither with --sharpen or the options of detection.");
        }

        if (order is null && data is MeshData { Mesh.Degree: null } mesh)
        {
            return UserError.AsUsage(() => mesh.ReconstructAt(given, run));
        }

        SeriesData series = data.AsSeries(order is null ? "--edges" : "--filter");
        return UserError.AsUsage(
            () => data.Columns.Select(
                (_, row) => order is double p
                    ? series[row].Filter(p).Reconstruct([], run)
                    : series[row].Reconstruct(given, run)).ToArray());
    }
}
