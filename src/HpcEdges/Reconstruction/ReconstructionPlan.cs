namespace HpcEdges;

/// <summary>
/// A reusable plan for the functions of series of one shape, or of one mesh.
/// A plan serves one call at a time; give each thread its own.
/// </summary>
public sealed class ReconstructionPlan
{
    private readonly BatchReconstruction<SeriesReconstructor>? series;
    private readonly BatchReconstruction<MeshReconstructor>? meshes;
    private readonly Mesh? mesh;

    /// <summary>Plans for series of degree 3 or more.</summary>
    public ReconstructionPlan(SeriesShape shape, ReconstructionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Check.InRange(shape.Degree, 3, Limits.MaxPoints, "the degree of a series for reconstruction");
        Shape = shape;
        series = new(() => new(shape, options ?? ReconstructionOptions.Default));
    }

    private ReconstructionPlan(MeshRow row, ReconstructionOptions options)
    {
        (Shape, mesh) = (row.Mesh.Outline, row.Mesh);
        meshes = new(() => new(new MeshRow(row), options));
    }

    /// <summary>
    /// The shape of the series that this plan takes.
    /// For a mesh, only its domain and <see cref="SeriesShape.IsComplex"/> apply.
    /// </summary>
    public SeriesShape Shape { get; }

    /// <summary>Plans for the modes of elements, or for values at points.</summary>
    public static ReconstructionPlan ForMesh(Mesh mesh, ReconstructionOptions? options = null) =>
        new(new MeshRow(mesh ?? throw new ArgumentNullException(nameof(mesh))), options ?? ReconstructionOptions.Default);

    /// <summary>
    /// Gives one function for each row of a batch, or for one row: coefficients, or the values of a mesh of points.
    /// </summary>
    public PiecewiseFunction[] Execute(ReadOnlySpan<double> coefficients, Batch? batch = null, RunOptions run = default)
    {
        mesh?.CheckLength(coefficients.Length, batch);
        return mesh is null
            ? series!.Execute(
                coefficients, Shape.Layout, batch, run,
                (worker, row, runner) => worker.Reconstruct(new Series(row, Shape), null, runner))
            : meshes!.Execute(
                coefficients, mesh.Layout, batch, run, static (worker, row, runner) => worker.Reconstruct(row, runner));
    }

    /// <summary>
    /// The same from the samples themselves.
    /// The shape must come from samples, as that of <see cref="SeriesShape.OfSamples"/> does.
    /// </summary>
    public PiecewiseFunction[] ExecuteOnSamples(ReadOnlySpan<double> values, Batch? batch = null, RunOptions run = default)
    {
        RowLayout layout = Shape.SampleLayout;
        return series!.Execute(values, layout, batch, run, static (worker, row, runner) => worker.Reconstruct(row, runner));
    }

    internal static PlanCache.Lease<ReconstructionPlan> Borrow(SeriesShape shape, ReconstructionOptions? options) =>
        PlanCache.Borrow<(SeriesShape, ReconstructionOptions?), ReconstructionPlan>(
            (shape, options), static key => new(key.Item1, key.Item2));

    internal static PlanCache.Lease<ReconstructionPlan> Borrow(Mesh mesh, ReconstructionOptions? options) =>
        PlanCache.Borrow<(MeshKey, ReconstructionOptions?), ReconstructionPlan>(
            (new(mesh), options), static key => ForMesh(key.Item1.Mesh, key.Item2));

    internal PiecewiseFunction ExecuteAt(ReadOnlySpan<double> values, double[] edges, RunOptions run)
    {
        if (mesh!.Degree is not null)
        {
            Check.Fail(nameof(edges), $"edges go with a series or with points, but mesh holds elements.");
        }

        mesh.CheckLength(values.Length, null);
        return meshes!.Execute(values, mesh.Layout, null, run, (worker, row, _) => worker.AtGivenEdges(row, edges))[0];
    }

    internal PiecewiseFunction Execute(Series one, double[]? edges, RunOptions run) =>
        series!.Execute(
            [], new(0, 1, "series"), null, run, (worker, _, runner) => worker.Reconstruct(one, edges, runner))[0];
}
