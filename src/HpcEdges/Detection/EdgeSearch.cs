namespace HpcEdges;

/// <summary>
/// Finds the singular points of a spectrum of at most a few hundred modes. Each round tries new points and a different
/// treatment of the top modes, and keeps whichever shortens the description of the data more.
/// </summary>
internal sealed class EdgeSearch
{
    /// <summary>New points keep this many wavelengths from others. Closer than that, each one's terms can mimic the other.</summary>
    public const double Separation = 0.75;

    // Each round takes peaks a third as high as the last, so this spans the range of doubles.
    private const int MaxRounds = 40;
    private const int MaxSteps = 12;

    // A fit of the top modes to this relative accuracy shows that nothing has touched them.
    private const double Precise = 1e-6;

    private readonly Design design;
    private readonly Regression regression;
    private readonly PeakFinder peaks;
    private readonly Verdict verdict;
    private readonly Model trial, best, whole, judged;
    private readonly double[] evidence;
    private Spectrum data = null!;
    private List<double>? given;
    private bool sawPeaks;

    public EdgeSearch(int modes, int channels, KernelSet kernels)
    {
        // Room for a point every three wavelengths; the cap on columns bounds the cubic cost of one solve.
        int points = Math.Min(modes / 3 + 2, 128), columns = Math.Min(2 * modes, 384);
        design = new Design(modes, points, kernels);
        regression = new Regression(design, modes, columns, kernels);
        peaks = new PeakFinder(modes, channels, kernels);
        (Result, trial, best, whole, judged, evidence) = (new(points), new(points), new(points), new(points), new(points), new double[points]);
        verdict = new Verdict(regression, trial);
    }

    public Model Result { get; }

    // Below a third of the modes, a damped jump cannot be told from a resolved front.
    private static ReadOnlySpan<double> HighEnds => [0.33, 0.41, 0.51, 0.64, 0.8, 1];

    // What placing one more point costs: noise saves this much somewhere about once in a thousand searches.
    private double PointCost => (2 * data.LogTrials + 6) * data.NoiseGain;

    /// <summary>Searches; or, if <see cref="Result"/> is to hold only the <paramref name="given"/> angles, fits those.</summary>
    public void Run(Spectrum spectrum, List<double>? given, bool tryLowerModes)
    {
        data = spectrum;
        Result.Clear();
        Result.Band = new(Math.Max(data.First, data.Last / 2), data.Last, 1, 0);
        Result.Noise = Math.Sqrt(data.MeanPower(Result.Band.Low, data.Last));
        if (given is null ? Math.Sqrt(data.MeanPower(Math.Max(data.First, data.Last / 4), data.Last)) <= data.Rounding : given.Count == 0)
        {
            return;
        }

        design.Reset(data);
        regression.Reset(data);
        this.given = given;
        sawPeaks = given is not null;
        if (!data.IsLowerPart)
        {
            Conclude();
            if ((IsPrecise(Result) && !IsCrowded(Result, kinksOnly: true)) || !sawPeaks || !tryLowerModes)
            {
                return;
            }
        }

        // Solvers, filters and sampling spoil the top modes. If they did, the lower ones alone tell a better story.
        whole.CopyFrom(Result);
        Result.Clear();
        int high = Math.Min(data.Last - (data.IsLowerPart ? 0 : 1), Math.Max((int)Math.Ceiling(HighEnds[1] * data.Top), data.First + 8));
        Result.Band = new(Math.Max(data.First, high / 2), high, 1, 0);
        Conclude();
        if (!data.IsLowerPart && (Result.Count == 0 || (whole.Count > 0 && !IsClearlyQuieter(Result, whole) && !IsCrowded(whole) && HasEveryJump(whole, Result))))
        {
            Result.CopyFrom(whole);
        }
    }

    private void Conclude()
    {
        Grow();
        DropSatellites();

        // Noise can hide the aliasing of samples from the search, but not keep it from biasing the jumps.
        if (data.MayBeAliased && Result.Count > 0 && !IsPrecise(Result) && !Result.Band.IsDistorted(data))
        {
            trial.CopyFrom(Result);
            trial.Band = trial.Band with { Distortion = 1, Order = 1 };
            if (Settle(trial))
            {
                Result.CopyFrom(trial);
            }
        }

        if (Result.Count > 0 && Result.Band.IsDistorted(data))
        {
            ChooseHighEnd();
        }

        verdict.Judge(data, Result);
    }

