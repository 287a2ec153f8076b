using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>Finds the singular points of one series of any basis and length.</summary>
internal sealed class SeriesSearch
{
    /// <summary>Up to this degree the whole spectrum is fitted at once; beyond it, in windows.</summary>
    private const int WholeLimit = 512;
    private const double Epsilon = 1.0 / (1L << 52);

    private readonly SeriesShape shape;
    private readonly KernelSet kernels = KernelSet.Current;
    private readonly EdgeSearch search;
    private readonly List<Windows> windows = [];
    private readonly Findings coarse = new(), aliased = new();
    private readonly Tones tones = new();
    private readonly Sampling? sampling;
    private readonly double[] scales, channel;
    private readonly int usable;
    private bool isUnaliased;

    public SeriesSearch(SeriesShape shape)
    {
        this.shape = shape;
        Geometry = new Geometry(shape);
        Data = new Spectrum(shape.Degree + 1, shape.Channels, shape.IsPeriodic) { IsCircular = shape.IsPeriodic, First = 1, Shift = Geometry.Shift };
        Data.Phase = Geometry.Phase;
        search = new EdgeSearch(Math.Min(shape.Degree, WholeLimit) + 1, shape.Channels, kernels);
        channel = new double[shape.IsComplex ? shape.ChannelLength : 0];
        scales = Geometry.ModeScales();
        sampling = shape.SampledOn is { } samples ? new Sampling(samples, Geometry, shape.Domain) : null;

        // The top mode of an even periodic or a Lobatto grid is folded onto itself, and has half its information.
        bool folded = shape.SampledOn is { } grid && (grid.HasBothEnds || (grid.IsPeriodic && grid.Count % 2 == 0));
        usable = shape.Degree - (folded && shape.Degree > 3 ? 1 : 0);
        if (usable > WholeLimit)
        {
            WindowsFor(usable);
        }
    }

    public Geometry Geometry { get; }

    public Spectrum Data { get; }

    public Findings Findings { get; } = new();

    /// <summary>The power of two that the spectrum is in units of.</summary>
    public double Unit { get; private set; }

    /// <summary>In the spectrum's units: a jump whose top mode is within a few hundred ulps of the largest is rounding.</summary>
    public double SmallestJump { get; private set; }

    /// <summary>What mode k of the spectrum is multiplied by to give the series' coefficient.</summary>
    public double ToCoefficient(int k) => Unit / Scale(k) / (isUnaliased ? sampling!.Weight(k) : 1);

    public void Run(ReadOnlySpan<double> coefficients, double noiseLevel, List<double>? given, Runner runner)
    {
        Load(coefficients, noiseLevel);
        SearchEveryScale(given, runner);
        if (sampling is not null && given is null && MayHideSampledJumps() && !(isUnaliased = TryUnaliased(sampling, runner)))
        {
            Load(coefficients, noiseLevel);
            Findings.TakeFrom(aliased);
            (Data.Last, Data.Top) = (Findings.Bandwidth, Findings.Bandwidth);
        }
    }

    /// <summary>Samples of a jump give the top quarter of the modes a quarter of the power of those around 0.3 N; a solver leaves far less.</summary>
    private bool MayHideSampledJumps() => Data.MeanPower(usable * 3 / 4, usable) > Math.Max(Data.MeanPower(Math.Max(usable / 5, 1), usable * 2 / 5) / 100, Data.Rounding * Data.Rounding);

