using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// A reusable plan for the edges of images of one size, with no threshold to pick. A repeated call allocates nothing.
/// A plan serves one call at a time; give each thread its own.
/// </summary>
public sealed class ImagePlan
{
    internal const int SmallestSide = 8;

    private readonly int rows, columns;
    private readonly ImageOptions options;
    private readonly Runner runner = new();
    private readonly Exclusive exclusive = new();
    private readonly List<(SliceDetector Detector, List<EdgePoint> Found, Runner Runner)> workers = [];
    private readonly List<(int Worker, int Start, int Count)> placement = [];
    private readonly BandSurvey? survey;
    private (double Down, double Along) filling;

    /// <summary>Plans for images of at least 8 x 8 values, stored row by row.</summary>
    public ImagePlan(int rows, int columns, ImageOptions? options = null)
    {
        this.options = options ?? new();
        SliceLength = SliceLengthOf(this.rows = rows, this.columns = columns, this.options);
        bool canBeSurveyed = this.options.Form == ImageForm.Real && Math.Max(rows, columns) <= RingingProblem.LongestSide;
        survey = canBeSurveyed ? new([rows, columns]) : null;
        AddWorker();
    }

    private int SliceLength { get; }

    /// <summary>Finds the edges of an image, or of each slice of a volume, in one line.</summary>
    public static ImageEdges Detect(
        ReadOnlySpan<double> image, int rows, int columns, ImageOptions? options = null, RunOptions run = default)
    {
        using var lease = Borrow(rows, columns, options);
        ImageEdges results = new();
        lease.Plan.Execute(image, results, run);
        return results;
    }

    /// <summary>
    /// The same for an array of any rank, stored row by row, whose images lie along two of its axes.
    /// Negative axes count from the end. Slices are counted through the other axes, row by row.
    /// </summary>
    public static ImageEdges Detect(
        ReadOnlySpan<double> array, ReadOnlySpan<int> shape, (int Rows, int Columns) axes,
        ImageOptions? options = null, RunOptions run = default)
    {
        ImageLayout layout = ImageLayout.Of(shape, [axes.Rows, axes.Columns]);
        int width = options?.Width ?? 1;
        int rank = shape.Length;
        int rowAxis = (axes.Rows + rank) % rank;
        int columnAxis = (axes.Columns + rank) % rank;
        if (array.Length != layout.Length * width)
        {
            Check.Fail(nameof(array), $"array holds {array.Length} doubles, but its shape needs {layout.Length * width}.");
        }

        bool isInOrder = rowAxis == rank - 2 && columnAxis == rank - 1;
        ReadOnlySpan<double> slices = isInOrder ? array : layout.Gather(array, width, transposed: rowAxis > columnAxis);
        return Detect(slices, shape[rowAxis], shape[columnAxis], options, run);
    }

    /// <summary>Finds the edges of one image, or of several that follow one another. NaN pixels are a background.
    /// If the call fails, <paramref name="results"/> is unchanged.</summary>
    public void Execute(ReadOnlySpan<double> image, ImageEdges results, RunOptions run = default)
    {
        ArgumentNullException.ThrowIfNull(results);
        if (image.Length % SliceLength != 0)
        {
            Check.Fail(
                nameof(image),
                $"image holds {image.Length} doubles, which is not a whole number of slices of {SliceLength}.");
        }

        RequireFinite(image);
        using Exclusive.Turn turn = exclusive.Enter();
        runner.Start(run);
        int slices = image.Length / SliceLength, curves = 0;
        filling = Filling(image);
        for (int w = 0; w < runner.WorkersFor(slices); w++)
        {
            if (w == workers.Count)
            {
                AddWorker();
            }

            workers[w].Found.Clear();
            workers[w].Runner.StartWithin(runner, w == 0);
        }

        CollectionsMarshal.SetCount(placement, slices);
        Job job = new(this, image);
        runner.Run(ref job, slices);
        int total = 0;
        foreach ((_, _, int count) in placement)
        {
            total += count;
        }

        results.List.Clear();
        results.List.EnsureCapacity(total);
        foreach ((int worker, int start, int count) in placement)
        {
            foreach (ref EdgePoint point in CollectionsMarshal.AsSpan(workers[worker].Found).Slice(start, count))
            {
                results.List.Add(point with { Curve = curves + point.Curve });
            }

            curves = count > 0 ? results.List[^1].Curve + 1 : curves;
        }

        runner.Finish();
    }

    internal static int SliceLengthOf(int rows, int columns, ImageOptions options)
    {
        Check.InRange(rows, SmallestSide, Limits.MaxPoints, nameof(rows));
        Check.InRange(columns, SmallestSide, Limits.MaxPoints, nameof(columns));
        if (options.IsSpectral && !(options.IsPeriodic(options.RowAxis) && options.IsPeriodic(options.ColumnAxis)))
        {
            Check.Fail("options", $"options gives Fourier data a grid that is not periodic.");
        }

        return options.Width * Check.InRange((long)rows * columns, 0, Limits.MaxPoints, "the number of pixels");
    }

    internal static PlanCache.Lease<ImagePlan> Borrow(int rows, int columns, ImageOptions? options) =>
        PlanCache.Borrow<(int, int, ImageOptions?), ImagePlan>(
            (rows, columns, options), static key => new(key.Item1, key.Item2, key.Item3));

    private void RequireFinite(ReadOnlySpan<double> image)
    {
        for (int i = Check.FirstNotFinite(image); i >= 0 && i < image.Length; i++)
        {
            if (double.IsInfinity(image[i]) || (options.IsSpectral && double.IsNaN(image[i])))
            {
                (int slice, int pixel) = Math.DivRem(i / options.Width, rows * columns);
                string rule = options.IsSpectral
                    ? "every value must be finite"
                    : "every value must be finite, or NaN in the background";
                Check.Fail(
                    nameof(image), $"image[{pixel / columns}, {pixel % columns}] of slice {slice} is {image[i]}; {rule}.");
            }
        }
    }

    /// <summary>A magnitude shows its zero-filling only faintly, so all the slices decide together.</summary>
    private (double, double) Filling(ReadOnlySpan<double> image)
    {
        if (survey is null)
        {
            return (1, 1);
        }

        survey.Evidence.Clear();
        for (int start = 0; start < image.Length; start += SliceLength)
        {
            survey.Add(image.Slice(start, SliceLength), runner);
        }

        Sampling found = survey.Read(null);
        return ((double)(rows / 2) / found[0].Band.Reach, (double)(columns / 2) / found[2].Band.Reach);
    }

    private void AddWorker() => workers.Add((new SliceDetector(rows, columns, options), [], new Runner()));

    private readonly ref struct Job(ImagePlan plan, ReadOnlySpan<double> image) : IJob
    {
        private readonly ReadOnlySpan<double> image = image;

        public void Run(int worker, int piece)
        {
            (SliceDetector detector, List<EdgePoint> found, Runner runner) = plan.workers[worker];
            int start = found.Count;
            runner.Share = ((double)piece / plan.placement.Count, 1.0 / plan.placement.Count);
            detector.Detect(image.Slice(piece * plan.SliceLength, plan.SliceLength), plan.filling, piece, found, runner);
            plan.placement[piece] = (worker, start, found.Count - start);
        }
    }
}