    private bool IsPrecise(Model model) =>
        model.Count > 0 && !model.Band.IsDistorted(data)
        && model.Noise <= Math.Max(data.Rounding, Precise * Math.Sqrt(data.MeanPower(data.Last / 2, data.Last)));

    /// <summary>Whether two points are within 1.4 wavelengths, as the fragments of one filtered jump are. Lanczos' filter makes it exactly two kinks.</summary>
    private bool IsCrowded(Model model, bool kinksOnly = false)
    {
        for (int j = 0; j < model.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                ref Singularity a = ref model.Points[i], b = ref model.Points[j];
                if (data.Distance(a.Angle, b.Angle) < 1.4 * 2 * Math.PI / data.Last && (!kinksOnly || (a.Lead > 0 && b.Lead > 0)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether the fit of all modes has a jump wherever the fit of the lower ones does. A filter breaks it into fragments.</summary>
    private bool HasEveryJump(Model all, Model lower)
    {
        foreach (ref Singularity point in lower.Points)
        {
            bool found = !point.IsConfirmed || point.Lead > 0;
            foreach (ref Singularity other in all.Points)
            {
                found |= other.IsConfirmed && other.Lead == 0 && data.Distance(point.Angle, other.Angle) < 2 * Math.PI / lower.Band.High;
            }

            if (!found)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The log of an estimated variance scatters by sqrt(2 / freedom); picking the best of many bands takes 3.5 of that.</summary>
    private static bool IsClearlyQuieter(Model one, Model other) =>
        2 * Math.Log(other.Noise / one.Noise) > 3.5 * Math.Sqrt(2 / one.Freedom);

    /// <summary>Builds <see cref="Result"/> up from no points, on the modes up to the top of its band.</summary>
    private void Grow()
    {
        if (given is not null)
        {
            Place(given);
        }

        for (int round = 0; round < MaxRounds && (Result.Count == 0 || Result.Noise > data.Rounding); round++)
        {
            best.CopyFrom(Result);
            TryOtherRoots();
            if (!IsPrecise(Result))
            {
                TryDistortion();
            }

            if (given is null)
            {
                TryNewPoints();
            }

            if (!Adopt())
            {
                break;
            }
        }

        if (given is null && Total(Result) > (Result.Band.IsDistorted(data) ? PointCost * (Result.Count - 1) : 0))
        {
            Result.Clear();
            Result.Noise = Math.Sqrt(data.MeanPower(Result.Band.High / 2, Result.Band.High));
        }

        trial.CopyFrom(Result);
        if (Settle(trial, Freedom.LowEndStrictly) && (trial.Band == Result.Band || Confirmed(trial) is var kept && (kept == trial.Count || kept >= Confirmed(Result))))
        {
            Result.CopyFrom(trial);
        }
    }

    private int Confirmed(Model model)
    {
        judged.CopyFrom(model);
        verdict.Judge(data, judged);
        int count = 0;
        foreach (ref Singularity point in judged.Points)
        {
            count += point.IsConfirmed ? 1 : 0;
        }

        return count;
    }

    private double Doubt(Model model)
    {
        judged.CopyFrom(model);
        verdict.Judge(data, judged);
        return Doubt(judged, Result);
    }

    /// <summary>
    /// A faint point beside a strong one can lower the residual and yet spoil the strong one's terms, which it mimics. So
    /// each unconfirmed point with a stronger neighbour goes, if the others are measured better without it.
    /// </summary>
    private void DropSatellites()
    {
        double near = (Result.Band.IsDistorted(data) ? 1.5 : 5) * 2 * Math.PI / Result.Band.High, spared = 0;
        for (int attempt = 0; attempt < MaxRounds && Result.Count > 1 && given is null; attempt++)
        {
            judged.CopyFrom(Result);
            verdict.Judge(data, judged);
            int weakest = -1;
            for (int j = 0; j < judged.Count; j++)
            {
                double strength = Result.Points[j].Strength;
                bool overshadowed = false;
                foreach (ref Singularity other in Result.Points)
                {
                    overshadowed |= other.Strength > strength && data.Distance(other.Angle, Result.Points[j].Angle) < near;
                }

                weakest = overshadowed && !judged.Points[j].IsConfirmed && strength > spared && (weakest < 0 || strength < Result.Points[weakest].Strength) ? j : weakest;
            }

            if (weakest < 0)
            {
                return;
            }

            judged.RemoveAt(weakest);
            best.CopyFrom(Result);
            best.RemoveAt(weakest);
            double before = Doubt(judged, best);
            if (Refine(best, Freedom.LowEndStrictly) && best.Count == judged.Count)
            {
                judged.CopyFrom(best);
                verdict.Judge(data, judged);
                if (Doubt(judged, best) < before + 1)
                {
                    Result.CopyFrom(best);
                    continue;
                }
            }

            spared = Result.Points[weakest].Strength;
        }
    }

    /// <summary>The log of the errors of the jumps, weighted by the strength of each point in a model with the same points.</summary>
    private static double Doubt(Model judged, Model weights)
    {
        double sum = 0, total = 0;
        for (int j = 0; j < judged.Count; j++)
        {
            double weight = judged.Points[j].IsEnd ? 0 : Math.Pow(weights.Points[j].Strength, 2);
            (sum, total) = (sum + weight * Math.Log(judged.Points[j].Error(0)), total + weight);
        }

        return sum / (total + 1e-300);
    }

    /// <summary>Of all top modes for a distorted spectrum, keeps the one that measures the points best.</summary>
    private void ChooseHighEnd()
    {
        // Errors alone would favour a wide band with a poor fit, which they understate, so the residual counts as well.
        double least = Doubt(Result) + Math.Log(Result.Noise) / 2;
        best.CopyFrom(Result);
        foreach (double share in HighEnds)
        {
            trial.CopyFrom(Result);
            int high = Math.Min(data.Last, (int)Math.Ceiling(share * data.Top));
            trial.Band = trial.Band with { High = high, Low = Math.Max(data.First, Math.Min(trial.Band.Low, high / 4)) };
            if (high < data.First + 4 || !regression.Solve(trial, Freedom.Distortion) || !Refine(trial, Freedom.LowEnd) || trial.Count < Result.Count)
            {
                continue;
            }

            double doubt = Doubt(trial) + Math.Log(trial.Noise) / 2;
            if (doubt < least && trial.Band.IsDistorted(data))
            {
                least = doubt;
                best.CopyFrom(trial);
            }
        }

        Result.CopyFrom(best);
    }

    private void Place(List<double> given)
    {
        trial.CopyFrom(Result);
        for (int i = 0; i < given.Count && !trial.IsFull; i++)
        {
            bool atEnd = !data.IsCircular && given[i] is < 1e-12 or > Math.PI - 1e-12;
            trial.Add(new() { Angle = atEnd ? Math.PI * Math.Round(given[i] / Math.PI) : given[i], IsGiven = !atEnd, IsEnd = atEnd });
        }

        if (trial.Count == given.Count && Refine(trial, Freedom.LowEnd))
        {
            Result.CopyFrom(trial);
        }
        else if (Result.Band.High == data.Last)
        {
            Check.Fail("edges", $"edges lie too close together for the modes of this series: each needs at least three wavelengths of the top mode.");
        }
    }

    private double Total(Model model) => model.Cost + PointCost * model.Count;

    private void Offer()
    {
        // The margin stops rounds that only shuffle rounding errors.
        if (Total(trial) < Total(best) - 1)
        {
            best.CopyFrom(trial);
        }
    }

    private bool Adopt()
    {
        bool better = Total(best) < Total(Result);
        Result.CopyFrom(best);
        return better;
    }

    private void TryDistortion()
    {
        // Distortion terms may only have stood in for a point that has been found since.
        trial.CopyFrom(Result);
        trial.Band = trial.Band with { Distortion = 0 };
        if (Result.Band.Distortion > 0 && !trial.Band.IsDistorted(data) && Settle(trial))
        {
            Offer();
        }

        trial.CopyFrom(Result);
        trial.Band = trial.Band with { Order = Math.Min(trial.Band.Order, 2) };
        if (trial.Count > 0 && regression.Solve(trial, Freedom.Distortion) && trial.Band.Distortion != Result.Band.Distortion && Settle(trial))
        {
            Offer();
        }
    }

    private void TryNewPoints()
    {
        // First the whole band. Then the quietest modes alone, which is where a weak edge shows through noise or a filter.
        int first = Result.Count > 0 ? Result.Band.Low : Math.Max(data.First, Result.Band.High / 16);
        design.Residual(Result, first, peaks.Residual);
        double tried = double.NaN, before = Total(Result);
        foreach (double quantile in (ReadOnlySpan<double>)[0.5, 0.1])
        {
            ReadOnlySpan<(double Weakness, double Angle)> found = peaks.Find(data, Result, first, quantile);
            if (found.IsEmpty || data.Distance(found[0].Angle, tried) < 1.0 / data.Last)
            {
                continue;
            }

            (tried, sawPeaks) = (found[0].Angle, true);
            if (TryAdding(found, before) || (found.Length > 1 && TryAdding(found[..1], before)))
            {
                return;
            }
        }
    }

    private bool TryAdding(ReadOnlySpan<(double Weakness, double Angle)> found, double before)
    {
        trial.CopyFrom(Result);
        double wavelength = 2 * Math.PI / trial.Band.High;
        foreach ((_, double angle) in found)
        {
            if (!trial.IsFull && PeakFinder.IsClear(data, trial, angle, Separation * wavelength, double.PositiveInfinity))
            {
                trial.Add(new() { Angle = angle });
                KeepInside(ref trial.Points[^1], wavelength);
            }
        }

        // The points settle on a fixed, wide band first: a free order would absorb the errors in their angles instead.
        Band free = trial.Band;
        trial.Band = Result.Count == 0 || free.Order <= 3 ? free with { Low = Math.Max(data.First, Math.Min(free.Low, free.High / 5)), Order = Math.Min(free.Order, 2) } : free;
        if (Result.Count > 0)
        {
            Refine(trial, Freedom.None, steps: 3);
        }

        // Too many new points for the modes: give up the weakest until the rest can be fitted.
        while (trial.Count > Result.Count && !regression.Solve(trial, Freedom.LowEnd))
        {
            trial.RemoveAt(trial.Count - 1);
        }

        if (trial.Count <= Result.Count || !(Result.Count == 0 && trial.Band.IsDistorted(data) ? Refine(trial, Freedom.LowEnd, solved: true) : Settle(trial, Freedom.LowEnd, solved: true)))
        {
            return false;
        }

        // Crowded or distorted edges hide one another, and pay only once most are in; the end of the search decides on them.
        if (Result.Count == 0 && (trial.Count >= 8 || trial.Band.IsDistorted(data)))
        {
            best.CopyFrom(trial);
            Result.Cost = double.PositiveInfinity;
            return true;
        }

        // Under a filter the points pay only together with its terms.
        if (Result.Count == 0 && Total(trial) >= before)
        {
            Band plain = trial.Band;
            if (!regression.Solve(trial, Freedom.Distortion) || trial.Band == plain || !Settle(trial))
            {
                return false;
            }
        }

        Offer();
        return Total(trial) < before - 1;
    }

    /// <summary>
    /// A jump J on a kink K looks much like the jump -J at a distance 2 J / K, and a singular end like a jump half a
    /// wavelength from it. Tries the other reading of each such point.
    /// </summary>
    private void TryOtherRoots()
    {
        for (int j = 0; j < Result.Count; j++)
        {
            ref Singularity point = ref Result.Points[j];
            double step = -2 * point.Size(0) / point.Along(1, 0);
            bool atEnd = point.IsEnd && given is null;
            if (atEnd || (point.Lead == 0 && !point.IsFixed && Math.Abs(step) < Math.PI))
            {
                trial.CopyFrom(Result);
                trial.Points[j].Angle += (atEnd ? Math.CopySign(Math.PI, 1 - point.Angle) : step) / point.Reference;
                trial.Points[j].IsEnd = false;
                if (Refine(trial, Freedom.LowEnd))
                {
                    Offer();
                }
            }
        }
    }

    /// <summary>Refines, and drops the points that the data does not support.</summary>
    private bool Settle(Model model, Freedom freedom = Freedom.LowEnd, bool solved = false)
    {
        for (; Refine(model, freedom, solved); solved = false)
        {
            if (!Prune(model))
            {
                return true;
            }
        }

        return false;
    }

    private bool Prune(Model model)
    {
        for (int j = 0; j < model.Count; j++)
        {
            evidence[j] = model.Points[j].IsGiven ? double.PositiveInfinity : regression.Evidence(model, j);
        }

        double needed = PointCost / data.NoiseGain + data.Channels * model.Band.Terms, near = 4 * 2 * Math.PI / model.Band.High;
        Span<bool> dropped = stackalloc bool[model.Count];
        for (int j = 0; j < model.Count; j++)
        {
            // Two points that can stand in for each other both look needless, so only the weakest of any neighbours goes.
            dropped[j] = evidence[j] < needed;
            for (int i = 0; i < model.Count && dropped[j]; i++)
            {
                dropped[j] = (evidence[i], i).CompareTo((evidence[j], j)) >= 0 || data.Distance(model.Points[i].Angle, model.Points[j].Angle) > near;
            }
        }

        for (int j = model.Count - 1; j >= 0; j--)
        {
            if (dropped[j])
            {
                model.RemoveAt(j);
            }
        }

        return dropped.Contains(true);
    }

    /// <summary>Alternates the linear fit and moves of the points. It ends on a fit, so the terms belong to the angles.</summary>
    private bool Refine(Model model, Freedom freedom, bool solved = false, int steps = MaxSteps)
    {
        for (int step = 0; model.Count > 0; step++)
        {
            int order = model.Band.Order;
            if ((step > 0 || !solved) && !regression.Solve(model, freedom))
            {
                return false;
            }

            bool orderRose = model.Band.Order > order + 1 || (step == 0 && solved && order > 2);
            if (step == steps || !(Move(model) || orderRose))
            {
                return true;
            }

            Merge(model);
        }

        return false;
    }

    /// <summary>Moves the points, unless no step is large enough to matter.</summary>
    private bool Move(Model model)
    {
        Span<double> steps = stackalloc double[model.Count];
        double top = model.Band.High + data.Shift;
        bool matters = false;
        for (int j = 0; j < model.Count; j++)
        {
            ref Singularity point = ref model.Points[j];
            (double step, double error) = Centring.Step(ref point, model.Band, top, model.Band.IsDistorted(data));

            // The spike term takes up a step to first order, and leaves step^2 / 2. A quarter wavelength is as far as that holds.
            steps[j] = point.IsFixed ? 0 : Math.Clamp(step / point.Reference, -Math.PI / 2 / top, Math.PI / 2 / top);
            matters |= !point.IsFixed && Math.Abs(step) > error / 2 && step * step > error / 4;
        }

        for (int j = 0; matters && j < model.Count; j++)
        {
            model.Points[j].Angle += steps[j];
            KeepInside(ref model.Points[j], 2 * Math.PI / top);
        }

        return matters;
    }

    private void Merge(Model model)
    {
        for (int j = model.Count - 1; j > 0; j--)
        {
            for (int i = 0; i < j; i++)
            {
                if (!model.Points[j].IsGiven && data.Distance(model.Points[i].Angle, model.Points[j].Angle) < Separation * 2 * Math.PI / model.Band.High)
                {
                    model.RemoveAt(j);
                    break;
                }
            }
        }
    }

    /// <summary>A point that meets its mirror image at an end becomes that end's own singularity.</summary>
    private void KeepInside(ref Singularity point, double wavelength)
    {
        if (!data.IsCircular && !point.IsFixed && Math.Min(point.Angle, Math.PI - point.Angle) < Separation / 4 * wavelength)
        {
            (point.Angle, point.IsEnd) = (point.Angle < 1 ? 0 : Math.PI, true);
        }
    }
}
