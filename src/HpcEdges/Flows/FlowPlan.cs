using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// A reusable plan for the fronts of flows on one mesh, with nothing to tune. A repeated call allocates nothing.
/// A plan serves one call at a time; give each thread its own.
/// </summary>
public sealed class FlowPlan
{
    private readonly FlowMesh mesh;
    private readonly MeshSearch search;
    private readonly Linker linker;
    private readonly Runner runner = new();
    private readonly Exclusive exclusive = new();
    private readonly List<Probe> probes;
    private readonly List<(int Worker, int Start, int Count)> placement = [];
    private readonly double[] line = new double[1024];

    /// <summary>Plans for a mesh.</summary>
    public FlowPlan(FlowMesh mesh)
        : this(mesh, new((mesh ?? throw new ArgumentNullException(nameof(mesh))).Dimensions))
    {
    }

    internal FlowPlan(FlowMesh mesh, FlowWorkspace workspace) =>
        (this.mesh, search, linker, probes) = (mesh, mesh.CreateSearch(), workspace.Linker, workspace.Probes);

    /// <summary>Finds the shocks and the contacts. If the call fails, <paramref name="results"/> is unchanged.</summary>
    /// <returns><paramref name="results"/>, or a new set if that is null.</returns>
    public FrontSet DetectShocks(
        in Flow flow, FrontSet? results = null, FlowOptions? options = null, RunOptions run = default) =>
        Detect(new(mesh, flow), results ?? new(), options ?? FlowOptions.Default, run);

    /// <summary>The same for the fronts of a single variable, such as a water height.</summary>
    public FrontSet DetectFronts(
        FlowArray field, FrontSet? results = null, FlowOptions? options = null, RunOptions run = default) =>
        Detect(new(mesh, field), results ?? new(), options ?? FlowOptions.Default, run);

    private FrontSet Detect(in Snapshot snapshot, FrontSet results, FlowOptions options, RunOptions run)
    {
        using Exclusive.Turn turn = exclusive.Enter();
        runner.Start(run);
        using Runner.HelperScope scope = runner.KeepHelpers();
        double leastJump = snapshot.IsGas ? 0 : options.MinJump is > 0 and double given ? given
            : FlowLimits.WeakestShare * RangeOf(snapshot);
        int pieces = search.Start(
            snapshot, snapshot.IsGas ? FlowLimits.SeedShare : leastJump / (2 * FlowLimits.WidestCells), runner);
        for (int worker = 0; worker < runner.WorkersFor(pieces); worker++)
        {
            if (worker == probes.Count)
            {
                probes.Add(new());
            }

            probes[worker].Start(options, snapshot.IsGas, leastJump);
        }

        CollectionsMarshal.SetCount(placement, pieces);
        Job job = new(this, snapshot);
        runner.Run(ref job, pieces);
        linker.Sightings.Clear();
        foreach ((int worker, int start, int count) in placement)
        {
            for (int i = start; i < start + count; i++)
            {
                linker.Sightings.Add((probes[worker].Found, i));
            }
        }

        linker.Link(mesh, results, runner);
        runner.Finish();
        return results;
    }

    private double RangeOf(in Snapshot snapshot)
    {
        (Triple axes, Triple shape) = (snapshot.AxesInMemory, mesh.Shape);
        (double least, double most) = (double.MaxValue, double.MinValue);
        for (int row = 0; row < shape[axes.First] * shape[axes.Middle]; row++)
        {
            runner.Poll();
            Triple index =
                default(Triple).With(axes.First, row / shape[axes.Middle]).With(axes.Middle, row % shape[axes.Middle]);
            for (int start = 0; start < shape[axes.Last]; start += line.Length)
            {
                Span<double> values = line.AsSpan(0, Math.Min(line.Length, shape[axes.Last] - start));
                snapshot.CopyValues(index.With(axes.Last, start), axes.Last, values);
                foreach (double value in values)
                {
                    (least, most) = (value < least ? value : least, value > most ? value : most);
                }
            }
        }

        // Steps of the rounding of a constant are no fronts.
        return Math.Max(most - least, 1e-10 * Math.Max(Math.Abs(least), Math.Abs(most)));
    }

    private readonly ref struct Job(FlowPlan plan, Snapshot snapshot) : IJob
    {
        private readonly Snapshot snapshot = snapshot;

        public void Run(int worker, int piece)
        {
            Probe probe = plan.probes[worker];
            int start = probe.Found.Count;
            plan.search.Search(snapshot, worker, piece, probe);
            plan.placement[piece] = (worker, start, probe.Found.Count - start);
        }
    }
}
