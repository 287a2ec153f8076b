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

    private readonly KernelSet kernels = KernelSet.Current;
    private readonly int length, degree;
    private readonly double noisePerSum;
    private readonly double[] weights, sizes, sums = new double[MaxRows * Sums];

    public SmoothScreen(SeriesShape shape)
    {
        Geometry geometry = new(shape);
        double[] scales = geometry.ModeScales();
        (length, degree) = (shape.Length, shape.Degree);

        // The top quarter's sum has N / 4 terms of about N times a mode.
        noisePerSum = geometry.NoisePerMode(degree) / (degree * degree / 4.0);
        (weights, sizes) = (new double[(length + 1) * Sums], new double[MaxRows * length]);
        for (int i = 0; i < length; i++)
        {
            int k = Math.Abs(i / shape.Layout.Width - (shape.IsPeriodic && shape.IsComplex ? shape.Degree : 0));
            weights[i * Sums + (k == 0 ? 0 : 1 + (k - 1) * 4 / Math.Max(shape.Degree, 4))] =
                Math.Max(k, 1) * scales[Math.Min(k, scales.Length - 1)];
        }
    }

    public void Load(ReadOnlySpan<double> rows)
    {
        rows.CopyTo(sizes);
        kernels.Abs(sizes.AsSpan(0, rows.Length));
        kernels.MatrixProduct(sizes, weights, sums, new(rows.Length / length, length, Sums, length, 1, Sums, Sums));
    }

    /// <summary>The diagnostics of a row that is plainly smooth; null if it needs a search.</summary>
    public Diagnostics? Clear(int row)
    {
        ReadOnlySpan<double> sum = sums.AsSpan(row * Sums, Sums);
        double rounding = Thresholds.ScreenRounding * (sum[0] + sum[1]);
        bool falls = double.IsFinite(rounding);
        for (int quarter = 2; quarter <= 4; quarter++)
        {
            falls &= sum[quarter] <= sum[quarter - 1] / Thresholds.SmoothFall + rounding;
        }

        double noise = sum[4] * noisePerSum;
        return falls
            ? new(noise, 1, degree * 3 / 4, degree, true) { SmallestJump = SpectralCheck.SmallestJump(noise, degree) }
            : null;
    }
}
