namespace HpcEdges;

/// <summary>
/// Everything about a series but its coefficients; plans are made from this. Coefficients are doubles by rising mode,
/// complex ones as (re, im) pairs. A real Fourier signal has the complex modes 0..N, and a complex one -N..N.
/// </summary>
public sealed record SeriesShape
{
    /// <summary>Describes a series.</summary>
    /// <param name="basis">The functions summed.</param>
    /// <param name="degree">The highest mode, N.</param>
    /// <param name="domain">By default [-pi, pi) for Fourier and [-1, 1] for the others.</param>
    /// <param name="isComplex">Whether the function's values are complex.</param>
    /// <param name="sampledOn">The grid of the samples that the coefficients were computed from, if any.</param>
    public SeriesShape(Basis basis, int degree, Domain? domain = null, bool isComplex = false, Grid? sampledOn = null)
    {
        Basis = basis;
        Degree = Check.InRange(degree, 0, Math.Max(Limits.MaxDegree, sampledOn?.Degree ?? 0), nameof(degree));
        Domain = Domain.OrDefault(domain, IsPeriodic);
        IsComplex = isComplex;
        SampledOn = sampledOn?.Checked();
    }

    /// <summary>The functions summed.</summary>
    public Basis Basis { get; }

    /// <summary>The highest mode, N.</summary>
    public int Degree { get; }

    /// <summary>The interval, or one period.</summary>
    public Domain Domain { get; }

    /// <summary>Whether the function's values are complex. Values are then written as (re, im) pairs.</summary>
    public bool IsComplex { get; }

    /// <summary>
    /// The grid of the samples that the coefficients came from.
    /// Such coefficients are aliased, and detection allows for it.
    /// </summary>
    public Grid? SampledOn { get; }

    /// <summary>The number of doubles in the coefficients of one series.</summary>
    public int Length => Layout.Length;

    /// <summary>
    /// The grid whose samples the series interpolates, if its basis and degree are those that such samples give.
    /// </summary>
    internal Grid? OwnGrid => SampledOn is { } grid && grid.Basis == Basis && grid.Degree == Degree ? grid : null;

    /// <summary>The longest rows of samples have more modes than a series may, and are only read as samples.</summary>
    internal bool HasModes => Degree <= Limits.MaxDegree;

    internal RowLayout SampleLayout =>
        OwnGrid is { } grid
            ? new(grid.Count, Channels, "values")
            : throw new ArgumentException("shape is not that of samples on a grid.", "shape");

    internal bool IsPeriodic => Basis.Kind == BasisKind.Fourier;

    /// <summary>A complex function is handled as two real ones, its real and its imaginary part.</summary>
    internal int Channels => IsComplex ? 2 : 1;

    internal int ChannelLength => (IsPeriodic ? 2 : 1) * (Degree + 1);

    internal RowLayout Layout =>
        new(
            IsPeriodic && IsComplex ? 2 * Degree + 1 : Degree + 1,
            IsPeriodic || IsComplex ? 2 : 1, "coefficients", IsPeriodic && !IsComplex);

    /// <summary>The shape of the series that interpolates samples on a grid.</summary>
    public static SeriesShape OfSamples(Grid grid, Domain? domain = null, bool isComplex = false) =>
        new(grid.Checked().Basis, grid.Degree, domain, isComplex, grid);

    /// <summary>
    /// The coefficients of one real channel; <paramref name="buffer"/> is used only if the series is complex.
    /// </summary>
    internal ReadOnlySpan<double> Channel(ReadOnlySpan<double> coefficients, int channel, Span<double> buffer)
    {
        if (!IsComplex)
        {
            return coefficients[..Length];
        }

        for (int k = 0; k <= Degree; k++)
        {
            if (!IsPeriodic)
            {
                buffer[k] = coefficients[2 * k + channel];
                continue;
            }

            ReadOnlySpan<double> up = coefficients[(2 * (Degree + k))..], down = coefficients[(2 * (Degree - k))..];
            buffer[2 * k] = up[channel] / 2 + down[channel] / 2;
            buffer[2 * k + 1] = channel == 0 ? up[1] / 2 - down[1] / 2 : down[0] / 2 - up[0] / 2;
        }

        return buffer[..ChannelLength];
    }

    /// <summary>The inverse of <see cref="Channel"/>, for a complex series. Channel 0 must be stored first.</summary>
    internal void StoreChannel(ReadOnlySpan<double> values, int channel, Span<double> coefficients)
    {
        if (channel == 0)
        {
            coefficients[..Length].Clear();
        }

        for (int k = 0; k <= Degree; k++)
        {
            if (!IsPeriodic)
            {
                coefficients[2 * k + channel] = values[k];
                continue;
            }

            Span<double> up = coefficients[(2 * (Degree + k))..], down = coefficients[(2 * (Degree - k))..];
            up[channel] += values[2 * k];
            if (k > 0)
            {
                double cross = channel == 0 ? values[2 * k + 1] : -values[2 * k + 1];
                down[channel] += values[2 * k];
                up[1 - channel] += cross;
                down[1 - channel] -= cross;
            }
        }
    }
}
