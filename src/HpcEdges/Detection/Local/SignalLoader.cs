namespace HpcEdges;

/// <summary>
/// The first stage for samples: turns a row into a <see cref="Signal"/>.
/// It works in chunks, so that a long row is read few times.
/// </summary>
/// <remarks>
/// With a <paramref name="mesh"/>, real rows may come as its modes, which each chunk turns into means
/// while it is in cache.
/// </remarks>
internal sealed class SignalLoader(Cells cells, int channels, KernelSet kernels, MeshRow? mesh = null)
{
    // The values and the sums of one chunk fit the second-level cache. The last chunk takes the remainder too.
    private const int ChunkLength = 1 << 14;

    private readonly int chunkLength = LengthFor(cells);
    private readonly double[][] values = [.. Enumerable.Range(0, channels).Select(_ => LargeArray.Allocate(cells.Count))];
    private readonly double[][] sums = [.. Enumerable.Range(0, channels).Select(_ => LargeArray.Allocate(cells.Count + 1))];
    private readonly double[][] sparseSums =
        [.. Enumerable.Range(0, channels).Select(_ => LargeArray.Allocate(cells.Count / Signal.SparseStride + 1))];
    private readonly Chunk[] chunks =
        [.. Enumerable.Range(0, Math.Max(cells.Count / LengthFor(cells), 1)).Select(_ => new Chunk(channels))];
    private readonly BadSamples badSamples = new(cells, kernels);
    private readonly List<BadSample> replaced = new(16);
    private double[]? arranged;
    private bool areModes;

    // Of the row that is being loaded.
    private double unit, scale;
    private (double Real, double Imaginary) means;

    private enum Step
    {
        Measure,
        Copy,
        Centre,
    }

    /// <summary>The samples that the last row had to do without, by rising index in each channel.</summary>
    public ReadOnlySpan<BadSample> Replaced => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(replaced);

    /// <summary>Complex values come as (re, im) pairs.</summary>
    public Signal Load(ReadOnlySpan<double> row, Frame frame, Runner runner, bool holdsModes = false)
    {
        if (frame != Frame.Identity)
        {
            // Real rows are scaled in place, so they need no more memory.
            arranged = channels == 1 ? values[0] : arranged ?? LargeArray.Allocate(row.Length);
            frame.Arrange(row, holdsModes ? cells.PerElement : channels, holdsModes, cells, arranged);
            row = arranged;
        }

        areModes = holdsModes;
        Team team = new(runner, cells.Count);
        RunPass(team, Step.Measure, row);
        double largest = 0;
        foreach (Chunk chunk in chunks)
        {
            largest = Math.Max(largest, chunk.Largest);
        }

        unit = PowerOfTwo(largest);
        RunPass(team, Step.Copy, row);
        replaced.Clear();
        (double Least, double Most, double Sum) real = Cleaned(0), imaginary = channels == 2 ? Cleaned(1) : default;

        // A fill value such as 1e30 set the first unit, so the good samples get their own.
        largest = Math.Max(Math.Max(-real.Least, real.Most), Math.Max(-imaginary.Least, imaginary.Most));
        scale = unit / PowerOfTwo(largest * unit);
        means = (real.Sum / cells.Count, imaginary.Sum / cells.Count);
        PlaceSeams();
        RunPass(team, Step.Centre, row);
        (double squares, double largestSum) = (0, 0);
        foreach (Chunk chunk in chunks)
        {
            (squares, largestSum) = (squares + chunk.Squares, Math.Max(largestSum, chunk.LargestSum));
        }

        return new(cells, values, sums, sparseSums)
        {
            Unit = unit / scale,
            Offset = (means.Real * unit, means.Imaginary * unit),
            Range = scale * double.Hypot(real.Most - real.Least, imaginary.Most - imaginary.Least),
            Variation = Math.Sqrt(squares / cells.Count),
            Rounding = Math.ScaleB(Thresholds.RoundingUlps + 2 * largestSum, -52),
        };
    }

    /// <summary>Puts the bad samples in the caller's order.</summary>
    public ReadOnlySpan<BadSample> ReplacedIn(Frame frame)
    {
        for (int i = 0; i < replaced.Count; i++)
        {
            BadSample bad = replaced[i];
            replaced[i] = bad with { Index = cells.Wrap(frame.CallerRange(new(bad.Index, bad.Index + bad.Length)).From) };
        }

        replaced.Reverse(0, frame.Direction < 0 ? replaced.Count : 0);
        return Replaced;
    }

