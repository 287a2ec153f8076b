namespace HpcEdges;

/// <summary>
/// A reusable plan for the edges of series of one shape, or of one mesh.
/// A repeated call allocates nothing. A plan serves one call at a time; give each thread its own.
/// </summary>
public sealed class DetectionPlan
{
    private readonly BatchDetection detection;
    private readonly Mesh? mesh;

    /// <summary>Plans for series of degree 3 or more.</summary>
    public DetectionPlan(SeriesShape shape, DetectionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Check.InRange(shape.Degree, 3, Limits.MaxPoints, "the degree of a series for detection");
        Shape = shape;
        detection = new(() => RowDetector.Create(shape, options ?? DetectionOptions.Default));
    }

    private DetectionPlan(MeshRow row, DetectionOptions options)
    {
        (Shape, mesh) = (row.Mesh.Outline, row.Mesh);
        detection = new(() => MeshPipeline.Create(new MeshRow(row), options));
    }

    /// <summary>
    /// The shape of the series that this plan takes.
    /// For a mesh, only its domain and <see cref="SeriesShape.IsComplex"/> apply.
    /// </summary>
    public SeriesShape Shape { get; }

    /// <summary>Plans for the modes of elements, or for values at points.</summary>
    public static DetectionPlan ForMesh(Mesh mesh, DetectionOptions? options = null) =>
        new(new MeshRow(mesh ?? throw new ArgumentNullException(nameof(mesh))), options ?? DetectionOptions.Default);

    /// <summary>
    /// Finds the edges of one series, or of every row of a batch.
    /// If the call fails, <paramref name="results"/> is unchanged.
    /// </summary>
    public void Execute(ReadOnlySpan<double> coefficients, EdgeSet results, Batch? batch = null, RunOptions run = default)
    {
        mesh?.CheckLength(coefficients.Length, batch);
        detection.Execute(coefficients, mesh?.Layout ?? Shape.Layout, RowForm.Coefficients, results, batch, run);
    }

    /// <summary>
    /// The same from the samples themselves, which saves both transforms. The shape must come from samples, as that of
    /// <see cref="SeriesShape.OfSamples"/> does.
    /// </summary>
    public void ExecuteOnSamples(
        ReadOnlySpan<double> values, EdgeSet results, Batch? batch = null, RunOptions run = default) =>
        detection.Execute(values, Shape.SampleLayout, RowForm.Samples, results, batch, run);

    internal static PlanCache.Lease<DetectionPlan> Borrow(SeriesShape shape, DetectionOptions? options) =>
        PlanCache.Borrow<(SeriesShape, DetectionOptions?), DetectionPlan>(
            (shape, options), static key => new(key.Item1, key.Item2));

    internal static PlanCache.Lease<DetectionPlan> Borrow(Mesh mesh, DetectionOptions? options) =>
        PlanCache.Borrow<(MeshKey, DetectionOptions?), DetectionPlan>(
            (new(mesh), options), static key => ForMesh(key.Item1.Mesh, key.Item2));
}

/// <summary>One-line detection.</summary>
public static class DetectionExtensions
{
    /// <summary>Finds where the function jumps and by how much, with nothing to tune.</summary>
    public static EdgeSet Detect(this Series series, DetectionOptions? options = null, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        using var lease = DetectionPlan.Borrow(series.Shape, options);
        EdgeSet results = new();
        if (series.Samples is { } values)
        {
            lease.Plan.ExecuteOnSamples(values, results, null, run);
        }
        else
        {
            lease.Plan.Execute(series.Coefficients, results, null, run);
        }

        return results;
    }

    /// <summary>
    /// Finds the jumps and fronts across a whole mesh: inside an element, on a face, or spread over several.
    /// </summary>
    public static EdgeSet Detect(this Elements elements, DetectionOptions? options = null, RunOptions run = default) =>
        (elements ?? throw new ArgumentNullException(nameof(elements))).Mesh.Detect(elements.Coefficients, options, run);

    /// <summary>Finds the edges of one row of a mesh: its values if the mesh is of points, or else its modes.</summary>
    public static EdgeSet Detect(
        this Mesh mesh, ReadOnlySpan<double> values, DetectionOptions? options = null, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        using var lease = DetectionPlan.Borrow(mesh, options);
        EdgeSet results = new();
        lease.Plan.Execute(values, results, null, run);
        return results;
    }
}
