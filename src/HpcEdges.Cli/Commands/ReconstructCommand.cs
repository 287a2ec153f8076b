using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class ReconstructCommand : SeriesCommand
{
    private readonly Option<int?> points = new("--points") { Description = "Use this many equally spaced points. [default: the samples' own, or two a mode]" };
    private readonly Option<double[]> edges = new("--edges") { Description = "Break the function at these places, and at no others.", AllowMultipleArgumentsPerToken = true };
    private readonly Option<double?> filter = new("--filter") { Description = "Only apply the exponential filter of this order, which smears the jumps." };
    private readonly Option<int> derivative = new("--derivative") { Description = "Tabulate this derivative." };

    public ReconstructCommand(Terminal terminal)
        : base("reconstruct", "Tabulates the function without the Gibbs ringing.", terminal) => AddAll(points, edges, filter, derivative);

    protected override (Report[] Reports, Func<Figure> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run)
    {
        (double[] given, double? order) = (parsed.GetValue(edges) ?? [], parsed.GetValue(filter));
        if (order is not null && given.Length > 0)
        {
            throw UserError.Usage("Give --filter or --edges, not both.");
        }

        Grid grid = Usage(() => OutputGrid(data.Shape, parsed.GetValue(points)));
        double[] values = Allocate(data, grid), x = grid.GetPoints(data.Shape.Domain);
        PiecewiseFunction[] functions = new PiecewiseFunction[data.Columns.Count];
        for (int row = 0; row < functions.Length; row++)
        {
            functions[row] = order is { } p ? Usage(() => data[row].Filter(p)).Reconstruct([], run)
                : given.Length > 0 ? data[row].Reconstruct(given, run)
                : data[row].Reconstruct(run);
            functions[row].Evaluate(x, values.AsSpan(row * (values.Length / functions.Length)), parsed.GetValue(derivative), Side.Right, run);
        }

        if (order is null && given.Length == 0)
        {
            // For its warning: an edge that was missed still rings.
            Detect(data, null, run);
        }

        Report estimates = new(
            "diagnostics",
            [.. Labelled(data, "series"), "edge_count", "error_estimate"],
            functions.Select((f, row) => (object[])[.. Labelled<object>(data, data.Columns[row].Label), f.Edges.Length, f.ErrorEstimate]));
        return ([ValuesReport(data, grid, values, "value"), .. order is null ? new[] { estimates } : []], Draw);

        Figure Draw()
        {
            Figure figure = new(data);
            double[] inside = [.. figure.X[..^1], Math.BitDecrement(figure.X[^1])];
            return figure.Panel(0, "Before", row => data[row].Evaluate(figure.Grid)).Panel(1, "After", row => functions[row].Evaluate(inside));
        }
    }
}
