using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class DetectCommand : SeriesCommand
{
    private readonly ConcentrationOptions concentration = new();
    private readonly Option<double> noiseLevel = new("--noise-level") { Description = "The root mean square of the noise, if known." };
    private readonly Option<double> minJump = new("--min-jump") { Description = "Leave out smaller jumps." };
    private readonly Option<int?> maxEdges = new("--max-edges") { Description = "Report only this many of the largest jumps." };
    private readonly Option<int> derivatives = new("--derivatives") { Description = "Also report jumps in derivatives up to this one: 1 or 2." };

    public DetectCommand(Terminal terminal)
        : base("detect", "Lists the jumps, with nothing to tune. With --factor, -p or -J it uses Gelb and Tadmor's first-order method.", terminal) =>
        AddAll([noiseLevel, minJump, maxEdges, derivatives, .. concentration.All]);

    protected override (Report[] Reports, Func<Figure> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run)
    {
        DetectionOptions options = Usage(() => new DetectionOptions
        {
            NoiseLevel = parsed.GetValue(noiseLevel),
            MinJump = parsed.GetValue(minJump),
            MaxEdges = parsed.GetValue(maxEdges),
            Derivatives = parsed.GetValue(derivatives),
            Factor = concentration.Factor(parsed),
            Enhancement = concentration.Enhancement(parsed),
        });
        EdgeSet found = Detect(data, options, run);
        return ([EdgesReport(data, found, options.Derivatives > 0), DiagnosticsReport(data, found.Diagnostics.ToArray())], Draw);

        Figure Draw()
        {
            Figure figure = new(data);
            return figure.Panel(0, "Signal", row => data[row].Evaluate(figure.Grid))
                .Panel(1, "Jump function", row => data[row].JumpFunction(figure.Grid, options.Factor ?? (options.Enhancement is null ? ConcentrationFactor.Trigonometric() : null), options.Enhancement))
                .Mark(found.Edges.ToArray());
        }
    }

    private static Report EdgesReport(Dataset data, EdgeSet found, bool withDerivative)
    {
        T[] Cells<T>(T label, T location, T jump, T imaginary, T locationError, T jumpError, T derivative) =>
            [.. Labelled(data, label), location, jump, .. data.Shape.IsComplex ? new[] { imaginary } : [], locationError, jumpError, .. withDerivative ? new[] { derivative } : []];
        return new(
            "edges",
            Cells("series", "location", "jump", "jump_imaginary", "location_error", "jump_error", "derivative"),
            data.Columns.SelectMany((column, row) => found.Row(row).ToArray().Select(e =>
                Cells<object>(column.Label, e.Location, e.Jump, e.JumpImaginary, e.LocationError, e.JumpError, e.Derivative))));
    }

    private static Report DiagnosticsReport(Dataset data, Diagnostics[] diagnostics) => new(
        "diagnostics",
        [.. Labelled(data, "series"), "noise_level", "residual", "first_mode", "last_mode", "is_conclusive"],
        diagnostics.Select((d, row) => (object[])[.. Labelled<object>(data, data.Columns[row].Label), d.NoiseLevel, d.Residual, d.FirstMode, d.LastMode, d.IsConclusive]));
}
