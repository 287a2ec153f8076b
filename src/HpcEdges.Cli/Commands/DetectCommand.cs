using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class DetectCommand : SeriesCommand
{
    private readonly SearchOptions search = new();
    private readonly Option<int> derivatives = new("--derivatives")
    {
        Description = "Also report jumps in derivatives up to this one: 1 or 2.",
    };
    private readonly Option<bool> widths = new("--widths")
    {
        Description = "Add the widths and elements to CSV, as the other formats have them.",
    };
    private readonly Option<bool> explain = new("--explain")
    {
        Description = "List every candidate, kept or dropped, and why. In CSV they replace the edges.",
    };

    public DetectCommand(Terminal terminal)
        : base(
            "detect",
            "Lists the jumps and fronts, with nothing to tune. "
                + "With --factor, -p or -J it uses Gelb and Tadmor's first-order method.",
            terminal) =>
        AddAll([.. search.All, derivatives, widths, explain]);

    protected override (Report[] Reports, Action<Picture> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run)
    {
        DetectionOptions options = UserError.AsUsage(
            () => search.Read(parsed) with
            {
                Derivatives = parsed.GetValue(derivatives),
                Explain = parsed.GetValue(explain),
            });
        bool usesJumpFunction = options.Factor is not null || options.Enhancement is not null;
        bool isCsv = FormatOf(parsed) == OutputFormat.Csv;
        if (usesJumpFunction && options.Derivatives > 0)
        {
            throw UserError.Usage("--factor, -p and -J take no --derivatives.");
        }

        EdgeSet found = data.Detect(options with { Explain = true }, run);
        Diagnostics[] diagnostics = found.Diagnostics.ToArray();
        WarnOfDoubts(data, diagnostics);
        NameWideFronts(data, found, options);
        Report edges = Reports.Edges(
            data, row => found.Row(row).ToArray(), options.Derivatives > 0, !isCsv || parsed.GetValue(widths));
        Report[] candidates = options.Explain ? [Reports.Candidates(data, found)] : [];
        return (isCsv && options.Explain ? candidates : [edges, Reports.Diagnostics(data, diagnostics), .. candidates],
            Draw);

        void Draw(Picture picture)
        {
            Figure figure = new(data, picture);
            foreach (int row in figure.Rows)
            {
                figure.Input(row).Mark(found.Row(row), diagnostics[row]);
                if (usesJumpFunction)
                {
                    Series series = data.AsSeries("The jump function")[row];
                    figure.Curve(
                        row, "Jump function", series.JumpFunction(figure.Grid, options.Factor, options.Enhancement))
                        .Mark(found.Row(row), null);
                }
            }
        }
    }

    /// <summary>Names the largest front that only the default limit on the width leaves out.</summary>
    private void NameWideFronts(Dataset data, EdgeSet found, DetectionOptions options)
    {
        (Candidate Front, int Row)[] wide =
        [
            .. Enumerable.Range(0, data.Columns.Count)
                .SelectMany(row => found.Candidates(row).ToArray().Select(front => (Front: front, Row: row)))
                .Where(each => each.Front.Outcome == Outcome.TooWide && Reports.SizeOf(each.Front) >= options.MinJump),
        ];
        if (wide.Length > 0 && options.MaxWidth is null)
        {
            (Candidate front, int row) = wide.MaxBy(each => Reports.SizeOf(each.Front));
            string where = data.HasSeveral ? $" in {data.Columns[row].Label}" : "";
            string place = Rounding.Place(front.Location, 0, data.Time).Text;
            Terminal.Note(FormattableString.Invariant(
                $"a front of {front.Jump:G3} at x = {place}{where} is {front.Width:G3} wide,")
                + " and is left out for that alone. Raise --max-width to list it.");
        }
    }
}
