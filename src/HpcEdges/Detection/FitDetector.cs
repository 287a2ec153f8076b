using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>The default detector: turns the singular points of the fit into edges in the caller's coordinates.</summary>
internal sealed class FitDetector : RowDetector
{
    // What is left unexplained must stay below this share of the function's variation for an answer to be conclusive.
    private const double Doubt = 0.1;

    private readonly SeriesShape shape;
    private readonly SeriesSearch search;
    private readonly SmoothScreen? screen;

    public FitDetector(SeriesShape shape, DetectionOptions options)
        : base(options)
    {
        this.shape = shape;
        search = new SeriesSearch(shape);
        screen = shape.Degree <= SmoothScreen.MaxDegree ? new SmoothScreen(shape, search.Geometry.ModeScales()) : null;
    }

    /// <summary>Whether a point is an edge of some order inside the domain.</summary>
    public static bool IsEdge(SeriesSearch search, in Singularity point) =>
        point.IsConfirmed && point.Size(point.Lead) > search.SmallestJump && !point.IsEnd;

    /// <summary>The jump at a point in one derivative. Samples of a discontinuity place it only within a cell.</summary>
    public static Edge ToEdge(SeriesSearch search, SeriesShape shape, ref Singularity point, int derivative)
    {
        double cell = Math.PI / search.Findings.Bandwidth, angleError = point.AngleError;

        // Only a fit good to a hundredth of a cell can rule out aliasing in samples.
        bool withinCell = point.IsDistorted || (shape.SampledOn is not null && angleError > cell / 100);
        angleError = double.Hypot(angleError, withinCell ? cell / Math.Sqrt(12) : 0);
        Span<double> weights = stackalloc double[3], parts = [0, 0];
        search.Geometry.JumpWeights(point.Angle, point.Reference, derivative, weights);
        double error = 0;
        for (int order = point.Lead; order <= derivative; order++)
        {
            parts[0] += weights[order] * point.Term(0, order);
            parts[1] += weights[order] * point.Term(1, order);
            double slide = withinCell ? point.Size(order + 1) * point.Reference * angleError : 0;
            error = double.Hypot(error, weights[order] * double.Hypot(point.Error(order), slide));
        }

        // No error is below the rounding of the number that it belongs to.
        double location = search.Geometry.Location(point.Angle), stretch = search.Geometry.Stretch(point.Angle);
        double locationError = stretch * (angleError + 4e-16) + 1.2e-16 * Math.Abs(location);
        if (shape.IsPeriodic && shape.Domain.Upper - location < Math.Min(4 * locationError, 1e-9 * shape.Domain.Length))
        {
            location = shape.Domain.Lower;
        }

        // Next to an end, the expansion of Jacobi polynomials in cosines is only asymptotic, with a least term of exp(-N t).
        double remainder = shape.Basis.IsJacobi ? 0.1 * Math.Exp(-search.Findings.Bandwidth * Math.Min(point.Angle, Math.PI - point.Angle)) : 0;

        // A viscosity or a filter also changes the low modes a little, in ways that no fit can see; half a per cent is usual.
        // On a coarse grid its smearing, which is of first order, takes over.
        double bias = point.IsDistorted ? Math.Max(0.005, 0.25 / search.Findings.Bandwidth) : 0;
        error = double.Hypot(error, (1e-15 + remainder + bias) * double.Hypot(parts[0], parts[1]));
        return new(location, parts[0] * search.Unit, parts[1] * search.Unit, locationError, error * search.Unit, derivative);
    }

    public override void Detect(ReadOnlySpan<double> rows, EdgeSet results, Runner runner)
    {
        screen?.Load(rows);
        for (int row = 0; row * shape.Length < rows.Length; row++)
        {
            if (screen is not null && Options.Derivatives == 0 && screen.IsSmooth(row, out double top))
            {
                double noise = top / (shape.Degree * shape.Degree / 4.0) * search.Geometry.NoisePerMode(shape.Degree);
                results.AddRow([], new(noise, 1, shape.Degree * 3 / 4, shape.Degree, true));
                continue;
            }

            Found.Clear();
            search.Run(rows.Slice(row * shape.Length, shape.Length), Options.NoiseLevel, null, runner);
            Report(results, Collect());
        }
    }

    private Diagnostics Collect()
    {
        Findings findings = search.Findings;
        double noise = Math.Max(findings.Noise, search.Data.NoiseFloor), doubt = noise * search.Geometry.NoisePerMode(findings.Bandwidth);
        foreach (ref Singularity point in CollectionsMarshal.AsSpan(findings.Points))
        {
            if (!IsEdge(search, point))
            {
                doubt = Math.Max(doubt, point.IsFixed ? 0 : Math.Abs(ToEdge(search, shape, ref point, 0).Jump) / search.Unit);
                continue;
            }

            for (int derivative = point.Lead; derivative <= Options.Derivatives; derivative++)
            {
                Edge edge = ToEdge(search, shape, ref point, derivative);
                if (derivative == point.Lead || (point.Error(derivative) > 0 && Size(edge) > point.Significance * edge.JumpError))
                {
                    Found.Add(edge);
                }
            }
        }

        Spectrum data = search.Data;
        double fitted = Math.Sqrt(data.MeanPower(findings.Low, Math.Max(findings.Low, findings.High)));
        double variation = Math.Sqrt(data.MeanPower(1, findings.Bandwidth)) * search.Geometry.NoisePerMode(findings.Bandwidth);
        return new(
            findings.Noise * search.Geometry.NoisePerMode(findings.Bandwidth) * search.Unit,
            fitted > findings.Noise ? findings.Noise / fitted : 1,
            findings.Low,
            findings.High,
            doubt <= Doubt * variation || noise <= data.Rounding);
    }
}
