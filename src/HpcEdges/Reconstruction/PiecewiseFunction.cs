namespace HpcEdges;

/// <summary>Which limit a <see cref="PiecewiseFunction"/> takes at a point that is exactly on an edge.</summary>
public enum Side
{
    /// <summary>f(x+).</summary>
    Right,

    /// <summary>f(x-).</summary>
    Left,
}

/// <summary>A function with its jumps and without the Gibbs ringing. It is immutable, so threads may share it.</summary>
public sealed class PiecewiseFunction
{
    private readonly Series smooth;
    private readonly double[] breaks;
    private readonly double[][] derivatives;
    private readonly Edge[] edges;

    internal PiecewiseFunction(Series smooth, double[] breaks, double[] pieces, Edge[] edges, double errorEstimate)
    {
        (this.smooth, this.edges, ErrorEstimate) = (smooth, edges, errorEstimate);
        this.breaks = [double.NegativeInfinity, .. breaks, double.PositiveInfinity];
        int width = pieces.Length / ((breaks.Length + 1) * Shape.Channels);
        derivatives = new double[breaks.Length == 0 ? 0 : width][];
        for (int d = 0; d < derivatives.Length; d++)
        {
            derivatives[d] = d == 0 ? pieces : new double[pieces.Length];
            for (int i = 0; d > 0 && i < pieces.Length; i++)
            {
                derivatives[d][i] = (i + 1) % width == 0 ? 0 : derivatives[d - 1][i + 1] * ((i + 1) % width) * (2 / Shape.Domain.Length);
            }
        }
    }

    /// <summary>The shape of the series that this was made from.</summary>
    public SeriesShape Shape => smooth.Shape;

    /// <summary>The jumps in the value, by rising location.</summary>
    public ReadOnlySpan<Edge> Edges => edges;

    /// <summary>The likely size of the error in the values, apart from within each edge's location error.</summary>
    public double ErrorEstimate { get; }

    /// <summary>The values, or those of a derivative, at any points. Complex values come as (re, im) pairs.</summary>
    public double[] Evaluate(ReadOnlySpan<double> points, int derivative = 0, Side side = Side.Right, RunOptions run = default)
    {
        double[] values = new double[Check.InRange(points.Length, 0, Limits.MaxPoints, "the number of points") * Shape.Channels];
        Evaluate(points, values, derivative, side, run);
        return values;
    }

    /// <summary>Writes the values to <paramref name="output"/>, which must not overlap the points. A repeated call allocates nothing.</summary>
    public void Evaluate(ReadOnlySpan<double> points, Span<double> output, int derivative = 0, Side side = Side.Right, RunOptions run = default)
    {
        Check.InRange((int)side, 0, 1, nameof(side));
        Check.Apart(points, nameof(points), output);
        using (var lease = EvaluationPlan.Borrow(Shape, Target.Of(Shape, points.Length), derivative))
        {
            lease.Plan.Execute(smooth.Coefficients, points, output, null, run);
        }

        const int Run = 512;
        for (int start = 0; derivative < derivatives.Length && start < points.Length; start += Run)
        {
            int count = Math.Min(Run, points.Length - start);
            AddPieces(derivatives[derivative], points.Slice(start, count), side, output.Slice(start * Shape.Channels, count * Shape.Channels));
        }
    }

    private void AddPieces(double[] pieces, ReadOnlySpan<double> points, Side side, Span<double> output)
    {
        KernelSet kernels = KernelSet.Current;
        Domain domain = Shape.Domain;
        Span<double> x = stackalloc double[points.Length], values = stackalloc double[points.Length];
        points.CopyTo(x);
        if (side == Side.Left || kernels.FirstOutside(x, Math.BitDecrement(domain.Lower), domain.Upper) >= 0)
        {
            foreach (ref double point in x)
            {
                point = Shape.IsPeriodic ? domain.Wrap(point) : Math.Clamp(point, domain.Lower, domain.Upper);
                point = side == Side.Right ? point : point > domain.Lower ? Math.BitDecrement(point) : Shape.IsPeriodic ? domain.Upper : point;
            }
        }

        int length = pieces.Length / Shape.Channels;
        for (int c = 0; c < Shape.Channels; c++)
        {
            kernels.ToUnit(x, domain.Lower, domain.Upper, values);
            kernels.SumPieces(breaks, pieces.AsSpan(c * length, length), x, values);
            for (int i = 0; Shape.IsComplex && i < values.Length; i++)
            {
                output[2 * i + c] += values[i];
            }
        }

        if (!Shape.IsComplex)
        {
            kernels.AddScaled(1, values, output);
        }

        Check.NoOverflow(output, "coefficients");
    }
}
