using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class DetectFrontsCommand : FlowCommand
{
    public DetectFrontsCommand(Terminal terminal)
        : base("detect-fronts", "Finds the fronts of one variable of a simulation in one to three dimensions.", terminal) =>
        AddArray("dataset", "The variable, if there are several and none is a density.");

    protected override bool IsGas => false;

    protected override NamedArray FirstVariable(ArrayArchive archive, FlowNames names)
    {
        if (names.IsGiven("dataset"))
        {
            return names.Require("dataset")[0];
        }

        NamedArray[] variables =
        [
            .. archive.Arrays.Except([.. names.Find("x"), .. names.Find("cells")])
                .Where(array => array is { IsCoordinate: false, Shape: { } shape } && shape.Any(length => length > 1)),
        ];
        NamedArray chosen = (variables.Length == 1 ? variables : names.Find("density")) is [var only]
            ? only
            : throw UserError.Usage($"Pick the variable with --dataset from: {archive.Listing}.");
        if (variables.Length > 1)
        {
            Terminal.Note($"the fronts are those of {chosen.Name}. For another variable, pass --dataset.");
        }

        return chosen;
    }

    protected override FrontSet Detect(
        ParseResult parsed, FlowFile flow, FlowNames names, FlowOptions options, RunOptions run) =>
        new FlowPlan(flow.Mesh).DetectFronts(flow.ArrayOf(flow.First), null, options, run);
}
