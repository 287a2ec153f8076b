namespace HpcEdges;

/// <summary>One-line ways to be rid of the Gibbs ringing.</summary>
public static class ReconstructionExtensions
{
    /// <summary>
    /// Finds the edges and kinks, and gives back the function with them sharp. Smooth data comes back as it is.
    /// </summary>
    public static PiecewiseFunction Reconstruct(this Series series, RunOptions run = default) =>
        Run(series, null, null, run);

    /// <summary>The same, with detection's options, and with resolved fronts sharpened if asked.</summary>
    public static PiecewiseFunction Reconstruct(
        this Series series, ReconstructionOptions options, RunOptions run = default) =>
        Run(series, options ?? throw new ArgumentNullException(nameof(options)), null, run);

    /// <summary>Gives back the function with a break at each of the given places, and at no others.</summary>
    public static PiecewiseFunction Reconstruct(this Series series, ReadOnlySpan<double> edges, RunOptions run = default) =>
        Run(series, null, edges.ToArray(), run);

    /// <summary>Gives back the elements without their ringing, and with the same integral.</summary>
    public static PiecewiseFunction Reconstruct(
        this Elements elements, ReconstructionOptions? options = null, RunOptions run = default) =>
        (elements ?? throw new ArgumentNullException(nameof(elements))).Mesh.Reconstruct(
            elements.Coefficients, options, run);

    /// <summary>
    /// Gives back the function of one row of a mesh: its values if the mesh is of points, or else its modes.
    /// </summary>
    public static PiecewiseFunction Reconstruct(
        this Mesh mesh, ReadOnlySpan<double> values, ReconstructionOptions? options = null, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        using var lease = ReconstructionPlan.Borrow(mesh, options);
        return lease.Plan.Execute(values, null, run)[0];
    }

    /// <summary>
    /// Gives back the function through the values of a mesh of points, with a jump at each of the given places and at no
    /// others.
    /// </summary>
    public static PiecewiseFunction ReconstructAt(
        this Mesh mesh, ReadOnlySpan<double> values, ReadOnlySpan<double> edges, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        using var lease = ReconstructionPlan.Borrow(mesh, null);
        return lease.Plan.ExecuteAt(values, edges.ToArray(), run);
    }

    /// <summary>Applies an <see cref="ExponentialFilter"/>.</summary>
    public static Series Filter(this Series series, double order = 8, double strength = 36)
    {
        ArgumentNullException.ThrowIfNull(series);
        double[] filtered = new double[series.Shape.Length];
        new ExponentialFilter(series.Shape, order, strength).Execute(series.Coefficients, filtered);
        return new Series(filtered, series.Shape);
    }

    private static PiecewiseFunction Run(Series series, ReconstructionOptions? options, double[]? edges, RunOptions run)
    {
        ArgumentNullException.ThrowIfNull(series);
        using var lease = ReconstructionPlan.Borrow(series.Shape, options);
        return lease.Plan.Execute(series, edges, run);
    }
}
