namespace HpcEdges;

/// <summary>Rebuilds one row of a mesh from the fronts that the local stage found.</summary>
internal sealed class MeshReconstructor
{
    private readonly MeshRow row;
    private readonly ReconstructionOptions options;
    private readonly MeshPipeline? pipeline;
    private readonly SeriesReconstructor? even;

    public MeshReconstructor(MeshRow row, ReconstructionOptions options)
    {
        (this.row, this.options) = (row, options);
        even = row.EvenShape is { } shape ? new(shape, options) : null;
        pipeline = even is null
            ? (MeshPipeline)MeshPipeline.Create(row, options.Detection with { Derivatives = 0, Explain = false })
            : null;
    }

    /// <summary>For points. Nothing is searched for, so nothing is in doubt.</summary>
    public PiecewiseFunction AtGivenEdges(ReadOnlySpan<double> input, double[] edges)
    {
        double[] rising = row.AsCells(input).ToArray();
        int channels = row.Mesh.Channels;
        double[][] values =
            [.. Enumerable.Range(0, channels).Select(c => rising.Where((_, i) => i % channels == c).ToArray())];
        return new(row.Mesh.Outline, GivenEdges.Build(row.Cells, row.Mesh.Places, values, edges), new(0, 0, 0, 0, true));
    }

    public PiecewiseFunction Reconstruct(ReadOnlySpan<double> input, Runner runner)
    {
        ReadOnlySpan<double> values = row.AsCells(input);
        if (even is not null)
        {
            return even.Reconstruct(values, runner);
        }

        Findings found = pipeline!.Run(values, runner);
        Rebuilt rebuilt = row.Mesh.Degree is null
            ? SampleReconstruction.Build(
                found.Local, SampleReconstruction.Plan(found.Local, found.Answer.Edges, null, options.Sharpen),
                values, null, null)
            : new ElementReconstruction(row, input).Build(found.Local, found.Answer.Edges, values, options.Sharpen);
        return new(row.Mesh.Outline, rebuilt, found.Answer.Diagnostics);
    }
}
