namespace HpcEdges;

/// <summary>A singular point with its place in x.</summary>
internal readonly record struct Break(double X, Singularity Point);

/// <summary>A corrected series.</summary>
/// <param name="Curve">The function.</param>
/// <param name="Kept">The last mode that is kept whole.</param>
/// <param name="TopShareLeft">The share of the top quarter's power that the breaks do not account for.</param>
internal readonly record struct Split(Curve Curve, int Kept, double TopShareLeft);

/// <summary>Splits a series into a piecewise polynomial that carries its edges, and a smooth series.</summary>
internal sealed class SeriesSplit(SeriesShape shape)
{
    // The largest of a few thousand normal values, in deviations.
    private const double Peak = 4;

    private readonly Geometry geometry = new(shape);
    private Spectrum? store;
    private SingularPart? singular;
    private double[]? weightStore;

    /// <summary>
    /// The mild correction only adds the edges' missing modes.
    /// The full one also removes what a filter or a solver did around them, and the modes that are noise.
    /// </summary>
    public Split Apply(Series series, in SpectralFit fit, List<Break> breaks, Correction correction, Runner runner)
    {
        store ??= fit.Data.CreateStore();
        Spectrum rest = fit.Data.CopyInto(store.Value);
        singular ??= SingularPart.Create(rest, shape);
        double[] pieces = SubtractPoints(singular, fit, breaks, correction, runner), places = [.. breaks.Select(b => b.X)];
        weightStore ??= LargeArray.Allocate(shape.Degree + 1);
        Span<double> weights = weightStore.AsSpan(0, fit.Data.Last + 1);
        weights.Clear();
        int kept = correction == Correction.Full
            ? ModeWeights.Choose(rest, fit, breaks, weights)
            : ModeWeights.All(weights);
        long before = Runner.AllocatedBytes;
        double[] smooth = Coefficients(series, rest, fit, weights);
        if (shape.Basis.Kind == BasisKind.Chebyshev && shape.SampledOn is not null && breaks.Any(b => b.Point.IsDistorted))
        {
            ChebyshevIntegral.Restore(series, places, pieces, smooth);
        }

        Check.NoOverflow(pieces, "coefficients");
        Check.NoOverflow(smooth, "coefficients");
        double left =
            rest.MeanPower(rest.Last * 3 / 4, rest.Last) / (fit.Data.MeanPower(rest.Last * 3 / 4, rest.Last) + 1e-300);
        SeriesCurve curve = new(new Series(smooth, shape), places, pieces);
        Runner.NoteResult(Runner.AllocatedBytes - before);
        return new(curve, kept, left);
    }

    /// <summary>
    /// About the largest error from the noise of the modes up to <paramref name="kept"/>, from rounding, and from the
    /// missing modes of the kinks that are not among the breaks.
    /// </summary>
    public double Error(in SpectralFit fit, int kept, List<Break> breaks)
    {
        // Noise in Jacobi modes piles up at the ends, where the polynomials are sqrt(N) times as large as inside.
        double gain = shape.Basis.IsJacobi ? Math.Max(Math.Sqrt(kept) / 4, 1) : 1, kinks = 0;
        double noise = Peak * gain * geometry.NoisePerMode(kept) * fit.Noise + fit.Data.SmallestJump;
        HashSet<double> putIn = [.. breaks.Select(b => b.Point.Size(1))];
        foreach (Singularity point in fit.Points)
        {
            bool isPutIn = putIn.Contains(point.Size(1));
            kinks = Math.Max(
                kinks, isPutIn ? Math.Min(Peak * point.Error(1), point.Size(1)) : point.Size(1) + point.Size(2));
        }

        return (noise + kinks) * fit.Data.Unit;
    }

    private double[] SubtractPoints(
        SingularPart part, in SpectralFit fit, List<Break> breaks, Correction correction, Runner runner)
    {
        int width = part.Terms + 1, count = breaks.Count + 1;
        double[] pieces = new double[shape.Channels * count * width];
        Span<double> jumps = stackalloc double[part.Terms];
        for (int j = 0; j < breaks.Count; j++)
        {
            runner.Poll((double)j / breaks.Count);
            Singularity point = breaks[j].Point;
            double y = shape.Domain.ToUnit(breaks[j].X);
            for (int c = 0; c < shape.Channels && point.Lead < part.Terms; c++)
            {
                if (correction == Correction.Full)
                {
                    part.SubtractModel(ref point, c, (Singularity.LowestOrder, point.Lead - 1), fit.High);
                }

                jumps.Clear();
                part.Subtract(ref point, y, c, pieces.AsSpan(c * count * width, width), jumps);
                SingularPart.AddTaylor(jumps, y, y < 1 ? 1 : 0, pieces.AsSpan((c * count + j + 1) * width, width));
            }
        }

        // So far each piece holds only its difference from the one before.
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i] = pieces[i] * fit.Data.Unit + (i / width % count > 0 ? pieces[i - width] : 0);
        }

        return pieces;
    }

    private double[] Coefficients(Series series, in Spectrum rest, in SpectralFit fit, ReadOnlySpan<double> weights)
    {
        double[] coefficients = LargeArray.Allocate(shape.Length);
        double[] channel = new double[shape.IsComplex ? shape.ChannelLength : 0];
        coefficients.AsSpan().Clear();
        for (int c = 0, parts = rest.Parts; c < shape.Channels; c++)
        {
            double mean = shape.Channel(series.Coefficients, c, channel)[0];
            Span<double> values = shape.IsComplex ? channel : coefficients;
            channel.AsSpan().Clear();
            values[0] = mean;
            for (int part = 0; part < parts; part++)
            {
                ReadOnlySpan<double> own = rest.Part(c, part);
                for (int k = 1; k < weights.Length; k++)
                {
                    values[parts * k + part] = weights[k] * fit.ToCoefficient(k) * own[k];
                }
            }

            if (shape.IsComplex)
            {
                shape.StoreChannel(channel, c, coefficients);
            }
        }

        return coefficients;
    }
}
