namespace HpcEdges;

/// <summary>
/// Rebuilds one series from what detection found, by the strongest correction that the evidence and the
/// <see cref="Safeguard"/> allow.
/// </summary>
internal sealed class SeriesReconstructor(SeriesShape shape, ReconstructionOptions options)
{
    // The largest error is about this many standard errors of a jump, or deviations of the noise.
    private const double Peak = 4;

    // Two cells from its jump, a partial sum is off by up to this share of it.
    private const double RingingLeft = 0.09;

    // A fit that leaves less than this share of the top modes has shown its edges.
    private const double ProvenResidual = 1e-3;

    // The top of a sawtooth lies a little above every sample, and that of a proven kink well above its partial sum.
    private const double Slack = 0.03, ProvenSlack = 0.25;

    // Over most of the domain, ringing is below this many times its edges over the number of modes.
    private const double TailShare = 2;

    // A proven fit can only go wrong by rounding in its polynomials, which shows everywhere.
    private const int ProofPoints = 256;

    private readonly SeriesPipeline pipeline = new(
        shape, options.Detection with { Derivatives = 0, Explain = false }, wantsFronts: options.Sharpen);
    private readonly Breaks chooser = new(shape);
    private readonly SeriesSplit split = new(shape);

    /// <summary>With <paramref name="given"/> edges, the function breaks there and nowhere else.</summary>
    public PiecewiseFunction Reconstruct(Series series, double[]? given, Runner runner)
    {
        // Gelb and Tadmor's method gives places only, so the function is fitted at those.
        given ??= options.Detection.UsesJumpFunction
            ? [.. series.Detect(options.Detection).Edges.ToArray().Select(edge => edge.Location)]
            : null;
        return given is not null ? AtGivenEdges(series, given, runner)
            : series.Samples is { } samples ? AtFoundEdges(samples, RowForm.Samples, series, runner)
            : AtFoundEdges(series.Coefficients, RowForm.Coefficients, series, runner);
    }

    /// <summary>The samples are copied into a series only if the result keeps one.</summary>
    public PiecewiseFunction Reconstruct(ReadOnlySpan<double> samples, Runner runner) =>
        options.Detection.UsesJumpFunction
            ? Reconstruct(Series.FromSamples(samples, shape), null, runner)
            : AtFoundEdges(samples, RowForm.Samples, null, runner);

    private PiecewiseFunction AtFoundEdges(ReadOnlySpan<double> row, RowForm form, Series? series, Runner runner)
    {
        Findings found = pipeline.Run(row, form, runner);
        Edge[] edges = found.Answer.Edges.ToArray();
        if (!found.Answer.UsesSamples)
        {
            List<Break> breaks = chooser.Found(found.Spectral, found.Answer);
            return new(
                shape,
                FromModes(series ?? Series.FromSamples(row, shape), found, breaks, edges, runner),
                found.Answer.Diagnostics);
        }

        List<Repair> repairs = PlanRepairs(found);
        bool isResolved = shape.HasModes
            && (SampleReconstruction.IsResolved(repairs) || (!options.Sharpen && MayBeAllWaves(found, row, form)));
        Rebuilt rebuilt = isResolved
            ? AsItIs(series ?? Series.FromSamples(row, shape), found, edges)
            : FromSamples(row, form, found, repairs);
        return new(shape, rebuilt, found.Answer.Diagnostics);
    }

    private PiecewiseFunction AtGivenEdges(Series series, double[] given, Runner runner)
    {
        Findings found = pipeline.FitGiven(series.Coefficients, chooser.AnglesOf(given), runner);
        List<Break> breaks = chooser.Given(found.Spectral, given);
        Rebuilt rebuilt = FromModes(series, found, breaks, chooser.EdgesOf(breaks, found.Spectral.Data), runner);
        return new(shape, rebuilt, found.Answer.Diagnostics);
    }

    /// <summary>
    /// Short waves can pass for edges. Edges that are in doubt and leave no trace in the top modes are left alone.
    /// </summary>
    private bool MayBeAllWaves(in Findings found, ReadOnlySpan<double> row, RowForm form)
    {
        // It is the wide middle cells of a polynomial grid that make a resolved wave look rough.
        if (found.Answer.Diagnostics.IsConclusive || pipeline.Row.Grid.IsEquispaced)
        {
            return false;
        }

        ReadOnlySpan<double> modes = pipeline.Row.AsCoefficients(row, form);
        ReadOnlySpan<double> top = modes[(modes.Length * 15 / 16)..], rest = modes[(modes.Length / 8)..];

        // The top sixteenth is a fourteenth of the rest.
        return 14 * KernelSet.Current.Dot(top, top) < Thresholds.SpentPower * KernelSet.Current.Dot(rest, rest);
    }

    private static bool SamplesRing(in Findings found)
    {
        bool rings = false;
        for (int i = 0; i < found.Local.Fronts.Found.Length; i++)
        {
            rings |= Ringing.Rings(found.Local, i);
        }

        return rings;
    }

    private static double LargestJump(ReadOnlySpan<Edge> edges)
    {
        double largest = 0;
        foreach (ref readonly Edge edge in edges)
        {
            largest = Math.Max(largest, edge.Width == 0 ? edge.Size : 0);
        }

        return largest;
    }

    private Rebuilt AsItIs(Series series, in Findings found, Edge[] edges) =>
        new(
            new SeriesCurve(series), edges,
            Rebuilt.PiecesOf(shape.Domain, edges, _ => Correction.None), ErrorOfInput(found));

