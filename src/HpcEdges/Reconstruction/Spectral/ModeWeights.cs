namespace HpcEdges;

/// <summary>Chooses how much of each mode of the smooth part to keep.</summary>
internal static class ModeWeights
{
    // Mallows' rule keeps modes while they hold twice the noise; three times guards against a late run of luck.
    private const double Price = 3;

    // Noise and the interference of edges pass this many times their median power with a chance below 1e-10.
    private const double WavePower = 100;

    // More edges than this, if evenly spaced, leave lines in the spectrum that look like waves.
    private const int MostEdgesForWaves = 3;

    private const int Stretch = 32;

    public static int All(Span<double> weights)
    {
        weights.Fill(1);
        return weights.Length - 1;
    }

    /// <summary>
    /// Keeps the modes up to where they meet the noise, and the function's own waves beyond.
    /// Returns the last that is kept whole.
    /// </summary>
    public static int Choose(in Spectrum rest, in SpectralFit fit, List<Break> breaks, Span<double> weights)
    {
        int cut = fit.High;

        // White noise reaches the top modes too. What the fit left only lower down is the function's own waves.
        double top = rest.MeanPower(Math.Max(rest.First, Math.Min(fit.High * 7 / 8, fit.High - Stretch / 2)), fit.High);
        double variance = Math.Min(fit.Noise * fit.Noise, Price * top);
        double loss = 0;
        double price = Price * variance * rest.Parts * rest.Channels;
        for (int k = fit.High; k >= 1; k--)
        {
            loss += rest.Power(k) - price;
            (cut, loss) = loss < 0 ? (k - 1, 0) : (cut, loss);
        }

        // The cut is eased off so that it does not ring, and before modes that are not trusted at all.
        cut = fit.High < rest.Last ? Math.Min(cut, fit.High * 2 / 3) : cut;
        for (int k = 1; k <= Math.Min(cut * 3 / 2, fit.High); k++)
        {
            weights[k] = k <= cut ? 1 : Math.Pow(double.CosPi((k - cut) / (cut + 2.0)), 2);
        }

        double floor = Math.Max(WavePower * variance, rest.Rounding * rest.Rounding);
        KeepWaves(rest, cut + 1, fit.High, floor, breaks, weights);
        KeepWaves(rest, fit.High + 1, rest.Last, floor, breaks, weights);
        return cut;
    }

    /// <summary>Keeps the modes that are too loud to be noise or what is left of the edges.</summary>
    private static void KeepWaves(
        in Spectrum rest, int first, int last, double floor, List<Break> breaks, Span<double> weights)
    {
        double strength = breaks.Sum(b => b.Point.Strength);
        Span<double> powers = stackalloc double[Stretch];
        for (int start = first; start <= last; start += Stretch)
        {
            int end = Math.Min(start + Stretch - 1, last);
            int from = Math.Max(first, end - Stretch + 1);
            int count = end - from + 1;
            for (int i = 0; i < count; i++)
            {
                powers[i] = rest.Power(from + i);
            }

            if (KernelSet.Current.MaxAbs(powers[..count]) <= floor)
            {
                continue;
            }

            // The upper quartile stands in for the median, since evenly spaced edges leave only every second or third mode.
            powers[..count].Sort();
            double usual = breaks.Count <= MostEdgesForWaves ? WavePower * powers[count * 3 / 4] : double.PositiveInfinity;
            for (int k = start; k <= end; k++)
            {
                // A distorted jump cannot be wrong by more than twice its own modes.
                double ofEdges = Math.Pow(2 * strength / k, 2);
                weights[k] = rest.Power(k) > Math.Max(floor, Math.Min(usual, ofEdges)) ? 1 : weights[k];
            }
        }
    }
}
