using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Scans tiles of one level: applies the kernel, measures the noise, and collects the peaks. Each thread has its own.
/// </summary>
/// <param name="cells">The cells.</param>
/// <param name="noise">Holds the finer levels, and receives this one.</param>
/// <param name="kernels">The kernels.</param>
internal sealed class TileScan(Cells cells, NoiseMap noise, KernelSet kernels)
{
    // Positions in a block; the kernel's outline is examined up to two blocks from a peak.
    public const int MaxLag = 4, Halo = 2 * MaxLag;

    /// <summary>Threads take whole runs of this many tiles.</summary>
    public const int RunOfTiles = 16;

    private const int Room = 2 * 64 * MaxLag + 2 * Halo + 4 * MaxLag + 8;

    private readonly AlignedBuffer sizeBuffer = new(Room);
    private readonly double[] sums = new double[Room];
    private readonly double[] placeSums = new double[Room];
    private readonly double[] part = new double[Room];
    private readonly double[] unmasked = new double[Room];
    private readonly FaintSteps faint = new(Room, kernels);
    private readonly int[] tops = new int[Room];
    private readonly double peakScore = Thresholds.PeakScore(cells.Count);
    private List<int> masked = [];
    private int cursor;
    private double leastPeak, surprise;

    public List<Peak> Peaks { get; } = new(16);

    /// <summary>At the finest level, the peaks that are clear of the noise, whatever their outline.</summary>
    public List<Peak> Rough { get; } = new(16);

