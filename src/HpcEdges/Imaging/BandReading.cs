namespace HpcEdges;

/// <summary>Reads from the power of an image's modes, along one axis, where its measured band ends.</summary>
internal static class BandReading
{
    // Fewer modes than this are a few tones or a smooth field, not a scan that was zero-filled.
    private const int Fewest = 6;

    // Zero-filling is by at most this factor.
    private const int MostFilling = 16;

    // Rounding to whole numbers and noise added after zero-filling leave a fall this steep, which no
    // object's own modes have.
    private const double PlainCliff = 50;

    // The modes of a Gaussian fall ever faster, but by less than this beyond their trend while they still look rough.
    private const double Sudden = 10;

    // A magnitude has modes of its own beyond the band, so its cliff may be as low as this. A taper has none.
    private const double FaintCliff = 1.6;

    // Squaring an image multiplies its fine detail by about twice its values. Where the square holds less than this share
    // of that, the detail is only the folding of a magnitude, which squaring undoes.
    private const double Undone = 0.02;

    // A square's modes have ended once they are within this factor of its last ones.
    private const double Floor = 10;

    // An image whose square ends sooner than this much filling explains is rather a smooth field that changes sign.
    private const int MostMagnitudeFilling = 8;

    // The modes of edges fall no faster than 1 / k^2 in size.
    // Those that have fallen further from the band's middle are smooth.
    private const double SmoothFall = 100;

    // The modes before a cliff are a continuum, not a comb of harmonics: most are within this factor of the last ones.
    private const double Gap = 1000;

    /// <summary>The last mode before a fall in power that no object's own modes have, or null if there is none.</summary>
    public static int? PlainEnd(ReadOnlySpan<double> power)
    {
        int top = power.Length - 1, width = WidthFor(top);
        (int? last, double steepest) = (null, Sudden);
        for (int k = Math.Max(Math.Max(Fewest, 2 * width), top / MostFilling); k + 2 < top; k++)
        {
            double before = Mean(power, k - width + 1, k);
            double fall = Fall(power, k, width);
            if (fall > steepest && IsRough(power, k, before) && Highest(power[(k + 2)..]) < before / 2)
            {
                (last, steepest) = (k, fall);
            }
        }

        return last is int end && Mean(power, end - width + 1, end) > PlainCliff * Highest(power[(end + 1)..]) ? end : null;
    }

    /// <summary>
    /// The last mode of a magnitude that was filled to twice its lines or more. Its square ends at twice that mode, which
    /// shows that nothing beyond was measured. Null without that witness, or if a taper leaves no cliff to ring.
    /// </summary>
    /// <param name="power">Of the magnitude.</param>
    /// <param name="squares">Of its square.</param>
    /// <param name="meanSquare">The mean of the squared pixels.</param>
    public static int? MagnitudeEnd(ReadOnlySpan<double> power, ReadOnlySpan<double> squares, double meanSquare)
    {
        int top = power.Length - 1, end = top + 1;
        while (end > 1 && squares[end - 1] < Undone * 4 * meanSquare * power[end - 1])
        {
            end--;
        }

        // A symmetric object has no top mode, in its square or otherwise.
        if (end > top || (end == top && Floor * power[top] < power[top - 1]))
        {
            return null;
        }

        while (squares[end] > Floor * Highest(squares[^2..]))
        {
            end++;
        }

        (int? last, double steepest) = (null, FaintCliff);
        int first = Math.Max(end / 2, Math.Max(Fewest, top / MostMagnitudeFilling));
        for (int k = first; k <= Math.Min((top + 1) / 2, 3 * end / 5 + 1); k++)
        {
            double fall = Math.Max(Fall(power, k, 2), Fall(power, k, Math.Min(2 * WidthFor(top), k / 3)));
            (last, steepest) = fall > steepest && IsRough(power, k, Mean(power, k - 1, k)) ? (k, fall) : (last, steepest);
        }

        // The last of an even number of lines is on one side only, so the cliff may show a mode early.
        return top % (last + 1) == 0 && 2 * last < top ? last + 1 : last;
    }

    /// <summary>
    /// Whether the power steps down after a mode, beyond its trend. Zeros in place of half of the lines make that step 4
    /// for a signal and 2 for noise; a scanner that estimated those lines leaves none.
    /// </summary>
    public static bool StepsDown(ReadOnlySpan<double> power, int mode)
    {
        const double LeastStep = 1.5;
        int width = Math.Min(mode / 3, (power.Length - 2 - mode) / 2);
        if (width < 2)
        {
            return false;
        }

        (double first, double second) =
            (Mean(power, mode - 2 * width, mode - width - 1), Mean(power, mode - width, mode - 1));
        (double third, double fourth) =
            (Mean(power, mode + 1, mode + width), Mean(power, mode + width + 1, mode + 2 * width));
        return second / third > LeastStep * Math.Sqrt(first / second * (third / fourth));
    }

    /// <summary>By how much the power falls after a mode, over its fall just before.</summary>
    private static double Fall(ReadOnlySpan<double> power, int last, int width)
    {
        double before = Mean(power, last - width + 1, last);
        double after = Mean(power, last + 1, Math.Min(power.Length - 1, last + width));
        double trend = Math.Max(1, Mean(power, last - 2 * width + 1, last - width) / before);
        return Math.Min(before, width * power[last]) / (after + 1e-300) / trend;
    }

    private static int WidthFor(int top) => Math.Clamp(top / 24, 2, 8);

    private static bool IsRough(ReadOnlySpan<double> power, int last, double before)
    {
        int filled = 0;
        foreach (double value in power[(last / 2)..last])
        {
            filled += Gap * value > before ? 1 : 0;
        }

        double middle = Mean(power, last / 2, 3 * last / 4);
        return middle < SmoothFall * before && before < SmoothFall * middle && 3 * filled > last;
    }

    private static double Highest(ReadOnlySpan<double> power) => KernelSet.Current.MaxAbs(power);

    private static double Mean(ReadOnlySpan<double> power, int first, int last)
    {
        double sum = 0;
        foreach (double value in power[first..(last + 1)])
        {
            sum += value;
        }

        return sum / (last - first + 1);
    }
}
