namespace HpcEdges;

/// <summary>One-line ways to be rid of the Gibbs ringing.</summary>
public static class ReconstructionExtensions
{
    /// <summary>Finds the edges and kinks, and gives back the function with them sharp. Smooth data comes back as it is.</summary>
    public static PiecewiseFunction Reconstruct(this Series series, RunOptions run = default) => Run(series, null, run);

    /// <summary>Gives back the function with a break at each of the given places, and at no others.</summary>
    public static PiecewiseFunction Reconstruct(this Series series, ReadOnlySpan<double> edges, RunOptions run = default) =>
        Run(series, edges.ToArray(), run);

    /// <summary>Applies an <see cref="ExponentialFilter"/>.</summary>
    public static Series Filter(this Series series, double order = 8, double strength = 36)
    {
        ArgumentNullException.ThrowIfNull(series);
        double[] filtered = new double[series.Shape.Length];
        new ExponentialFilter(series.Shape, order, strength).Execute(series.Coefficients, filtered);
        return new Series(filtered, series.Shape);
    }

    private static PiecewiseFunction Run(Series series, double[]? edges, RunOptions run)
    {
        ArgumentNullException.ThrowIfNull(series);
        using var lease = PlanCache<SeriesShape, Reconstructor>.Borrow(series.Shape, series.Shape.Degree, static shape => new(shape));
        return lease.Plan.Reconstruct(series, edges, run);
    }
}
