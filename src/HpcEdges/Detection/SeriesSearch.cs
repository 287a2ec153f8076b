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
    private readonly Findings coarse = new();
    private readonly double[] scales, channel;
    private readonly int usable;

    public SeriesSearch(SeriesShape shape)
    {
        this.shape = shape;
        Geometry = new Geometry(shape);
        Data = new Spectrum(shape.Degree + 1, shape.Channels, shape.IsPeriodic) { IsCircular = shape.IsPeriodic, First = 1, Shift = Geometry.Shift };
        Data.Phase = Geometry.Phase;
        search = new EdgeSearch(Math.Min(shape.Degree, WholeLimit) + 1, shape.Channels, kernels);
        channel = new double[shape.IsComplex ? shape.ChannelLength : 0];
        scales = Geometry.ModeScales();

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
    public double ToCoefficient(int k) => Unit / Scale(k);

    public void Run(ReadOnlySpan<double> coefficients, double noiseLevel, List<double>? given, Runner runner)
    {
        Load(coefficients, noiseLevel);
        Findings.Bandwidth = Bandwidth.Find(Data);
        SearchUpTo(Findings.Bandwidth, Findings, given, runner);

        // Windows use only the top five sixths of the modes, where noise can bury an edge that the lower ones show.
        for (int last = Findings.Bandwidth, finer = last; given is null && last > WholeLimit && Findings.Noise > Data.Rounding; finer = last)
        {
            last = Math.Max(last / 4, WholeLimit / 2);
            SearchUpTo(last, coarse, null, runner);
            AddBuried(finer, last);
        }

        (Data.Last, Data.Top) = (Findings.Bandwidth, Findings.Bandwidth);
    }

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
        (Data.Last, Data.Rounding) = (usable, 8 * rounding);
        Data.NoiseFloor = Math.Max(rounding / 16, Math.Min(noiseLevel * inverse / Geometry.NoisePerMode(shape.Degree), 1e100));
        SmallestJump = 256 * (rounding * shape.Degree + Epsilon * offset);
    }

    private void SearchUpTo(int last, Findings findings, List<double>? given, Runner runner)
    {
        (Data.Last, Data.Top, Data.LogTrials) = (last, last + Data.Shift, Math.Log(shape.Degree));
        findings.Points.Clear();
        if (last > WholeLimit)
        {
            WindowsFor(last).Search(Data, Geometry.MirroredPhase, search, given, findings, runner);
            return;
        }

        search.Run(Data, given);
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
