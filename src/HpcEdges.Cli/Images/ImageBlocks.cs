namespace HpcEdges.Cli;

/// <summary>
/// Cuts a file's array into equal blocks of whole images, each of which the library takes as an
/// array stored row by row.
/// </summary>
internal sealed class ImageBlocks
{
    public const int MostValues = 1 << 28;

    // Enough slices for every thread, in a few tens of megabytes.
    private const int WantedValues = 1 << 21;

    private readonly ImageReader reader;
    private double[]? angles;

    /// <param name="reader">The file.</param>
    /// <param name="axes">The image's axes, as the file counts them.</param>
    /// <param name="asComplex">Whether real values are given an imaginary part.</param>
    public ImageBlocks(ImageReader reader, int[] axes, bool asComplex)
    {
        int[] order = [.. Enumerable.Reverse(reader.Order.FastestFirst)];
        long[] slowestFirst = [.. order.Select(axis => reader.Shape[axis])];
        int[] stored = [.. axes.Select(axis => Array.IndexOf(order, axis))];
        long Values(int from) => slowestFirst[from..].Aggregate((a, b) => a * b);
        int first = stored.Min();
        while (first > 0 && Values(first - 1) <= WantedValues)
        {
            first--;
        }

        (this.reader, Parts, Count) = (reader, asComplex || reader.Type.IsComplex ? 2 : 1, reader.Count / Values(first));
        if (Values(first) * Parts > MostValues)
        {
            throw new UserError(
                $"needs {Values(first)} values in memory at once along these axes, but the limit is {MostValues / Parts}.");
        }

        (Shape, Axes) =
            ([.. slowestFirst[first..].Select(length => (int)length)], [.. stored.Select(axis => axis - first)]);
        Length = (int)Values(first) * Parts;
    }

    public long Count { get; }

    public int[] Shape { get; }

    /// <summary>The image's axes within a block.</summary>
    public int[] Axes { get; }

    /// <summary>The numbers in a value, and in a block.</summary>
    public int Parts { get; }

    public int Length { get; }

    /// <summary>The slices in a block.</summary>
    public int Slices => Length / Parts / Shape[Axes[0]] / Shape[Axes[1]];

    /// <summary>The phase that goes with a magnitude, in the same order, and the radians in one of its units.</summary>
    public (ImageReader Reader, double Unit)? Phase { get; init; }

    /// <summary>The band of the whole file. The next block is then the first again.</summary>
    public ImageReconstructionOptions Survey(ImageReconstructionOptions options, CancellationToken cancellation)
    {
        (BandSurvey survey, double[] block) = (new(Shape, options), new double[Length]);
        for (long index = 0; index < Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Read(block);
            survey.Add(block);
        }

        reader.Rewind();
        Phase?.Reader.Rewind();
        return survey.Settled;
    }

    public void Read(double[] block)
    {
        bool widens = Parts > reader.Type.Parts;
        reader.Read(block.AsSpan(0, widens ? Length / 2 : Length));
        angles ??= new double[Phase is null ? 0 : Length / 2];
        Phase?.Reader.Read(angles);
        for (int i = Length / 2 - 1; widens && i >= 0; i--)
        {
            (double sin, double cos) = Phase is var (_, unit) ? Math.SinCos(unit * angles[i]) : (0, 1);
            (block[2 * i], block[2 * i + 1]) = (block[i] * cos, block[i] * sin);
        }
    }

    /// <summary>The progress of one block as a part of the whole.</summary>
    public RunOptions Part(RunOptions run, long block) =>
        run.Progress is { } whole ? run with { Progress = new Share(whole, (double)block / Count, 1.0 / Count) } : run;

    /// <summary>
    /// The slice through the middle of all other axes, with the sizes of complex values, and its number in the block.
    /// </summary>
    public (double[,] Pixels, int Slice) Middle(ReadOnlySpan<double> block, ReadOnlySpan<int> shape)
    {
        (int origin, int slice, int[] strides) = (0, 0, new int[shape.Length]);
        for (int axis = 0; axis < shape.Length; axis++)
        {
            strides[axis] = Parts * shape[(axis + 1)..].ToArray().Aggregate(1, (a, b) => a * b);
            if (axis != Axes[0] && axis != Axes[1])
            {
                (origin, slice) = (origin + shape[axis] / 2 * strides[axis], slice * shape[axis] + shape[axis] / 2);
            }
        }

        double[,] pixels = new double[shape[Axes[0]], shape[Axes[1]]];
        for (int i = 0; i < pixels.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, pixels.GetLength(1));
            int at = origin + row * strides[Axes[0]] + column * strides[Axes[1]];
            pixels[row, column] = Parts == 1 ? block[at] : double.Hypot(block[at], block[at + 1]);
        }

        return (pixels, slice);
    }

    private sealed class Share(IProgress<double> whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole.Report(Math.Min(1, start + value * length));
    }
}
