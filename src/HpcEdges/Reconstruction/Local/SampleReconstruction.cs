namespace HpcEdges;

/// <summary>
/// Rebuilds a function from samples and their fronts, in time proportional to their number. It passes through every sample
/// that is neither ringing nor inside a jump, and takes its limits at a jump from the plateaus.
/// </summary>
internal static class SampleReconstruction
{
    // The largest error is about this many standard errors of a jump, or deviations of the noise.
    private const double Peak = 5;

    // On a short wave the local polynomials lean to one side, and err by a few times their last term.
    private const double OneSidedLoss = 3;

    // At the feet of a rise of w cells their terms show nothing, and they miss a third of its jump over w^3. That is
    // doubled here, since the series' error at a lone front is overestimated as much.
    private const double FootLoss = 0.75;

    /// <summary>The repairs, of which only those stay jumps that ring, or that the samples around them bear out.</summary>
    public static List<Repair> Plan(in LocalFit fit, ReadOnlySpan<Edge> reported, Grid? grid, bool sharpen)
    {
        List<Repair> repairs = Repair.Plan(fit, reported, sharpen);
        Remainder remainder = new(fit.Signal, repairs, grid);
        for (int r = 0; r < repairs.Count && !sharpen; r++)
        {
            Repair repair = repairs[r];
            repairs[r] = !repair.IsJump || repair.Rings || remainder.BearsOut(repair)
                ? repair
                : repair with { IsJump = false };
        }

        return repairs;
    }

    /// <param name="fit">The local stage's result.</param>
    /// <param name="repairs">From <see cref="Plan"/>.</param>
    /// <param name="samples">The row that was fitted.</param>
    /// <param name="means">The mean that each channel must keep, if one is known.</param>
    /// <param name="grid">The grid of the samples, if they are on one.</param>
    public static Rebuilt Build(
        in LocalFit fit, List<Repair> repairs, ReadOnlySpan<double> samples, double[]? means, Grid? grid)
    {
        Signal signal = fit.Signal;
        double[][] values = Repaired(signal, repairs, samples, new double[repairs.Count * signal.Channels]);
        Nodes nodes = new(signal.Cells, values, ReplaceCores(signal, repairs, values));
        Interpolant local = new(nodes, NoiseToIgnore(fit));
        Survey[] surveys = [.. Enumerable.Range(0, signal.Channels).Select(c => local.Examine(c, 0, nodes.Count))];
        bool prefersSeries = grid is not null && !repairs.Any(repair => repair.Rings)
            && ErrorOfSeries(fit, repairs, grid) < ErrorOfPolynomials(signal, repairs, surveys);
        if (!prefersSeries && means is not null)
        {
            Conserve(repairs, [.. surveys.Select((survey, c) => means[c] - survey.Mean)], nodes, local);
        }

        Repair[] sorted = [.. repairs.OrderBy(repair => repair.Edge.Location)];
        Edge[] edges = [.. sorted.Select(repair => repair.Edge)];
        Edge[] jumps = [.. sorted.Where(r => r.IsJump).Select(r => r.Edge)];
        Curve curve = prefersSeries ? StepSeries.Build(grid!.Value, signal.Cells.Domain, values, jumps, means) : local;
        return new(
            curve, edges, PiecesOf(signal.Cells, sorted), Error(fit, edges) + surveys.Max(survey => survey.LargestError));
    }

    /// <summary>
    /// Whether the series through the samples needs no help: it has no jump, no ringing and no front that is
    /// narrow enough to make any.
    /// </summary>
    public static bool IsResolved(List<Repair> repairs) =>
        repairs.All(repair => !repair.ChangesCore && (repair.IsResolved || repair.IsGuess));

    public static Piece[] PiecesOf(Cells cells, Repair[] sorted)
    {
        bool RingsIn(int piece) =>
            ((piece > 0 || cells.IsPeriodic) && sorted[(piece + sorted.Length - 1) % sorted.Length].Right is not null)
            || ((piece < sorted.Length || cells.IsPeriodic) && sorted[piece % sorted.Length].Left is not null);
        return Rebuilt.PiecesOf(
            cells.Domain,
            [.. sorted.Select(repair => repair.Edge)],
            piece => sorted.Length == 0 ? Correction.None : RingsIn(piece) ? Correction.Full : Correction.Mild);
    }