    /// <summary>Reads the data as samples of true jumps, which lets crowded ones use every mode. True if that does better, with the jumps on cell faces.</summary>
    private bool TryUnaliased(Sampling grid, Runner runner)
    {
        aliased.TakeFrom(Findings);
        grid.Unalias(Data, shape.Degree);
        (Data.Last, Data.MayBeAliased) = (usable, false);
        SearchEveryScale(null, runner);
        int all = Findings.JumpCount;
        bool isPlain = Findings.Noise < aliased.Noise / 10;
        foreach (ref Singularity point in CollectionsMarshal.AsSpan(Findings.Points))
        {
            point.IsConfirmed &= !point.IsDistorted && point.Lead == 0 && grid.IsOnFace(point.Angle);
            point.IsDistorted = true;

            // The weights are right for a jump alone, so the higher orders hold their misfit and not the function's derivatives.
            for (int order = 2; order <= Singularity.MaxOrder; order++)
            {
                isPlain &= point.Size(order) == 0;
                (point.Term(0, order), point.Term(1, order)) = (0, 0);
            }
        }

        int gained = Findings.JumpCount - aliased.JumpCount;
        return Findings.JumpCount >= 0.9 * all && (gained > 0 || (gained == 0 && all > 0 && isPlain));
    }

    private void SearchEveryScale(List<double>? given, Runner runner)
    {
        tones.SetAside(Data, usable);
        int first = coarse.Bandwidth = Findings.Bandwidth = Bandwidth.Find(Data);
        SearchUpTo(first, first, Findings, given, runner);

        // A window of all the modes has too few low ones to fit a distorted jump, so that takes a second pass.
        if (first > WholeLimit && LooksDistorted())
        {
            SearchUpTo(Math.Max(first / 2, WholeLimit), first, coarse, given, runner);

            // Unless the edges are too crowded for half the modes, and most are lost there.
            if (Findings.JumpCount < 8 || 2 * coarse.JumpCount > Findings.JumpCount)
            {
                first = Data.Last;
                Findings.TakeFrom(coarse);
            }
        }

        // Windows use only the top five sixths of the modes, where noise can bury an edge that the lower ones show.
        for (int last = first, finer = last; given is null && last > WholeLimit && Findings.Noise > Data.Rounding; finer = last)
        {
            last = Math.Max(last / 4, WholeLimit / 2);
            SearchUpTo(last, last, coarse, null, runner);
            AddBuried(finer, last);
        }

        (Data.Last, Data.Top) = (Findings.Bandwidth, Findings.Bandwidth);
        Lookalikes.DropCorners(Data, CollectionsMarshal.AsSpan(Findings.Points));
        Lookalikes.DropWavePackets(Data, CollectionsMarshal.AsSpan(Findings.Points));
        tones.PutBack(Data);
    }

    /// <summary>Whether no clean edge stands out among the findings, or the top modes are far weaker than any edge would leave them.</summary>
    private bool LooksDistorted()
    {
        double clean = 0, other = 0;
        foreach (ref Singularity point in CollectionsMarshal.AsSpan(Findings.Points))
        {
            bool isClean = point.IsConfirmed && !point.IsDistorted && point.Size(point.Lead) > 10 * point.Error(point.Lead);
            (clean, other) = isClean ? (Math.Max(clean, point.Size(point.Lead)), other) : (clean, Math.Max(other, point.Size(0)));
        }

        // A jump gives the quarter of the modes around 0.3 N nine times the power of the top quarter, and a kink 81 times.
        int last = Data.Last;
        double top = Data.MeanPower(last * 3 / 4, last), middle = Data.MeanPower(last / 5, last * 2 / 5);
        return middle > Data.Rounding * Data.Rounding && (other > 3 * clean || (middle > 30 * top && !HasExactJump()));
    }

    private bool HasExactJump() =>
        Findings.Points.Exists(static point => point.IsConfirmed && point.Lead == 0 && point.Size(0) > 1000 * point.Error(0));

    private double Scale(int k) => scales[Math.Min(k, scales.Length - 1)];

