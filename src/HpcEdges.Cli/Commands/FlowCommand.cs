using System.CommandLine;
using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>What the commands on whole flows share: the mesh, the limits on fronts, and the results.</summary>
internal abstract class FlowCommand : FileCommand
{
    private readonly Dictionary<string, Option<string>> arrays = [];
    private readonly Option<string> grid = CommonOptions.Choice<GridKind>(
        "--grid", "The arrays are DG elements, [element, node, ..., node], on these nodes.");
    private readonly Option<string> order = new("--order")
    {
        Description = "The axes of the arrays, such as xy or zyx. [default: by their names or lengths, or else xyz]",
    };
    private readonly Option<int?> snapshot = new("--snapshot")
    {
        Description = "The time to use, from 0, if the arrays have an axis for it. [default: the last]",
    };
    private readonly Option<string> periodic = new("--periodic-axes")
    {
        Description = "The periodic axes of a grid, as 0,1 for x and y.",
    };
    private readonly Option<int> ghosts = new("--ghosts")
    {
        Description = "Layers at each side of a grid that are read, but hold no reported point.",
    };
    private readonly Option<double?> minJump = CommonOptions.Number(
        "--min-jump", "Leave out fronts whose density or value jumps by less.");
    private readonly Option<double?> maxWidth = CommonOptions.Number(
        "--max-width", "The widest front, in the units of x. [default: 12 cells]");

    protected FlowCommand(string name, string description, Terminal terminal)
        : base(name, $"{description} A table has a line for each piece, CSV one for each point, and JSON both. "
            + "With -o NAME.vtp it also writes the fronts for ParaView.", ".npz, HDF5 or netCDF-4.", terminal)
    {
        AddArray("x", "The coordinates, as X,Y or X,Y,Z.");
        AddArray("cells", "The array with a row of nodes for each cell.");
        AddAll([grid, order, snapshot, periodic, ghosts, minJump, maxWidth, Format, .. OutputOptions]);
    }

    protected abstract bool IsGas { get; }

    /// <summary>Adds an option that names the array, or the arrays, for a role.</summary>
    protected void AddArray(string role, string description)
    {
        arrays[role] = new($"--{role}") { Description = $"{description} [default: by its usual names]" };
        Add(arrays[role]);
    }

    protected abstract NamedArray FirstVariable(ArrayArchive archive, FlowNames names);

    protected abstract FrontSet Detect(
        ParseResult parsed, FlowFile flow, FlowNames names, FlowOptions options, RunOptions run);

    protected sealed override void Run(ParseResult parsed, string input, OutputFiles files, RunOptions run)
    {
        FlowOptions options = UserError.AsUsage(
            () => new FlowOptions { MinJump = parsed.GetValue(minJump), MaxWidth = parsed.GetValue(maxWidth) });
        FlowSettings settings = new(
            Names.Parse<GridKind>(parsed.GetValue(grid)), parsed.GetValue(order), parsed.GetValue(snapshot),
            PeriodicAxes(parsed), parsed.GetValue(ghosts));
        (FlowFile flow, FrontSet fronts) = Blaming(input, () =>
        {
            using Stream source = Bytes.OpenUnpacked(input, Terminal);
            using ArrayArchive archive = ArrayArchive.Open(source) ?? throw Refusal(source);
            FlowNames names = new(archive, arrays.ToDictionary(each => each.Key, each => parsed.GetValue(each.Value)));
            FlowFile flow = new(archive, names, FirstVariable(archive, names), settings, Terminal.Note);
            return (flow, Detect(parsed, flow, names, options, run));
        });
        if (fronts.Points.IsEmpty && options.MaxWidth is null)
        {
            Terminal.Note("no front was found. Those wider than 12 cells are left out, unless --max-width is raised.");
        }

        WritePicture(parsed, files, () => FlowFigure.Draw(flow, fronts));
        (Report pieces, Report points) = (FrontReports.Pieces(fronts, IsGas), FrontReports.Points(fronts, IsGas));
        Report[] reports = FormatOf(parsed) == OutputFormat.Csv ? [points] : [pieces, points];
        if (OutputPath(parsed) is { } path && path.EndsWith(".vtp", StringComparison.OrdinalIgnoreCase))
        {
            files.Write(path, fronts.Save);
            Report.Write(Terminal.Output, FormatOf(parsed), reports);
        }
        else
        {
            WriteReports(parsed, files, reports);
        }
    }

    private static UserError Refusal(Stream source) => new(Formats.Recognise(Bytes.Peek(source)) is var (name, advice)
        ? $"is {name}, but a flow is read from .npz, HDF5 or netCDF-4. {advice}"
        : "is not an .npz, HDF5 or netCDF-4 file. Save the arrays of the flow with numpy.savez.");

    private int[] PeriodicAxes(ParseResult parsed) =>
    [
        .. (parsed.GetValue(periodic)?.Split(',') ?? [])
            .Select(entry => int.TryParse(entry, CultureInfo.InvariantCulture, out int axis) ? axis : -1),
    ];
}