    /// <summary>What the noise, the bad samples and the errors of the jumps leave in the values.</summary>
    public static double Error(in LocalFit fit, ReadOnlySpan<Edge> edges)
    {
        (double noise, double bad, double jump, double rough) = (0, 0, 0, Lattice.Of(fit).Step / 2);
        for (int cell = 0; cell < fit.Signal.Cells.Count; cell += 1 << NoiseMap.TileShift(0))
        {
            noise = Math.Max(noise, fit.Noise.RandomAt(2, cell));
        }

        // Between samples, a kink or a cusp is missed by about what the finest kernel gives it.
        foreach (Peak peak in fit.Rough)
        {
            rough = Math.Max(rough, fit.Fronts.CoreDistance(peak.Face, fit.Signal.Cells).Cells > 2 ? peak.Size : 0);
        }

        foreach (BadSample sample in fit.BadSamples)
        {
            bad = Math.Max(bad, Math.Abs(sample.Height));
        }

        foreach (ref readonly Edge edge in edges)
        {
            jump = Math.Max(jump, edge.JumpError);
        }

        return Peak * jump + (Peak * noise + 1.5 * rough) * fit.Signal.Unit + Math.Min(1.25 * bad, double.MaxValue / 2);
    }

    /// <summary>Each channel's values without the ringing beside the fronts. The cores are not touched.</summary>
    /// <remarks>
    /// <paramref name="removed"/> receives the integral that each front's ringing had in each channel,
    /// in the signal's units.
    /// </remarks>
    public static double[][] Repaired(in Signal signal, List<Repair> repairs, ReadOnlySpan<double> row, double[] removed)
    {
        Cells cells = signal.Cells;
        double[][] values = signal.GiveUpSums();
        for (int c = 0; c < values.Length; c++)
        {
            KernelSet.Current.Decimate(row[c..], values.Length, values[c].AsSpan(0, cells.Count));

            for (int r = 0; r < repairs.Count; r++)
            {
                foreach (Ripple? ripple in (ReadOnlySpan<Ripple?>)[repairs[r].Left, repairs[r].Right])
                {
                    removed[r * values.Length + c] += ripple is { } found
                        ? RippleFilter.Apply(signal, c, found, values[c])
                        : 0;
                }
            }
        }

        return values;
    }

    /// <summary>What passes for noise but is smooth should be followed.</summary>
    private static double NoiseToIgnore(in LocalFit fit)
    {
        NoiseMap map = fit.Noise;
        return map.Overall(1) < Thresholds.SmoothGrowth * map.Overall(0) ? map.Overall(0) * fit.Signal.Unit : 0;
    }

    /// <summary>The mean error of the <see cref="Interpolant"/>.</summary>
    private static double ErrorOfPolynomials(in Signal signal, List<Repair> repairs, Survey[] surveys)
    {
        double feet = repairs.Where(r => !r.IsJump)
            .Sum(r => FootLoss * r.Front.Size / Math.Pow(Math.Max(r.Front.Width, 1.5), 3));
        return OneSidedLoss * surveys.Sum(survey => survey.MeanError) + feet / signal.Cells.Count * signal.Unit;
    }

    /// <summary>
    /// The mean error of a <see cref="StepSeries"/>. A bad sample rings in it about as a jump of twice its height does.
    /// </summary>
    private static double ErrorOfSeries(in LocalFit fit, List<Repair> repairs, Grid? grid)
    {
        double error = new Remainder(fit.Signal, repairs, grid).SeriesError * fit.Signal.Unit;
        foreach (BadSample sample in fit.BadSamples)
        {
            error += Math.Abs(sample.Height) * (3.0 / fit.Signal.Cells.Count);
        }

        return error;
    }

