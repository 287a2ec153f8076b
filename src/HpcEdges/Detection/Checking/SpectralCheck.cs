namespace HpcEdges;

/// <summary>
/// Turns the singular points of a spectral fit into edges in the caller's coordinates, and says whether they
/// are the whole story.
/// </summary>
internal sealed class SpectralCheck(SeriesShape shape, DetectionOptions options)
{
    private readonly Geometry geometry = new(shape);
    private readonly List<Edge> edges = new(16);
    private readonly List<Candidate> dropped = new(16);

    /// <summary>Whether a point is an edge of some order inside the domain.</summary>
    public static bool IsEdge(in Spectrum data, in Singularity point) =>
        point.IsConfirmed && point.Size(point.Lead) > data.SmallestJump && !point.IsEnd;

    public Reading Read(scoped in SpectralFit fit)
    {
        edges.Clear();
        dropped.Clear();
        Spectrum data = fit.Data;
        Leftover leftover = fit.Leftover;
        double top =
            data.Last * Math.Sqrt(Math.Max(data.MeanPower(data.Last * 7 / 8, data.Last) - fit.Noise * fit.Noise, 0));
        foreach (ref readonly Singularity point in fit.Points)
        {
            if (IsEdge(data, point))
            {
                AddEdges(data, point);
                leftover = Larger(leftover, DoubtOf(point));
            }

            if (!point.IsFixed && !(IsEdge(data, point) && point.Lead == 0))
            {
                Edge edge = ToEdge(data, point, 0);
                Outcome outcome = !point.IsConfirmed ? point.Outcome : point.Lead > 0 ? Outcome.Corner : Outcome.Negligible;
                dropped.Add(Candidate.Of(edge, outcome));
                double size = point.IsConfirmed || point.IsCusp ? 0 : Thresholds.DroppedPointWeight * edge.Size / data.Unit;
                leftover = Larger(leftover, new(Doubt.Ambiguous, size, point.Angle));

                // Two opposite jumps that merge make a spike, which lasts to the top mode as a bump does not.
                double spike = point.IsConfirmed || point.IsCusp ? 0 : Math.Min(point.Size(-1), top);
                leftover = Larger(leftover, new(Doubt.Merged, spike, point.Angle));
            }
        }

        edges.Sort(Reporter.ByPlace);
        return new(edges, dropped, Diagnose(fit, leftover));
    }

    /// <summary>The jump at a point in one derivative.</summary>
    public Edge ToEdge(in Spectrum data, Singularity point, int derivative)
    {
        // A solver's shock looks the same as samples of a jump, which place it only within a cell.
        double cell = Math.PI / data.Last;
        bool withinCell = point.IsDistorted
            || (shape.SampledOn is not null && point.AngleError > Thresholds.UnaliasedCells * cell);
        double angleError = double.Hypot(point.AngleError, withinCell ? cell / Math.Sqrt(12) : 0), error = 0;
        Span<double> weights = stackalloc double[3], parts = [0, 0];
        geometry.JumpWeights(point.Angle, point.Reference, derivative, weights);
        for (int order = point.Lead; order <= derivative; order++)
        {
            parts[0] += weights[order] * point.Term(0, order);
            parts[1] += weights[order] * point.Term(1, order);
            double slide = withinCell ? point.Size(order + 1) * point.Reference * angleError : 0;
            error = double.Hypot(error, weights[order] * double.Hypot(point.Error(order), slide));
        }

        // No error is below the rounding of the number that it belongs to.
        double location = geometry.Location(point.Angle), stretch = geometry.Stretch(point.Angle);
        double locationError = stretch * (angleError + 4e-16) + 1.2e-16 * Math.Abs(location);
        if (shape.IsPeriodic && shape.Domain.Upper - location < Math.Min(4 * locationError, 1e-9 * shape.Domain.Length))
        {
            location = shape.Domain.Lower;
        }

        // Next to an end, the expansion of Jacobi polynomials in cosines is only asymptotic, with a
        // least term of exp(-N t).
        double remainder = shape.Basis.IsJacobi
            ? 0.1 * Math.Exp(-data.Last * Math.Min(point.Angle, Math.PI - point.Angle))
            : 0;
        double bias = point.IsDistorted ? Math.Max(Thresholds.DistortedBias, Thresholds.SmearingBias / data.Last) : 0;
        error = double.Hypot(error, (1e-15 + remainder + bias) * double.Hypot(parts[0], parts[1]));

        // A front of width w damps mode k by (0.28 k w)^2, which the fit would have seen above this relative error.
        double seen = point.IsDistorted
            ? 1
            : Math.Min(3.6 * Math.Sqrt(point.Error(point.Lead) / (point.Size(point.Lead) + 1e-300)), Math.PI) / Math.PI;
        return new(location, parts[0] * data.Unit, parts[1] * data.Unit, locationError, error * data.Unit, derivative)
        {
            WidthError = stretch * cell * seen,
        };
    }

