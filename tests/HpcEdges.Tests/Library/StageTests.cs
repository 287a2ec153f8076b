namespace HpcEdges.Tests;

/// <summary>Each stage of detection alone, on input whose answer is known in closed form.</summary>
public class StageTests
{
    private const int Count = 1024;

    private static readonly Cells Cells = new(new Grid(GridKind.Uniform, Count), new Domain(0, Count - 1));
    private static readonly KernelSet Kernels = KernelSet.Current;

    [Fact]
    public void TheLoaderCentresScalesAndSetsBadSamplesAside()
    {
        double[] row = Row(i => 1e6 + i);
        row[300] = -999e9;
        SignalLoader loader = new(Cells, 1, Kernels);
        Signal signal = loader.Load(row, Frame.Identity, new());
        Assert.Equal(300, Assert.Single(loader.Replaced.ToArray()).Index);
        Assert.Equal(1e6 + 349.5, signal.ToValue(0, signal.Mean(0, 200, 500)), 1e-6);
        Assert.Equal(Count - 1, signal.Range * signal.Unit, 1e-6);
    }

    [Fact]
    public void TheKernelGivesAJumpItsSizeAtEveryScaleAndAParabolaNothing()
    {
        Signal signal = Load(i => 1e-5 * i * i + (i >= 512 ? 3 : 0));
        List<Peak> peaks = Scan(signal, 1e-9).Peaks;
        Assert.Equal([0, 1, 2, 3, 4, 5], peaks.Select(peak => peak.Level).Take(6));
        Assert.All(peaks, peak => Assert.Equal((512, 3), (peak.Face, Math.Round(peak.Size * signal.Unit, 9))));
    }

    [Fact]
    public void TheNoiseMapFollowsUnevenNoiseAndIgnoresOutliers()
    {
        // Uniform values on [-1, 1] have the standard deviation 1 / sqrt(3).
        double[] noise = Reference.Random(Count, 1);
        Signal signal = Load(i => noise[i] * (i < 512 ? 1 : 5) + (i % 200 < 100 ? 100 : 0));
        NoiseMap map = Scan(signal, 0).Noise;
        Assert.InRange(map.At(0, 200) * signal.Unit * Math.Sqrt(3), 0.75, 1.35);
        Assert.InRange(map.At(0, 800) * signal.Unit * Math.Sqrt(3), 5 * 0.75, 5 * 1.35);
    }

    [Fact]
    public void APlateauIsCarriedToTheFront()
    {
        Signal signal = Load(i => Math.Pow(i / 500.0, 3));
        NoiseMap noise = Scan(signal, 0).Noise;
        Plateau plateau =
            PlateauFit.Fit(new(signal, noise, new(0, Count)), 0, new(600, -1, 600), 8, new(new(603, 0, 1), 0), 0);
        Assert.Equal(Math.Pow(602.5 / 500, 3), signal.ToValue(0, plateau.Value), 1e-8);
    }

    [Fact]
    public void TheFrontSearchMeasuresATanh()
    {
        LocalFit fit = new LocalStage(Cells, 1, new()).Fit(Row(i => Math.Tanh((i - 400.3) / 5) + i / 900.0), new());
        Edge edge = LocalCheck.ToEdge(fit.Signal, Assert.Single(fit.Fronts.Found.ToArray()));
        Reference.Close([400.3, 2, 10 * Math.Atanh(0.8)], [edge.Location, edge.Jump, edge.Width], 0.02);
        Assert.False(Ringing.Rings(fit, 0));
    }

    [Fact]
    public void APartialSumRings()
    {
        double Square(int i) =>
            Enumerable.Range(0, 150).Sum(k => Math.Sin((2 * k + 1) * Math.PI * (i - 511.7) / 1200) / (2 * k + 1));
        LocalFit fit = new LocalStage(Cells, 1, new()).Fit(Row(Square), new());
        Assert.True(Ringing.IsWorthTheModes(fit, new(0, 0, 0, 0, true)));
    }

    [Fact]
    public void TheCheckDoubtsWhatTheFrontsLeaveOpen()
    {
        LocalFit fit = new LocalStage(Cells, 1, new()).Fit(Row(i => (i >= 300 ? 1 : 0) + (i is 700 or 701 ? 2 : 0)), new());
        Reading reading = new LocalCheck(Cells, new(), Count).Read(fit);
        Assert.Equal(299.5, Assert.Single(reading.Edges.ToArray()).Location, 1e-9);
        Assert.Equal((false, 700.5), (reading.Diagnostics.IsConclusive, reading.Diagnostics.Place));
    }

    [Fact]
    public void TheSpectralStageLeavesItsInputAloneAndFitsToRounding()
    {
        double[] modes = Reference.Steps(64, (0.2, 1), (-0.5, 2)), before = [.. modes];
        SeriesShape shape = new(Basis.Chebyshev, 64);
        SpectralFit fit = new SpectralStage(shape).Fit(modes, 0, null, new());
        Assert.True(fit.IsExact);
        Assert.Equal(before, modes);
        Reference.Close(
            [-0.5, 0.2],
            [.. new SpectralCheck(shape, new()).Read(fit).Edges.ToArray().Select(edge => edge.Location)],
            1e-12);
    }

    [Fact]
    public void AKernelRefusesAShortSpan() =>
        Assert.Throws<System.Diagnostics.UnreachableException>(
            () => Kernels.Concentrate(new double[11], 1, new double[5], new double[8]));

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1000)]
    public void SelectionAgreesWithSorting(int distinct)
    {
        double[] values = [.. Reference.Random(301, distinct).Select(value => Math.Floor(Math.Abs(value) * distinct))];
        Assert.All(
            [0, 75, 150, 300], rank => Assert.Equal(values.Order().ElementAt(rank), Sorted.Select([.. values], rank)));
    }

    private static double[] Row(Func<int, double> value) => [.. Enumerable.Range(0, Count).Select(value)];

    private static Signal Load(Func<int, double> value) =>
        new SignalLoader(Cells, 1, Kernels).Load(Row(value), Frame.Identity, new());

    private static (List<Peak> Peaks, NoiseMap Noise) Scan(Signal signal, double leastNoise)
    {
        (ScaleScan scan, List<Peak> peaks) = (new(Cells, Kernels), []);
        for (int level = 0; level < scan.Noise.Levels; level++)
        {
            peaks.AddRange(scan.Run(signal, level, [], leastNoise, 0, new()));
        }

        return (peaks, scan.Noise);
    }
}