    private void Load(ReadOnlySpan<double> coefficients, double noiseLevel)
    {
        // The mean is left out of the unit, so that adding a constant changes nothing.
        double largest = 0, mean = 0;
        for (int c = 0; c < shape.Channels; c++)
        {
            ReadOnlySpan<double> values = shape.Channel(coefficients, c, channel);
            (largest, mean) = (Math.Max(largest, kernels.MaxAbs(values[Data.Parts..])), Math.Max(mean, Math.Abs(values[0])));
        }

        Unit = Math.ScaleB(1, Math.Clamp(Math.ILogB(Math.Max(largest, mean * Epsilon * Epsilon)), -1022, 1023));
        double inverse = 1 / Unit, size = 0;
        for (int c = 0; c < shape.Channels; c++)
        {
            ReadOnlySpan<double> values = shape.Channel(coefficients, c, channel);
            for (int part = 0, parts = Data.Parts; part < parts; part++)
            {
                Span<double> modes = Data.Part(c, part)[..(shape.Degree + 1)];
                for (int k = 0; k < modes.Length; k++)
                {
                    modes[k] = values[parts * k + part] * inverse * Scale(k);
                }

                size = Math.Max(size, kernels.MaxAbs(modes[1..]));
            }
        }

        // Samples are rounded relative to their values, mean included, and that noise is shared among the modes.
        double offset = mean * inverse * Scale(0), rounding = Epsilon * (size + (shape.SampledOn is null ? 0 : offset / Math.Sqrt(shape.Degree))) + 1e-100;
        (Data.Last, Data.Rounding, Data.MayBeAliased, isUnaliased) = (usable, 32 * rounding, sampling is not null, false);
        Data.NoiseFloor = Math.Max(rounding / 16, Math.Min(noiseLevel * inverse / Geometry.NoisePerMode(shape.Degree), 1e100));
        SmallestJump = 256 * (rounding * shape.Degree + Epsilon * offset);
    }

    private void SearchUpTo(int last, int top, Findings findings, List<double>? given, Runner runner)
    {
        (Data.Last, Data.Top, Data.LogTrials, Data.IsLowerPart) = (last, top + Data.Shift, Math.Log(shape.Degree), last < top);
        findings.Points.Clear();
        if (last > WholeLimit)
        {
            WindowsFor(last).Search(Data, Geometry.MirroredPhase, search, given, findings, runner);
            return;
        }

        search.Run(Data, given, tryLowerModes: true);
        findings.Points.AddRange(search.Result.Points);
        (findings.Noise, findings.Low, findings.High) = (search.Result.Noise, search.Result.Band.Low, search.Result.Band.High);
    }

    private Windows WindowsFor(int last)
    {
        int modes = Fft.FastLength(last + 1);
        foreach (Windows made in windows)
        {
            if (made.Modes == modes)
            {
                return made;
            }
        }

        // Enough for every scale of one series; differently padded rows of a batch must not pile up.
        if (windows.Count == 12)
        {
            windows.RemoveRange(1, 11);
        }

        windows.Add(new Windows(modes, shape.Channels, kernels));
        return windows[^1];
    }

    /// <summary>Adds the coarse scale's jumps that the finer one could not have seen. One that it could, and did not, is a resolved front.</summary>
    private void AddBuried(int finer, int last)
    {
        // The standard error of a jump fitted to the modes from a sixth of the finer scale up is about 6 noise sqrt(finer).
        double visible = 6 * Findings.Noise * Math.Sqrt(finer) * Math.Sqrt(2 * Data.LogTrials + 16) * 2;
        foreach (Singularity point in coarse.Points)
        {
            if (!point.IsConfirmed || point.Lead > 0 || point.Size(0) > visible)
            {
                continue;
            }

            int match = -1;
            for (int i = 0; i < Findings.Points.Count && (match < 0 || !Findings.Points[match].IsConfirmed); i++)
            {
                match = Data.Distance(Findings.Points[i].Angle, point.Angle) < 4 * Math.PI / last ? i : match;
            }

            if (match < 0)
            {
                Findings.Points.Add(point);
            }
            else if (!Findings.Points[match].IsConfirmed)
            {
                Findings.Points[match] = point;
            }
        }
    }
}
