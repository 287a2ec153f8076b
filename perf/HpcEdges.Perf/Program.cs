using System.Globalization;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace HpcEdges.Perf;

/// <summary>Something to time. Its set-up runs just before, so that only one case holds memory at a time.</summary>
internal sealed record Case(string Name, Func<Action> SetUp);

/// <summary>Our case, and the case that it is measured against in the same run.</summary>
internal sealed record Comparison(string Group, Case Ours, Case Peer);

public class Benchmarks
{
    private Action action = () => { };

    public static IEnumerable<string> Names => Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    internal static Dictionary<string, Case> Cases { get; set; } = [];

    [GlobalSetup]
    public void SetUp()
    {
        // Long enough for the JIT to reach its last tier.
        action = Cases[Name].SetUp();
        for (long end = Environment.TickCount64 + 400; Environment.TickCount64 < end;)
        {
            action();
        }
    }

    [Benchmark]
    public void Run() => action();
}

internal static class Program
{
    /// <summary>Arguments: the folder for results, which holds the compiled C peer; then any groups to run alone.</summary>
    private static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Peers.Folder = args[0];
        Comparison[] chosen = [.. Suite.All().Where(c => args.Length == 1 ? c.Group != "crossover" : args.Contains(c.Group))];
        Benchmarks.Cases = chosen.SelectMany(c => new[] { c.Ours, c.Peer }).DistinctBy(c => c.Name).ToDictionary(c => c.Name);
        if (chosen.Length == 0)
        {
            return 0;
        }

        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(60))
            .WithWarmupCount(1).WithIterationCount(9).WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false);
        Summary summary = BenchmarkRunner.Run<Benchmarks>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(args[0]));
        Dictionary<string, double> seconds = summary.Reports.ToDictionary(
            report => (string)report.BenchmarkCase.Parameters["Name"],
            report => 1e-9 * (report.ResultStatistics?.Median ?? throw new InvalidOperationException($"A benchmark failed: see {summary.LogFilePath}.")));
        File.WriteAllText(Path.Combine(args[0], $"jit-{Simd.Level}.json"), JsonSerializer.Serialize(seconds));

        Console.WriteLine($"\nC# at {Simd.Level}: medians, and the peer's time over ours\n\n| case | time | peer | its time | ratio |\n| --- | --- | --- | --- | --- |");
        foreach ((_, Case ours, Case peer) in chosen)
        {
            Console.WriteLine($"| {ours.Name} | {Format(seconds[ours.Name])} | {peer.Name} | {Format(seconds[peer.Name])} | {seconds[peer.Name] / seconds[ours.Name]:G3} |");
        }

        return 0;
    }

    private static string Format(double seconds) => seconds < 1e-3 ? $"{seconds * 1e6:G3} us" : seconds < 1 ? $"{seconds * 1e3:G3} ms" : $"{seconds:G3} s";
}
