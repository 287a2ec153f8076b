namespace HpcEdges;

/// <summary>The result of the local stage, in the caller's order. It is a view of the stage's memory.</summary>
internal readonly ref struct LocalFit(Signal signal, ReadOnlySpan<BadSample> badSamples, ScaleScan scan, Fronts fronts)
{
    public bool IsEmpty => Signal.Cells is null;

    public Signal Signal { get; } = signal;

    public ReadOnlySpan<BadSample> BadSamples { get; } = badSamples;

    public NoiseMap Noise => scan.Noise;

    /// <summary>See <see cref="ScaleScan.Rough"/>.</summary>
    public ReadOnlySpan<Peak> Rough => scan.Rough;

    public Fronts Fronts { get; } = fronts;
}

/// <summary>
/// Finds the jumps and fronts of samples or cell means in time proportional to their number. From fine to coarse, the
/// kernel proposes and the model decides, so the noise of each scale is measured on what the finer ones left.
/// </summary>
internal sealed class LocalStage(Cells cells, int channels, DetectionOptions options, MeshRow? mesh = null)
{
    private readonly SignalLoader loader = new(cells, channels, KernelSet.Current, mesh);
    private readonly Searcher forward = new(cells, options);

    public Cells Cells => cells;

    private Searcher Backward => field ??= cells.IsUneven ? new(cells.Mirrored(), options) : forward;

    public LocalFit Fit(scoped ReadOnlySpan<double> values, Runner runner, bool holdsModes = false)
    {
        using Runner.HelperScope scope = runner.KeepHelpers();
        Frame frame = Frame.Of(values, holdsModes ? cells.PerElement : channels, cells);
        (Cells own, ScaleScan scan, FrontSearch search) = frame.Direction > 0 ? forward : Backward;
        Signal signal = loader.Load(values, frame, runner, holdsModes) with { Cells = own };
        double leastNoise = Math.Min(options.NoiseLevel / signal.Unit, 1e100);

        // At some scale a front gives the kernel over half its jump, so a far lower peak is none that is wanted.
        double leastPeak = Thresholds.MinorShare * options.MinJump / signal.Unit;
        search.Start(loader.Replaced.Length);
        for (int level = 0; level < scan.Noise.Levels; level++)
        {
            search.Decide(
                signal, scan.Run(signal, level, search.Explained, leastNoise, leastPeak, runner), scan.Noise, runner);
        }

        Fronts fronts = search.Finish(signal, scan.Noise, frame, runner);
        scan.Finish(frame);
        return new(signal with { Cells = cells, Frame = frame }, loader.ReplacedIn(frame), scan, fronts);
    }

    private sealed record Searcher(Cells Cells, ScaleScan Scan, FrontSearch Search)
    {
        public Searcher(Cells cells, DetectionOptions options)
            : this(cells, new(cells, KernelSet.Current), new(cells, new(cells, options), KernelSet.Current))
        {
        }
    }
}
