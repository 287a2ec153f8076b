using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class JumpCommand : SeriesCommand
{
    private readonly ConcentrationOptions concentration = new();
    private readonly Option<int?> points = new("--points")
    {
        Description = "Use this many equally spaced points. [default: the samples' own, or two a mode]",
    };
    private readonly Option<double?> mollifier = CommonOptions.Number(
        "--mollifier", "Use the compact kernel that reaches this far to each side, on real samples.");
    private readonly Option<bool> quadratic = new("--quadratic")
    {
        Description = "Square the mollifier's result: the quadratic filter.",
    };

    public JumpCommand(Terminal terminal)
        : base("jump", "Tabulates the jump function: raw, or enhanced with -p or -J.", terminal) =>
        AddAll([points, mollifier, quadratic, .. concentration.All]);

    protected override (Report[] Reports, Action<Picture> Draw) Compute(ParseResult parsed, Dataset input, RunOptions run)
    {
        SeriesData data = input.AsSeries("The jump function");
        (ConcentrationFactor? factor, Enhancement? enhancement) =
            UserError.AsUsage(() => (concentration.Factor(parsed), concentration.Enhancement(parsed)));
        (double? width, bool squared) = (parsed.GetValue(mollifier), parsed.GetValue(quadratic));
        if (width is null ? squared : factor is not null || data.Shape.IsComplex || data.Shape.SampledOn is null)
        {
            throw UserError.Usage(
                width is null
                    ? "--quadratic goes with --mollifier."
                    : "--mollifier needs real samples, and takes no --factor.");
        }

        Mollifier? kernel = width is { } reach
            ? UserError.AsUsage(() => new Mollifier(data.Shape.SampledOn!.Value, reach, data.Shape.Domain))
            : null;
        Grid grid = OutputGrid(data, parsed.GetValue(points));
        double[] values = Allocate(data, grid.Count);
        if (kernel is null)
        {
            new JumpPlan(data.Shape, grid, factor, enhancement).Execute(data.Coefficients, values, data.Batch, run);
        }

        for (int row = 0; kernel is not null && row < data.Columns.Count; row++)
        {
            Mollify(row, grid).CopyTo(values, row * grid.Count);
        }

        return ([Reports.Values(data, grid.GetPoints(data.Domain), values, "jump")], Draw);

        double[] Mollify(int row, Grid at)
        {
            double[] x = at.GetPoints(data.Shape.Domain);
            if (squared)
            {
                kernel.QuadraticFilter(data.Columns[row].Real, x, x, enhancement, run);
            }
            else
            {
                kernel.JumpFunction(data.Columns[row].Real, x, x, enhancement, run);
            }

            return x;
        }

        void Draw(Picture picture)
        {
            Figure figure = new(data, picture);
            foreach (int row in figure.Rows)
            {
                figure.Input(row);
                figure.Curve(
                    row,
                    "Jump function",
                    kernel is null ? data[row].JumpFunction(figure.Grid, factor, enhancement) : Mollify(row, figure.Grid));
            }
        }
    }
}