    private static Leftover Larger(Leftover one, Leftover other) => other.Size > one.Size ? other : one;

    /// <summary>
    /// Filters damp a jump's top modes. Two opposite jumps that merge raise them, and put the one jump outside both.
    /// </summary>
    private static Leftover DoubtOf(Singularity point)
    {
        (double gain, double slack) =
            (-point.Along(-2, 0) / point.Size(0), Thresholds.TermScore * point.Error(-2) / point.Size(0));

        // Aliasing goes on rising in the next term, which a close fit must have seen.
        bool risesOn = point.Along(-4, 0) > 0 || point.Size(0) < Thresholds.ExactScore * point.Error(0);
        bool isAliasing = risesOn && Math.Abs(gain - Thresholds.AliasingGain) < slack + Thresholds.MergedGain;
        return point.Lead > 0 ? default
            : gain - slack > Thresholds.MergedGain && !isAliasing
                ? new(Doubt.Merged, (1 + gain) * point.Size(0), point.Angle)
            : point.MayBeCusp ? new(Doubt.Ambiguous, point.Size(0), point.Angle)
            : default;
    }

    private void AddEdges(in Spectrum data, Singularity point)
    {
        for (int derivative = point.Lead; derivative <= options.Derivatives; derivative++)
        {
            Edge edge = ToEdge(data, point, derivative);
            if (derivative == point.Lead
                || (point.Error(derivative) > 0 && edge.Size > point.Significance * edge.JumpError))
            {
                edges.Add(edge);
            }
        }
    }

    /// <summary>
    /// Rounded coefficients of a smooth bump end in zeros too, as a padded series does.
    /// Unless plain edges fit all the modes before them, a bump cannot be told from a filtered box.
    /// </summary>
    public static bool MayBeRoundedOff(in SpectralFit fit, SeriesShape shape) =>
        shape.SampledOn is null && fit.High < fit.Data.Last && !fit.Points.IsEmpty
        && fit.Data.MeanPower(shape.Degree - shape.Degree / 8, shape.Degree) == 0;

    /// <summary>White noise of this size in x hides a smaller jump from so many modes.</summary>
    public static double SmallestJump(double noise, int modes) =>
        Thresholds.HiddenInModes * noise / Math.Sqrt(Math.Sqrt(Math.Max(modes, 1)));

    private Diagnostics Diagnose(in SpectralFit fit, Leftover leftover)
    {
        Spectrum data = fit.Data;
        double perMode = geometry.NoisePerMode(data.Last), noise = Math.Max(fit.Noise, data.NoiseFloor);
        double fitted = Math.Sqrt(data.MeanPower(fit.Low, Math.Max(fit.Low, fit.High)));
        double variation = Math.Sqrt(data.MeanPower(1, data.Last)) * perMode;
        Diagnostics measured = new(
            fit.Noise * perMode * data.Unit, fitted > fit.Noise ? fit.Noise / fitted : 1, fit.Low, fit.High, true)
        {
            SmallestJump = Math.Min(
                Math.Max(SmallestJump(noise * perMode, data.Last), data.SmallestJump) * data.Unit, double.MaxValue),
        };
        if (noise <= data.Rounding && leftover.Size == 0)
        {
            return measured;
        }

        bool isNoisy = noise > data.Rounding && noise * perMode > Thresholds.NoisyModes * variation;
        bool isNotable = leftover.Size > Math.Max(Thresholds.NotableShare * variation, options.MinJump / data.Unit);
        return measured
            .Doubting((isNoisy && data.Last < Thresholds.FewModes) || MayBeRoundedOff(fit, shape)
                ? Doubt.Coarse
                : Doubt.None)
            .Doubting(
                isNotable ? leftover.Reason : Doubt.None, leftover.Angle is { } angle ? geometry.Location(angle) : null)
            .Doubting(isNoisy ? Doubt.Noisy : Doubt.None);
    }
}
