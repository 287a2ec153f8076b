namespace HpcEdges;

/// <summary>
/// Finds the singular points of a spectrum of at most a few hundred modes: first on all its modes, and unless that fit
/// is precise, again on the lower ones alone.
/// </summary>
internal sealed class EdgeSearch
{
    // Higher orders are fitted up to this many columns, which bounds the cubic cost of one solve.
    private const int UsualColumns = 384;

    private readonly Design design;
    private readonly Regression regression;
    private readonly Refiner refiner;
    private readonly Growth growth;
    private readonly Polish polish;
    private readonly ExactReading exact;
    private readonly ResidualCheck check;
    private readonly Model whole;
    private Spectrum data;

    public EdgeSearch(int modes, int channels, KernelSet kernels)
    {
        // A point takes two of the modes' 2 N numbers, and a quarter of those must be left to check the fit.
        int points = 3 * modes / 4 + 2, columns = Math.Max(Math.Min(2 * modes, UsualColumns), 2 * points);
        (Result, whole, design) = (new(points), new(points), new(modes, points, kernels));
        regression = new Regression(design, modes, columns, kernels);
        refiner = new Refiner(regression, points);
        (PeakFinder peaks, PointErrors errors) = (new(modes, channels, kernels), new(regression, new(points)));
        growth = new Growth(Result, design, regression, refiner, peaks);
        polish = new Polish(Result, regression, refiner, errors);
        exact = new ExactReading(modes, points, refiner, errors, kernels);
        check = new ResidualCheck(modes, design, peaks, kernels);
    }

    /// <summary>What the last search left unexplained.</summary>
    public Leftover Leftover { get; private set; }

    private Model Result { get; }

    /// <summary>
    /// Searches; or, with <paramref name="given"/> angles, fits those. The model lasts until the next call.
    /// </summary>
    public Model Run(Spectrum spectrum, List<double>? given, bool tryLowerModes)
    {
        (data, Leftover) = (spectrum, default);
        if (!Search(given, tryLowerModes))
        {
            return Result;
        }

        Leftover = check.Examine(data, Result);
        if (given is not null || data.IsLowerPart || IsPlainlySpoilt(Result))
        {
            return Result;
        }

        bool isUnsettled = UnsettledPair(Result) is not null
            || HasSparePoints(Result)
            || (!Result.IsPrecise(data) && (Leftover.Size > 0 || IsInDoubt(Result)));
        if (isUnsettled && exact.Read(data) is { } other)
        {
            Weigh(other);
        }

        Leftover = UnsettledPair(Result) is { } pair && pair.Size > Leftover.Size ? pair : Leftover;
        return Result;
    }

    /// <summary>
    /// Whether a model needed distortion terms or left a point unconfirmed, or has so few modes that a failed
    /// search looks like noise.
    /// </summary>
    private bool IsInDoubt(Model model)
    {
        bool isShort = data.Last <= Thresholds.FewModesForNoise && !data.IsSpent;
        return model.Band.IsDistorted(data) || isShort || !AreConfirmed(model);
    }

    private static bool AreConfirmed(Model model)
    {
        bool areConfirmed = true;
        foreach (ref Singularity point in model.Points)
        {
            areConfirmed &= point.IsConfirmed || point.IsEnd;
        }

        return areConfirmed;
    }

    /// <summary>A fit down to rounding that cannot confirm its points has more of them than the data has.</summary>
    private bool HasSparePoints(Model model) => model.Count > 1 && IsSettled(model) && !AreConfirmed(model);

    private bool IsSettled(Model model) => model.Noise <= Thresholds.SettledRounding * data.Rounding;

    /// <summary>
    /// Close points can trade their terms against one another, so only a fit down to rounding settles them.
    /// Under noise the errors show that trade; on nearly exact data they do not.
    /// </summary>
    private Leftover? UnsettledPair(Model model)
    {
        Leftover? largest = null;
        bool isNearlyExact = model.Noise < Thresholds.NearlyExactFit * Math.Sqrt(data.MeanPower(data.Last / 2, data.Last));
        for (int j = 0; j < model.Count && isNearlyExact && !IsSettled(model); j++)
        {
            ref Singularity point = ref model.Points[j];
            bool isClose = point.IsJump && model.Gap(data, j) < Thresholds.PairWavelengths * 2 * Math.PI / data.Last;
            largest = isClose && point.Size(0) > (largest?.Size ?? 0)
                ? new(Doubt.Merged, point.Size(0), point.Angle)
                : largest;
        }

        return largest;
    }

    /// <summary>
    /// Takes an exact reading that is far better and all confirmed.
    /// One that is better with a close pair, but no more, casts doubt there.
    /// </summary>
    private void Weigh(Model other)
    {
        (double? pair, double size) = (null, 0);
        for (int j = 0; j < other.Count; j++)
        {
            ref Singularity point = ref other.Points[j];
            bool isClose = point.Lead == 0 && other.Gap(data, j) < Thresholds.PairWavelengths * 2 * Math.PI / data.Last;
            (pair, size) = isClose && point.Size(0) > size ? (point.Angle, point.Size(0)) : (pair, size);
        }

        bool isNearlyExact = other.Noise < Thresholds.NearlyExactFit * Math.Sqrt(data.MeanPower(data.Last / 2, data.Last));
        bool isFarBetter = other.Noise < Thresholds.ExactGain * Result.Noise;

        // A fit that leaves out the top modes is quiet at no cost.
        // The fragments of a filtered jump are never larger than it.
        bool exceedsDistorted = isNearlyExact && Result.Band.IsDistorted(data) && size > LargestJump(Result, pair);
        bool isSimpler = HasSparePoints(Result) && IsSettled(other) && other.Count < Result.Count;
        bool isPreferred = isFarBetter || isSimpler || (exceedsDistorted && other.IsPrecise(data));
        if (AreConfirmed(other) && isNearlyExact && isPreferred)
        {
            Result.CopyFrom(other);
            Leftover = check.Examine(data, Result);
        }
        else if (pair is not null && (isFarBetter || exceedsDistorted))
        {
            Leftover = new(Doubt.Merged, size, pair);
        }
    }

