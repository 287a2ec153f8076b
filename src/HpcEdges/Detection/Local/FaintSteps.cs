namespace HpcEdges;

/// <summary>
/// Seeks the steps of one tile that are too faint or too close together for the concentration kernel. The plain
/// difference of two blocks has less noise and half the reach, but it takes a trend for steps, so that is removed.
/// </summary>
internal sealed class FaintSteps(int room, KernelSet kernels)
{
    // The trend is taken as constant over this many blocks.
    private const int TrendBlocks = 16;

    private readonly double[] differences = new double[room], rest = new double[room], trends = new double[room];
    private readonly int[] tops = new int[room];

    /// <summary>Each search adds its steps.</summary>
    public List<Peak> Found { get; } = new(16);

    /// <summary>Returns the kernel's sizes, made infinite around each step.</summary>
    /// <param name="running">Running sums, from one block before the first size to one after the last.</param>
    /// <param name="sizes">The kernel's sizes, which are infinite around what is known already.</param>
    /// <param name="stretch">The tile.</param>
    /// <param name="first">The position of the first size.</param>
    /// <param name="noise">The noise of one cell, if the tile holds nothing but steps and noise.</param>
    public ReadOnlySpan<double> Find(
        ReadOnlySpan<double> running, ReadOnlySpan<double> sizes, in Stretch stretch, int first, double noise)
    {
        (int lag, double bar) = (stretch.Lag, Thresholds.FaintScore * noise * Math.Sqrt(2.0 / stretch.Block));
        Span<double> steps = differences.AsSpan(0, sizes.Length), between = rest.AsSpan(0, sizes.Length);
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = Difference(running, i + lag, lag) / stretch.Block;
        }

        for (int start = 0, end; start < steps.Length; start = end)
        {
            end = steps.Length - start < 2 * TrendBlocks * lag ? steps.Length : start + TrendBlocks * lag;
            trends.AsSpan(start..end).Fill(Trend(steps[start..end], Math.Max(lag / 2, 1), bar));
            kernels.Rescale(steps[start..end], 1, -trends[start], steps[start..end]);
        }

        kernels.Abs(steps);
        sizes.CopyTo(between);
        (double whole, double half, int before) = (0, 0, Found.Count);
        foreach (int top in tops.AsSpan(0, kernels.FindTops(steps, bar, tops)))
        {
            if (kernels.MaxAbs(steps[Math.Max(top - lag, 0)..Math.Min(top + lag + 1, steps.Length)]) > steps[top])
            {
                continue;
            }

            between[Math.Max(top - 3 * lag / 2, 0)..Math.Min(top + 3 * lag / 2 + 1, steps.Length)].Fill(
                double.PositiveInfinity);
            Found.Add(new((first + top) * stretch.Stride, stretch.Level, steps[top]) { IsStep = true });
            whole += steps[top];
            half += 2 * Math.Abs(Difference(running, top + lag, lag / 2) / stretch.Block - trends[top] / 4);
        }

        // A step is as high between half blocks, and a wave that has not shown at the finer levels is 0.6 times as high.
        bool areSteps = half > 0.75 * whole;
        Found.RemoveRange(before, areSteps ? 0 : Found.Count - before);
        return areSteps ? between : sizes;
    }

    private static double Difference(ReadOnlySpan<double> running, int at, int lag) =>
        running[at - lag] - 2 * running[at] + running[at + lag];

    /// <summary>The middle of the densest half of the differences, which steps that all run one way do not shift.</summary>
    private double Trend(ReadOnlySpan<double> steps, int stride, double bar)
    {
        // Differences that lie closer than half a block say little more.
        Span<double> some = rest.AsSpan(0, (steps.Length + stride - 1) / stride);
        for (int i = 0; i < some.Length; i++)
        {
            some[i] = steps[i * stride];
        }

        double trend = Sorted.Select(some, some.Length / 2);
        for (int round = 0, before = -1; round < 4; round++)
        {
            (double sum, int count) = (0, 0);
            foreach (double step in some)
            {
                int isNear = Math.Abs(step - trend) <= bar / 2 ? 1 : 0;
                (sum, count) = (sum + isNear * step, count + isNear);
            }

            if (count == before || count == 0)
            {
                break;
            }

            (trend, before) = (sum / count, count);
        }

        return trend;
    }
}