    /// <summary>
    /// Puts the model into each core, and lists the jumps, with their copies in the neighbouring periods.
    /// </summary>
    private static List<Limit> ReplaceCores(in Signal signal, List<Repair> repairs, double[][] samples)
    {
        Cells cells = signal.Cells;
        List<Limit> limits = [];
        (double Least, double Most)[] bounds = [.. samples.Select(values => BoundsOfLimits(values, cells))];
        for (int r = 0; r < repairs.Count; r++)
        {
            Repair repair = repairs[r];
            double place = PlaceOf(signal, repair), location = cells.ToLocation(place);
            for (int i = repair.Core.From; repair.ChangesCore && i < repair.Core.To; i++)
            {
                for (int c = 0; c < samples.Length; c++)
                {
                    samples[c][cells.Wrap(i)] = repair.ValueAt(signal, c, cells.Centre(i), place);
                }
            }

            double Limit(in Signal of, int c, double front) =>
                c < bounds.Length ? Math.Clamp(repair.ValueAt(of, c, place, front), bounds[c].Least, bounds[c].Most) : 0;

            repairs[r] = location == repair.Edge.Location
                ? repair
                : repair with { Edge = repair.Edge with { Location = location } };
            for (int turn = cells.IsPeriodic ? -1 : 0; repair.IsJump && turn <= (cells.IsPeriodic ? 1 : 0); turn++)
            {
                // The reported location is used as it is, so that a point exactly on it gets the side that it asks for.
                double copy = place + turn * cells.Count;
                double periods = Math.Round((cells.ToX(copy) - location) / cells.Domain.Length);
                (double, double) left = (Limit(signal, 0, place + 1), Limit(signal, 1, place + 1));
                (double, double) right = (Limit(signal, 0, place), Limit(signal, 1, place));
                limits.Add(new(copy, location + periods * cells.Domain.Length, left, right));
            }
        }

        limits.Sort((a, b) => a.Place.CompareTo(b.Place));
        return limits;
    }

    /// <summary>
    /// Across a wide gap between uneven samples, a plateau could be carried far past all that was measured.
    /// </summary>
    private static (double Least, double Most) BoundsOfLimits(double[] values, Cells cells)
    {
        if (!cells.IsUneven)
        {
            return (double.MinValue, double.MaxValue);
        }

        (double least, double most, _) = KernelSet.Current.Extent(values.AsSpan(0, cells.Count));
        double slack = Thresholds.LeastTail * most - Thresholds.LeastTail * least;
        return (least - slack, most + slack);
    }

    /// <summary>
    /// A front that is replaced keeps its integral.
    /// A true jump stays where it was found, which may be on any side of a sample.
    /// </summary>
    private static double PlaceOf(in Signal signal, Repair repair)
    {
        Front front = repair.Front;
        if (front.Width == 0 || !repair.ChangesCore)
        {
            return front.Place;
        }

        return Math.Clamp(
            new Projection(signal, front).EqualAreaPlace(repair.Core),
            signal.Cells.Face(repair.Core.From),
            signal.Cells.Face(repair.Core.To));
    }

    /// <summary>
    /// Restores the mean. Samples do not say where in its cell a jump lies, so the largest one moves first, by a small
    /// part of the gap to the next node; a constant makes up what is left.
    /// </summary>
    private static void Conserve(List<Repair> repairs, double[] missing, Nodes nodes, Interpolant curve)
    {
        Repair[] movable = [.. repairs.Where(r => r.IsJump && missing.Length == 1 && !nodes.IsRepeated(r.Edge.Location))];
        if (movable.Length > 0)
        {
            Repair largest = movable.MaxBy(repair => repair.Edge.Size)!;
            int right = nodes.Find(largest.Edge.Location);
            Span<double> x = stackalloc double[4];
            nodes.Read(0, right - 2, x, stackalloc double[4]);
            double gap = Math.Min(x[1] - x[0], x[3] - x[2]);
            double shift = Math.Clamp(-missing[0] * nodes.Cells.Domain.Length / largest.Edge.Jump, -gap / 8, gap / 8);

            // Only the polynomials beside the jump change, so only they are summed again.
            double MeanNear() => curve.Examine(0, right - Interpolant.MaxNodes - 1, right + Interpolant.MaxNodes).Mean;
            double before = MeanNear();
            nodes.MoveJump(largest.Edge.Location, shift);
            missing[0] -= MeanNear() - before;
            Edge moved = largest.Edge with { Location = largest.Edge.Location + shift };
            repairs[repairs.FindIndex(r => r.Edge == largest.Edge)] = largest with { Edge = moved };
        }

        for (int c = 0; c < missing.Length; c++)
        {
            nodes.Raise(c, missing[c]);
        }
    }
}