    /// <summary>The largest jump of a model that is close to an angle.</summary>
    private double LargestJump(Model model, double? angle)
    {
        double largest = 0;
        foreach (ref Singularity point in model.Points)
        {
            bool isClose =
                data.Distance(point.Angle, angle ?? double.NaN) < Thresholds.PairWavelengths * 2 * Math.PI / data.Last;
            largest = Math.Max(largest, isClose && point.IsJump ? point.Size(0) : 0);
        }

        return largest;
    }

    /// <summary>False if there is nothing above rounding to search.</summary>
    private bool Search(List<double>? given, bool tryLowerModes)
    {
        Result.Clear();
        Result.Band = new(Math.Max(data.First, data.Last / 2), data.Last, 1, 0);
        Result.Noise = Math.Sqrt(data.MeanPower(Result.Band.Low, data.Last));
        if (given is null
            ? Math.Sqrt(data.MeanPower(Math.Max(data.First, data.Last / 4), data.Last)) <= data.Rounding
            : given.Count == 0)
        {
            return false;
        }

        design.Reset(data);
        regression.Reset(data);
        refiner.Reset(data);
        Band all = Result.Band;

        // A solver's output is the usual case for samples, and there the costly fit of all modes would be thrown away.
        bool goesLowFirst = data.IsCrossChecked && tryLowerModes && !data.IsLowerPart;
        if (goesLowFirst)
        {
            ConcludeLower(given);
            if (IsPlainlySpoilt(Result))
            {
                return true;
            }

            Result.Clear();
            Result.Band = all;
        }

        if (!data.IsLowerPart)
        {
            Conclude(given);
            if ((Result.IsPrecise(data) && !IsCrowded(Result, kinksOnly: true)) || !growth.SawPeaks || !tryLowerModes)
            {
                return true;
            }
        }

        // Solvers, filters and sampling spoil the top modes. If they did, the lower ones alone tell a better story.
        whole.CopyFrom(Result);
        ConcludeLower(given);
        bool wholeIsAsGood = whole.Count > 0
            && !IsClearlyQuieter(Result, whole)
            && !IsCrowded(whole)
            && HasEveryJump(whole, Result);
        if (!data.IsLowerPart && (Result.Count == 0 || wholeIsAsGood))
        {
            Result.CopyFrom(whole);
        }

        return true;
    }

    private void ConcludeLower(List<double>? given)
    {
        int undistorted = Math.Max((int)Math.Ceiling(Thresholds.UndistortedShare * data.Top), data.First + 8);
        int high = Math.Min(data.Last - (data.IsLowerPart ? 0 : 1), undistorted);
        Result.Clear();
        Result.Band = new(Math.Max(data.First, high / 2), high, 1, 0);
        Conclude(given);
    }

    /// <summary>
    /// Whether even the lower modes need distortion terms, and with them fit far more closely than the top modes' size.
    /// </summary>
    private bool IsPlainlySpoilt(Model model) =>
        data.IsCrossChecked && model.Count > 0 && model.Band is { Distortion: > 1 } && model.Band.High < data.Last
        && model.Noise < Thresholds.SpoiltFit * Math.Sqrt(data.MeanPower(data.Last / 2, data.Last));

    /// <summary>The log of an estimated variance scatters by sqrt(2 / degrees of freedom).</summary>
    private static bool IsClearlyQuieter(Model one, Model other) =>
        2 * Math.Log(other.Noise / one.Noise) > Thresholds.QuieterScore * Math.Sqrt(2 / one.DegreesOfFreedom);

    private void Conclude(List<double>? given)
    {
        growth.Grow(data, given);
        polish.Apply(data);
    }

    /// <summary>
    /// Whether two points are as close as the fragments of one filtered jump are.
    /// Lanczos' filter makes it exactly two kinks.
    /// </summary>
    private bool IsCrowded(Model model, bool kinksOnly = false)
    {
        for (int j = 0; j < model.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                ref Singularity a = ref model.Points[i], b = ref model.Points[j];
                if (data.Distance(a.Angle, b.Angle) < Thresholds.FragmentWavelengths * 2 * Math.PI / data.Last
                    && (!kinksOnly || (a.Lead > 0 && b.Lead > 0)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the fit of all modes has a jump wherever the fit of the lower ones does.
    /// A filter breaks it into fragments.
    /// </summary>
    private bool HasEveryJump(Model all, Model lower)
    {
        foreach (ref Singularity point in lower.Points)
        {
            bool found = !point.IsConfirmed || point.Lead > 0;
            foreach (ref Singularity other in all.Points)
            {
                found |= other.IsConfirmed
                    && other.Lead == 0
                    && data.Distance(point.Angle, other.Angle) < 2 * Math.PI / lower.Band.High;
            }

            if (!found)
            {
                return false;
            }
        }

        return true;
    }
}
