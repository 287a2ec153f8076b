namespace HpcEdges;

/// <summary>
/// Clears short series whose modes plainly decay, many at a time in one matrix product. Most elements of a DG solution
/// are such, and need no search.
/// </summary>
internal sealed class SmoothScreen
{
    public const int MaxDegree = 32;
    public const int MaxRows = 64;

    // One sum for the mean and each quarter of the modes, padded to whole vectors.
    private const int Sums = 8;

    // An edge keeps k times the modes level; a fall by this much from each quarter to the next leaves no room for one.
    private const double Fall = 6;

    private readonly KernelSet kernels = KernelSet.Current;
    private readonly int length;
    private readonly double[] weights, sizes, sums = new double[MaxRows * Sums];

    public SmoothScreen(SeriesShape shape, double[] scales)
    {
        length = shape.Length;
        (weights, sizes) = (new double[(length + 1) * Sums], new double[MaxRows * length]);
        for (int i = 0; i < length; i++)
        {
            int k = Math.Abs(i / shape.Layout.Width - (shape.IsPeriodic && shape.IsComplex ? shape.Degree : 0));
            weights[i * Sums + (k == 0 ? 0 : 1 + (k - 1) * 4 / Math.Max(shape.Degree, 4))] = Math.Max(k, 1) * scales[Math.Min(k, scales.Length - 1)];
        }
    }

    public void Load(ReadOnlySpan<double> rows)
    {
        rows.CopyTo(sizes);
        kernels.Abs(sizes.AsSpan(0, rows.Length));
        kernels.MatrixProduct(sizes, weights, sums, new(rows.Length / length, length, Sums, length, 1, Sums, Sums));
    }

    /// <summary>Also gives the sum of k times the sizes of the top quarter's modes.</summary>
    public bool IsSmooth(int row, out double top)
    {
        ReadOnlySpan<double> sum = sums.AsSpan(row * Sums, Sums);
        double rounding = 1e-13 * (sum[0] + sum[1]);
        top = sum[4];
        return double.IsFinite(rounding) && sum[2] <= sum[1] / Fall + rounding && sum[3] <= sum[2] / Fall + rounding && sum[4] <= sum[3] / Fall + rounding;
    }
}
