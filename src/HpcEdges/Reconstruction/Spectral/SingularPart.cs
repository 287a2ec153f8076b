namespace HpcEdges;

/// <summary>
/// Builds a piecewise polynomial with the singularities of the fitted points, and subtracts its exact modes from the
/// spectrum. What remains is smooth, so its series converges fast, and the polynomial is added back exactly.
/// </summary>
internal abstract class SingularPart
{
    private const int Run = 256;

    // Expanding a piece in powers loses about a hundred ulps.
    // Below the smaller share of its edge, no other error is that small.
    private const double ExpansionRounding = 2e-14, HarmlessRounding = 1e-9;

    private readonly Geometry geometry;
    private readonly double[] gains = new double[Singularity.MaxOrder + 1];

    protected SingularPart(Spectrum modes, SeriesShape shape, bool factorialDecay)
    {
        (Modes, Shape, geometry) = (modes, shape, new Geometry(shape));

        // Order m improves the tail by its size over N^m, and costs rounding of its own size, over m!
        // for a truncated power.
        for (int order = 0; order < gains.Length; order++)
        {
            gains[order] = order == 0 ? 1 : gains[order - 1] * shape.Degree / (factorialDecay ? order : 1.0);
        }

        Terms = gains.TakeWhile(gain => gain < 1e16).Count();
    }

    /// <summary>The orders that are kept. A piece has one more coefficient than that.</summary>
    public int Terms { get; }

    /// <summary>What is subtracted from.</summary>
    protected Spectrum Modes { get; }

    protected SeriesShape Shape { get; }

    protected KernelSet Kernels { get; } = KernelSet.Current;

    public static SingularPart Create(Spectrum modes, SeriesShape shape) =>
        shape.Basis.IsPolynomial ? new TruncatedPowers(modes, shape) : new BernoulliPolynomials(modes, shape);

    /// <summary>Subtracts one point's function, whose mean in the basis' weight is 0, from one channel.</summary>
    /// <param name="point">The fitted point.</param>
    /// <param name="y">Its place in the domain mapped to [-1, 1].</param>
    /// <param name="channel">The real or the imaginary part.</param>
    /// <param name="left">Receives the function's polynomial in y to the left of the point, added to what is there.</param>
    /// <param name="jumps">Receives the jumps of its derivatives in y.</param>
    public abstract void Subtract(ref Singularity point, double y, int channel, Span<double> left, Span<double> jumps);

    /// <summary>
    /// Adds the polynomial whose derivatives at <paramref name="origin"/> are
    /// <paramref name="sign"/> times those given.
    /// </summary>
    public static void AddTaylor(ReadOnlySpan<double> derivatives, double origin, double sign, Span<double> polynomial)
    {
        Span<double> power = stackalloc double[derivatives.Length + 1];
        power.Clear();
        power[0] = sign;
        for (int m = 0; m < derivatives.Length; m++)
        {
            for (int i = m + 1; i >= 0; i--)
            {
                polynomial[Math.Min(i, m)] += derivatives[m] * power[i];
                power[i] = ((i > 0 ? power[i - 1] : 0) - origin * power[i]) / (m + 1);
            }
        }
    }

    /// <summary>
    /// Adds <paramref name="sign"/> times some orders of a point's model to consecutive modes, from mode
    /// <paramref name="first"/>.
    /// </summary>
    public void AddModel(
        ref Singularity point, int channel, (int From, int To) orders,
        double sign, int first, Span<double> real, Span<double> imaginary)
    {
        Span<double> cos = stackalloc double[Run], sin = stackalloc double[Run];
        Span<double> terms = stackalloc double[Math.Max(orders.To - Math.Min(orders.From, 0) + 1, 0)];
        for (int i = 0, order = orders.To; i < terms.Length; i++, order--)
        {
            terms[i] = order >= orders.From ? sign * point.Term(channel, order) / point.Reference : 0;
        }

        Spectrum data = Modes;
        for (int start = 0; start < real.Length; start += Run)
        {
            int count = Math.Min(Run, real.Length - start);
            Turn turn = Shape.IsPeriodic
                ? Turn.Ratio(-geometry.Location(point.Angle), Shape.Domain.Length)
                : new(-point.Angle / (2 * Math.PI), 0);
            Kernels.Phases(first + start + data.Shift, turn.High, turn.Low, data.Phase, cos[..count], sin);
            ModelKernels.AddPowers(
                terms, -Math.Min(orders.From, 0), point.Reference, first + start + data.Shift, cos[..count], sin,
                real[start..], data.IsCircular ? imaginary[start..] : []);
        }
    }

    public void SubtractModel(ref Singularity point, int channel, (int From, int To) orders, int last) =>
        AddModel(
            ref point, channel, orders, -1, 1, Modes.WritablePart(channel, 0).Slice(1, last),
            Modes.IsCircular ? Modes.WritablePart(channel, 1)[1..] : []);

    /// <summary>The highest order that the fit used, among those kept.</summary>
    protected int HighestOrder(in Singularity point)
    {
        int order = Terms - 1;
        while (order > 0 && (point.Size(order) == 0 || (order > point.Lead && RoundingOutweighs(point, order))))
        {
            order--;
        }

        return order;
    }

    /// <summary>
    /// A term mends about one cell, and its rounding shows in all of them.
    /// That matters where a poor fit has left large terms.
    /// </summary>
    private bool RoundingOutweighs(in Singularity point, int order)
    {
        double rounding = ExpansionRounding * gains[order];
        return rounding * Shape.Degree > 1 && rounding * point.Size(order) > HarmlessRounding * point.Size(point.Lead);
    }
}
