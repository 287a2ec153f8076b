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

    private readonly Design design;
    private readonly Regression regression;
    private readonly PeakFinder peaks;
    private readonly Verdict verdict;
    private readonly Model trial, best;
    private readonly double[] evidence;
    private Spectrum data = null!;

    public EdgeSearch(int modes, int channels, KernelSet kernels)
    {
        // Room for a point every three wavelengths; the cap on columns bounds the cubic cost of one solve.
        int points = Math.Min(modes / 3 + 2, 128), columns = Math.Min(2 * modes, 384);
        design = new Design(modes, points, kernels);
        regression = new Regression(design, modes, columns, kernels);
        peaks = new PeakFinder(modes, channels, kernels);
        (Result, trial, best, evidence) = (new(points), new(points), new(points), new double[points]);
        verdict = new Verdict(regression, trial);
    }

    public Model Result { get; }

    // What placing one more point costs: noise saves this much somewhere about once in a thousand searches.
    private double PointCost => (2 * data.LogTrials + 6) * data.NoiseGain;

    /// <summary>Searches; or, if <see cref="Result"/> is to hold only the <paramref name="given"/> angles, fits those.</summary>
    public void Run(Spectrum spectrum, List<double>? given = null)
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
        if (given is not null)
        {
            Place(given);
        }

        for (int round = 0; round < MaxRounds && (Result.Count == 0 || Result.Noise > data.Rounding); round++)
        {
            best.CopyFrom(Result);
            TryHighEnd();
            if (given is null)
            {
                TryNewPoints();
            }

            if (!Adopt() && !TryOtherRoots())
            {
                break;
            }
        }

        if (Result.Count > 0)
        {
            trial.CopyFrom(Result);
            if (Refine(trial, Freedom.LowEndStrictly))
            {
                Result.CopyFrom(trial);
            }

            verdict.Judge(data, Result);
        }
    }

    private void Place(List<double> given)
    {
        trial.CopyFrom(Result);
        for (int i = 0; i < given.Count && !trial.IsFull; i++)
        {
            trial.Add(given[i], isFixed: true);
        }

        if (trial.Count < given.Count || !Refine(trial, Freedom.LowEnd))
        {
            Check.Fail("edges", $"edges lie too close together for the modes of this series: each needs at least three wavelengths of the top mode.");
        }

        Result.CopyFrom(trial);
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

    private void TryHighEnd()
    {
        trial.CopyFrom(Result);
        if (trial.Count > 0 && regression.Solve(trial, Freedom.HighEnd) && trial.Band != Result.Band && Settle(trial))
        {
            Offer();
        }
    }

    private void TryNewPoints()
    {
        // First the whole band. Then the quietest modes alone, which is where a weak edge shows through noise or a filter.
        int first = Result.Count > 0 ? Result.Band.Low : Math.Max(data.First, data.Last / 16);
        design.Residual(Result, first, peaks.Residual);
        double tried = double.NaN, before = Total(Result);
        foreach (double quantile in (ReadOnlySpan<double>)[0.5, 0.1])
        {
            ReadOnlySpan<(double Weakness, double Angle)> found = peaks.Find(data, Result, first, quantile);
            if (found.IsEmpty || data.Distance(found[0].Angle, tried) < 1.0 / data.Last)
            {
                continue;
            }

            tried = found[0].Angle;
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
            if (!trial.IsFull && PeakFinder.IsClear(data, trial, angle, Separation * wavelength))
            {
                trial.Add(angle, isFixed: false);
                KeepInside(ref trial.Points[^1], wavelength);
            }
        }

        // Too many new points for the modes: give up the weakest until the rest can be fitted.
        while (trial.Count > Result.Count && !regression.Solve(trial, Freedom.LowEnd))
        {
            trial.RemoveAt(trial.Count - 1);
        }

        if (trial.Count == Result.Count || !Settle(trial, solved: true))
        {
            return false;
        }

        // Under a filter the points pay only together with its terms.
        if (Result.Count == 0 && Total(trial) >= before)
        {
            Band plain = trial.Band;
            if (!regression.Solve(trial, Freedom.HighEnd) || trial.Band == plain || !Settle(trial))
            {
                return false;
            }
        }

        Offer();
        return Total(trial) < before - 1;
    }

    /// <summary>A jump J on a kink K looks much like the jump -J at a distance 2 J / K. Tries that for each such point.</summary>
    private bool TryOtherRoots()
    {
        for (int j = 0; j < Result.Count; j++)
        {
            ref Singularity point = ref Result.Points[j];
            double step = -2 * point.Size(0) / point.Along(1, 0);
            if (point.Lead == 0 && !point.IsFixed && Math.Abs(step) < Math.PI)
            {
                trial.CopyFrom(Result);
                trial.Points[j].Angle += step / point.Reference;
                if (Refine(trial, Freedom.LowEnd))
                {
                    Offer();
                }
            }
        }

        return Adopt();
    }

    /// <summary>Refines, and drops the points that the data does not support.</summary>
    private bool Settle(Model model, bool solved = false)
    {
        for (; Refine(model, Freedom.LowEnd, solved); solved = false)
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
        // Given points are never dropped; ends are fixed too, but lie at 0 or pi.
        for (int j = 0; j < model.Count; j++)
        {
            evidence[j] = IsGiven(model.Points[j]) ? double.PositiveInfinity : regression.Evidence(model, j);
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

    private bool IsGiven(in Singularity point) => point.IsFixed && (data.IsCircular || point.Angle is not (0 or Math.PI));

    /// <summary>Alternates the linear fit and moves of the points. It ends on a fit, so the terms belong to the angles.</summary>
    private bool Refine(Model model, Freedom freedom, bool solved = false)
    {
        for (int step = 0; model.Count > 0; step++)
        {
            int order = model.Band.Order;
            if ((step > 0 || !solved) && !regression.Solve(model, freedom))
            {
                return false;
            }

            bool orderRose = model.Band.Order > order + 1 || (step == 0 && solved && order > 2);
            if (step == MaxSteps || !(Move(model) || orderRose))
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
            (double step, double error) = Centring.Step(ref point, model.Band, top, model.Band.Distortion > 0 || model.Band.High < data.Last);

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
                if (!IsGiven(model.Points[j]) && data.Distance(model.Points[i].Angle, model.Points[j].Angle) < Separation * Math.PI / model.Band.High)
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
            (point.Angle, point.IsFixed) = (point.Angle < 1 ? 0 : Math.PI, true);
        }
    }
}
