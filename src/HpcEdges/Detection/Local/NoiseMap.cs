namespace HpcEdges;

/// <summary>
/// The noise at each scale and place. Level l is for blocks of 2^l cells, and holds the standard deviation of the white
/// noise that would disturb such blocks as much. Coloured noise rises with the level; hum and waves count as noise too.
/// </summary>
internal sealed class NoiseMap
{
    private readonly Cells cells;
    private readonly double[][] tiles;
    private readonly double[] overall, weights;
    private int measured;

    public NoiseMap(Cells cells)
    {
        this.cells = cells;

        // The kernel spans four blocks, and must be able to move about.
        int levels = Math.Max(1, System.Numerics.BitOperations.Log2((uint)cells.Count / 5) + 1);
        tiles = [.. Enumerable.Range(0, levels).Select(level => new double[Math.Max(cells.Count >> TileShift(level), 1)])];
        overall = new double[levels];
        weights = new double[tiles[0].Length];
    }

    /// <summary>The order that the tiles are in, once the search is over.</summary>
    public Frame Frame { get; set; } = Frame.Identity;

    public int Levels => tiles.Length;

    /// <summary>
    /// A tile is 64 blocks, which measure the noise to a tenth; single cells are cheaper in twice as many.
    /// </summary>
    public static int TileShift(int level) => Math.Max(level, 1) + 6;

    /// <summary>
    /// The standard deviation behind these absolute values, from their mean without the outliers, and how many values that
    /// leaves. Infinite ones are left out. It holds while fewer than a third are outliers.
    /// </summary>
    public static (double Noise, double Count) Estimate(ReadOnlySpan<double> sizes, double floor, KernelSet kernels)
    {
        // Normal values below three times their mean size have a mean size of 0.76.
        const double Cut = 3, ClippedMean = 0.76;
        const int MaxRounds = 5;
        (double sum, double count) = kernels.SumBelow(sizes, double.PositiveInfinity);
        double mean = sum / Math.Max(count, 1);
        for (int round = 0; round < MaxRounds && mean > floor; round++)
        {
            double before = mean;
            (sum, count) = kernels.SumBelow(sizes, Cut * mean);
            mean = sum / count;
            if (mean > 0.9 * before)
            {
                break;
            }
        }

        return (Math.Max(mean / ClippedMean, floor), count);
    }

    /// <summary>By how much the noise is expected to rise from the last level that was measured to the next.</summary>
    public double Growth { get; private set; }

    public Span<double> Tiles(int level) => tiles[level];

    /// <summary>Twice the scatter of noise that is measured on so many blocks, as a share of itself.</summary>
    public static double Chance(double blocks) => Thresholds.NoiseScatter / Math.Sqrt(blocks + 1);

    /// <summary>The noise of the finer level under a tile.</summary>
    public double Finer(int level, int tile)
    {
        double[] finer = tiles[level - 1];
        int first = tile << (TileShift(level) - TileShift(level - 1));
        return level == 1 ? finer[first] : (finer[first] + finer[Math.Min(first + 1, finer.Length - 1)]) / 2;
    }

    /// <summary>
    /// Notes what one tile measured, on how many blocks. At the finest level, <paramref name="blocks"/> is instead the
    /// noise of first differences over that of the kernel, or 0 if that was not measured.
    /// </summary>
    public void Record(int level, int tile, double noise, double blocks) =>
        (tiles[level][tile], weights[tile]) = (noise, blocks);

    /// <summary>
    /// Ends the measurement of a level. The finest level says best where the noise is loud, and the whole row how it grows
    /// from level to level, so a tile keeps its own figure only if that is clearly different.
    /// </summary>
    public void Finish(int level, double floor)
    {
        Span<double> own = tiles[level];

        // The growth that was expected counts for as much as the least measurement.
        double total = level == 0 ? 1e-9 : Thresholds.LeastNoiseBlocks;
        double sum = level == 0 ? 0 : total * Growth;
        for (int tile = 0; tile < own.Length; tile++)
        {
            double weight = level > 0 ? weights[tile] : Math.Sign(weights[tile]);
            double ratio = level > 0
                ? Math.Min(own[tile] / Finer(level, tile), 2 * Thresholds.SmoothGrowth)
                : weights[tile];
            (sum, total) = (sum + weight * ratio, total + weight);
        }

        // White noise is the usual case, so growth must show beyond chance.
        double growth = sum / total, chance = level == 0 ? Chance(total * 128) / 2 : Chance(total) / 2;
        growth = Math.Abs(growth - 1) < chance ? 1 : growth;
        for (int tile = 0; level > 0 && tile < own.Length; tile++)
        {
            (double expected, double slack) = (growth * Finer(level, tile), 1 + Chance(weights[tile]) * 1.5);
            bool differs = weights[tile] >= Thresholds.LeastNoiseBlocks
                && (own[tile] > slack * expected || slack * own[tile] < expected);
            own[tile] = Math.Max(differs ? own[tile] : expected, floor);
        }

        // A random walk doubles at each level, and gives first differences sqrt(5 / 3) times the noise of the kernel.
        // Autoregressive noise goes on rising too, though ever more slowly.
        double power = level == 0 ? Math.Log(2) / Math.Log(Math.Sqrt(5 / 3.0)) : Thresholds.NoiseGrowthDecay;
        Growth = Math.Clamp(Math.Pow(growth, power), 1, 2);
        (measured, overall[level]) = (level, Math.Sqrt(KernelSet.Current.Dot(own, own) / own.Length));
    }

    /// <summary>The noise around a cell. Past the last level that was measured, it has grown as expected.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(int level, int cell)
    {
        int known = Math.Clamp(level, 0, measured);
        double noise =
            tiles[known][Math.Min(cells.Wrap(Frame.SearchCell(cell)) >> TileShift(known), tiles[known].Length - 1)];
        return level <= measured || measured == tiles.Length - 1
            ? noise
            : noise * Growth * (level > measured + 1 ? Growth : 1);
    }

    /// <summary>
    /// The part of that which a fit must treat as random. Noise rises from one level to the next by no more than a
    /// random walk does; what rises faster is smooth, and the fit follows it.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public double RandomAt(int level, int cell)
    {
        double finest = At(0, cell);
        return double.MinNative(
            double.MaxNative(At(level, cell), finest), finest * (1 << Math.Clamp(level, 0, tiles.Length - 1)));
    }

    /// <summary>The root mean square over the whole row.</summary>
    public double Overall(int level) => overall[Math.Clamp(level, 0, measured)];
}