    private double ErrorOfInput(in Findings found)
    {
        double ringing = RingingLeft * LargestJump(found.Answer.Edges);
        if (found.Local.IsEmpty)
        {
            return ringing + split.Error(found.Spectral, found.Spectral.Data.Last, [])
                + found.Spectral.Unresolved * found.Spectral.Data.Unit;
        }

        // A cosine series has a kink at each end, where it is off by a part of the step between the last samples.
        Signal signal = found.Local.Signal;
        double endStep = 0;
        for (int c = 0, last = signal.Cells.Count - 1; c < signal.Channels && shape.Basis.Kind == BasisKind.Cosine; c++)
        {
            endStep += Math.Max(
                Math.Abs(signal.Value(c, 1) - signal.Value(c, 0)),
                Math.Abs(signal.Value(c, last) - signal.Value(c, last - 1)));
        }

        // The top mode of a tanh that is w cells wide is about exp(-2 w) of its jump.
        double unresolved = 0;
        foreach (ref readonly Front front in found.Local.Fronts.Found)
        {
            unresolved = Math.Max(unresolved, front.Width > 0 ? front.Size * Math.Exp(-2 * front.Width) : 0);
        }

        return ringing + SampleReconstruction.Error(found.Local, []) + (endStep / 4 + unresolved) * signal.Unit;
    }

    private ReadOnlySpan<double> SamplesOf(Series series) =>
        series.Samples ?? pipeline.Row.AsSamples(series.Coefficients, RowForm.Coefficients);

    private List<Repair> PlanRepairs(in Findings found) =>
        SampleReconstruction.Plan(found.Local, found.Answer.Edges, pipeline.Row.Grid, options.Sharpen);

    private Rebuilt FromSamples(ReadOnlySpan<double> row, RowForm form, in Findings found, List<Repair> repairs)
    {
        Grid grid = pipeline.Row.Grid;
        double[]? means = form == RowForm.Samples && grid.IsEquispaced ? Integrals.OfSamples(row, grid)
            : shape.HasModes ? Integrals.OfModes(pipeline.Row.AsCoefficients(row, form), shape)
            : null;
        ReadOnlySpan<double> samples = pipeline.Row.AsSamples(row, form);
        long before = Runner.AllocatedBytes;
        Rebuilt rebuilt = SampleReconstruction.Build(found.Local, repairs, samples, means, shape.HasModes ? grid : null);
        Runner.NoteResult(Runner.AllocatedBytes - before);
        return rebuilt;
    }

    private Rebuilt FromModes(Series series, in Findings found, List<Break> breaks, Edge[] edges, Runner runner)
    {
        if (breaks.Count == 0
            || (SpectralCheck.MayBeRoundedOff(found.Spectral, shape) && !breaks.Any(b => b.Point.IsGiven)))
        {
            return AsItIs(series, found, edges);
        }

        SpectralFit fit = found.Spectral;
        List<Attempt> attempts = [];
        bool isProven = fit.High == fit.Data.Last
            && fit.Noise <= ProvenResidual * Math.Sqrt(fit.Data.MeanPower(fit.High / 2, fit.High));
        Correction strongest = Evidence.Allows(found, breaks, isProven, shape.OwnGrid is not null);
        for (Correction correction = strongest; correction > (isProven ? Correction.Mild : Correction.None); correction--)
        {
            (Curve curve, int kept, double topShareLeft) = split.Apply(series, fit, breaks, correction, runner);
            double jumpError = edges.Length == 0 ? 0 : edges.Max(edge => edge.JumpError);
            double error = Peak * jumpError + split.Error(fit, kept, breaks) + fit.Unresolved * fit.Data.Unit;
            attempts.Add(
                new(
                    correction,
                    curve,
                    error
                        + (correction == Correction.Mild && fit.High < fit.Data.Last
                            ? RingingLeft * LargestJump(edges)
                            : 0)));
            bool isRefuted = Evidence.RefutesDistortion(fit, breaks, topShareLeft)
                || Evidence.ShowsDetailElsewhere(fit, breaks);
            if (correction == Correction.Mild && isRefuted && !SamplesRing(found))
            {
                attempts.RemoveAll(attempt => attempt.Correction == Correction.Full);
            }
        }

        bool hasSamples = shape.OwnGrid is not null && !found.Local.IsEmpty;
        Grid own = pipeline.Row.Grid;
        Grid grid = hasSamples ? own : new(own.Kind, Math.Min(2 * own.Count, isProven ? ProofPoints : Limits.MaxPoints));
        double[] input = hasSamples ? SamplesOf(series).ToArray() : series.Evaluate(grid);
        double slack = !isProven ? Slack : Evidence.HasCloseBreaks(fit, breaks) ? double.MaxValue : ProvenSlack;

        // Away from the edges, a partial sum of exact modes is off by no more than their first missing modes add up to.
        double tail = breaks.Sum(b => b.Point.Size(0) + b.Point.Size(1) + b.Point.Size(2)) * fit.Data.Unit / fit.Data.Last;
        Safeguard safeguard = new(
            shape, grid.GetPoints(shape.Domain), input, slack,
            isProven ? TailShare * tail + fit.Data.SmallestJump * fit.Data.Unit : null);
        Rebuilt checkedModes = safeguard.Choose(
            edges, [.. attempts, new(Correction.None, new SeriesCurve(series), ErrorOfInput(found))]);

        // Samples have a better milder correction than their modes do.
        bool fellBack = checkedModes.Pieces.Any(piece => piece.Correction != Correction.Full);
        bool usesSamples = hasSamples && fellBack && found.Local.Fronts.Found.Length >= edges.Length;
        return usesSamples ? FromSamples(input, RowForm.Samples, found, PlanRepairs(found)) : checkedModes;
    }
}
