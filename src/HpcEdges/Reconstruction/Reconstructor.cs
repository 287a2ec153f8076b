using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>Splits a series into a piecewise polynomial that carries its edges and a smooth series, kept up to where it meets the noise.</summary>
internal sealed class Reconstructor
{
    private readonly SeriesShape shape;
    private readonly SeriesSearch search;
    private readonly Runner runner = new();
    private SingularPart? singular;

    public Reconstructor(SeriesShape shape)
    {
        Check.InRange(shape.Degree, 3, Limits.MaxDegree, "the degree of a series for reconstruction");
        (this.shape, search) = (shape, new SeriesSearch(shape));
    }

    public PiecewiseFunction Reconstruct(Series series, double[]? edges, RunOptions run)
    {
        runner.Start(run);
        search.Run(series.Coefficients, 0, edges is null ? null : Angles(edges), runner);
        List<(double X, Singularity Point)> points = Choose(edges);
        Edge[] jumps = [.. points.Where(p => p.Point.Lead == 0 && !p.Point.IsEnd).Select(p => FitDetector.ToEdge(search, shape, ref p.Point, 0) with { Location = p.X })];
        double noise = search.Findings.Noise * search.Unit;
        PiecewiseFunction result = points.Count == 0
            ? new(series, [], [.. new double[shape.Channels]], [], noise * search.Geometry.NoisePerMode(search.Findings.Bandwidth))
            : Split(series, points, jumps);
        Check.NoOverflow([result.ErrorEstimate, .. jumps.SelectMany(e => (double[])[e.Jump, e.JumpImaginary, e.LocationError])], "coefficients");
        runner.Finish();
        return result;
    }

    private List<double> Angles(double[] edges)
    {
        shape.Domain.CheckPoints(edges, shape.IsPeriodic, nameof(edges));
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = shape.IsPeriodic ? shape.Domain.Wrap(edges[i]) : edges[i];
            if (!shape.IsPeriodic && (edges[i] <= shape.Domain.Lower || edges[i] >= shape.Domain.Upper))
            {
                Check.Fail(nameof(edges), $"edges[{i}] is {edges[i]}, an end of the domain; an edge must lie inside it.");
            }
        }

        Array.Sort(edges);
        List<double> angles = [.. edges.Select(search.Geometry.Angle)];
        for (int i = 0; i < angles.Count && angles.Count > 1; i++)
        {
            if (search.Data.Distance(angles[i], angles[(i + 1) % angles.Count]) < Math.PI / shape.Degree)
            {
                Check.Fail(nameof(edges), $"edges has {edges[i]} within half a wavelength of the top mode from the next one; the series cannot tell them apart.");
            }
        }