    private static double PowerOfTwo(double size) => Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -1022, 1022));

    /// <summary>A chunk holds whole elements, and starts on a sparse sum.</summary>
    private static int LengthFor(Cells cells) =>
        ChunkLength - ChunkLength % (Signal.SparseStride * Math.Max(cells.PerElement, 1));

    private Range RangeOf(int chunk) =>
        (chunk * chunkLength)..(chunk + 1 == chunks.Length ? cells.Count : (chunk + 1) * chunkLength);

    private void RunPass(Team team, Step step, ReadOnlySpan<double> row)
    {
        Pass pass = new(this, step, row);
        team.Run(ref pass, chunks.Length);
    }

    private void Copy(ReadOnlySpan<double> row, int index)
    {
        Range range = RangeOf(index);
        if (areModes)
        {
            mesh!.ToMeans(row[range], 1 / unit, values[0].AsSpan(range));
        }
        else if (channels == 1)
        {
            kernels.Rescale(row[range], 1 / unit, 0, values[0].AsSpan(range));
        }

        for (int i = range.Start.Value; channels == 2 && i < range.End.Value; i++)
        {
            (values[0][i], values[1][i]) = (row[2 * i] / unit, row[2 * i + 1] / unit);
        }

        for (int c = 0; c < channels; c++)
        {
            chunks[index].Extents[c] = kernels.Extent(values[c].AsSpan(range));
            chunks[index].Suspects[c].Clear();
            if (!cells.AreMeans)
            {
                badSamples.Screen(values[c], range, chunks[index].Suspects[c]);
            }
        }
    }

    /// <summary>Replaces one channel's bad samples, and returns the extent of what is left.</summary>
    private (double Least, double Most, double Sum) Cleaned(int channel)
    {
        (double Least, double Most, double Sum) whole = (double.MaxValue, double.MinValue, 0);
        bool wasChanged = false;
        for (int index = 0; index < chunks.Length; index++)
        {
            // A pair of bad samples may reach into the next chunk.
            bool isChanged = badSamples.Replace(values[channel], chunks[index].Suspects[channel], unit, replaced);
            if (isChanged || wasChanged)
            {
                chunks[index].Extents[channel] = kernels.Extent(values[channel].AsSpan(RangeOf(index)));
            }

            (double least, double most, double sum) = chunks[index].Extents[channel];
            (whole, wasChanged) = ((Math.Min(whole.Least, least), Math.Max(whole.Most, most), whole.Sum + sum), isChanged);
        }

        return whole;
    }

    /// <summary>
    /// Sets the running sum at the start of each chunk, so that the chunks need not wait for one another.
    /// </summary>
    private void PlaceSeams()
    {
        for (int c = 0; c < channels; c++)
        {
            sums[c] = sums[c].Length > 0 ? sums[c] : LargeArray.Allocate(cells.Count + 1);
            sums[c][0] = 0;
            for (int index = 1; index < chunks.Length; index++)
            {
                double total = chunks[index - 1].Extents[c].Sum - chunkLength * (c == 0 ? means.Real : means.Imaginary);
                sums[c][index * chunkLength] = sums[c][(index - 1) * chunkLength] + scale * total;
            }
        }
    }

    private void Centre(int index)
    {
        Chunk chunk = chunks[index];
        (chunk.Squares, chunk.LargestSum) = (0, 0);
        bool isLast = index + 1 == chunks.Length;
        for (int c = 0; c < channels; c++)
        {
            Span<double> own = values[c].AsSpan(RangeOf(index));
            Span<double> running = sums[c].AsSpan(index * chunkLength, own.Length + 1);
            kernels.Rescale(own, scale, -scale * (c == 0 ? means.Real : means.Imaginary), own);
            kernels.Accumulate(isLast ? own : own[..^1], running);
            if (!isLast)
            {
                // A seam in the rounding would look like a tiny jump, so it is spread over the chunk.
                kernels.AddRamp((running[^1] - running[^2] - own[^1]) / own.Length, running[1..^1]);
            }

            int sparseCount = own.Length / Signal.SparseStride + (isLast ? 1 : 0);
            kernels.Decimate(
                running, Signal.SparseStride, sparseSums[c].AsSpan(index * chunkLength / Signal.SparseStride, sparseCount));
            chunk.Squares += kernels.Dot(own, own);
            chunk.LargestSum = Math.Max(chunk.LargestSum, kernels.MaxAbs(running));
        }
    }

    private double Largest(ReadOnlySpan<double> row, int index) =>
        kernels.MaxAbs(row[(RangeOf(index).Start.Value * channels)..(RangeOf(index).End.Value * channels)]);

    private sealed class Chunk(int channels)
    {
        public double Largest { get; set; }

        public double Squares { get; set; }

        public double LargestSum { get; set; }

        public (double Least, double Most, double Sum)[] Extents { get; } = new (double, double, double)[channels];

        public List<Suspect>[] Suspects { get; } = [.. Enumerable.Range(0, channels).Select(_ => new List<Suspect>(16))];
    }

    private readonly ref struct Pass(SignalLoader loader, Step step, ReadOnlySpan<double> row) : IRangeJob
    {
        private readonly ReadOnlySpan<double> row = row;

        public void Run(int worker, int start, int end)
        {
            for (int index = start; index < end; index++)
            {
                switch (step)
                {
                    case Step.Measure: loader.chunks[index].Largest = loader.Largest(row, index); break;
                    case Step.Copy: loader.Copy(row, index); break;
                    default: loader.Centre(index); break;
                }
            }
        }
    }
}