    private static double NoiseGain => Math.Sqrt(5);

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = double.MaxNative(largest, value);
        }

        return largest;
    }

    /// <summary>
    /// A front gives side lobes of half its peak, and then nothing. A corner or a pulse gives a second lobe as high as the
    /// first, and a wave gives one on each side. Only large changes are worth a fit with one calm side.
    /// </summary>
    private static bool MayBeFront(ReadOnlySpan<double> around, int lag, double deviation, double range)
    {
        double size = around[Halo], calm = Thresholds.SideLobeShare * size + deviation;
        int near = (3 * lag + 3) / 4, far = 2 * lag;
        bool isCalmBefore = Largest(around[(Halo - far)..(Halo - near + 1)]) < calm;
        bool isCalmAfter = Largest(around[(Halo + near)..(Halo + far + 1)]) < calm;
        return size > Thresholds.LargeShare * range ? isCalmBefore || isCalmAfter : isCalmBefore && isCalmAfter;
    }

    /// <summary>Starts a level. What lies around the <paramref name="explained"/> faces is no noise.</summary>
    public void Start(int level, List<int> explained, double leastPeak)
    {
        // Among many tiles some grow by chance, unless steps are common.
        surprise =
            0.75 * Math.Sqrt(1 + Math.Log(Math.Max(noise.Tiles(level).Length / (1.0 + explained.Count) / RunOfTiles, 1)));
        (masked, cursor, this.leastPeak) = (explained, 0, leastPeak);
        Peaks.Clear();
        Rough.Clear();
    }

    /// <summary>The least noise that a level may have: the caller's, or that of rounding.</summary>
    public static double Floor(in Signal signal, int level, double leastNoise) =>
        Math.Max(leastNoise, signal.Rounding * Math.Sqrt(1 << level));

    public void Scan(in Signal signal, in Stretch stretch, double leastNoise)
    {
        double floor = Floor(signal, stretch.Level, leastNoise);
        (double Noise, double Blocks) loudest = default;
        Span<double> all = sizeBuffer.Span[..(stretch.Count + 2 * Halo)];
        faint.Found.Clear();
        for (int c = 0; c < signal.Channels; c++)
        {
            Span<double> own = c == 0 ? all : part.AsSpan(0, all.Length);
            Concentrate(signal, c, stretch, own);
            (double Noise, double Blocks) measured = MeasureNoise(signal, c, stretch, own, floor);
            loudest = measured.Noise > loudest.Noise ? measured : loudest;
        }

        for (int i = 0; signal.Channels == 2 && i < all.Length; i++)
        {
            all[i] = Math.Sqrt(all[i] * all[i] + part[i] * part[i]);
        }

        noise.Record(stretch.Level, stretch.Tile, loudest.Noise, loudest.Blocks);
        double level = loudest.Noise;
        if (stretch.Level > 0)
        {
            double expected = noise.Finer(stretch.Level, stretch.Tile) * noise.Growth;
            double highest = level * (1 + NoiseMap.Chance(loudest.Blocks));
            bool isMeasured = loudest.Blocks >= Thresholds.LeastNoiseBlocks;
            bool isLouder = isMeasured && level > expected * (1 + NoiseMap.Chance(loudest.Blocks));
            level = Math.Max(isLouder ? level : isMeasured ? Math.Min(highest, expected) : expected, floor);
        }

        int peaks = Peaks.Count;
        CollectPeaks(signal, stretch, all, level * NoiseGain / Math.Sqrt(stretch.Block));
        foreach (Peak step in faint.Found)
        {
            Insert(Peaks, peaks, step);
        }
    }

    /// <summary>Keeps the peaks from <paramref name="first"/> on in order, and a block apart.</summary>
    private static void Insert(List<Peak> peaks, int first, Peak peak)
    {
        while (first < peaks.Count && peaks[first].Face < peak.Face - peak.Block)
        {
            first++;
        }

        if (first == peaks.Count || peaks[first].Face > peak.Face + peak.Block)
        {
            peaks.Insert(first, peak);
        }

        peaks[first] = peaks[first] with { IsStep = !peaks[first].IsGlaring };
    }

    /// <summary>Fills the tile and its halo, with 0 where the kernel would reach past an end.</summary>
    private void Concentrate(in Signal signal, int channel, in Stretch stretch, Span<double> output)
    {
        int from = Math.Max(stretch.First - Halo, stretch.Lowest);
        int to = Math.Min(stretch.First + stretch.Count + Halo, stretch.End);
        int skipped = from - (stretch.First - Halo), count = Math.Max(to - from, 0), needed = count + 4 * stretch.Lag;
        output[..skipped].Clear();
        output[(skipped + count)..].Clear();
        if (count == 0)
        {
            return;
        }

        int start = (from - 2 * stretch.Lag) * stretch.Stride;
        ReadOnlySpan<double> running = SumsFrom(signal, channel, start, stretch.Stride, needed);
        double scale = 1.0 / stretch.Block;
        if (!cells.IsUneven)
        {
            kernels.Concentrate(
                running, stretch.Lag, [-0.5 * scale, 2 * scale, -3 * scale, 2 * scale, -0.5 * scale],
                output.Slice(skipped, count));
            return;
        }

        for (int i = 0; i < needed; i++)
        {
            placeSums[i] = cells.CentreSum(start + i * stretch.Stride);
        }

        kernels.ConcentrateUneven(running, placeSums, stretch.Lag, scale, output.Slice(skipped, count));
    }

    private ReadOnlySpan<double> SumsFrom(in Signal signal, int channel, int start, int stride, int count)
    {
        Span<double> gathered = sums.AsSpan(0, count);
        if (start < 0 || start + (count - 1L) * stride > cells.Count)
        {
            for (int i = 0; i < count; i++)
            {
                gathered[i] = signal.Sum(channel, start + i * stride);
            }

            return gathered;
        }

        int thinning = stride >= Signal.SparseStride ? Signal.SparseStride : 1;
        ReadOnlySpan<double> source =
            (thinning > 1 ? signal.SparseSums(channel) : signal.Sums(channel))[(start / thinning)..];
        if (stride == thinning)
        {
            return source[..count];
        }

        kernels.Decimate(source, stride / thinning, gathered);
        return gathered;
    }

    /// <summary>What <see cref="NoiseMap.Record"/> takes.</summary>
    private (double Noise, double Blocks) MeasureNoise(
        in Signal signal, int channel, in Stretch stretch, ReadOnlySpan<double> all, double floor)
    {
        int from = Math.Max(stretch.First, stretch.Lowest), to = Math.Min(stretch.First + stretch.Count, stretch.End);
        ReadOnlySpan<double> inside = WithoutMasked(
            all.Slice(Halo + from - stretch.First, Math.Max(to - from, 0)), from, stretch);
        double gain = NoiseGain / Math.Sqrt(stretch.Block);
        (double deviation, double count) = NoiseMap.Estimate(inside, floor * gain, kernels);
        if (stretch.Level == 0)
        {
            // Crowded jumps would show as a rise, so a tile that is like the first of its run needs no second opinion.
            int first = stretch.Tile - stretch.Tile % RunOfTiles;
            bool isSteady = first > 0 && first < stretch.Tile
                && deviation / gain < noise.Tiles(0)[first] * (1 + NoiseMap.Chance(count));
            double ofSteps = isSteady ? double.PositiveInfinity : NoiseOfSteps(signal.Values(channel), stretch, floor);
            return (Math.Min(deviation / gain, ofSteps),
                double.IsFinite(ofSteps) ? Math.Min(ofSteps * gain / deviation, 2) : 0);
        }

        // A run of faint steps looks like coloured noise, but unlike that it is as quiet as before between them.
        double finer = noise.Finer(stretch.Level, stretch.Tile), expected = finer * noise.Growth * gain;
        bool hasGrown = deviation > expected * (1 + NoiseMap.Chance(count / stretch.Lag) * surprise);
        bool isCrowded = count < Thresholds.MinorShare * inside.Length;
        bool mayHideSteps = peakScore * Math.Max(deviation, expected) > leastPeak
            && deviation < 2 * Thresholds.SmoothGrowth * finer * gain;
        if (mayHideSteps && (isCrowded || hasGrown))
        {
            ReadOnlySpan<double> running = SumsFrom(
                signal, channel, (from - stretch.Lag) * stretch.Stride, stretch.Stride, inside.Length + 2 * stretch.Lag);
            ReadOnlySpan<double> between = faint.Find(running, inside, stretch, from, finer * noise.Growth * noise.Growth);
            (deviation, count) = NoiseMap.Estimate(between, floor * gain, kernels);
        }

        return count < Thresholds.MinorShare * inside.Length
            ? (expected / gain, 0)
            : (deviation / gain, count / stretch.Lag);
    }

    /// <summary>
    /// A jump spoils three values of the kernel but only one first difference, so those still show the noise
    /// among crowded jumps.
    /// </summary>
    private double NoiseOfSteps(ReadOnlySpan<double> values, in Stretch stretch, double floor)
    {
        int count = Math.Min(stretch.Count, values.Length - stretch.First) - 4;
        if (count < Thresholds.LeastNoiseBlocks)
        {
            return double.PositiveInfinity;
        }

        kernels.Concentrate(values[stretch.First..], 1, [1, -1, 0, 0, 0], unmasked.AsSpan(0, count));
        return NoiseMap.Estimate(unmasked.AsSpan(0, count), floor, kernels).Noise / Math.Sqrt(2);
    }

    private ReadOnlySpan<double> WithoutMasked(ReadOnlySpan<double> values, int first, in Stretch stretch)
    {
        int reach = 2 * stretch.Block + 1, next = FirstMaskedFrom(first * stretch.Stride - reach), done = 0;
        int limit = (first + values.Length) * stretch.Stride + reach;
        if (next == masked.Count || masked[next] >= limit)
        {
            return values;
        }

        values.CopyTo(unmasked);
        for (; next < masked.Count && masked[next] < limit; next++)
        {
            int from = Math.Max((masked[next] - reach) / stretch.Stride - first, done);
            done = Math.Clamp((masked[next] + reach) / stretch.Stride - first + 1, done, values.Length);
            unmasked.AsSpan(Math.Min(from, done)..done).Fill(double.PositiveInfinity);
        }

        return unmasked.AsSpan(0, values.Length);
    }

    /// <summary>Tiles come in order, so the answer is near the last one.</summary>
    private int FirstMaskedFrom(int face)
    {
        ReadOnlySpan<int> faces = CollectionsMarshal.AsSpan(masked);
        cursor = cursor > faces.Length || (cursor > 0 && faces[cursor - 1] >= face) ? 0 : cursor;
        if (cursor == 0 && faces.Length > 0)
        {
            int found = faces.BinarySearch(face);
            cursor = found >= 0 ? found : ~found;
        }

        while (cursor < faces.Length && faces[cursor] < face)
        {
            cursor++;
        }

        return cursor;
    }

    private void CollectPeaks(in Signal signal, in Stretch stretch, ReadOnlySpan<double> all, double deviation)
    {
        int count = kernels.FindTops(all.Slice(Halo - 1, stretch.Count + 2), peakScore * deviation, tops);
        int lobe = 3 * stretch.Lag / 2;
        foreach (int top in tops.AsSpan(0, count))
        {
            (int i, double size) = (top - 1, all[Halo + top - 1]);
            if (size < Largest(all.Slice(Halo + i - lobe, 2 * lobe + 1)))
            {
                continue;
            }

            // A coarse tile averages over uneven noise, and the finest level knows where it is loud.
            int face = (stretch.First + i) * stretch.Stride;
            double local =
                Math.Max(deviation, (stretch.Level == 0 ? 0 : noise.At(0, face)) * NoiseGain / Math.Sqrt(stretch.Block));
            if (stretch.Level == 0)
            {
                Rough.Add(new(face, 0, size));
            }

            bool isGlaring = stretch.Level <= 2 && size > Thresholds.LargeShare * signal.Range
                && size > 2 * peakScore * local;
            if (isGlaring
                || (size > peakScore * local && MayBeFront(all.Slice(i, 2 * Halo + 1), stretch.Lag, local, signal.Range)))
            {
                Peaks.Add(new(face, stretch.Level, size) { IsGlaring = isGlaring });
            }
        }
    }
}