        // The mirror image that a cosine series implies has a kink at each end.
        return shape.Basis.Kind == BasisKind.Cosine && angles.Count > 0 ? [.. angles, 0, Math.PI] : angles;
    }

    private List<(double X, Singularity Point)> Choose(double[]? edges)
    {
        List<(double X, Singularity Point)> chosen = [];
        foreach (ref Singularity point in CollectionsMarshal.AsSpan(search.Findings.Points))
        {
            double x = search.Geometry.Location(point.Angle);
            if (point.IsEnd ? shape.Basis.IsPolynomial : edges is null && !FitDetector.IsEdge(search, point))
            {
                continue;
            }

            if (point.IsEnd)
            {
                point.Lead = 1;
            }
            else if (edges is not null)
            {
                double angle = point.Angle;
                (x, point.Lead) = (edges.MinBy(edge => search.Data.Distance(search.Geometry.Angle(edge), angle)), 0);
            }
            else
            {
                x = FitDetector.ToEdge(search, shape, ref point, 0).Location;
            }

            point.Angle = shape.IsPeriodic ? search.Geometry.Angle(x) : point.Angle;
            chosen.Add((x, point));
        }

        chosen.Sort((a, b) => a.X.CompareTo(b.X));

        // A kink that the top modes do not bear out is a smooth bump as often as not, and either way it hardly rings.
        Findings fit = search.Findings;
        bool isSharp = !search.Data.IsSpent && fit.Noise * fit.Noise < 0.01 * search.Data.MeanPower(fit.Bandwidth * 3 / 4, fit.Bandwidth);
        return chosen.Any(p => !p.Point.IsEnd && (p.Point.Lead == 0 || isSharp)) ? chosen : [];
    }

    private PiecewiseFunction Split(Series series, List<(double X, Singularity Point)> points, Edge[] edges)
    {
        singular ??= SingularPart.Create(search, shape);
        int width = singular.Terms + 1, count = points.Count + 1;
        double[] pieces = new double[shape.Channels * count * width];
        Span<double> jumps = stackalloc double[singular.Terms];
        for (int j = 0; j < points.Count; j++)
        {
            runner.Poll((double)j / points.Count);
            Singularity point = points[j].Point;
            double y = shape.Domain.ToUnit(points[j].X);
            for (int c = 0; c < shape.Channels && point.Lead < singular.Terms; c++)
            {
                // What a filter or a solver did around the point goes too, and is not added back.
                jumps.Clear();
                singular.SubtractModel(ref point, c, (Singularity.LowestOrder, point.Lead - 1), search.Findings.High);
                singular.Subtract(ref point, y, c, pieces.AsSpan(c * count * width, width), jumps);
                SingularPart.AddTaylor(jumps, y, y < 1 ? 1 : 0, pieces.AsSpan((c * count + j + 1) * width, width));
            }
        }

        // So far each piece holds only its difference from the one before.
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i] = pieces[i] * search.Unit + (i / width % count > 0 ? pieces[i - width] : 0);
        }

        (double[] smooth, int kept) = SmoothPart(series, (points.Count, points.Sum(p => p.Point.Strength)));
        double error = Math.Max(edges.Length == 0 ? 0 : edges.Max(e => e.JumpError), search.Findings.Noise * search.Geometry.NoisePerMode(kept) * search.Unit);
        double[] breaks = [.. points.Select(p => p.X)];
        if (shape.Basis.Kind == BasisKind.Chebyshev && shape.SampledOn is not null && points.Any(p => p.Point.IsDistorted))
        {
            ChebyshevIntegral.Restore(series, breaks, pieces, smooth);
        }

        Check.NoOverflow(pieces, "coefficients");
        Check.NoOverflow(smooth, "coefficients");
        return new(new Series(smooth, shape), breaks, pieces, edges, error);
    }

    private (double[] Coefficients, int Kept) SmoothPart(Series series, (int Count, double Size) jumps)
    {
        Spectrum data = search.Data;
        Findings findings = search.Findings;

        // Mallows' rule keeps modes while they hold twice the noise; three times guards against a late run of luck.
        int cut = findings.High;
        double loss = 0, price = 3 * findings.Noise * findings.Noise * data.Parts * data.Channels;
        for (int k = findings.High; k >= 1; k--)
        {
            loss += data.Power(k) - price;
            (cut, loss) = loss < 0 ? (k - 1, 0) : (cut, loss);
        }

        // The cut is eased off so that it does not ring, and before modes that are not trusted at all.
        cut = findings.High < findings.Bandwidth ? Math.Min(cut, findings.High * 2 / 3) : cut;
        int last = Math.Min(cut * 3 / 2, findings.High);
        List<int> waves = [.. Waves(cut + 1, findings.High, jumps), .. Waves(findings.High + 1, findings.Bandwidth, jumps)];
        double[] coefficients = new double[shape.Length], channel = new double[shape.ChannelLength];
        for (int c = 0; c < shape.Channels; c++)
        {
            double mean = shape.Channel(series.Coefficients, c, channel)[0];
            Span<double> values = shape.IsComplex ? channel : coefficients;
            values.Clear();
            values[0] = mean;
            for (int k = 1; k <= last; k++)
            {
                Keep(c, k, k <= cut ? 1 : Math.Pow(double.CosPi((k - cut) / (cut + 2.0)), 2), values);
            }

            foreach (int k in waves)
            {
                Keep(c, k, 1, values);
            }

            if (shape.IsComplex)
            {
                shape.StoreChannel(channel, c, coefficients);
            }
        }

        return (coefficients, cut);
    }

    private void Keep(int channel, int k, double weight, Span<double> values)
    {
        Spectrum data = search.Data;
        for (int part = 0; part < data.Parts; part++)
        {
            values[data.Parts * k + part] = weight * search.ToCoefficient(k) * data.Part(channel, part)[k];
        }
    }

    /// <summary>The modes that would be cut, but are too loud to be noise or what is left of the edges: the function's own waves.</summary>
    private IEnumerable<int> Waves(int first, int last, (int Count, double Size) jumps)
    {
        // Noise and the interference of edges pass a hundred times their median power with a chance below 1e-10.
        // Nor can a distorted jump be wrong by more than twice its own modes.
        const int Stretch = 32;
        Spectrum data = search.Data;
        double[] powers = new double[Stretch];
        double floor = Math.Max(100 * search.Findings.Noise * search.Findings.Noise, data.Rounding * data.Rounding);
        for (int start = first; start <= last; start += Stretch)
        {
            int end = Math.Min(start + Stretch - 1, last), from = Math.Max(first, end - Stretch + 1), count = end - from + 1;
            for (int i = 0; i < count; i++)
            {
                powers[i] = data.Power(from + i);
            }

            if (powers.Max() > floor)
            {
                // The upper quartile stands in for the median, since evenly spaced edges leave only every second or
                // third mode. More of them leave lines that look like waves.
                Array.Sort(powers, 0, count);
                double usual = jumps.Count < 4 ? 100 * powers[count * 3 / 4] : double.PositiveInfinity;
                for (int k = start; k <= end; k++)
                {
                    if (data.Power(k) > Math.Max(floor, Math.Min(usual, Math.Pow(2 * jumps.Size / k, 2))))
                    {
                        yield return k;
                    }
                }
            }
        }
    }
}
