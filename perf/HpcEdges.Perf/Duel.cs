using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace HpcEdges.Perf;

/// <summary>
/// Times two actions in alternate iterations of one benchmark, and takes the best of each. A shared machine's speed swings
/// by half from one second to the next, which spoils the ratio of two benchmarks run one after the other.
/// </summary>
public class Duel
{
    private const double TotalSeconds = 3;

    private static Side[] sides = [];
    private static int side;

    [IterationSetup]
    public virtual void ChangeSides() => side = 1 - side;

    [Benchmark]
    public virtual void Run() => sides[side].TakeTurn();

    internal static (double First, double Second) Time(Action first, Action second, string folder)
    {
        sides = [new(first), new(second)];
        int rounds = Math.Max(7, (int)(TotalSeconds / sides.Sum(s => s.Seconds)));
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(0).WithIterationCount(2 * rounds)
            .WithInvocationCount(1).WithUnrollFactor(1).WithGcForce(false);
        Summary summary = BenchmarkRunner.Run<Duel>(
            ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(folder));
        double[] latestFirst =
        [
            .. summary.Reports.SelectMany(r => r.AllMeasurements)
                .Where(m => m.Is(IterationMode.Workload, IterationStage.Actual))
                .Select(m => 1e-9 * m.Nanoseconds)
                .Reverse(),
        ];
        double Best(int of) => latestFirst.Where((_, i) => (side + i) % 2 == of).Min() / sides[of].Repeats;
        return latestFirst.Length == 2 * rounds
            ? (Best(0), Best(1))
            : throw new InvalidOperationException($"A benchmark failed: see {summary.LogFilePath}.");
    }
}

/// <summary>A warm action, and how often to repeat it for one turn.</summary>
internal sealed class Side
{
    // Seconds. The warm-up is long enough for the JIT to reach its last tier.
    private const double WarmUp = 0.8, Turn = 0.004;

    private readonly Action action;

    public Side(Action action)
    {
        this.action = action;
        int calls = 0;
        Stopwatch watch = Stopwatch.StartNew();
        for (; watch.Elapsed.TotalSeconds < WarmUp; calls++)
        {
            action();
        }

        double each = watch.Elapsed.TotalSeconds / calls;
        Repeats = (int)Math.Ceiling(Turn / each);
        Seconds = Repeats * each;
    }

    public int Repeats { get; }

    public double Seconds { get; }

    public void TakeTurn()
    {
        for (int i = 0; i < Repeats; i++)
        {
            action();
        }
    }
}
