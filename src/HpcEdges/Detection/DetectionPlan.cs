namespace HpcEdges;

/// <summary>
/// A reusable plan for the edges of series of one shape. A repeated call allocates nothing. A plan serves one call at a
/// time; give each thread its own.
/// </summary>
public sealed class DetectionPlan
{
    private readonly DetectionOptions options;
    private readonly Runner runner = new();
    private readonly Exclusive exclusive = new();
    private readonly List<Worker> workers = [];
    private readonly List<(int Worker, int FirstRow)> placement = [];

    /// <summary>Plans for series of degree 3 or more.</summary>
    public DetectionPlan(SeriesShape shape, DetectionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Check.InRange(shape.Degree, 3, Limits.MaxDegree, "the degree of a series for detection");
        (Shape, this.options) = (shape, options ?? DetectionOptions.Default);
        workers.Add(new Worker(RowDetector.Create(shape, this.options)));
    }

    /// <summary>The shape of the series that this plan takes.</summary>
    public SeriesShape Shape { get; }

    /// <summary>Finds the edges of one series, or of every row of a batch. If the call fails, <paramref name="results"/> is unchanged.</summary>
    public void Execute(ReadOnlySpan<double> coefficients, EdgeSet results, Batch? batch = null, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(results);
        RowView view = new(Shape.Layout, batch, batch?.Input, coefficients.Length);
        view.CheckValues(coefficients);
        using Exclusive.Turn turn = exclusive.Enter();
        runner.Start(run);

        // A few thousand modes a piece: a few milliseconds at most, so that threads share evenly and cancelling is prompt.
        int size = Math.Clamp(2048 / Shape.Length, 1, SmoothScreen.MaxRows), pieces = (view.Rows + size - 1) / size;
        bool inPlace = view.RowsAreContiguous && (size == 1 || (view.Inner == 1 && view.Strides.Outer == Shape.Length));
        for (int w = 0; w < runner.WorkersFor(pieces); w++)
        {
            if (w == workers.Count)
            {
                workers.Add(new Worker(RowDetector.Create(Shape, options)));
            }

            workers[w].Start(runner, w == 0, inPlace ? 0 : size * Shape.Length);
        }

        System.Runtime.InteropServices.CollectionsMarshal.SetCount(placement, pieces);
        Job job = new(this, coefficients, view, size, inPlace);
        runner.Run(ref job, pieces);
        results.Clear();
        for (int row = 0; row < view.Rows; row++)
        {
            (int worker, int first) = placement[row / size];
            EdgeSet found = workers[worker].Found;
            results.AddRow(found.Row(first + row % size), found.Diagnostics[first + row % size]);
        }

        runner.Finish();
    }

    internal static PlanCache<(SeriesShape, DetectionOptions?), DetectionPlan>.Lease Borrow(SeriesShape shape, DetectionOptions? options) =>
        PlanCache<(SeriesShape, DetectionOptions?), DetectionPlan>.Borrow((shape, options), shape.Degree, static key => new(key.Item1, key.Item2));

    private sealed class Worker(RowDetector detector)
    {
        public RowDetector Detector => detector;

        public EdgeSet Found { get; } = new();

        public Runner Runner { get; } = new();

        public double[] Tile { get; private set; } = [];

        public void Start(Runner parent, bool onCallingThread, int tileLength)
        {
            Found.Clear();
            Runner.StartWithin(parent, onCallingThread);
            Tile = Tile.Length < tileLength ? new double[tileLength] : Tile;
        }
    }

    private readonly ref struct Job(DetectionPlan plan, ReadOnlySpan<double> input, RowView view, int size, bool inPlace) : IJob
    {
        private readonly ReadOnlySpan<double> input = input;

        public void Run(int worker, int piece)
        {
            Worker own = plan.workers[worker];
            int first = piece * size, count = Math.Min(size, view.Rows - first), length = count * view.Layout.Length;
            plan.placement[piece] = (worker, own.Found.Diagnostics.Length);
            if (!inPlace)
            {
                view.Gather(input, first, count, own.Tile);
            }

            own.Runner.Share = (first / (double)view.Rows, count / (double)view.Rows);
            own.Detector.Detect(inPlace ? input.Slice(view.Start(first), length) : own.Tile.AsSpan(0, length), own.Found, own.Runner);
        }
    }
}

/// <summary>One-line detection.</summary>
public static class DetectionExtensions
{
    /// <summary>Finds where the function jumps and by how much, with nothing to tune.</summary>
    public static EdgeSet Detect(this Series series, DetectionOptions? options = null, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        using var lease = DetectionPlan.Borrow(series.Shape, options);
        EdgeSet results = new();
        lease.Plan.Execute(series.Coefficients, results, null, run);
        return results;
    }
}
